"""The one way in which review writes links: each write is recorded with what it replaced."""

import json
from collections.abc import Collection, Sequence
from itertools import pairwise

from django.utils.text import Truncator

from reader.errors import Refused
from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link, Side
from reader.library.queries import sentence_at
from reader.library.services.locks import editing
from reader.review import queries
from reader.review.areas import SIDES, Area, LinkState, area_of
from reader.review.models import Change, Patch
from reader.review.services.editor import Editor
from reader.review.services.passages import StatusLog, settle_passages

EXCERPT_LENGTH = 160


class Journal:
    """A change in the making, inside `Editor.working`."""

    def __init__(self, editor: Editor, action: Change.Action, area: Area, original: Change | None = None) -> None:
        self.editor = editor
        self.change = Change(
            alignment=editor.alignment, user=editor.user, action=action, original=original, **area._asdict()
        )
        self.statuses = StatusLog()
        self._patches: list[Patch] = []
        self._altered: list[tuple[Alignment, Area]] = []

    def replace(self, alignment: Alignment, before: Sequence[LinkState], after: Sequence[LinkState]) -> None:
        """`before` is a run of the present links, and `after` covers the same sentences."""
        if list(before) != list(after):
            with editing(alignment):
                _write(alignment, before, after)
                self._record(alignment, before, after)
            self._altered.append((alignment, area_of(before)))

    def touch(self, alignment: Alignment, link: LinkState) -> None:
        """Notes that a link's sentences were recut, which voids its word links."""
        with editing(alignment):
            alignment.links.filter(**link.area._asdict()).update(words=None)
            self._record(alignment, [link], [link])

    def close(self) -> Change:
        change = self.change
        redrawn = (change.original or change).action in {Change.Action.PAIR, Change.Action.REALIGN}
        for alignment, area in self._altered:
            settle_passages(alignment, area, self.statuses, redrawn=redrawn, undoing=change.action == "undo")
        if not (self._patches or self.statuses.entries or change.original):
            raise Refused("unchanged", "It is like that already, so nothing was changed.")
        if passage := self.editor.passage:
            change.passage = change.alignment.passages.filter(pk=passage.pk).first()
        change.statuses, change.excerpt = self.statuses.entries, _excerpt(change.alignment, Area.of(change))
        change.save()
        Patch.objects.bulk_create(self._patches)
        return change

    def _record(self, alignment: Alignment, before: Sequence[LinkState], after: Sequence[LinkState]) -> None:
        patch = Patch(change=self.change, alignment=alignment, revision=alignment.revision, **area_of(before)._asdict())
        patch.before, patch.after = list(before), list(after)
        self._patches.append(patch)


def record(editor: Editor, action: Change.Action, before: Sequence[LinkState], after: Sequence[LinkState]) -> Change:
    journal = Journal(editor, action, area_of(before))
    journal.replace(editor.alignment, before, after)
    return journal.close()


def fitted(alignment: Alignment, links: Sequence[LinkState], over: Sequence[LinkState]) -> list[LinkState]:
    """The links, with whatever else `over` covered left in doubt before and after them."""
    inner, outer = area_of(links), area_of(over)
    before, after = Area.between(outer.start, inner.start), Area.between(inner.end, outer.end)
    return [*_left_over(alignment, before), *links, *_left_over(alignment, after)]


def begin_at_sentences(alignment: Alignment, areas: Collection[Area]) -> bool:
    whole = Area.around(areas)
    return all(
        {border for area in areas for border in area.seen_from(side)[:2]}
        <= set(queries.sentence_borders(alignment, side, whole.side(side)))
        for side in SIDES
    )


def _left_over(alignment: Alignment, area: Area) -> list[LinkState]:
    if area.is_empty:
        return []
    if area.source and area.target:
        return [LinkState.left_over(area)]
    side: Side = "source" if area.source else "target"
    opposite = area.seen_from(side).target_start
    borders = sorted({*area.seen_from(side)[:2], *queries.sentence_borders(alignment, side, area.side(side))})
    return [LinkState.left_over(Area(*pair, opposite, opposite).seen_from(side)) for pair in pairwise(borders)]


def _write(alignment: Alignment, before: Sequence[LinkState], after: Sequence[LinkState]) -> None:
    staying = set(before) & set(after)
    staying_areas = {link.area for link in staying}
    rows = queries.link_rows(alignment, area_of(before)).values_list(*Area._fields, "pk", "words")
    going = {area: row[4:] for row in rows if (area := Area(*row[:4])) not in staying_areas}
    Link.objects.filter(pk__in=[pk for pk, _ in going.values()]).delete()
    words = {area: json.dumps(known) for area, (_, known) in going.items() if known is not None}
    fresh = (link for link in after if link not in staying)
    values = ((alignment.pk, *x.area, x.status, x.confidence, json.dumps(x.flags), words.get(x.area)) for x in fresh)
    insert_rows(Link, ("alignment_id", *queries.STATE_FIELDS, "words"), values)


def _excerpt(alignment: Alignment, area: Area) -> str:
    side: Side = "source" if area.source else "target"
    sentence = sentence_at(alignment.edition(side), area.side(side).start)
    return Truncator(sentence.text).chars(EXCERPT_LENGTH) if sentence else ""
