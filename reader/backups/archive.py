"""The archive: a ZIP file of `manifest.json`, a JSON array a row in `tables/`, and the stored files in `files/`."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from reader.errors import Refused

KIND = "enface-backup"
FORMAT = 1
MANIFEST = "manifest.json"
CHUNK_BYTES = 2**20
# A password or an unknown compression is a RuntimeError.
_READ_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError, TypeError)

Migration = tuple[str, str]  # its app and its name


@dataclass(frozen=True, slots=True)
class Table:
    columns: list[str]
    rows: int
    last_id: int  # the highest ever assigned, which may be a deleted row's


@dataclass(frozen=True, slots=True)
class Manifest:
    version: str
    made_at: str
    migrations: list[Migration]
    tables: dict[str, Table]  # by the model's label
    left_out: list[str]  # the labels of tables that are restored empty
    missing_files: list[str]  # named by a row, but already gone from the site's storage

    def to_json(self) -> str:
        return json.dumps({"kind": KIND, "format": FORMAT, **asdict(self)}, indent=1)

    @classmethod
    def read(cls, archive: zipfile.ZipFile) -> Self:
        fields = json.loads(archive.read(MANIFEST)) if MANIFEST in archive.NameToInfo else None
        if not isinstance(fields, dict) or fields.get("kind") != KIND:
            raise Refused("not_a_backup", "it is not an Enface backup, or is damaged: it has no manifest")
        if fields["format"] > FORMAT:
            raise too_new(fields["version"])
        migrations = [(str(app), str(name)) for app, name in fields["migrations"]]
        tables = {label: Table(**table) for label, table in dict(fields["tables"]).items()}
        return cls(
            fields["version"], fields["made_at"], migrations, tables, [*fields["left_out"]], [*fields["missing_files"]]
        )

    def count(self, label: str) -> int:
        return self.tables[label].rows if label in self.tables else 0


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def too_new(version: str) -> Refused:
    return Refused("too_new", f"it was made by a later Enface ({version}); upgrade this one first")


def damaged(cause: object) -> Refused:
    return Refused("damaged", f"it is damaged ({cause})")


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Opens the archive and checks all its checksums, so that damage is found before the site is changed."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
            raise Refused("not_a_backup", "it is not an Enface backup, or is damaged or cut short") from error
        try:
            if member := archive.testzip():
                raise damaged(f"{member} fails its checksum")
            manifest = Manifest.read(archive)
        except (OSError, *_READ_ERRORS) as error:
            raise damaged(f"{type(error).__name__}: {error}") from error
        yield archive, manifest


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            Manifest.read(archive)
    except (Refused, *_READ_ERRORS):
        return False
    return True
