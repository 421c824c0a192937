"""Writes a running site to an archive, as it was at one moment, without blocking it."""

import io
import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from reader.backups import archive, schema, tables
from reader.backups.archive import Manifest, Table
from reader.errors import Refused
from reader.snapshots import snapshot

# Both depend on the secret key, which is not backed up.
EXCLUDED_TABLES = {"sessions.session", "accounts.guess"}
MAX_SNAPSHOTS = 20


def save_site(path: Path) -> Manifest:
    if path.exists() and not (path.is_file() and archive.is_backup(path)):
        raise Refused("in_the_way", "it exists and is not an Enface backup, so it is not replaced")
    with _replacing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as output:
        known_missing: set[str] = set()
        for _ in range(MAX_SNAPSHOTS):
            with snapshot():
                migrations = schema.applied_migrations()
                models = _models_to_save(migrations)
                missing = _write_files(models, output)
                # A file may have gone with a book deleted since the snapshot began; the next snapshot has neither.
                # A file that was already gone before this one began is lost, and must not stop the backup.
                if missing <= known_missing:
                    made_at = timezone.now().isoformat(timespec="seconds")
                    written = _write_tables(models, output)
                    manifest = Manifest(
                        version("enface"), made_at, migrations, written, sorted(EXCLUDED_TABLES), sorted(missing)
                    )
                    with _member(output, archive.MANIFEST) as member:
                        member.write(manifest.to_json().encode())
                    return manifest
            known_missing = missing
        raise Refused("unsettled", "books kept being deleted while they were copied; try again")


def _models_to_save(migrations: list[archive.Migration]) -> schema.Models:
    if not schema.are_known(migrations):
        raise Refused("too_new", "the site's database is from a later Enface; back it up with that version")
    models = schema.models_at(migrations)
    if not schema.has_accounts(models):
        # A scheduled backup that lacks the site's environment must not replace a good archive with an empty one.
        place = connection.settings_dict["NAME"]
        raise Refused("no_site", f"there is no site to back up in {place}; check ENFACE_DATA_DIR and DATABASE_URL")
    return {label: model for label, model in sorted(models.items()) if label not in EXCLUDED_TABLES}


def _write_files(models: schema.Models, output: zipfile.ZipFile) -> set[str]:
    """Returns the names of missing files. Stored files never change, so one already copied is skipped."""
    missing = set()
    for name in (name for model in models.values() for name in tables.file_names(model)):
        if archive.file_member(name) in output.NameToInfo:
            continue
        try:
            stored = default_storage.open(name)
        except FileNotFoundError:
            missing.add(name)
            continue
        with stored, _member(output, archive.file_member(name)) as member:
            shutil.copyfileobj(stored, member, archive.CHUNK_BYTES)
    return missing


def _write_tables(models: schema.Models, output: zipfile.ZipFile) -> dict[str, Table]:
    written = {}
    for label, model in models.items():
        with _member(output, archive.table_member(label)) as member:
            written[label] = tables.write_table(model, member)
    return written


def _member(output: zipfile.ZipFile, name: str) -> IO[bytes]:
    member: Any = output.open(name, "w", force_zip64=True)
    return io.BufferedWriter(member, archive.CHUNK_BYTES)


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """Replaces the file atomically, even across a power cut. Only its owner may read the new file."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise Refused("no_folder", "its folder does not exist")
    descriptor, name = tempfile.mkstemp(prefix=f".{path.name}.", suffix=".partial", dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
