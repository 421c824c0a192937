"""One coordinate for a place in two texts.

A link's *offset* is its source position plus its target position. Offsets rise from link to link, also where one text
stands still, so any run of links is a plain range, and its length is the number of characters that it shows.
"""

from collections.abc import Iterable, Sequence

from django.db.models import F, OuterRef, Q, QuerySet

from reader.errors import Refused
from reader.library.models import Alignment, Link, Sentence, Side
from reader.library.models.alignments import Stretch
from reader.library.queries import link_at

SIDES: tuple[Side, Side] = ("source", "target")


def offsets_of(stretch: Stretch) -> range:
    return range(stretch.source_start + stretch.target_start, stretch.source_end + stretch.target_end)


def positions_of(stretch: Stretch, side: Side) -> range:
    return stretch.source if side == "source" else stretch.target


def other_side(side: Side) -> Side:
    return "target" if side == "source" else "source"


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
    links = alignment.links.annotate(offset=F("source_start") + F("target_start")).defer("words")
    first = links.filter(offset__lte=ranges[0].start, source_start__lte=ranges[0].start).last() if ranges else None
    if first is None:
        return []
    start = offsets_of(first).start
    # No index holds offsets, but a source position cannot rise faster than they do.
    near = links.filter(
        within([range(first.source_start, first.source_start + ranges[-1].stop - start)], "source_start")
    )
    return list(near.filter(within([range(start, ranges[0].stop), *ranges[1:]], "offset")))


def holding_link(alignment: Alignment, side: Side, field: str) -> QuerySet[Link]:
    """For a subquery: its first row is the link that holds the outer row's position."""
    links = alignment.links.filter(**{f"{side}_start__lte": OuterRef(field)})
    return links.order_by(f"-{side}_start", f"-{other_side(side)}_start")
