"""Ways to look at a book under review."""

import pytest

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Sentence
from tests.factories import shapes_of


def at(alignment, side, opening):
    """The side and position of the sentence that opens with these words."""
    return side, alignment.edition(side).sentences.get(text__startswith=opening).position


def link_of(alignment, side, opening):
    position = at(alignment, side, opening)[1]
    return alignment.links.get(**{f"{side}_start__lte": position, f"{side}_end__gt": position})


def drawn(alignment):
    """Such as "1:1 2:1* 1:0+", where * is corrected and + confirmed. Checks the link invariant on the way."""
    signs = {"automatic": "", "corrected": "*", "confirmed": "+"}
    rows = zip(shapes_of(alignment), alignment.links.all(), strict=True)
    return " ".join(f"{source}:{target}{signs[link.status]}" for (source, target), link in rows)


def snapshot(book):
    """Every sentence and link of a book."""
    sentences = Sentence.objects.filter(edition__book=book).order_by("edition", "position")
    columns = (*Area._fields, "status", "confidence", "flags")
    return list(sentences.values_list()), [list(each.links.values_list(*columns)) for each in book.alignments.all()]


def refusal(action, *arguments, **options):
    with pytest.raises(Refused) as raised:
        action(*arguments, **options)
    return raised.value
