"""Mends a stray clause: one that ends a link in one text, and begins the next link in the other."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import SIDES, Area, other_side
from reader.library.models import Alignment, Link, Side
from reader.library.phrases import phrases_of
from reader.library.queries import sentence_at
from reader.review import link_edits, queries, sentence_edits
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor
from reader.review.services.journal import Journal
from reader.review.services.sentences import new_recut, reverse_recut


class Stray(NamedTuple):
    clause: Area
    links: tuple[LinkState, LinkState]  # in book order

    @property
    def is_at_border(self) -> bool:
        """False where an edit has moved the border since the phrases were found."""
        clause = self.clause
        corners = (clause.source_end, clause.target_start), (clause.source_start, clause.target_end)
        return self.links[0].area.end in corners and area_of(self.links).holds(clause)


class Mend(NamedTuple):
    """A place for the border between the two links. The fields are in order of what to avoid most."""

    empties_a_link: bool
    splits_a_sentence: bool
    is_in_original: bool  # whose sentences the book's other translations share
    side: Side
    border: int


def mend_stray(editor: Editor, side: Side, position: int) -> Change:
    """Mends the stray clause of this sentence's link, or the nearer of two.

    The border moves past the clause in one text, where a sentence is split if the clause lies inside it.
    """
    alignment = editor.alignment
    with editor.transaction():
        sentence, link = editor.locate(side, position)
        middle = position + len(sentence.text) // 2
        stray = min(_strays_of(editor, link), key=lambda each: _distance(each.clause.side(side), middle))
        whole = area_of(stray.links)
        editor.check_no_conflict(whole)
        mend = min(_mend_on(alignment, stray, each) for each in SIDES)
        journal = Journal(editor, Change.Action.MEND_STRAY, whole)
        border = _split_at(journal, mend.side, mend.border) if mend.splits_a_sentence else mend.border
        journal.replace(alignment, stray.links, _with_border(stray, mend.side, border))
        return journal.close()


def _strays_of(editor: Editor, link: LinkState) -> list[Stray]:
    alignment = editor.alignment
    near = [*queries.links_before(alignment, link.area, 1), link, *queries.links_after(alignment, link.area, 1)]
    rows: list[Link] = list(queries.rows_within(alignment, area_of(near)))
    strays = []
    for number, row in enumerate(rows):
        for phrase in phrases_of(row):
            first = min(number, number + phrase.stray)
            if phrase.stray and 0 <= first < len(rows) - 1:
                clause = Area(phrase.source.start, phrase.source.stop, phrase.target.start, phrase.target.stop)
                strays.append(Stray(clause, (near[first], near[first + 1])))
    if strays := [stray for stray in strays if stray.is_at_border]:
        return strays
    if any(row.phrases is None for row in rows):
        raise Refused("not_ready", _("The phrases here are still being found. Try again in a moment."))
    raise Refused("no_stray", _("This link has no stray clause. Split the sentence and move its part instead."))


def _distance(positions: range, position: int) -> int:
    return max(positions.start - position, position - positions.stop, 0)


def _mend_on(alignment: Alignment, stray: Stray, side: Side) -> Mend:
    clause, whole = stray.clause.side(side), area_of(stray.links).side(side)
    border = clause.start if clause.start < stray.links[0].area.side(side).stop else clause.stop
    is_inside = border not in queries.sentence_borders(alignment, side, range(border, border))
    return Mend(border in (whole.start, whole.stop), is_inside, side == "source", side, border)


def _split_at(journal: Journal, side: Side, position: int) -> int:
    """Returns the position at which the next sentence begins."""
    sentence = sentence_at(journal.editor.alignment.edition(side), position)
    assert sentence  # The position is inside a link.
    whole = sentence_edits.content_of(sentence)
    first, second = sentence_edits.split(whole, position - sentence.position)
    reverse_recut(journal, new_recut(side, sentence.position, whole, first, second, is_joined=True))
    return sentence.position + sentence_edits.width(first)


def _with_border(stray: Stray, side: Side, border: int) -> list[LinkState]:
    whole = area_of(stray.links).seen_from(side)
    opposite = stray.links[0].area.side(other_side(side)).stop
    areas = [link.area.seen_from(side) for link in link_edits.cut(whole, (border, opposite))]
    if len(areas) == 1:
        return [LinkState(areas[0])]
    # What remains of a link with no counterpart has not been reviewed, so it keeps its status.
    return [
        LinkState(area) if area.source and area.target else old._replace(area=area)
        for area, old in zip(areas, stray.links, strict=True)
    ]
