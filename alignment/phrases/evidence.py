"""The word aligner's posteriors, arranged so that the link mass between any two runs of words takes constant time."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from alignment.numeric.kernels import Bools, Floats, Ints, kernel, prefix_sums, ragged, sums_by
from alignment.phrases.boundaries import Boundaries, find_boundaries
from alignment.phrases.sides import PhraseSide
from alignment.words.linking import Posteriors

LINKED_BACKOFF = 4.0  # how many occurrences the book's mean is worth, in a word's own rate of being linked
STRAY_LINK_RATE = 0.1  # how often a word with no counterpart is linked all the same
MIN_RARITY = 0.3  # of a word that is looked for elsewhere in its pair
MAX_DISPLACED = 100  # words that it is compared with


class Mass(IntEnum):
    """Ways to count a word link."""

    EITHER = 0  # the mean of the two directions' posteriors
    AGREED = 1  # their geometric mean
    RARE = 2  # the agreed mass, for rare words only
    FINAL = 3  # the second stage's score, which also links function words to the words that absorb them


@dataclass(frozen=True)
class WordUse:
    """How each word of one side is linked. All are [slot]."""

    linked: Floats  # its agreed mass, up to 1
    usually_linked: Floats  # the same for its stem, in the rest of the book
    partner: Floats  # the mean slot of the words that it is linked to

    @cached_property
    def missing(self) -> Floats:
        """The log likelihood ratio of having no counterpart against having one."""
        usual = self.usually_linked.clip(1.5 * STRAY_LINK_RATE, 0.9)
        if_linked, if_not = np.log(STRAY_LINK_RATE / usual), np.log((1 - STRAY_LINK_RATE) / (1 - usual))
        return np.where(self.usually_linked > 0, self.linked * if_linked + (1 - self.linked) * if_not, 0)

    @cached_property
    def linked_before(self) -> Floats:
        return prefix_sums(self.linked)

    @cached_property
    def missing_before(self) -> Floats:
        return prefix_sums(self.missing)

    @cached_property
    def surprise_before(self) -> Floats:
        """Prefix sums of `missing` over the unlinked words alone."""
        return prefix_sums(self.missing.clip(0))


@dataclass(frozen=True)
class PhraseEvidence:
    """Every tuple holds the source's value, then the target's."""

    sides: tuple[PhraseSide, PhraseSide]
    places: tuple[Boundaries, Boundaries]
    use: tuple[WordUse, WordUse]
    links: tuple[Ints, Ints, Floats]  # source slots, target slots and agreed mass
    table_starts: Ints  # [line]
    tables: Floats  # [cell, Mass] for each line, the mass before a source place and a target place

    def mass(self, source: tuple[Ints, Ints], target: tuple[Ints, Ints]) -> Floats:
        """[row, Mass] between two ranges of slots of one line. Their ends must be places."""
        line = self.sides[0].line[source[0]]
        width = np.diff(self.places[1].starts)[line]
        top, bottom = ((self.places[0].of_slot[slots] - self.places[0].starts[line]) * width for slots in source)
        first = self.table_starts[line] - self.places[1].starts[line]
        left, right = (self.places[1].of_slot[slots] + first for slots in target)
        tables = self.tables
        mass: Floats = tables[bottom + right] - tables[bottom + left] - tables[top + right] + tables[top + left]
        return mass.clip(0)

    def mass_from(self, side: int, own: tuple[Ints, Ints], other: tuple[Ints, Ints]) -> Floats:
        return self.mass(other, own) if side else self.mass(own, other)

    def edges(self, side: int, lines: Ints) -> tuple[Ints, Ints]:
        return self.sides[side].starts[lines], self.sides[side].ends[lines]

    @cached_property
    def is_pair(self) -> Bools:
        """[line] whether both sides have words."""
        return _are_pairs(self.sides)

    @cached_property
    def is_null(self) -> Bools:
        """[line] whether one side has words and the other no text at all."""
        has_words = np.diff(self.sides[0].starts) + np.diff(self.sides[1].starts) > 2
        is_null: Bools = has_words & np.array(
            [not all(texts) for texts in zip(*(side.texts for side in self.sides), strict=True)]
        )
        return is_null

    def linked_share(self, side: int) -> float:
        """Of the words in the book's pairs."""
        text = self.sides[side]
        return float(self.use[side].linked.sum() / (np.count_nonzero(self.is_pair[text.line] * text.length) + 1))

    @cached_property
    def length_scales(self) -> tuple[float, float]:
        """For each side, what turns characters into a length that both sides share, about 1 a word."""
        paired = [self.is_pair[side.line] * side.length for side in self.sides]
        words = sum(np.count_nonzero(lengths) for lengths in paired) / 2
        return (words + 1) / (paired[0].sum() + 5), (words + 1) / (paired[1].sum() + 5)

    def size(self, side: int, start: Ints, stop: Ints) -> Floats:
        before = self.sides[side].length_before
        sizes: Floats = (before[stop] - before[start]) * self.length_scales[side]
        return sizes

    def matches(self, source: Ints, target: Ints) -> Floats:
        """For pairs of slots, from 0 to 1: how regularly the book links their stems, or 1 if those are spelt alike."""
        matches: Floats = (
            self._lexicon[self.sides[0].stem[source], self.sides[1].stem[target]] if len(source) else np.zeros(0)
        )
        return matches

    @cached_property
    def _lexicon(self) -> csr_array:
        source, target = self.sides
        source_slots, target_slots, agreed = self.links
        shape = len(source.stems), len(target.stems)
        links = csr_array((agreed, (source.stem[source_slots], target.stem[target_slots])), shape=shape).tocoo()
        counts = np.sqrt(np.bincount(source.stem)[links.row] * np.bincount(target.stem)[links.col])
        learnt = csr_array((np.sqrt(np.minimum(links.data / counts, 1)), (links.row, links.col)), shape=shape)
        number_of = {stem: number for number, stem in enumerate(target.stems) if len(stem) > 3 or stem.isdigit()}
        same = np.array([(n, number_of[stem]) for n, stem in enumerate(source.stems) if stem in number_of], np.int64)
        return learnt.maximum(csr_array((np.ones(len(same)), same.reshape(-1, 2).T), shape=shape))

    @cached_property
    def displaced_before(self) -> tuple[Floats, Floats]:
        """Prefix sums of how well each unlinked rare word matches an unlinked word of its pair.

        The word aligner distrusts long jumps, so it often leaves unlinked a clause that was only moved.
        """
        source, target = (
            np.flatnonzero((use.linked < 0.5) & (side.rarity > MIN_RARITY))
            for side, use in zip(self.sides, self.use, strict=True)
        )
        first, last = (np.searchsorted(target, edge) for edge in self.edges(1, self.sides[0].line[source]))
        columns, rows = ragged(first, np.minimum(last, first + MAX_DISPLACED))
        slots = source[rows], target[columns]
        matches, best = self.matches(*slots), [np.zeros(len(side.stem)) for side in self.sides]
        for side in (0, 1):
            np.maximum.at(best[side], slots[side], matches)
        return prefix_sums(best[0]), prefix_sums(best[1])

    @cached_property
    def reordering(self) -> tuple[Floats, float]:
        """The share of linked words whose counterpart lies well before the previous one's: by line, and in the book."""
        use, line = self.use[0], self.sides[0].line
        linked = np.flatnonzero(use.linked > 0.5)
        is_step = np.diff(line[linked]) == 0
        is_back = is_step & (np.diff(use.partner[linked]) < -2.5)
        back, steps = (sums_by(line[linked[1:]], values, len(self.is_pair)) for values in (is_back, is_step))
        usual = (back.sum() + 1) / (steps.sum() + 20)
        return (back + 5 * usual) / (steps + 5), usual


