"""Undo and redo. Both reverse the latest step of a change, unless a later decision depends on it."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from reader.accounts.models import User
from reader.errors import Refused
from reader.review import queries
from reader.review.link_state import LinkState
from reader.review.models import Change, Patch
from reader.review.services.editor import Editor
from reader.review.services.journal import Journal
from reader.review.services.leftovers import on_sentence_borders, with_leftovers
from reader.review.services.realignment import cancel_pair_job, restart_job
from reader.review.services.sentences import reverse_recut


def undo_last(user: User) -> Change:
    """Undoes the user's own latest change, in whichever book."""
    change = queries.next_to_undo(user)
    if change is None:
        raise Refused("nothing_to_undo", _("You have nothing to undo."))
    return undo_change(user, change)


def redo_last(user: User) -> Change:
    change = queries.next_to_redo(user)
    if change is None:
        raise Refused("nothing_to_redo", _("You have nothing to redo."))
    return redo_change(user, change)


def undo_change(user: User, change: Change) -> Change:
    return _reverse(user, change, Change.Action.UNDO)


def redo_change(user: User, change: Change) -> Change:
    return _reverse(user, change, Change.Action.REDO)


def _reverse(user: User, change: Change, action: Change.Action) -> Change:
    if change.original_id:
        raise Refused("not_reversible", _("This is itself an undo or a redo. Undo or redo the change that it names."))
    undoing = action == Change.Action.UNDO
    editor = Editor(user, change.alignment, passage=change.passage)
    with editor.transaction():
        if not Change.objects.filter(pk=change.pk, is_undone=not undoing).update(is_undone=undoing):
            raise Refused(
                "conflict", _("This change has been undone already.") if undoing else _("This change is in force.")
            )
        step = change.reversals.first() or change
        journal = Journal(editor, action, change.area, original=change)
        # A sentence border must exist before links can use it, and can only go once they no longer do.
        if step.recut and step.recut["is_joined"]:
            reverse_recut(journal, step.recut)
        restored = [link for patch in step.patches.reverse() for link in _restore(journal, patch)]
        if step.recut and not step.recut["is_joined"]:
            reverse_recut(journal, step.recut)
        journal.statuses.reverse(step.statuses)
        reversal = journal.close()
        if change.action == Change.Action.PAIR and undoing:
            cancel_pair_job(change)
        elif change.action == Change.Action.PAIR:
            # A distant pair that was undone before its job had ended needs that job again.
            restart_job(change.alignment, or_start=any(link.is_leftover for link in restored))
    change.is_undone = undoing
    return reversal


def _restore(journal: Journal, patch: Patch) -> list[LinkState]:
    if patch.before == patch.after:
        return []
    own = journal.editor.alignment
    alignment = own if patch.alignment_id == own.pk else patch.alignment
    before, after = ([LinkState.from_json(link) for link in links] for links in (patch.before, patch.after))
    # A re-alignment may have replaced the automatic links. Only reviewed links can block the reversal.
    present = queries.links_across(alignment, patch.area)
    if _decisions(present) != _decisions(after) or not on_sentence_borders(alignment, [link.area for link in before]):
        later = alignment.patches.filter(queries.overlapping(patch.area), revision__gt=patch.revision)
        blocking = (
            later.exclude(change__is_undone=True).exclude(change__action=Change.Action.UNDO).last() or later.last()
        )
        cause = (
            _("Since then, %(change)s here") % {"change": blocking.change}
            if blocking
            else _("These links have changed since")
        )
        raise Refused("superseded", _("%(cause)s. Reverse that first, in the history.") % {"cause": cause})
    journal.replace(alignment, present, with_leftovers(alignment, before, present))
    return before


def _decisions(links: Sequence[LinkState]) -> list[LinkState]:
    return [link for link in links if link.is_reviewed]
