"""What a response holds of a page: pieces of text, folds, and the ranges that are left to load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import ClassVar

from django.db.models import Q
from django.utils.safestring import SafeString

from reader.accounts.models import Visitor
from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.sql import links_overlapping
from reader.reading.bookmarks import bookmarked_sentences
from reader.reading.gaps import Gap, Gaps
from reader.reading.joint_positions import offsets_of, positions_of
from reader.reading.markup import ONLY_IN, Typesetter
from reader.reading.spreads import Spread, make_spreads
from reader.reading.text import read_text

# In characters of both sides together.
PIECE = 40_000
LOOK_BACK = 8_000
FOLD_COST = 2_000
CHARACTERS_A_PAGE = 1800
DENSE_CHARACTERS_A_PAGE = {"zh": 600, "ja": 700, "ko": 900}


@dataclass(frozen=True, slots=True)
class Piece:
    kind: ClassVar[str] = "piece"
    offsets: range
    html: SafeString
    progress: tuple[float, float]
    is_unfolded: bool


@dataclass(frozen=True, slots=True)
class Rest:
    """Not loaded yet. `at` is where a browser without scripts goes to read it."""

    kind: ClassVar[str] = "rest"
    offsets: range
    at: int
    is_earlier: bool = False
    is_unfolded: bool = False


@dataclass(frozen=True, slots=True)
class Fold:
    kind: ClassVar[str] = "fold"
    offsets: range
    label: str
    pages: int
    edition: Edition
    first_words: str
    parts: Sequence["Part"]
    is_open: bool = False


Part = Piece | Rest | Fold


@dataclass(frozen=True, slots=True)
class Flow:
    alignment: Alignment
    gaps: Gaps
    user: Visitor
    is_unfolded: bool = False

    def around(self, bounds: range, focus: int) -> list[Part]:
        """A fold is open if the focus lies past its first character."""
        fold = None if self.is_unfolded else self.gaps.fold_at(focus)
        if fold is None or focus == fold.offsets.start:
            window = range(self._walk(focus, -LOOK_BACK), self._walk(focus, PIECE))
            return self._read(bounds, window, focus, mark_focus=True)
        inner = replace(self, is_unfolded=True).around(fold.offsets, focus)
        return self._with_rests(bounds, [replace(self._describe([fold])[0], parts=inner, is_open=True)])

    def first_of(self, bounds: range) -> list[Part]:
        return self._read(bounds, range(bounds.start, self._walk(bounds.start, PIECE)), bounds.start)

    def last_of(self, bounds: range) -> list[Part]:
        return self._read(bounds, range(self._walk(bounds.stop, -PIECE), bounds.stop), bounds.stop - 1)

    @property
    def _folds(self) -> list[Gap]:
        return [] if self.is_unfolded else self.gaps.folds

    def _walk(self, offset: int, distance: int) -> int:
        """The offset that lies so many shown characters away, stepping over folds."""
        sign = 1 if distance > 0 else -1
        offset, left = sign * offset, abs(distance)
        for near, far in sorted(sorted((sign * x.offsets.start, sign * x.offsets.stop)) for x in self._folds):
            if offset <= near < offset + left:
                offset, left = far, left - (near - offset) - FOLD_COST
        return sign * (offset + max(left, 0))

    def _read(self, bounds: range, window: range, focus: int, *, mark_focus: bool = False) -> list[Part]:
        window = range(max(window.start, bounds.start), min(window.stop, bounds.stop))
        folds = [fold for fold in self._folds if fold.offsets.start < window.stop and fold.offsets.stop > window.start]
        borders = [window.start, *(x for fold in folds for x in (fold.offsets.start, fold.offsets.stop)), window.stop]
        shown = [each for each in map(range, borders[::2], borders[1::2]) if each]
        runs = _split_runs(links_overlapping(self.alignment, shown))
        texts = {side: read_text(self.alignment.edition(side), [_span(run, side) for run in runs]) for side in SIDES}
        typesetter = Typesetter(texts, bookmarked_sentences(self.user, self.alignment), focus if mark_focus else None)
        settled = {bounds.start, bounds.stop, *borders[1:-1]}

        parts: list[Part] = [*self._describe(folds)]
        for run in runs:
            spreads = _trim(make_spreads(run, texts), settled, focus)
            offsets = range(spreads[0].offsets.start, spreads[-1].offsets.stop)
            progress = self.gaps.progress(offsets.start), self.gaps.progress(offsets.stop)
            parts.append(Piece(offsets, typesetter.render(spreads), progress, self.is_unfolded))
        parts.sort(key=lambda part: part.offsets.start)
        if not parts or parts[0].offsets.start < bounds.start or parts[-1].offsets.stop > bounds.stop:
            raise Refused("alignment_changed", "The alignment has changed since this page was opened. Reload it.")
        return self._with_rests(bounds, parts)

    def _with_rests(self, bounds: range, parts: list[Part]) -> list[Part]:
        earlier, later = range(bounds.start, parts[0].offsets.start), range(parts[-1].offsets.stop, bounds.stop)
        if earlier:
            # Well short of a whole piece back, since that page may be trimmed and has to reach this one.
            at = max(earlier.start + self.is_unfolded, self._walk(earlier.stop, -PIECE // 3))
            parts.insert(0, Rest(earlier, at, is_earlier=True, is_unfolded=self.is_unfolded))
        if later:
            parts.append(Rest(later, later.start, is_unfolded=self.is_unfolded))
        return parts

    def _describe(self, gaps: Sequence[Gap]) -> list[Fold]:
        if not gaps:
            return []
        starts = [(self.alignment.edition(gap.main_side), getattr(gap, gap.main_side).start) for gap in gaps]
        terms = (Q(edition=edition, position=position) for edition, position in starts)
        sentences = Sentence.objects.filter(reduce(or_, terms)).order_by()
        words = {(edition, at): text for edition, at, text in sentences.values_list("edition", "position", "text")}
        return [
            Fold(
                gap.offsets,
                ONLY_IN[gap.main_side] if gap.is_one_sided else "Different in each edition",
                max(1, round(_pages(gap.source, self.alignment.source) + _pages(gap.target, self.alignment.target))),
                edition,
                words.get((edition.pk, position), ""),
                [Rest(gap.offsets, gap.offsets.start + 1, is_unfolded=True)],
            )
            for gap, (edition, position) in zip(gaps, starts, strict=True)
        ]


def _pages(positions: range, edition: Edition) -> float:
    return len(positions) / DENSE_CHARACTERS_A_PAGE.get(edition.language, CHARACTERS_A_PAGE)


def _split_runs(links: Sequence[Link]) -> list[list[Link]]:
    runs: list[list[Link]] = []
    for link in links:
        if not runs or offsets_of(runs[-1][-1]).stop != offsets_of(link).start:
            runs.append([])
        runs[-1].append(link)
    return runs


def _span(run: Sequence[Link], side: Side) -> range:
    return range(positions_of(run[0], side).start, positions_of(run[-1], side).stop)


def _trim(spreads: list[Spread], settled: set[int], focus: int) -> list[Spread]:
    """Moves each end that the window cut to where both sides break a paragraph, or else to a spread's border."""
    if spreads[-1].offsets.stop not in settled:
        cuts = [number for number, spread in enumerate(spreads) if number and spread.offsets.start > focus]
        clean = [number for number in cuts[len(cuts) // 2 :] if spreads[number].is_clean]
        spreads = spreads[: max(clean or cuts, default=len(spreads))]
    if spreads[0].offsets.start not in settled:
        cuts = [number for number, spread in enumerate(spreads) if number and spread.offsets.start <= focus]
        clean = [number for number in cuts[: len(cuts) // 2 + 1] if spreads[number].is_clean]
        spreads = spreads[min(clean or cuts, default=0) :]
    return spreads