def gather_evidence(sides: tuple[PhraseSide, PhraseSide], posteriors: Posteriors) -> PhraseEvidence:
    source, target = (
        side.slot_of_token[side.token_starts[posteriors.line] + tokens]
        for side, tokens in zip(sides, (posteriors.source, posteriors.target), strict=True)
    )
    between_words = (source >= 0) & (target >= 0)
    source, target, line = source[between_words], target[between_words], posteriors.line[between_words]
    forward, backward = posteriors.forward[between_words], posteriors.backward[between_words]
    agreed, final = np.sqrt(forward * backward), posteriors.score[between_words]
    rarity = np.minimum(sides[0].rarity[source], sides[1].rarity[target])
    masses = np.stack([(forward + backward) / 2, agreed, agreed * rarity, final], axis=1).astype(np.float32)

    is_pair = _are_pairs(sides)
    use = _word_use(sides[0], is_pair, source, target, agreed), _word_use(sides[1], is_pair, target, source, agreed)
    places = (
        find_boundaries(sides[0], sides[1], use[0].linked, use[0].partner),
        find_boundaries(sides[1], sides[0], use[1].linked, use[1].partner),
    )
    heights, widths = (np.diff(each.starts) for each in places)
    table_starts = np.concatenate([[0], np.cumsum(heights * widths)])
    rows, columns = (
        each.of_slot[slots] - each.starts[line] + 1 for each, slots in zip(places, (source, target), strict=True)
    )
    tables = _summed_areas(table_starts, widths, table_starts[line] + rows * widths[line] + columns, masses)
    return PhraseEvidence(sides, places, use, (source, target, agreed), table_starts, tables)


def _are_pairs(sides: tuple[PhraseSide, PhraseSide]) -> Bools:
    return (np.diff(sides[0].starts) > 1) & (np.diff(sides[1].starts) > 1)


def _word_use(side: PhraseSide, is_pair: Bools, own: Ints, other: Ints, agreed: Floats) -> WordUse:
    count, is_word = len(side.stem), side.length > 0
    mass = sums_by(own, agreed, count)
    linked, counted = np.minimum(mass, 1), is_word & is_pair[side.line]
    usual = (linked.sum() + 1) / (counted.sum() + 2)
    elsewhere = sums_by(side.stem, linked)[side.stem] - linked + LINKED_BACKOFF * usual
    usually_linked = elsewhere / (sums_by(side.stem, counted)[side.stem] - counted + LINKED_BACKOFF)
    return WordUse(
        linked, usually_linked * is_word, sums_by(own, agreed.astype(np.float64) * other, count) / (mass + 1e-12)
    )


@kernel
def _summed_areas(starts: Ints, widths: Ints, cells: Ints, masses: Floats) -> Floats:
    """Each line's table holds, for a cell, the sum of the masses in and above and left of it."""
    tables = np.zeros((starts[-1], masses.shape[1]), np.float32)
    for kind in range(masses.shape[1]):
        for link in range(len(cells)):
            tables[cells[link], kind] += masses[link, kind]
        for line in range(len(widths)):
            width = widths[line]
            for first in range(starts[line] + width, starts[line + 1], width):
                in_row = 0.0
                for cell in range(first, first + width):
                    in_row += tables[cell, kind]
                    tables[cell, kind] = tables[cell - width, kind] + in_row
    return tables
