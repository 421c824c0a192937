"""Decisions on a passage: accept it, skip it, confirm links or replace them."""

from collections.abc import Sequence
from itertools import pairwise

from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Passage
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor, check_area
from reader.review.services.journal import Journal, record
from reader.review.services.leftovers import on_sentence_borders, with_leftovers


def accept_passage(editor: Editor, area: Area | None = None) -> Change:
    """Confirms the links of the editor's passage as they stand, or those of `area`, and resolves the passage."""
    with editor.transaction():
        passage = _current_passage(editor)
        area = area or passage.area
        links = editor.links_of(area)
        journal = Journal(editor, Change.Action.ACCEPT, area_of(links))
        journal.replace(editor.alignment, links, [link.confirmed() for link in links])
        journal.statuses.set(passage, Passage.Status.RESOLVED)
        return journal.close()


def accept_passages(editor: Editor, ids: Sequence[int]) -> Change:
    """Accepts those of the passages that are unresolved, as one change."""
    with editor.transaction():
        passages = list(editor.alignment.passages.filter(pk__in=ids).exclude(status=Passage.Status.RESOLVED))
        if not passages:
            raise Refused("unchanged", _("These passages have been resolved already."))
        journal = Journal(editor, Change.Action.ACCEPT_MANY, passages[0].area)
        for passage in passages:
            links = editor.links_of(passage.area)
            journal.replace(editor.alignment, links, [link.confirmed() for link in links])
            journal.statuses.set(passage, Passage.Status.RESOLVED)
        return journal.close()


def skip_passage(editor: Editor) -> Change:
    with editor.transaction():
        passage = _current_passage(editor)
        if passage.status == Passage.Status.RESOLVED:
            raise Refused("unchanged", _("This passage has been resolved already."))
        journal = Journal(editor, Change.Action.SKIP, passage.area)
        journal.statuses.set(passage, Passage.Status.SKIPPED)
        return journal.close()


def confirm_links(editor: Editor, area: Area) -> Change:
    with editor.transaction():
        links = editor.links_of(area)
        return record(editor, Change.Action.CONFIRM, links, [link.confirmed() for link in links])


def set_links(editor: Editor, links: Sequence[Area]) -> Change:
    """Puts a run of links in place of those it overlaps, for instance one of the next-best alignments."""
    if not links or any(first.end != second.start for first, second in pairwise(links)):
        raise Refused("broken_links", _("Give one or more links, each beginning where the one before it ends."))
    with editor.transaction():
        for area in links:
            check_area(editor.alignment, area)
        whole = Area.around(links)
        before = editor.links_across(whole)
        if not on_sentence_borders(editor.alignment, links):
            raise Refused("broken_links", _("Links must begin and end where sentences do."))
        if any(link.is_reviewed and not whole.holds(link.area) for link in before):
            raise Refused("crosses_reviewed", _("These links would break up a reviewed link that reaches beyond them."))
        present = {link.area: link.confirmed() for link in before}
        after = [present.get(area, LinkState(area)) for area in links]
        return record(editor, Change.Action.SET_LINKS, before, with_leftovers(editor.alignment, after, before))


def _current_passage(editor: Editor) -> Passage:
    passage = editor.alignment.passages.filter(pk=editor.passage.pk).first() if editor.passage else None
    if passage is None:
        raise Refused("unknown_passage", _("This passage is no longer in the queue."))
    return passage
