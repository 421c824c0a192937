"""The unsupervised models that are learnt from a book: Dice coefficients, IBM Model 1 and the HMM."""

from dataclasses import dataclass

import numpy as np

from alignment.lexical.model1 import estimate
from alignment.numeric.kernels import Floats, Ints, in_parallel, kernel
from alignment.words.corpus import Checkpoint, Corpus
from alignment.words.hmm import Hmm, train_hmm
from alignment.words.similarity import Similarity
from alignment.words.usage import Usage, usage_of

MODEL1_ITERATIONS = 4


@dataclass(frozen=True, slots=True)
class Evidence:
    corpus: Corpus
    similarity: Similarity
    dice: Floats  # [pair], of its stems
    model1: tuple[Floats, Floats]  # [pair]: t(source | target), t(target | source)
    hmm: Hmm
    usage: tuple[Usage, Usage]


def gather_evidence(corpus: Corpus, similarity: Similarity, checkpoint: Checkpoint = lambda: None) -> Evidence:
    source, target = corpus.sides
    pairs = corpus.pairs
    stem_pair = corpus.group_pairs(source.stem_of, target.stem_of)

    def model1(reverse: bool) -> Floats:
        return estimate(source.text, target.text, pairs, MODEL1_ITERATIONS, reverse=reverse)[0].astype(np.float32)

    checkpoint()
    to_source, to_target = in_parallel(model1, [True, False])
    tables = to_source, to_target
    hmm = train_hmm(corpus, similarity, stem_pair, tables, checkpoint)
    return Evidence(corpus, similarity, _dice(corpus, stem_pair), tables, hmm, (usage_of(source), usage_of(target)))


def _dice(corpus: Corpus, stem_pair: Ints) -> Floats:
    pairs = corpus.pairs
    source, target = (_windows_holding(side.stem_of, side.text.words, side.text.starts) for side in corpus.sides)
    together = _windows_holding(stem_pair, pairs.of_cell, pairs.cell_starts)
    return 2 * together / (source[pairs.source] + target[pairs.target])


@kernel
def _windows_holding(group_of: Ints, items: Ints, starts: Ints) -> Floats:
    """For each kind of item, the number of windows in which its group occurs."""
    counts, latest = np.zeros(len(group_of), np.float32), np.full(len(group_of), -1, np.int32)
    for window in range(len(starts) - 1):
        for item in items[starts[window] : starts[window + 1]]:
            if latest[group_of[item]] != window:
                latest[group_of[item]] = window
                counts[group_of[item]] += 1
    return counts[group_of]
