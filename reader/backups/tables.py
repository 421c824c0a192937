"""Copies a table's rows to and from lines of JSON, in a form that is the same for every database."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from django.db import connection, models
from django.db.models.functions import Cast

from reader.backups.archive import CHUNK_BYTES, Table, damaged
from reader.library.bulk import insert_rows
from reader.library.packing import PackedRowsField

ROW_BATCH_SIZE = 1000
PLAIN_COLUMNS = (
    models.BooleanField,
    models.CharField,
    models.FileField,
    models.FloatField,
    models.ForeignKey,
    models.IntegerField,
    models.JSONField,
    models.TextField,
)


def write_table(model: type[models.Model], output: IO[bytes]) -> Table:
    columns = _columns(model)
    # Packed rows are copied as stored. So is JSON, so that JSON null and SQL NULL stay different.
    read = [
        Cast(each.attname, models.TextField()) if isinstance(each, models.JSONField | PackedRowsField) else each.attname
        for each in columns
    ]
    has_large_rows = any(isinstance(each, models.BinaryField) for each in columns)
    rows = model._base_manager.order_by("pk").values_list(*read).iterator(1 if has_large_rows else ROW_BATCH_SIZE)
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode
    count = 0
    for row in rows:
        output.write(f"{encode(row)}\n".encode())
        count += 1
    return Table([str(each.column) for each in columns], count, _last_id(model))


def load_table(model: type[models.Model], table: Table, lines: IO[bytes]) -> None:
    label, columns = model._meta.label_lower, {str(each.column): each for each in _columns(model)}
    if sorted(table.columns) != sorted(columns):
        raise damaged(f"{label} has other columns than its migrations give it")
    readers = {
        index: _reader(columns[name])
        for index, name in enumerate(table.columns)
        if not isinstance(columns[name], PLAIN_COLUMNS)
    }
    count = 0
    while batch := lines.readlines(CHUNK_BYTES):
        rows = json.loads(b"[" + b",".join(batch) + b"]")
        for index, read in readers.items():
            for row in rows:
                row[index] = None if row[index] is None else read(row[index])
        insert_rows(model, table.columns, rows)
        count += len(rows)
    if count != table.rows:
        raise damaged(f"{label} has {count} rows instead of {table.rows}")
    _set_last_id(model, table.last_id)


def file_names(model: type[models.Model]) -> Iterator[str]:
    for column in _columns(model):
        if isinstance(column, models.FileField):
            yield from filter(None, model._base_manager.order_by().values_list(column.name, flat=True).iterator())


def _columns(model: type[models.Model]) -> "list[models.Field[Any, Any]]":
    return [
        field
        for field in model._meta.get_fields(include_parents=False)
        if isinstance(field, models.Field) and field.concrete and not field.many_to_many
    ]


def _auto_field(model: type[models.Model]) -> "models.Field[Any, Any] | None":
    return next((column for column in _columns(model) if isinstance(column, models.AutoField)), None)


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _reader(column: "models.Field[Any, Any]") -> Callable[[Any], object]:
    if isinstance(column, models.BinaryField):
        return partial(b64decode, validate=True)
    return lambda value: column.get_db_prep_save(column.to_python(value), connection)


def _last_id(model: type[models.Model]) -> int:
    """The history of corrections names deleted sentences and passages, so their ids must never be reused."""
    if (id_field := _auto_field(model)) is None:
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)"
            cursor.execute(query, [connection.ops.quote_name(model._meta.db_table), id_field.column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return int(cursor.fetchone()[0] or 0)


def _set_last_id(model: type[models.Model], last_id: int) -> None:
    if (id_field := _auto_field(model)) is None:
        return
    table = model._meta.db_table
    last_id = max(last_id, model._base_manager.aggregate(last=models.Max("pk", default=0))["last"])
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            arguments = [connection.ops.quote_name(table), id_field.column, max(last_id, 1), last_id > 0]
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s, %s)", arguments)
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last_id])
