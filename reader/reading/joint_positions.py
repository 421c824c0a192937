"""One coordinate for a place in two texts.

A link's *offset* is its source position plus its target position. Offsets rise from link to link, also where one text
stands still, so any run of links is a plain range, and its length is the number of characters that it shows.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q, QuerySet, Subquery

from reader.errors import Refused
from reader.library.models import Alignment, Link, Sentence, Side
from reader.library.models.alignments import OFFSET, AreaModel
from reader.library.queries import link_at
from reader.prepared import prepared


def offsets_of(row: AreaModel) -> range:
    return range(row.source_start + row.target_start, row.source_end + row.target_end)


def positions_of(row: AreaModel, side: Side) -> range:
    return row.source if side == "source" else row.target


def side_of(alignment: Alignment, sentence: Sentence) -> Side:
    if sentence.edition_id not in {alignment.source_id, alignment.target_id}:
        raise Refused("foreign_sentence", "That sentence is in neither the original nor this translation.")
    return "source" if sentence.edition_id == alignment.source_id else "target"


def link_of(alignment: Alignment, sentence: Sentence) -> Link:
    link = link_at(alignment, side_of(alignment, sentence), sentence.position)
    if link is None:
        raise Refused("not_aligned", "This translation is not aligned yet.")
    return link


def within(ranges: Iterable[range], field: str = "position", **common: object) -> Q:
    """`common` is repeated in every term, which lets the database answer each from one index."""
    terms = (Q(**common, **{f"{field}__gte": each.start, f"{field}__lt": each.stop}) for each in ranges)
    return Q(Q(pk__in=[]), *terms, _connector=Q.OR)


def links_over(alignment: Alignment, ranges: Sequence[range]) -> list[Link]:
    """The links that overlap these ranges of offsets, of which only the first may begin inside a link."""
    return _links_over(alignment=alignment.pk, ranges=list(ranges)) if ranges else []


@prepared
def _links_over(*, alignment: int, ranges: list[range]) -> QuerySet[Link]:
    links = links_by_offset(alignment).defer("words")
    start = Subquery(links.filter(offset__lte=ranges[0].start).reverse().values(start=OFFSET)[:1])
    first = Q(alignment=alignment, offset__gte=start, offset__lt=ranges[0].stop)
    return links.filter(first | within(ranges[1:], "offset", alignment=alignment))


def links_by_offset(alignment_id: int) -> QuerySet[Any]:
    """In order, with `offset` to filter by."""
    return Link.objects.filter(alignment=alignment_id).alias(offset=OFFSET).order_by("offset")
