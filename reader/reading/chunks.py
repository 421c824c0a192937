"""Splits a chapter into what one response holds: chunks of text, folds, and placeholders for the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import ClassVar

from django.db.models import Q
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from reader.accounts.models import Visitor
from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.sql import links_overlapping
from reader.reading.bookmarks import bookmarked_sentences
from reader.reading.gaps import Gap, Gaps
from reader.reading.locations import locations_of, positions_of
from reader.reading.markup import ONLY_IN, SpreadRenderer
from reader.reading.spreads import Spread, make_spreads
from reader.reading.text import read_text

# Sizes in characters of both sides together: a chunk, the text loaded before the focus, and what a closed fold
# counts for in a chunk.
CHUNK_CHARACTERS = 40_000
LOOK_BACK_CHARACTERS = 8_000
FOLD_COST_CHARACTERS = 2_000
CHARACTERS_PER_PAGE = 1800
CHARACTERS_PER_PAGE_BY_LANGUAGE = {"zh": 600, "ja": 700, "ko": 900}


@dataclass(frozen=True, slots=True)
class Chunk:
    """A run of links, rendered as HTML."""

    kind: ClassVar[str] = "chunk"
    locations: range
    html: SafeString
    progress: tuple[float, float]
    is_unfolded: bool
    has_phrases: bool
    awaits_phrases: bool


@dataclass(frozen=True, slots=True)
class Placeholder:
    """A link in place of text that is not loaded yet. Without JavaScript, it opens the page at location `at`."""

    kind: ClassVar[str] = "rest"
    locations: range
    at: int
    is_earlier: bool = False
    is_unfolded: bool = False


@dataclass(frozen=True, slots=True)
class Fold:
    """A long gap, shown collapsed until the reader opens it."""

    kind: ClassVar[str] = "fold"
    locations: range
    label: str
    pages: int
    edition: Edition
    sides: Sequence[Side]  # those that have text in it
    first_words: str
    parts: Sequence["Part"]
    is_open: bool = False


Part = Chunk | Placeholder | Fold


@dataclass(frozen=True, slots=True)
class ChunkReader:
    """Reads the parts of a page. All `bounds` are ranges of locations."""

    alignment: Alignment
    gaps: Gaps
    user: Visitor
    is_unfolded: bool = False

    def around(self, bounds: range, focus: int) -> list[Part]:
        """The parts around the location `focus`. If that is in a fold, past its first character, the fold is open."""
        fold = None if self.is_unfolded else self.gaps.fold_at(focus)
        if fold is None or focus == fold.locations.start:
            window = range(self._advance(focus, -LOOK_BACK_CHARACTERS), self._advance(focus, CHUNK_CHARACTERS))
            return self._read(bounds, window, focus, mark_focus=True)
        inner = replace(self, is_unfolded=True).around(fold.locations, focus)
        return self._add_placeholders(bounds, [replace(self._make_folds([fold])[0], parts=inner, is_open=True)])

    def first_of(self, bounds: range) -> list[Part]:
        return self._read(bounds, range(bounds.start, self._advance(bounds.start, CHUNK_CHARACTERS)), bounds.start)

    def all_of(self, bounds: range) -> list[Part]:
        """With no placeholder, not even in a fold, for a page that is read offline."""
        parts: list[Part] = [Placeholder(bounds, bounds.start)]
        while isinstance(parts[-1], Placeholder):
            parts += self.first_of(parts.pop().locations)
        unfolded = replace(self, is_unfolded=True)
        return [replace(x, parts=unfolded.all_of(x.locations)) if isinstance(x, Fold) else x for x in parts]

    def last_of(self, bounds: range) -> list[Part]:
        return self._read(bounds, range(self._advance(bounds.stop, -CHUNK_CHARACTERS), bounds.stop), bounds.stop - 1)

    @property
    def _folds(self) -> list[Gap]:
        return [] if self.is_unfolded else self.gaps.folds

    def _advance(self, location: int, distance: int) -> int:
        """Moves forwards or backwards by `distance` visible characters. A closed fold counts as a fixed number."""
        sign = 1 if distance > 0 else -1
        location, left = sign * location, abs(distance)
        for near, far in sorted(sorted((sign * x.locations.start, sign * x.locations.stop)) for x in self._folds):
            if location <= near < location + left:
                location, left = far, left - (near - location) - FOLD_COST_CHARACTERS
        return sign * (location + max(left, 0))

    def _read(self, bounds: range, window: range, focus: int, *, mark_focus: bool = False) -> list[Part]:
        window = range(max(window.start, bounds.start), min(window.stop, bounds.stop))
        folds = [
            fold for fold in self._folds if fold.locations.start < window.stop and fold.locations.stop > window.start
        ]
        borders = [
            window.start,
            *(x for fold in folds for x in (fold.locations.start, fold.locations.stop)),
            window.stop,
        ]
        shown = [each for each in map(range, borders[::2], borders[1::2]) if each]
        runs = _split_runs(links_overlapping(self.alignment, shown))
        texts = {side: read_text(self.alignment.edition(side), [_span(run, side) for run in runs]) for side in SIDES}
        renderer = SpreadRenderer(
            texts, bookmarked_sentences(self.user, self.alignment), focus if mark_focus else None, self.gaps.beginning
        )
        fixed_borders = {bounds.start, bounds.stop, *borders[1:-1]}

        parts: list[Part] = [*self._make_folds(folds)]
        for run in runs:
            spreads = _trim(make_spreads(run, texts), fixed_borders, focus)
            locations = range(spreads[0].locations.start, spreads[-1].locations.stop)
            progress = self.gaps.progress(locations.start), self.gaps.progress(locations.stop)
            found = [pair.link.phrases is not None for spread in spreads for pair in spread.pairs]
            html = renderer.render(spreads)
            parts.append(Chunk(locations, html, progress, self.is_unfolded, any(found), not all(found)))
        parts.sort(key=lambda part: part.locations.start)
        if not parts or parts[0].locations.start < bounds.start or parts[-1].locations.stop > bounds.stop:
            raise Refused("alignment_changed", _("The alignment has changed since this page was opened. Reload it."))
        return self._add_placeholders(bounds, parts)

    def _add_placeholders(self, bounds: range, parts: list[Part]) -> list[Part]:
        earlier, later = range(bounds.start, parts[0].locations.start), range(parts[-1].locations.stop, bounds.stop)
        if earlier:
            # Go back only a third of a chunk: the earlier page may be trimmed, and must still reach this text.
            at = max(earlier.start + self.is_unfolded, self._advance(earlier.stop, -CHUNK_CHARACTERS // 3))
            parts.insert(0, Placeholder(earlier, at, is_earlier=True, is_unfolded=self.is_unfolded))
        if later:
            parts.append(Placeholder(later, later.start, is_unfolded=self.is_unfolded))
        return parts

    def _make_folds(self, gaps: Sequence[Gap]) -> list[Fold]:
        if not gaps:
            return []
        starts = [(self.alignment.edition(gap.main_side), getattr(gap, gap.main_side).start) for gap in gaps]
        terms = (Q(edition=edition, position=position) for edition, position in starts)
        sentences = Sentence.objects.filter(reduce(or_, terms)).order_by()
        words = {(edition, at): text for edition, at, text in sentences.values_list("edition", "position", "text")}
        return [
            Fold(
                gap.locations,
                str(ONLY_IN[gap.main_side]) if gap.is_one_sided else _("Different in each edition"),
                max(1, round(_pages(gap.source, self.alignment.source) + _pages(gap.target, self.alignment.target))),
                edition,
                [side for side in SIDES if getattr(gap, side)],
                words.get((edition.pk, position), ""),
                [Placeholder(gap.locations, gap.locations.start + 1, is_unfolded=True)],
            )
            for gap, (edition, position) in zip(gaps, starts, strict=True)
        ]


def _pages(positions: range, edition: Edition) -> float:
    return len(positions) / CHARACTERS_PER_PAGE_BY_LANGUAGE.get(edition.language, CHARACTERS_PER_PAGE)


def _split_runs(links: Sequence[Link]) -> list[list[Link]]:
    runs: list[list[Link]] = []
    for link in links:
        if not runs or locations_of(runs[-1][-1]).stop != locations_of(link).start:
            runs.append([])
        runs[-1].append(link)
    return runs


def _span(run: Sequence[Link], side: Side) -> range:
    return range(positions_of(run[0], side).start, positions_of(run[-1], side).stop)


def _trim(spreads: list[Spread], fixed_borders: set[int], focus: int) -> list[Spread]:
    """Shortens a chunk so that it starts and ends where both sides break a paragraph, or else between spreads.

    An end that is in `fixed_borders` is not moved, and the focus stays inside.
    """
    if spreads[-1].locations.stop not in fixed_borders:
        cuts = [number for number, spread in enumerate(spreads) if number and spread.locations.start > focus]
        clean = [number for number in cuts[len(cuts) // 2 :] if spreads[number].starts_at_break]
        spreads = spreads[: max(clean or cuts, default=len(spreads))]
    if spreads[0].locations.start not in fixed_borders:
        cuts = [number for number, spread in enumerate(spreads) if number and spread.locations.start <= focus]
        clean = [number for number in cuts[: len(cuts) // 2 + 1] if spreads[number].starts_at_break]
        spreads = spreads[min(clean or cuts, default=0) :]
    return spreads
