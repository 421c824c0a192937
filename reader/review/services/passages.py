"""Updates the queue's passages after links change."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import TypedDict

from django.db.models import Q

import alignment as engine
from alignment.types import Flag, Link as NumberedLink
from reader.library.areas import Area
from reader.library.models import Alignment, Passage
from reader.library.numbering import Numbering, Numberings
from reader.review import queries
from reader.review.link_state import LinkState, area_of


class StatusEntry(TypedDict):
    passage: int
    alignment: int
    area: Sequence[int]
    reason: str
    before: str
    after: str


class StatusLog:
    """Sets passages' statuses, and remembers them for undoing."""

    def __init__(self) -> None:
        self.entries: list[StatusEntry] = []

    def set(self, passage: Passage, status: str) -> None:
        if passage.status != status:
            self.entries.append(
                StatusEntry(
                    passage=passage.pk,
                    alignment=passage.alignment_id,
                    area=passage.area,
                    reason=passage.reason,
                    before=passage.status,
                    after=status,
                )
            )
            passage.status = status
            passage.save(update_fields=["status"])

    def reverse(self, entries: Sequence[StatusEntry]) -> None:
        for entry in entries:
            same = Q(pk=entry["passage"])
            # A re-alignment gives the engine's passages new rows.
            if entry["reason"] != Passage.Reason.REPORTED:
                same |= Q(**Area(*entry["area"])._asdict()) & ~Q(reason=Passage.Reason.REPORTED)
            if passage := Passage.objects.filter(same, alignment=entry["alignment"], status=entry["after"]).last():
                self.set(passage, entry["before"])


def update_passages(
    alignment: Alignment, written: Sequence[LinkState], log: StatusLog, *, realigned: bool, undoing: bool
) -> None:
    """Resolves the passages there that a change has dealt with, and queues the flagged links that it left.

    With `realigned`, the engine has re-aligned the area, so its flagged passages there are replaced.
    """
    area = area_of(written)
    passages = list(queries.unresolved_passages(alignment, area))
    whole = Area.around([area, *(passage.area for passage in passages)])
    earlier, later = (
        [] if beyond.is_empty else queries.links_across(alignment, beyond)
        for beyond in (Area.between(whole.start, area.start), Area.between(area.end, whole.end))
    )
    links = [*earlier, *written, *later]
    decided = {entry["passage"] for entry in log.entries}
    stale = []
    for passage in passages:
        if passage.pk in decided:
            continue
        own = queries.links_of_passage(links, passage.area)
        is_report = passage.reason == Passage.Reason.REPORTED
        is_reviewed = all(link.is_reviewed for link in own)
        is_clear = not is_report and not any(link.flags for link in own)
        if not undoing and (is_reviewed or (is_clear and not realigned)):
            log.set(passage, Passage.Status.RESOLVED)
        elif is_clear or (realigned and not is_report):
            stale.append(passage)

    others = queries.unresolved_passages(alignment, area_of(links)).exclude(reason=Passage.Reason.REPORTED)
    queued = [passage.area for passage in others.exclude(pk__in=[passage.pk for passage in stale])]
    covered = {link for passage in queued for link in queries.links_of_passage(links, passage)}
    reusable = {passage.area: passage for passage in stale}
    fresh = []
    for found in _find_passages(alignment, [link._replace(flags=()) if link in covered else link for link in links]):
        if same := reusable.pop(found.area, None):
            stale.remove(same)
            if (same.reason, same.harm) != (found.reason, found.harm):
                Passage.objects.filter(pk=same.pk).update(reason=found.reason, harm=found.harm)
        else:
            fresh.append(found)
    Passage.objects.bulk_create(fresh)
    Passage.objects.filter(pk__in=[passage.pk for passage in stale]).delete()


def to_engine_link(link: LinkState, numberings: Numberings) -> NumberedLink:
    source, target = numberings.source.numbers(link.area.source), numberings.target.numbers(link.area.target)
    return NumberedLink(source, target, link.confidence, _as_flags(link.flags))


@cache
def _as_flags(names: tuple[str, ...]) -> tuple[Flag, ...]:
    return tuple(map(Flag, names))


def _find_passages(alignment: Alignment, links: Sequence[LinkState]) -> list[Passage]:
    if not any(link.flags for link in links):
        return []
    # One unflagged link is enough to separate two passages, so drop the others for speed.
    links = [link for previous, link in pairwise([links[0], *links]) if link.flags or previous.flags]
    area = area_of(links)
    numberings = Numberings(
        Numbering(queries.sentence_borders(alignment, "source", area.source)),
        Numbering(queries.sentence_borders(alignment, "target", area.target)),
    )
    return [
        Passage(alignment=alignment, reason=found.reason.value, harm=found.harm, **numberings.place(found))
        for found in engine.find_passages([to_engine_link(link, numberings) for link in links])
    ]
