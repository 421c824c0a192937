"""Candidate strays: a clause that ends one link on one side, and begins the next link on the other side."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints, ragged, sums_by
from alignment.numeric.network import Features
from alignment.phrases.cuts import Rows
from alignment.phrases.evidence import PhraseEvidence
from alignment.phrases.orphans import Orphans, orphan_columns, unlinked_runs

MIN_WORDS, MAX_WORDS = 2, 40
MAX_LENGTH_RATIO = 3.0
# Of the features of an orphan, those that say something of half a stray.
ORPHAN_FEATURES = (
    "words_log",
    "missing",
    "missing_per_word",
    "mass_agreed_per_word",
    "mass_rare_log",
    "length_surplus",
    "length_error_without",
    "other_unlinked_nearby",
    "rest_unlinked_share",
    "cost_of_ends",
)


@dataclass(frozen=True)
class Strays(Rows):
    """Runs of slots. The tail is on the side that was asked for, and the head on the other. All are [stray]."""

    line: Ints  # of the tail; the head is in the next
    tail_start: Ints
    head_stop: Ints

    def tail(self, evidence: PhraseEvidence, side: int) -> Orphans:
        return Orphans(self.tail_start, evidence.sides[side].ends[self.line], evidence.sides[1 - side].ends[self.line])

    def head(self, evidence: PhraseEvidence, side: int) -> Orphans:
        start, facing = (evidence.sides[each].starts[self.line + 1] for each in (1 - side, side))
        return Orphans(start, self.head_stop, facing)


def find_strays(evidence: PhraseEvidence, side: int) -> Strays:
    tail_lines, tail_starts = _at_edge(evidence, side, at_end=True)
    head_lines, head_stops = _at_edge(evidence, 1 - side, at_end=False)
    heads, tails = ragged(*(np.searchsorted(head_lines, tail_lines + 1, end) for end in ("left", "right")))
    strays = Strays(tail_lines[tails], tail_starts[tails], head_stops[heads])
    # Two links with no counterpart that match each other are for the sentence aligner to pair.
    strays = strays[evidence.is_pair[strays.line] | evidence.is_pair[strays.line + 1]]
    return strays[np.abs(_length_ratio(evidence, side, strays)) <= np.log(MAX_LENGTH_RATIO)]


def _at_edge(evidence: PhraseEvidence, side: int, at_end: bool) -> tuple[Ints, Ints]:
    """The line and the inner end of each unlinked run that ends, or begins, its line."""
    start, stop = unlinked_runs(evidence, side, MIN_WORDS)
    line = evidence.sides[side].line[start]
    first, last = evidence.edges(side, line)
    fits = ((stop == last) if at_end else (start == first)) & (stop - start <= MAX_WORDS)
    fits &= evidence.is_null[line] | (evidence.is_pair[line] & (stop - start < last - first))
    return line[fits], (start if at_end else stop)[fits]


def _length_ratio(evidence: PhraseEvidence, side: int, strays: Strays) -> Floats:
    tail, head = strays.tail(evidence, side), strays.head(evidence, side)
    sizes = evidence.size(side, tail.start, tail.stop), evidence.size(1 - side, head.start, head.stop)
    ratios: Floats = np.log((sizes[0] + 1) / (sizes[1] + 1))
    return ratios


def stray_features(evidence: PhraseEvidence, side: int, strays: Strays) -> Features:
    """The tail's features are named as the source's and the head's as the target's, whichever side they are on."""
    runs = strays.tail(evidence, side), strays.head(evidence, side)
    own_sides = side, 1 - side
    tail_slots, stray = ragged(runs[0].start, runs[0].stop)
    head_slots, tail_word = ragged(runs[1].start[stray], runs[1].stop[stray])
    slots, stray = (tail_slots[tail_word], head_slots), stray[tail_word]
    matches = evidence.matches(slots[side], slots[1 - side])

    halves = []
    for own, run, cell_slots in zip(own_sides, runs, slots, strict=True):
        # Each word's best match in the other half.
        word_slots, owner = ragged(run.start, run.stop)
        best, words = np.zeros(len(word_slots)), run.stop - run.start
        np.maximum.at(best, (np.cumsum(words) - words - run.start)[stray] + cell_slots, matches)
        weights = 0.25 + evidence.sides[own].rarity[word_slots]
        matched = sums_by(owner, best * weights, len(words))
        inner_end = run.start if own == side else run.stop - 1
        columns = orphan_columns(evidence, own, run)
        halves.append(
            {name: columns[name] for name in ORPHAN_FEATURES}
            | {
                "matched": np.log1p(matched),
                "matched_share": np.minimum(4 * matched / sums_by(owner, weights, len(words)), 2),
                "inner_word_linked": evidence.use[own].linked[inner_end],
                "has_no_pair": evidence.is_null[evidence.sides[own].line[run.start]],
            }
        )
    return Features.of(len(strays.line), {"length_ratio": np.abs(_length_ratio(evidence, side, strays))}, *halves)
