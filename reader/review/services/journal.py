"""All of review writes links through the journal, which records what each write replaced."""

from collections.abc import Sequence

from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link
from reader.library.packing import pack
from reader.library.phrases import clear_strays_around, shares_stray
from reader.library.queries import sentence_at
from reader.library.services.links import flags_as_json
from reader.library.services.locks import editing
from reader.review import queries
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change, Patch
from reader.review.services.editor import Editor
from reader.review.services.passages import StatusLog, update_passages

EXCERPT_LENGTH = 160


class Journal:
    """Collects the writes of one `Change`. Use it inside `Editor.transaction`."""

    def __init__(self, editor: Editor, action: Change.Action, area: Area, original: Change | None = None) -> None:
        self.editor = editor
        self.change = Change(
            alignment=editor.alignment, user=editor.user, action=action, original=original, **area._asdict()
        )
        self.statuses = StatusLog()
        self._patches: list[Patch] = []
        self._altered: list[tuple[Alignment, Sequence[LinkState]]] = []

    def replace(self, alignment: Alignment, before: Sequence[LinkState], after: Sequence[LinkState]) -> None:
        """Replaces a run of links with links over the same sentences."""
        if list(before) != list(after):
            with editing(alignment):
                _write(alignment, before, after)
                self._record(alignment, before, after)
            self._altered.append((alignment, after))

    def touch(self, alignment: Alignment, link: LinkState) -> None:
        """Records that a link's sentences were split or joined, and clears its word links and phrases."""
        with editing(alignment):
            alignment.links.filter(**link.area._asdict()).update(words=None, phrases=None)
            clear_strays_around(alignment, link.area)
            self._record(alignment, [link], [link])

    def close(self) -> Change:
        change = self.change
        realigned = (change.original or change).action in {Change.Action.PAIR, Change.Action.REALIGN}
        undoing = change.action == Change.Action.UNDO
        for alignment, written in self._altered:
            update_passages(alignment, written, self.statuses, realigned=realigned, undoing=undoing)
        if not (self._patches or self.statuses.entries or change.original):
            raise Refused("unchanged", _("It is like that already, so nothing was changed."))
        if passage := self.editor.passage:
            change.passage = change.alignment.passages.filter(pk=passage.pk).first()
        change.statuses, change.excerpt = self.statuses.entries, _excerpt(change.alignment, change.area)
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


def _write(alignment: Alignment, before: Sequence[LinkState], after: Sequence[LinkState]) -> None:
    """A link that keeps its sentences keeps its word links, and its phrases unless they may reach a changed link."""
    rows = queries.rows_within(alignment, area_of(before))
    old_areas, new_areas = ({link.area for link in links} for links in (before, after))
    found = {}
    if not old_areas.isdisjoint(new_areas):
        for row in rows.defer("words").annotate(packed_words=Cast("words", TextField())):
            is_stale = old_areas != new_areas and shares_stray(row)
            found[row.area] = row.packed_words, None if is_stale or row.phrases is None else pack(row.phrases)
    rows.delete()
    values = (
        (alignment.pk, *x.area, x.status, x.confidence, flags_as_json(x.flags), *found.get(x.area, (None, None)))
        for x in after
    )
    insert_rows(Link, ("alignment_id", *Area._fields, "status", "confidence", "flags", "words", "phrases"), values)
    if old_areas != new_areas:
        clear_strays_around(alignment, area_of(after))


def _excerpt(alignment: Alignment, area: Area) -> str:
    side = area.leading_side
    sentence = sentence_at(alignment.edition(side), area.side(side).start)
    return Truncator(sentence.text).chars(EXCERPT_LENGTH) if sentence else ""
