"""Candidate orphans, which are clauses with no counterpart in their pair, and the features that tell them."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints, ragged
from alignment.numeric.network import Columns, Features
from alignment.phrases.cuts import Rows, best_in_groups
from alignment.phrases.evidence import Mass, PhraseEvidence
from alignment.phrases.gaps import Gap

MIN_WORDS, MAX_WORDS = 3, 80
MAX_LINKED_SHARE = 0.45
MAX_CROSSING = 3.0  # agreed link mass, between what comes before the orphan and what comes after it
MAX_PLACES = 20  # that an orphan may span
NEARBY = 3  # words


@dataclass(frozen=True)
class Orphans(Rows):
    """Runs of slots of one side. All are [orphan]."""

    start: Ints
    stop: Ints
    facing: Ints  # the slot of the other side before which its counterpart is missing


def unlinked_runs(evidence: PhraseEvidence, side: int, min_words: int) -> tuple[Ints, Ints]:
    """Runs of slots between two places of one line, whose words have few links."""
    places, line = evidence.places[side], evidence.sides[side].line
    slots = places.slots[~places.is_weak[places.slots]]
    numbers, line_stops = np.arange(len(slots)), np.searchsorted(line[slots], line[slots], side="right")
    last, first = ragged(numbers + 1, np.minimum(numbers + 1 + MAX_PLACES, line_stops))
    start, stop = slots[first], slots[last]
    words, linked = stop - start, evidence.use[side].linked_before
    fits = (min_words <= words) & (words <= MAX_WORDS) & (linked[stop] - linked[start] <= MAX_LINKED_SHARE * words)
    return start[fits], stop[fits]


def find_orphans(evidence: PhraseEvidence, side: int) -> Orphans:
    start, stop = unlinked_runs(evidence, side, MIN_WORDS)
    line = evidence.sides[side].line[start]
    first, last = evidence.edges(side, line)
    fits = evidence.is_pair[line] & (stop - start < last - first)
    start, stop, line = start[fits], stop[fits], line[fits]

    # Each run faces the place of the other side that severs the fewest links.
    other = evidence.places[1 - side]
    places, run = ragged(other.starts[line], other.starts[line + 1])
    orphans, line = Orphans(start[run], stop[run], other.slots[places]), line[run]
    (first, last), (other_first, other_last) = evidence.edges(side, line), evidence.edges(1 - side, line)
    # The rest of the pair must make phrases with words on both sides.
    fits = ((orphans.start == first) == (orphans.facing == other_first)) & (
        (orphans.stop == last) == (orphans.facing == other_last)
    )
    orphans, run = orphans[fits], run[fits]
    crossing = _crossing(evidence, side, orphans)[:, Mass.AGREED]
    best = best_in_groups(run, crossing + evidence.places[1 - side].cost[orphans.facing] / 2, 1)
    return orphans[best[crossing[best] <= MAX_CROSSING]]


def _crossing(evidence: PhraseEvidence, side: int, orphans: Orphans) -> Floats:
    line = evidence.sides[side].line[orphans.start]
    (first, last), (other_first, other_last) = evidence.edges(side, line), evidence.edges(1 - side, line)
    forward = evidence.mass_from(side, (first, orphans.start), (orphans.facing, other_last))
    return forward + evidence.mass_from(side, (orphans.stop, last), (other_first, orphans.facing))


def orphan_features(evidence: PhraseEvidence, side: int, orphans: Orphans) -> Features:
    return Features.of(len(orphans.start), orphan_columns(evidence, side, orphans))


def orphan_columns(evidence: PhraseEvidence, side: int, orphans: Orphans) -> Columns:
    text, use, other_use = evidence.sides[side], evidence.use[side], evidence.use[1 - side]
    start, stop, facing = orphans.start, orphans.stop, orphans.facing
    line, words = text.line[start], stop - start
    own_edges, other_edges = evidence.edges(side, line), evidence.edges(1 - side, line)
    mass = evidence.mass_from(side, (start, stop), other_edges)

    def between(sums: Floats, first: Ints, last: Ints, edges: tuple[Ints, Ints]) -> Floats:
        total: Floats = sums[last.clip(*edges)] - sums[first.clip(*edges)]
        return total

    def unlinked(sums: Floats, first: Ints, last: Ints, edges: tuple[Ints, Ints]) -> Floats:
        count: Floats = last.clip(*edges) - first.clip(*edges) - between(sums, first, last, edges)
        return count

    missing = between(use.missing_before, start, stop, own_edges)
    surprise = between(use.surprise_before, start, stop, own_edges)
    displaced = between(evidence.displaced_before[side], start, stop, own_edges)
    own_size, other_size = evidence.size(side, *own_edges), evidence.size(1 - side, *other_edges)
    size = evidence.size(side, start, stop)
    # Lengths of translations differ by about the square root of their size.
    spread = np.sqrt(other_size + 3)
    surplus, surplus_without = (own_size - other_size) / spread, (own_size - size - other_size) / spread
    # In a free paraphrase the other side has unlinked words too.
    other_unlinked = unlinked(other_use.linked_before, *other_edges, other_edges)
    other_nearby = unlinked(other_use.linked_before, facing - NEARBY, facing + NEARBY, other_edges)
    rest_unlinked = unlinked(use.linked_before, *own_edges, own_edges) - unlinked(
        use.linked_before, start, stop, own_edges
    )
    gaps = np.stack([text.gap[start], text.gap[stop]])
    return {
        "words_log": np.log(words),
        "missing": np.arcsinh(missing / 2),
        "missing_per_word": np.minimum(missing / words, 1.2),
        **{f"mass_{kind.name.lower()}_per_word": 4 * mass[:, kind] / words for kind in Mass},
        "mass_rare_log": np.log(mass[:, Mass.RARE] + 0.1),
        "crossing": _crossing(evidence, side, orphans)[:, Mass.AGREED],
        "length_surplus": surplus.clip(-3, 5),
        "length_error_without": np.abs(surplus_without).clip(0, 5),
        "length_surplus_without": surplus_without.clip(-4, 4),
        "other_unlinked_share": other_unlinked / (other_edges[1] - other_edges[0] + 1),
        "other_unlinked_by_words": np.log((other_unlinked + 1) / words),
        "other_surprise": np.log((between(other_use.surprise_before, *other_edges, other_edges) + 1) / (surprise + 1)),
        "displaced": np.log1p(displaced),
        "displaced_per_word": 4 * displaced / words,
        "other_unlinked_nearby": other_nearby,
        "rest_unlinked_share": rest_unlinked / (own_edges[1] - own_edges[0] - words + 1),
        "unlinked_before": unlinked(use.linked_before, start - NEARBY, start, own_edges),
        "unlinked_after": unlinked(use.linked_before, stop, stop + NEARBY, own_edges),
        "first_words_linked": between(use.linked_before, start, start + 2, own_edges),
        "last_words_linked": between(use.linked_before, stop - 2, stop, own_edges),
        "paused_ends": (gaps >= Gap.COMMA).sum(axis=0),
        "strong_ends": (gaps >= Gap.STRONG).sum(axis=0),
        "at_edge": gaps.max(axis=0) == Gap.EDGE,
        "cost_of_ends": evidence.places[side].cost[start] + evidence.places[side].cost[stop],
        "cost_of_facing": evidence.places[1 - side].cost[facing],
        "book_linked_share": evidence.linked_share(side),
    }
