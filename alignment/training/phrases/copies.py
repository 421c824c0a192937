"""Seeded copies of a book in which clauses are cut, reordered, or moved across the border between two links.

No gold marks orphans or strays. The word links of the untouched book say which words a changed clause translates.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from random import Random

import numpy as np

from alignment.phrases.evidence import PhraseEvidence
from alignment.phrases.gaps import Gap

# Shares of the lines that are tried. About half of those have a clause that serves.
CUT_RATE, REORDER_RATE, MOVE_RATE = 0.2, 0.12, 0.2
SEPARATE_RATE = 0.2  # of moved clauses, which become a link of their own with no counterpart
MIN_WORDS, MAX_WORDS = 3, 30
MAX_SHARE = 0.65  # of its line's words
SURE_LINK = 0.5


@dataclass(frozen=True)
class Run:
    """Words of one side of a line of the copy, counted from the line's start."""

    side: int
    line: int
    core: range  # these surely belong to the clause
    outer: range  # these may

    def overlap(self, start: int, stop: int) -> float:
        """The F score of a run of words as a guess at this one."""
        in_core, in_outer = (max(min(stop, run.stop) - max(start, run.start), 0) for run in (self.core, self.outer))
        recall, precision = in_core / len(self.core), in_outer / (stop - start)
        return 2 * recall * precision / (recall + precision + 1e-9)


@dataclass
class Copy:
    pairs: list[list[str]] = field(default_factory=list)
    orphans: list[Run] = field(default_factory=list)
    strays: list[tuple[Run, Run]] = field(default_factory=list)  # the tail of a line, and the head of the next


def changed_copy(evidence: PhraseEvidence, rng: Random) -> Copy:
    """Each line is changed once at most."""
    lines, copy = list(zip(*(side.texts for side in evidence.sides), strict=True)), Copy()
    numbers = iter(range(len(lines)))
    for line in numbers:
        copy.pairs.append(list(lines[line]))
        draw, side = rng.random(), rng.randrange(2)
        if not evidence.is_pair[line]:
            continue
        if draw < CUT_RATE:
            _cut_clause(evidence, line, side, rng, copy)
        elif draw < CUT_RATE + REORDER_RATE:
            _reorder_clauses(evidence, line, side, rng, copy)
        elif draw < CUT_RATE + REORDER_RATE + MOVE_RATE and line + 1 < len(lines) and evidence.is_pair[line + 1]:
            copy.pairs.append(list(lines[next(numbers)]))
            _move_clause(evidence, line, side, rng, copy)
    return copy


def _cut_clause(evidence: PhraseEvidence, line: int, side: int, rng: Random, copy: Copy) -> None:
    if clauses := list(_clauses(evidence, line, side)):
        slots, core, outer = rng.choice(clauses)
        cut, text = evidence.sides[side].characters(line, slots), copy.pairs[-1][side]
        copy.pairs[-1][side] = text[: cut.start] + text[cut.stop :]
        copy.orphans.append(Run(1 - side, len(copy.pairs) - 1, core, outer))


def _reorder_clauses(evidence: PhraseEvidence, line: int, side: int, rng: Random, copy: Copy) -> None:
    """Moves a clause to the far end of its line. It then loses links as an orphan does, but is none."""
    if clauses := list(_clauses(evidence, line, side)):
        cut, text = evidence.sides[side].characters(line, rng.choice(clauses)[0]), copy.pairs[-1][side]
        parts = [text[cut.start : cut.stop], text[: cut.start] + text[cut.stop :]]
        copy.pairs[-1][side] = " ".join(parts if cut.start + cut.stop > len(text) else parts[::-1])


def _move_clause(evidence: PhraseEvidence, line: int, side: int, rng: Random, copy: Copy) -> None:
    """Moves the last clause of a line to the next, or the first clause of the next line to it."""
    forward, own, other = rng.random() < 0.5, evidence.sides[side], evidence.sides[1 - side]
    giver = line if forward else line + 1
    other_words = int(other.ends[giver] - other.starts[giver])
    clauses = [
        (slots, core, outer)
        for slots, core, outer in _clauses(evidence, giver, side)
        if (
            (slots.stop, outer.stop) == (own.ends[giver], other_words)
            if forward
            else (slots.start, outer.start) == (own.starts[giver], 0)
        )
    ]
    if not clauses:
        return
    slots, core, outer = rng.choice(clauses)
    cut, text, first = own.characters(giver, slots), own.texts[giver], len(copy.pairs) - 2
    clause = text[cut.start : cut.stop]
    copy.pairs[first if forward else first + 1][side] = text[: cut.start] + text[cut.stop :]
    words_before = int(own.ends[line] - own.starts[line])
    if rng.random() < SEPARATE_RATE:
        copy.pairs.insert(first + 1, ["", ""])
        first, words_before = first + (not forward), 0
    if forward:
        copy.pairs[first + 1][side] = f"{clause} {copy.pairs[first + 1][side]}"
        moved = range(len(slots))
        copy.strays.append((Run(1 - side, first, core, outer), Run(side, first + 1, moved, moved)))
    else:
        copy.pairs[first][side] += f" {clause}"
        moved = range(words_before, words_before + len(slots))
        copy.strays.append((Run(side, first, moved, moved), Run(1 - side, first + 1, core, outer)))


def _clauses(evidence: PhraseEvidence, line: int, side: int) -> Iterator[tuple[range, range, range]]:
    """Runs of slots between pauses whose translation is one run too, with that run's core and outer words."""
    own, other = evidence.sides[side], evidence.sides[1 - side]
    start, stop = int(own.starts[line]), int(own.ends[line])
    use, other_slots = evidence.use[1 - side], np.arange(other.starts[line], other.ends[line])
    linked = np.flatnonzero(use.linked[other_slots] > SURE_LINK)
    partners = use.partner[other_slots[linked]].round()
    pauses = (start + np.flatnonzero(own.gap[start : stop + 1] >= Gap.COMMA)).tolist()
    for first, last in [*pairwise(pauses), *zip(pauses, pauses[2:], strict=False)]:
        inside = np.flatnonzero((first <= partners) & (partners < last))
        fits = MIN_WORDS <= last - first <= min(MAX_WORDS, MAX_SHARE * (stop - start))
        if fits and 2 <= len(inside) < len(linked) and inside[-1] - inside[0] < len(inside) + 1:
            bounds = [-1, *linked.tolist(), len(other_slots)]
            core = range(bounds[inside[0] + 1], bounds[inside[-1] + 1] + 1)
            yield range(first, last), core, range(bounds[inside[0]] + 1, bounds[inside[-1] + 2])
