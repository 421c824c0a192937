"""Reads of links by area, and of the history."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from reader.accounts.models import User, Visitor
from reader.library.access import editable_books
from reader.library.areas import Area, other_side
from reader.library.models import Alignment, Link, Passage, Side
from reader.library.queries import link_at
from reader.review.link_state import LinkState
from reader.review.models import Change


def overlapping(area: Area) -> Q:
    """`Area.meets` for the database."""
    ends_later = Q(source_end__gt=area.source_start) | Q(target_end__gt=area.target_start)
    starts_sooner = Q(source_start__lt=area.source_end) | Q(target_start__lt=area.target_end)
    return ends_later & starts_sooner


def links_across(alignment: Alignment, area: Area) -> list[LinkState]:
    """The run of links that overlap or cross an area."""
    # Without these bounds, which come from the indexes, the condition reads every link of the book.
    by_target = alignment.links.order_by("target_start", "source_start").values_list("source_start", flat=True)
    by_source = alignment.links.values_list("source_start", flat=True)
    low = min(
        by_source.filter(source_start__lte=area.source_start).last() or 0,
        by_target.filter(target_start__lte=area.target_start).last() or 0,
    )
    high = max(area.source_end, by_target.filter(target_start__lt=area.target_end).last() or 0)
    return _states(alignment.links.filter(overlapping(area), source_start__range=(low, high)))


def links_of(alignment: Alignment, area: Area) -> list[LinkState]:
    """Reads `links_of_passage` for an area, without loading the links that only cross it (maybe thousands)."""
    side = area.leading_side
    wanted = area.side(side)
    first = link_at(alignment, side, wanted.start)
    starts = (first.area.side(side).start if first else 0, wanted.stop)
    near = alignment.links.filter(overlapping(area), **{f"{side}_start__range": starts})
    return links_of_passage(_states(near.order_by(f"{side}_start", f"{other_side(side)}_start")), area)


def links_of_passage(links: Sequence[LinkState], area: Area) -> list[LinkState]:
    """Picks a passage's links. If they no longer fit its area, picks those that cover its leading side."""
    first = bisect_left(links, True, key=lambda link: not link.area.precedes(area))
    stop = bisect_left(links, True, first, key=lambda link: area.precedes(link.area))
    if first < stop and (links[first].area.start, links[stop - 1].area.end) != (area.start, area.end):
        side = area.leading_side
        wanted = area.side(side)
        first = bisect_right(links, wanted.start, first, stop, key=lambda link: link.area.side(side).stop)
        stop = bisect_left(links, wanted.stop, first, stop, key=lambda link: link.area.side(side).start)
    return list(links[first:stop])


def rows_within(alignment: Alignment, area: Area) -> QuerySet[Link]:
    """`area` begins and ends where links do, here and in `links_before` and `links_after`."""
    return alignment.links.filter(overlapping(area), source_start__range=(area.source_start, area.source_end))


def links_before(alignment: Alignment, area: Area, count: int) -> list[LinkState]:
    earlier = alignment.links.filter(source_start__lte=area.source_start, source_end__lte=area.source_start)
    return _states(earlier.filter(target_end__lte=area.target_start).reverse()[:count])[::-1]


def links_after(alignment: Alignment, area: Area, count: int) -> list[LinkState]:
    return _states(alignment.links.filter(source_start__gte=area.source_end, target_start__gte=area.target_end)[:count])


def sentence_borders(alignment: Alignment, side: Side, positions: range) -> list[int]:
    """Where sentences begin or the edition ends, from the start of the range to its end inclusive."""
    edition = alignment.edition(side)
    starts = edition.sentences.filter(position__range=(positions.start, positions.stop))
    end = [edition.length] if positions.start <= edition.length <= positions.stop else []
    return [*starts.values_list("position", flat=True), *end]


def unresolved_passages(alignment: Alignment, area: Area) -> QuerySet[Passage]:
    return alignment.passages.exclude(status=Passage.Status.RESOLVED).filter(overlapping(area))


def editable_changes(user: Visitor) -> QuerySet[Change]:
    """The history that someone may see and undo, newest first."""
    return Change.objects.filter(alignment__book__in=editable_books(user))


def next_to_undo(user: User) -> Change | None:
    return editable_changes(user).filter(user=user, original=None, is_undone=False).first()


def next_to_redo(user: User) -> Change | None:
    """The change that the user undid last, unless they have made a new change since."""
    own = editable_changes(user).filter(user=user)
    newest = own.filter(original=None).values_list("pk", flat=True).first() or 0
    undoing = own.filter(action=Change.Action.UNDO, original__is_undone=True, pk__gt=newest).first()
    return undoing.original if undoing else None


def _states(links: QuerySet[Link]) -> list[LinkState]:
    # Links have few different sets of flags, and parsing each row's would take half the time.
    rows = links.values_list(*Area._fields, "status", "confidence", Cast("flags", TextField()))
    return [LinkState(Area._make(row[:4]), row[4], row[5], _parse_flags(row[6])) for row in rows]


@cache
def _parse_flags(text: str) -> tuple[str, ...]:
    return tuple(json.loads(text))
