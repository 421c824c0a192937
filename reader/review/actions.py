"""Carries out what the workbench asks for, and says where it stands afterwards."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from reader.errors import Refused
from reader.library.areas import Area
from reader.review import queries, services
from reader.review.link_state import area_of
from reader.review.models import Change
from reader.review.services import Editor
from reader.review.workbench import Workbench

EDITS: dict[str, Callable[..., Change]] = {
    "confirm": services.confirm_links,
    "merge": services.merge_links,
    "split_link": services.split_link,
    "move": services.move_sentence,
    "unmatch": services.mark_unmatched,
    "split_sentence": services.split_sentence,
    "join_sentences": services.join_sentences,
    "pair": services.pair_sentences,
    "realign": services.realign_area,
}
REVERSALS = {"undo": services.undo_last, "redo": services.redo_last}


@dataclass(frozen=True, slots=True)
class Outcome:
    workbench: Workbench | None  # None when the queue has nothing more
    message: str


def perform(editor: Editor, workbench: Workbench, action: str, arguments: Mapping[str, Any]) -> Outcome:
    if action in REVERSALS:
        change = REVERSALS[action](editor.user)
        there = Workbench(change.alignment, change.area, workbench.queue, queued=workbench.queued)
        if change.passage and change.passage.area.meets(there.area):
            there = Workbench.at_passage(change.passage, workbench.queue)
        return Outcome(there, _said(change))
    if action in EDITS:
        change = _call(EDITS[action], editor, arguments)
        return Outcome(_after_edit(workbench, change), _said(change))
    message = _decide(editor, workbench, action, arguments)
    # Someone who came from the reading page to mend one place is not sent on through the queue.
    if not workbench.queued and action != "skip":
        return Outcome(workbench, message)
    following = workbench.queue.after(editor.user, workbench.passage)
    return Outcome(Workbench.at_passage(following, workbench.queue) if following else None, message)


def _decide(editor: Editor, workbench: Workbench, action: str, arguments: Mapping[str, Any]) -> str:
    try:
        if action == "choose":
            return _said(_call(services.set_links, editor, arguments))
        if action == "accept" and workbench.passage:
            return _said(services.accept_passage(editor, workbench.area))
        if action == "accept":
            return _said(services.confirm_links(editor, workbench.area))
        if action == "skip":
            return _said(services.skip_passage(editor)) if workbench.passage else ""
    except Refused as refusal:
        # Edits may have settled the passage already. All that is left is to go on.
        if refusal.code == "unchanged":
            return ""
        raise
    raise Refused("invalid", "There is no such action.")


def _call(service: Callable[..., Change], editor: Editor, arguments: Mapping[str, Any]) -> Change:
    _, *parameters = inspect.signature(service).parameters.values()
    for parameter in parameters:
        if parameter.default is parameter.empty and parameter.name not in arguments:
            raise Refused("invalid", f"This action needs “{parameter.name}”.")
    return service(editor, **{each.name: arguments[each.name] for each in parameters if each.name in arguments})


def _after_edit(workbench: Workbench, change: Change) -> Workbench:
    """The passage grows by an edit that overlaps it. Links beside it, which accepting must not confirm, stay out."""
    area = change.area
    if change.action == Change.Action.PAIR:
        return Workbench(workbench.alignment, area, workbench.queue, queued=workbench.queued)
    if change.action == Change.Action.REALIGN:
        # The engine may have drawn the passage wider than it was.
        area = Area.around(
            [area, *(passage.area for passage in queries.unresolved_passages(workbench.alignment, area))]
        )
    focus = area_of(queries.links_of(workbench.alignment, workbench.area))
    return replace(workbench, area=Area.around([focus, area]) if area.meets(focus) else focus)


def _said(change: Change) -> str:
    return f"You {change.description}."
