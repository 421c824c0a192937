"""Asks the engine about one passage. It works outside the book's lock; the result is stored if nothing moved."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile
from typing import TYPE_CHECKING

import alignment as engine
from alignment.links import AlignmentError
from alignment.links import Link as NumberedLink
from reader.errors import Refused
from reader.library.models import Alignment, Job, Link
from reader.library.numbering import Bitext, read_bitext
from reader.library.queries import memory_of, sentences_in
from reader.library.services.jobs import DEFAULT_METHOD, queue_job
from reader.library.services.locks import locked
from reader.review import offers, queries
from reader.review.areas import SIDES, Area, LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor, check_area
from reader.review.services.journal import Journal, fitted
from reader.review.services.passages import numbered

if TYPE_CHECKING:
    from alignment.study import Study

REALIGN_MARGIN = 12  # links on each side
MOST_REALIGNED = 600  # sentences a side that are re-aligned while the reviewer waits


@cache
def get_ready() -> None:
    """Loads the engine in the background, once a process, so that the first passage opened does not wait for it."""
    threading.Thread(target=lambda: engine.warm_up(vectors=False), name="engine warm-up").start()


@dataclass(frozen=True, slots=True)
class Offer:
    links: list[Area]
    probability: float


@dataclass(frozen=True, slots=True)
class Findings:
    offers: list[Offer]  # best first, without the present alignment
    present_probability: float | None  # None when it is not among the best
    source_positions: Sequence[int]
    target_positions: Sequence[int]
    cells: list[list[float]]  # [source sentence][target sentence]


@dataclass(frozen=True, slots=True)
class _Region:
    alignment: Alignment
    links: list[LinkState]
    bitext: Bitext

    @classmethod
    def read(cls, alignment: Alignment, links: list[LinkState]) -> "_Region":
        return cls(alignment, links, read_bitext(alignment, Link(**area_of(links)._asdict())))

    def study(self, fixed: Sequence[LinkState], together: tuple[int, int] | None = None, count: int = 1) -> "Study":
        try:
            return engine.study_passage(
                self.bitext.source,
                self.bitext.target,
                memory=memory_of(self.alignment),
                fixed=[numbered(link, self.bitext.numberings) for link in fixed],
                together=together,
                count=count,
            )
        except AlignmentError as error:
            raise Refused("cannot_align", str(error)) from error

    def place(self, link: NumberedLink) -> Area:
        return Area(**self.bitext.numberings.place(link))

    def realigned(self, fixed: Sequence[LinkState], together: tuple[int, int] | None = None) -> list[LinkState]:
        kept = {link.area: link for link in fixed}
        automatic = Link.Status.AUTOMATIC.value
        return [
            kept.get(area := self.place(link))
            or LinkState(area, automatic, float(link.confidence), tuple(flag.value for flag in link.flags))
            for link in self.study(fixed, together).best
        ]


def study_area(alignment: Alignment, area: Area) -> Findings:
    """The next-best alignments of a passage, and the probability of each pair of its sentences."""
    check_area(alignment, area)
    with locked(alignment.book_id):
        focus = queries.links_of(alignment, area)
        if not focus:
            raise Refused("not_ready", "This translation has not been aligned yet.")
        around = _widened(alignment, focus, offers.MARGIN)
        region = _Region.read(alignment, around) if _size(alignment, around) <= offers.MOST_STUDIED else None
    if region is None:
        raise Refused("too_long", f"Alternatives are worked out for passages of up to {offers.MOST_STUDIED} sentences.")
    # Asking about a passage that is wholly reviewed puts those decisions themselves in question.
    fixed = [] if all(link.is_reviewed for link in focus) else [link for link in focus if link.is_reviewed]
    study = region.study(fixed, count=offers.OFFER_COUNT + 1)
    present = [link.area for link in region.links]
    ranked = [([region.place(link) for link in each.links], float(each.probability)) for each in study.alternatives]
    others = [
        Offer(offers.trimmed(links, present, area_of(focus)), p)
        for links, p in ranked
        if not offers.agree(links, present)
    ]
    return Findings(
        others[: offers.OFFER_COUNT],
        next((probability for links, probability in ranked if offers.agree(links, present)), None),
        region.bitext.numberings.source.bounds[:-1],
        region.bitext.numberings.target.bounds[:-1],
        study.cells().tolist(),
    )


def realign_area(editor: Editor, area: Area) -> Change:
    """Aligns a passage and its surroundings again, around the reviewed links in it."""
    with editor.working():
        focus = queries.holding(editor.links_across(area), area)
        around = _widened(editor.alignment, focus, REALIGN_MARGIN)
        if _size(editor.alignment, around) > MOST_REALIGNED:
            raise Refused("too_long", f"This passage has over {MOST_REALIGNED} sentences. Re-align the whole book.")
        region = _Region.read(editor.alignment, around)
        editor = replace(editor, revision=editor.alignment.revision)
    after = region.realigned([link for link in region.links if link.is_reviewed])
    if offers.agree([link.area for link in after], [link.area for link in region.links]):
        raise Refused("unchanged", "Re-aligning gives the same links, so nothing was changed.")
    return _store(editor, Change.Action.REALIGN, area_of(focus), region.links, after)


def pair_sentences(editor: Editor, source: int, target: int, *, release: bool = False) -> Change:
    """Links the sentences at two positions and re-aligns what lies around them; a job does so if they are far apart.

    Reviewed links that this contradicts are given up only with `release`.
    """
    alignment = editor.alignment
    with editor.working():
        holders = editor.link_holding("source", source), editor.link_holding("target", target)
        source_end = queries.sentence_borders(alignment, "source", range(source, holders[0].area.source_end))[1]
        target_end = queries.sentence_borders(alignment, "target", range(target, holders[1].area.target_end))[1]
        pair = Area(source, source_end, target, target_end)
        crossed = editor.links_across(pair)
        if len(crossed) == 1 and crossed[0].is_reviewed:
            raise Refused("unchanged", "These two are in the same reviewed link already.")
        if (count := sum(link.is_reviewed for link in crossed)) and not release:
            links = "a reviewed link" if count == 1 else f"{count} reviewed links"
            raise Refused("crosses_reviewed", f"Pairing these two contradicts {links}.")
        # An alignment that is out by so many links has taken at least as many to get there and back.
        margin = min(REALIGN_MARGIN + 2 * (len(crossed) - 1), MOST_REALIGNED)
        around = _widened(alignment, crossed, margin)
        if _size(alignment, around) > MOST_REALIGNED:
            change = _store(editor, Change.Action.PAIR, pair, crossed, fitted(alignment, [LinkState(pair)], crossed))
            queue_job(alignment, Job.Kind.ALIGN, alignment.method or DEFAULT_METHOD)
            return change
        region = _Region.read(alignment, around)
        editor = replace(editor, revision=alignment.revision)
    numbers = numbered(LinkState(pair), region.bitext.numberings)
    after = region.realigned([], together=(numbers.source.start, numbers.target.start))
    paired = next(link.area for link in after if source in link.area.source)
    after = [LinkState(paired) if link.area == paired else link for link in after]
    return _store(editor, Change.Action.PAIR, paired, region.links, after)


def _widened(alignment: Alignment, links: Sequence[LinkState], margin: int) -> list[LinkState]:
    """With up to `margin` more links on each side, stopping at one that has been reviewed."""
    area = area_of(links)
    before = takewhile(lambda link: not link.is_reviewed, reversed(queries.links_before(alignment, area, margin)))
    after = takewhile(lambda link: not link.is_reviewed, queries.links_after(alignment, area, margin))
    return [*reversed(list(before)), *links, *after]


def _size(alignment: Alignment, links: Sequence[LinkState]) -> int:
    """The number of sentences on the longer side."""
    return max(sentences_in(alignment.edition(side), area_of(links).side(side)).count() for side in SIDES)


def _store(
    editor: Editor, action: Change.Action, area: Area, before: Sequence[LinkState], after: Sequence[LinkState]
) -> Change:
    with editor.working():
        editor.check_seen(area_of(before))
        journal = Journal(editor, action, area)
        journal.replace(editor.alignment, before, after)
        return journal.close()
