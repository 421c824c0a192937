"""Labelled candidates for the phrase aligner's networks. Each set of examples names the gold text that it came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from alignment.numeric.kernels import Bools, Ints
from alignment.numeric.network import Features
from alignment.phrases.aligner import examine, raw_lines, tokenised_lines
from alignment.phrases.cuts import Cuts, cut_features, line_corners, straight_cuts, swaps_between
from alignment.phrases.evidence import PhraseEvidence
from alignment.phrases.orphans import Orphans, find_orphans, orphan_features
from alignment.phrases.sides import Lines
from alignment.phrases.strays import find_strays, stray_features
from alignment.training.phrases.copies import Copy, Run, changed_copy
from alignment.training.words.gold import GoldText
from alignment.words import WordWeights

MIN_OVERLAP = 0.8  # the F score from which a candidate counts as the changed clause


@dataclass(frozen=True)
class Examples:
    network: str  # a field of `PhraseWeights`
    text: str
    features: Features
    labels: Bools
    lines: Ints  # of the text

    def without(self, lines: range) -> "Examples":
        kept = (self.lines < lines.start) | (self.lines >= lines.stop)
        features = Features(self.features.names, self.features.values[kept])
        return replace(self, features=features, labels=self.labels[kept], lines=self.lines[kept])


def examples_from(texts: Sequence[GoldText], word_weights: WordWeights | None = None) -> Iterator[Examples]:
    """Cuts are labelled by gold word links. Orphans and strays come from changed copies of the books."""
    books = [text for text in texts if not text.has_word_links]
    for text in texts:
        if text.has_word_links:
            # With a book and vectors the word links are at their best; alone and without vectors, at their worst.
            yield _cut_examples(text, books, True, word_weights)
            yield _cut_examples(text, [], True, word_weights)
            yield _cut_examples(text, [], False, word_weights)
    for languages in sorted({text.languages for text in books}):
        group = [text for text in books if text.languages == languages]
        yield from _copy_examples(group, word_weights)


def _cut_examples(text: GoldText, books: Sequence[GoldText], vectors: bool, weights: WordWeights | None) -> Examples:
    oriented = filter(None, (book.oriented(text.languages) for book in books))
    pairs = [*text.pairs, *(pair for book in oriented for pair in book.pairs)]
    source = tokenised_lines([pair.source for pair in pairs], text.languages[0])
    target = tokenised_lines([pair.target for pair in pairs], text.languages[1])
    evidence = _evidence(source, target, vectors, weights)
    sure = [(line, *cell) for line, pair in enumerate(text.pairs) for cell in pair.sure]
    line, *tokens = np.array(sure, np.int64).reshape(-1, 3).T
    slots = [
        side.slot_of_token[side.token_starts[line] + each] for side, each in zip(evidence.sides, tokens, strict=True)
    ]
    links = np.stack(slots, axis=1)[np.minimum(*slots) >= 0]

    straight = straight_cuts(evidence)
    straight = straight[evidence.sides[0].line[straight.at[:, 0]] < len(text.pairs)]
    is_clean = _are_clean(straight, links)
    corners = line_corners(evidence, np.flatnonzero(evidence.is_pair[: len(text.pairs)]))
    points = np.unique(np.concatenate([*corners, straight.at[is_clean]]), axis=0)
    swaps = swaps_between(evidence, points, np.zeros(len(points), bool))
    features = [cut_features(evidence, cuts) for cuts in (straight, swaps)]
    joined = Features(features[0].names, np.concatenate([each.values for each in features]))
    lines = evidence.sides[0].line[np.concatenate([straight.at, swaps.at])[:, 0]]
    return Examples("cut", text.name, joined, np.concatenate([is_clean, _are_clean(swaps, links)]), lines)


def _are_clean(cuts: Cuts, links: Ints) -> Bools:
    """Whether no [link, side] joins a cut's two phrases."""
    links = links[np.argsort(links[:, 0])]
    clean = np.ones(len(cuts.at), bool)
    for row, (start, at, stop) in enumerate(zip(cuts.start, cuts.at, cuts.stop, strict=True)):
        near = links[slice(*np.searchsorted(links[:, 0], (start[0], stop[0])))]
        is_first = near[(start[1] <= near[:, 1]) & (near[:, 1] < stop[1])] < at
        clean[row] = ((is_first[:, 0] != is_first[:, 1]) == cuts.swapped[row]).all()
    return clean


def _copy_examples(books: Sequence[GoldText], weights: WordWeights | None) -> Iterator[Examples]:
    def evidence_of(pairs: Sequence[Sequence[str]], vectors: bool) -> PhraseEvidence:
        source, target = (raw_lines([pair[side] for pair in pairs], books[0].languages[side]) for side in (0, 1))
        return _evidence(source, target, vectors, weights)

    name = "-".join(books[0].languages)
    intact = evidence_of([(" ".join(p.source), " ".join(p.target)) for book in books for p in book.pairs], True)
    for seed, vectors in enumerate((True, True, False)):
        copy = changed_copy(intact, Random(seed))
        evidence = evidence_of(copy.pairs, vectors)
        for side in (0, 1):
            yield _orphan_examples(name, evidence, side, copy)
            yield _stray_examples(name, evidence, side, copy)


def _orphan_examples(name: str, evidence: PhraseEvidence, side: int, copy: Copy) -> Examples:
    orphans = find_orphans(evidence, side)
    # Half a stray is an orphan too, if the other half is not found.
    runs = [*copy.orphans, *(run for stray in copy.strays for run in stray)]
    labels, lines = _are_among(evidence, side, orphans, runs), evidence.sides[side].line[orphans.start]
    return Examples("orphan", name, orphan_features(evidence, side, orphans), labels, lines)


def _stray_examples(name: str, evidence: PhraseEvidence, side: int, copy: Copy) -> Examples:
    strays = find_strays(evidence, side)
    labels = _are_among(evidence, side, strays.tail(evidence, side), [tail for tail, _ in copy.strays])
    labels &= _are_among(evidence, 1 - side, strays.head(evidence, side), [head for _, head in copy.strays])
    return Examples("stray", name, stray_features(evidence, side, strays), labels, strays.line)


def _are_among(evidence: PhraseEvidence, side: int, found: Orphans, runs: Sequence[Run]) -> Bools:
    run_in = {run.line: run for run in runs if run.side == side}
    lines = evidence.sides[side].line[found.start]
    first = evidence.sides[side].starts[lines]
    rows = zip(lines.tolist(), (found.start - first).tolist(), (found.stop - first).tolist(), strict=True)
    return np.array([line in run_in and run_in[line].overlap(a, b) >= MIN_OVERLAP for line, a, b in rows], bool)


def _evidence(source: Lines, target: Lines, vectors: bool, weights: WordWeights | None) -> PhraseEvidence:
    evidence = examine(source, target, vectors=vectors, weights=weights)[1]
    assert evidence  # gold texts are not empty
    return evidence
