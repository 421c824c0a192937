"""Keeps whatever points at a sentence (reading positions, bookmarks, saved words) on its words when it is recut.

A model that also keeps character offsets into the sentence names those fields, start first, in `SENTENCE_OFFSETS`.
"""

from collections.abc import Collection, Iterator, Sequence

from django.db.models import ForeignObjectRel, Model

from reader.library.models import Sentence


def hand_over(second: Sentence, first: Sentence) -> list[str]:
    """Before a join: points the second sentence's rows at the first, and names them for `hand_back`."""
    moved = []
    for row, field in _rows_at(second):
        _point(row, field, first, second.position - first.position)
        moved.append(_name(row, field))
    return moved


def hand_back(first: Sentence, second: Sentence, moved: Collection[str]) -> None:
    """After a split: gives the second sentence the rows whose words it now has, or that it once had."""
    shift = second.position - first.position
    for row, field in _rows_at(first):
        offsets = _offset_fields(row)
        if getattr(row, offsets[0]) >= shift if offsets else _name(row, field) in moved:
            _point(row, field, second, -shift)


def _rows_at(sentence: Sentence) -> Iterator[tuple[Model, str]]:
    # `related_objects` would leave out relations with `related_name="+"`, whose rows a join would then delete.
    for relation in Sentence._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel):
            field = relation.field.name
            for row in relation.field.model._base_manager.filter(**{field: sentence}):
                yield row, field


def _point(row: Model, field: str, sentence: Sentence, shift: int) -> None:
    offsets = {name: getattr(row, name) + shift for name in _offset_fields(row)}
    # An update, since saving would also change when the book was last read.
    type(row)._base_manager.filter(pk=row.pk).update(**{field: sentence}, **offsets)


def _name(row: Model, field: str) -> str:
    return f"{row._meta.label}.{field}:{row.pk}"


def _offset_fields(row: Model) -> Sequence[str]:
    return getattr(row, "SENTENCE_OFFSETS", ())
