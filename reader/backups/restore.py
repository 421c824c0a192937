"""Loads an archive into an empty site: all of it, or nothing."""

import zipfile
import zlib
from pathlib import Path

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import SuspiciousFileOperation, ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DataError, IntegrityError, ProgrammingError, connection, transaction

from reader.backups import archive, schema, tables
from reader.backups.archive import Manifest
from reader.errors import Refused
from reader.library.services.files import FileBatch, all_or_no_files

# Raised by Python or the database for a row that does not fit its table.
INVALID_ROW_ERRORS = (
    DataError,
    IntegrityError,
    LookupError,
    OverflowError,
    ProgrammingError,
    SuspiciousFileOperation,
    TypeError,
    ValidationError,
    ValueError,
)


def restore_site(path: Path) -> Manifest:
    applied = schema.applied_migrations()
    if not schema.are_known(applied):
        raise Refused("not_empty", "this site's database is from a later Enface; restore into a new one")
    _require_empty(schema.models_at(applied))
    with archive.opened(path) as (source, manifest):
        if not schema.are_known(manifest.migrations):
            raise archive.too_new(manifest.version)
        models = schema.models_at(manifest.migrations)
        if absent := {*models, settings.AUTH_USER_MODEL.lower()} - {*manifest.tables, *manifest.left_out}:
            raise archive.damaged(f"it lacks {', '.join(sorted(absent))}")
        schema.rebuild_at(manifest.migrations)
        try:
            with all_or_no_files() as batch, transaction.atomic():
                _load_tables(models, manifest, source)
                _load_files(models, manifest, source, batch)
        except INVALID_ROW_ERRORS as error:
            raise archive.damaged(f"{type(error).__name__}: {error}") from error
    # From here on it is an ordinary upgrade, which `enface serve` would finish if this were interrupted.
    ContentType.objects.clear_cache()
    call_command("migrate", interactive=False, verbosity=0)
    # Without statistics, the first pages would be planned as if every table were empty.
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE")
    return manifest


def _require_empty(models: schema.Models) -> None:
    if schema.has_accounts(models):
        raise Refused(
            "not_empty",
            "this site is not empty: it has accounts. Restore into a new ENFACE_DATA_DIR or a new DATABASE_URL",
        )


def _load_tables(models: schema.Models, manifest: Manifest, source: zipfile.ZipFile) -> None:
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {quote(models[settings.AUTH_USER_MODEL.lower()]._meta.db_table)}")
        # Someone may have made the first account meanwhile.
        _require_empty(models)
        for label, table in manifest.tables.items():
            # Migrating makes rows too, such as content types, and the archive has its own.
            cursor.execute(f"DELETE FROM {quote(models[label]._meta.db_table)}")
            with source.open(archive.table_member(label)) as lines:
                tables.load_table(models[label], table, lines)


def _load_files(models: schema.Models, manifest: Manifest, source: zipfile.ZipFile, batch: FileBatch) -> None:
    missing = set(manifest.missing_files)
    for name in (name for model in models.values() for name in tables.file_names(model) if name not in missing):
        member = source.getinfo(archive.file_member(name))
        if default_storage.exists(name):
            # A site that moves to another database keeps its files, and a failure must leave them alone.
            if _checksum(name) == member.CRC:
                continue
            default_storage.delete(name)
        batch.names.append(name)
        with source.open(member) as content:
            default_storage.save(name, File(content))


def _checksum(name: str) -> int:
    checksum = 0
    with default_storage.open(name) as stored:
        for chunk in stored.chunks():
            checksum = zlib.crc32(chunk, checksum)
    return checksum
