"""Runs the workbench's actions, and chooses what it shows next."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area
from reader.review import queries, services
from reader.review.link_state import area_of
from reader.review.models import Change
from reader.review.services import Editor
from reader.review.workbench import Workbench


@dataclass(frozen=True, slots=True)
class Edit:
    """A service, and the fields of `ActionForm` that it takes as keyword arguments."""

    service: Callable[..., Change]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    def apply(self, editor: Editor, arguments: Mapping[str, Any]) -> Change:
        for name in self.required:
            if name not in arguments:
                raise Refused("invalid", _("This action needs “%(name)s”.") % {"name": name})
        names = (*self.required, *self.optional)
        return self.service(editor, **{name: arguments[name] for name in names if name in arguments})


EDITS = {
    "confirm": Edit(services.confirm_links, ("area",)),
    "merge": Edit(services.merge_links, ("side", "position", "towards")),
    "split_link": Edit(services.split_link, ("side", "position"), optional=("other",)),
    "move": Edit(services.move_sentence, ("side", "position", "towards")),
    "mend_stray": Edit(services.mend_stray, ("side", "position")),
    "unmatch": Edit(services.mark_unmatched, ("side", "position"), optional=("last",)),
    "split_sentence": Edit(services.split_sentence, ("side", "position", "offset")),
    "join_sentences": Edit(services.join_sentences, ("side", "position")),
    "pair": Edit(services.pair_sentences, ("source", "target"), optional=("release",)),
    "realign": Edit(services.realign_area, ("area",)),
}
# Not in EDITS, because choosing an alternative also goes on to the next passage.
CHOOSE = Edit(services.set_links, ("links",))
REVERSALS = {"undo": services.undo_last, "redo": services.redo_last}


@dataclass(frozen=True, slots=True)
class Outcome:
    workbench: Workbench | None  # None at the end of the queue
    message: str


def perform(editor: Editor, workbench: Workbench, action: str, arguments: Mapping[str, Any]) -> Outcome:
    if action in REVERSALS:
        change = REVERSALS[action](editor.user)
        moved = Workbench(change.alignment, change.area, workbench.queue, queued=workbench.queued)
        if change.passage and change.passage.area.meets(moved.area):
            moved = Workbench.at_passage(change.passage, workbench.queue)
        return Outcome(moved, change.confirmation)
    if action in EDITS:
        change = EDITS[action].apply(editor, arguments)
        return Outcome(_after_edit(workbench, change), change.confirmation)
    message = _decide(editor, workbench, action, arguments)
    # A user who came from the reading page to fix one link stays there.
    if not workbench.queued and action != "skip":
        return Outcome(workbench, message)
    following = workbench.queue.after(editor.user, workbench.passage)
    return Outcome(Workbench.at_passage(following, workbench.queue) if following else None, message)


def _decide(editor: Editor, workbench: Workbench, action: str, arguments: Mapping[str, Any]) -> str:
    try:
        if action == "choose":
            return CHOOSE.apply(editor, arguments).confirmation
        if action == "accept" and workbench.passage:
            return services.accept_passage(editor, workbench.area).confirmation
        if action == "accept":
            return services.confirm_links(editor, workbench.area).confirmation
        if action == "skip":
            return services.skip_passage(editor).confirmation if workbench.passage else ""
    except Refused as refusal:
        # Earlier edits may have resolved the passage. That is no error: go on to the next.
        if refusal.code == "unchanged":
            return ""
        raise
    raise Refused("invalid", _("There is no such action."))


def _after_edit(workbench: Workbench, change: Change) -> Workbench:
    """Widens the focus by an edit that overlaps it. Other edits stay outside, so that "accept" skips them."""
    area = change.area
    if change.action == Change.Action.PAIR:
        return Workbench(workbench.alignment, area, workbench.queue, queued=workbench.queued)
    if change.action == Change.Action.REALIGN:
        # Re-aligning may have made the flagged passage wider.
        area = Area.around(
            [area, *(passage.area for passage in queries.unresolved_passages(workbench.alignment, area))]
        )
    focus = area_of(queries.links_of(workbench.alignment, workbench.area))
    return replace(workbench, area=Area.around([focus, area]) if area.meets(focus) else focus)
