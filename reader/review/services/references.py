"""Updates the rows that point at a sentence (reading positions, bookmarks, saved words) when it is split or joined.

A model that also keeps character offsets into the sentence names those fields, start first, in `SENTENCE_OFFSETS`.
"""

from collections.abc import Collection, Iterator, Sequence

from django.db.models import ForeignObjectRel, Model

from reader.library.models import Sentence


def move_for_join(second: Sentence, first: Sentence) -> list[str]:
    """Before a join: points the second sentence's rows at the first, and returns their names for `move_after_split`."""
    moved = []
    for row, field in _rows_pointing_at(second):
        _repoint(row, field, first, second.position - first.position)
        moved.append(_name(row, field))
    return moved


def move_after_split(first: Sentence, second: Sentence, moved: Collection[str]) -> None:
    """After a split: points rows at the second sentence if their words are in it, or if a join had moved them."""
    shift = second.position - first.position
    for row, field in _rows_pointing_at(first):
        offsets = _offset_fields(row)
        if getattr(row, offsets[0]) >= shift if offsets else _name(row, field) in moved:
            _repoint(row, field, second, -shift)


def _rows_pointing_at(sentence: Sentence) -> Iterator[tuple[Model, str]]:
    # `related_objects` would leave out relations with `related_name="+"`, whose rows a join would then delete.
    for relation in Sentence._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel):
            field = relation.field.name
            for row in relation.field.model._base_manager.filter(**{field: sentence}):
                yield row, field


def _repoint(row: Model, field: str, sentence: Sentence, shift: int) -> None:
    offsets = {name: getattr(row, name) + shift for name in _offset_fields(row)}
    # An update, since saving would also change when the book was last read.
    type(row)._base_manager.filter(pk=row.pk).update(**{field: sentence}, **offsets)


def _name(row: Model, field: str) -> str:
    return f"{row._meta.label}.{field}:{row.pk}"


def _offset_fields(row: Model) -> Sequence[str]:
    return getattr(row, "SENTENCE_OFFSETS", ())
