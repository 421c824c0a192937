"""Reads of links by area, and of the history."""

from bisect import bisect_left
from collections.abc import Sequence

from django.db.models import Q, QuerySet

from reader.accounts.models import User, Visitor
from reader.library.access import editable_books
from reader.library.models import Alignment, Link, Side
from reader.review.areas import Area, LinkState
from reader.review.models import Change

STATE_FIELDS = (*Area._fields, "status", "confidence", "flags")


def meeting(area: Area) -> Q:
    """`Area.meets` for the database."""
    ends_later = Q(source_end__gt=area.source_start) | Q(target_end__gt=area.target_start)
    starts_sooner = Q(source_start__lt=area.source_end) | Q(target_start__lt=area.target_end)
    return ends_later & starts_sooner


def link_rows(alignment: Alignment, area: Area) -> QuerySet[Link]:
    """The run of links that overlap or cross an area."""
    # Without these bounds, which come from the indexes, the condition reads every link of the book.
    by_target = alignment.links.order_by("target_start", "source_start").values_list("source_start", flat=True)
    by_source = alignment.links.values_list("source_start", flat=True)
    low = min(
        by_source.filter(source_start__lte=area.source_start).last() or 0,
        by_target.filter(target_start__lte=area.target_start).last() or 0,
    )
    high = max(area.source_end, by_target.filter(target_start__lt=area.target_end).last() or 0)
    return alignment.links.filter(meeting(area), source_start__range=(low, high))


def links_across(alignment: Alignment, area: Area) -> list[LinkState]:
    return _states(link_rows(alignment, area))


def links_of(alignment: Alignment, area: Area) -> list[LinkState]:
    return holding(links_across(alignment, area), area)


def holding(links: Sequence[LinkState], area: Area) -> list[LinkState]:
    """The links of a passage. Where the alignment has since moved away from it, those of its original sentences."""
    first = bisect_left(links, True, key=lambda link: not link.area.precedes(area))
    met = list(links[first : bisect_left(links, True, key=lambda link: area.precedes(link.area))])
    if met and (met[0].area.start, met[-1].area.end) == (area.start, area.end):
        return met
    side: Side = "source" if area.source else "target"
    wanted = area.side(side)
    return [x for x in met if x.area.side(side).start < wanted.stop and x.area.side(side).stop > wanted.start] or met


def links_before(alignment: Alignment, area: Area, count: int) -> list[LinkState]:
    """`area` begins and ends where links do, here and in `links_after`."""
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


def editable_changes(user: Visitor) -> QuerySet[Change]:
    """The history that someone may see and undo, newest first."""
    changes = Change.objects.filter(alignment__book__in=editable_books(user))
    return changes.select_related("user", "original", "alignment__book", "alignment__target")


def next_to_undo(user: User, alignment: Alignment | None = None) -> Change | None:
    return _own_changes(user, alignment).filter(original=None, is_undone=False).first()


def next_to_redo(user: User, alignment: Alignment | None = None) -> Change | None:
    """What they undid last, unless they have done something new since."""
    own = _own_changes(user, alignment)
    newest = own.filter(original=None).values_list("pk", flat=True).first() or 0
    undoing = own.filter(action=Change.Action.UNDO, original__is_undone=True, pk__gt=newest).first()
    return undoing.original if undoing else None


def _own_changes(user: User, alignment: Alignment | None) -> QuerySet[Change]:
    changes = editable_changes(user).filter(user=user)
    return changes.filter(alignment=alignment) if alignment else changes


def _states(links: QuerySet[Link]) -> list[LinkState]:
    return [LinkState(Area(*row[:4]), row[4], row[5], tuple(row[6])) for row in links.values_list(*STATE_FIELDS)]
