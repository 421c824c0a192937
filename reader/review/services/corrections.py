"""Edits of links. Each names a sentence by its side and position."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area, other_side
from reader.library.models import Side
from reader.review import link_edits, queries
from reader.review.link_edits import Towards
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor
from reader.review.services.journal import record


def merge_links(editor: Editor, side: Side, position: int, towards: Towards) -> Change:
    with editor.transaction():
        pair = _with_neighbour(editor, editor.link_containing(side, position), towards)
        return record(editor, Change.Action.MERGE, pair, [LinkState(area_of(pair))])


def split_link(editor: Editor, side: Side, position: int, other: int | None = None) -> Change:
    """Cuts a link before the sentence, or after it when it is the link's first.

    The other side is cut at the position `other`, or else where the lengths match best.
    """
    with editor.transaction():
        link = editor.link_containing(side, position)
        area = link.area.seen_from(side)
        borders = queries.sentence_borders(editor.alignment, other_side(side), area.target)
        if other is not None and other not in borders:
            raise Refused("outside_link", _("The cut on the other side must be at a sentence of the same link."))
        if position == area.source_start and other in (None, area.target_start):
            position = _end_of_sentence(editor, side, position, area)
        if other is None:
            other = link_edits.opposite_border(area, position, borders)
            # One sentence against one: a split leaves both unmatched.
            if (position, other) == area.end:
                other = area.target_start
        parts = link_edits.cut(area, (position, other))
        if len(parts) == 1:
            raise Refused("single_sentence", _("This link holds a single sentence, so there is nothing to split."))
        return record(editor, Change.Action.SPLIT_LINK, [link], _swap_back(parts, side))


def move_sentence(editor: Editor, side: Side, position: int, towards: Towards) -> Change:
    """Moves it to the neighbouring link, along with any sentences of its own link that lie in between."""
    with editor.transaction():
        link = editor.link_containing(side, position)
        pair = _with_neighbour(editor, link, towards)
        if towards == "previous":
            position = _end_of_sentence(editor, side, position, link.area.seen_from(side))
        moved = link_edits.move(pair[0].area.seen_from(side), pair[1].area.seen_from(side), position)
        return record(editor, Change.Action.MOVE, pair, _swap_back(moved, side))


def mark_unmatched(editor: Editor, side: Side, position: int, last: int | None = None) -> Change:
    """Marks a sentence, or all from it to the one at `last`, as having no counterpart."""
    position, last = sorted([position, position if last is None else last])
    with editor.transaction():
        ends = [editor.link_containing(side, position), editor.link_containing(side, last)]
        before = editor.links_across(area_of(ends))
        whole = area_of(before).seen_from(side)
        chosen = range(position, _end_of_sentence(editor, side, last, whole))
        borders = queries.sentence_borders(editor.alignment, other_side(side), whole.target)
        after = []
        for link in before:
            area = link.area.seen_from(side)
            if not area.source:
                after.append(link)
            elif not area.target and chosen.start <= area.source_start and area.source_end <= chosen.stop:
                after.append(link.confirmed())
            else:
                parts = link_edits.unmatch(area, chosen, borders)
                if not area.target:
                    # The rest of a null link was not reviewed, so it keeps its status.
                    parts = [x if x.area.source_start in chosen else link._replace(area=x.area) for x in parts]
                after += _swap_back(parts, side)
        return record(editor, Change.Action.UNMATCH, before, after)


def _with_neighbour(editor: Editor, link: LinkState, towards: Towards) -> list[LinkState]:
    if towards == "previous":
        pair = [*queries.links_before(editor.alignment, link.area, 1), link]
    else:
        pair = [link, *queries.links_after(editor.alignment, link.area, 1)]
    if len(pair) == 1:
        raise Refused(
            "no_neighbour",
            _("This is the book's first link.") if towards == "previous" else _("This is the book's last link."),
        )
    editor.check_no_conflict(area_of(pair))
    return pair


def _end_of_sentence(editor: Editor, side: Side, position: int, within: Area) -> int:
    return queries.sentence_borders(editor.alignment, side, range(position, within.source_end))[1]


def _swap_back(links: Iterable[LinkState], side: Side) -> list[LinkState]:
    return [link._replace(area=link.area.seen_from(side)) for link in links]
