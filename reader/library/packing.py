"""The compact column that holds a link's word links or phrases.

A row is [source start, length, target start, length, per cent]. Each number is stored as one character, and each start
as its distance from the previous row's. Most then take one byte of UTF-8, a sixth of what PostgreSQL's JSON takes.
Stored data and a migration depend on this form, so it must not change.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from django.db import models

Rows = list[list[int]]
WIDTH = 5
# A number from here on is written in digits, between two of these characters. So no surrogate is ever written.
ESCAPE = 0xD000

if TYPE_CHECKING:
    _Field = models.TextField[Rows | None, Rows | None]
else:
    _Field = models.TextField


def pack(rows: Sequence[Sequence[int]]) -> str:
    numbers, source, target = [], 0, 0
    for source_start, source_length, target_start, target_length, percent in rows:
        numbers += [
            _unsigned(source_start - source),
            source_length,
            _unsigned(target_start - target),
            target_length,
            percent,
        ]
        source, target = source_start, target_start
    # Adding 1 keeps out NUL, which PostgreSQL does not store.
    return "".join(chr(n + 1) if n + 1 < ESCAPE else f"{chr(ESCAPE)}{n}{chr(ESCAPE)}" for n in numbers)


def unpack(text: str) -> Rows:
    numbers: list[int] = []
    for index, part in enumerate(text.split(chr(ESCAPE))):
        numbers += [int(part)] if index % 2 else [code - 1 for code in map(ord, part)]
    rows, source, target = [], 0, 0
    for source_step, source_length, target_step, target_length, percent in zip(*[iter(numbers)] * WIDTH, strict=True):
        source += ~(source_step >> 1) if source_step & 1 else source_step >> 1
        target += ~(target_step >> 1) if target_step & 1 else target_step >> 1
        rows.append([source, source_length, target, target_length, percent])
    return rows


def _unsigned(number: int) -> int:
    """0, -1, 1, -2 become 0, 1, 2, 3."""
    return 2 * number if number >= 0 else 2 * ~number + 1


class PackedRowsField(_Field):
    def from_db_value(self, value: str | None, expression: object, connection: object) -> Rows | None:
        return self.to_python(value)

    def to_python(self, value: Any) -> Rows | None:
        return unpack(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> Any:
        return pack(value) if isinstance(value, list) else value
