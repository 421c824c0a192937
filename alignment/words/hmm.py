"""An HMM aligner learnt from the book alone, whose links the CRF takes as features.

The two directions are trained to agree. Each cell is scored with counts that leave the cell itself out; otherwise a
rare word would only confirm its first guess. Words back off to their stems, and stems to their likeness.
"""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints
from alignment.words.chain import JUMPS, Potentials, marginals
from alignment.words.corpus import Batch, Checkpoint, Corpus, Side
from alignment.words.similarity import Likeness

ITERATIONS = 3
# How many observed links each prior is worth.
WORD_BACKOFF, STEM_BACKOFF, UNLINKED_BACKOFF, JUMP_BACKOFF = 30.0, 10.0, 10.0, 200.0
USUALLY_UNLINKED = 0.3
NULL_FACTOR = 0.15
USUAL_JUMPS = (1 + np.abs(JUMPS - 1)) ** -1.5 / ((1 + np.abs(JUMPS - 1)) ** -1.5).sum()


@dataclass(frozen=True, slots=True)
class Usage:
    """How one side's words are linked through the book. All but `jumps` are [word]."""

    rarity: Floats  # 1 / p(word)
    stem_rarity: Floats
    links: Floats
    stem_links: Floats
    unlinked_share: Floats
    jumps: Floats


@dataclass(frozen=True, slots=True)
class Hmm:
    prior: Floats  # [pair]: how much likelier than chance a link is, by likeness alone
    cell_links: Floats  # [cell]
    pair_links: Floats  # [pair]
    stem_pair_links: Floats  # [pair]: between the pair's stems
    usage: tuple[Usage, Usage]

    def links_elsewhere(self, batch: Batch) -> tuple[Floats, Floats]:
        """How often the rest of the book links each cell's words, and their stems."""
        own = self.cell_links[batch.cells]
        words, stems = self.pair_links.take(batch.pair), self.stem_pair_links.take(batch.pair)
        return np.maximum(words - own, 0), np.maximum(stems - own, 0)

    def chains(self, batch: Batch) -> list[Potentials]:
        """A chain for each side. A cell's factor is p(word | the other word) / p(word)."""
        by_word, by_stem = self.links_elsewhere(batch)
        prior = STEM_BACKOFF * self.prior.take(batch.pair)
        chains = []
        for side, other in (0, 1), (1, 0):
            usage, words = self.usage[side], batch.words[side]
            given_usage, given = self.usage[other], batch.words[other]
            here = batch.total(self.cell_links[batch.cells], other)
            of_stem = by_stem * batch.spread(usage.stem_rarity[words], side) + prior
            of_stem /= batch.spread(given_usage.stem_links[given] - here + STEM_BACKOFF, other)
            of_word = by_word * batch.spread(usage.rarity[words], side) + WORD_BACKOFF * of_stem
            of_word /= batch.spread(given_usage.links[given] - here + WORD_BACKOFF, other)
            nulls = NULL_FACTOR * usage.unlinked_share[words]
            chains.append(Potentials(batch.lengths, side, of_word, nulls, usage.jumps, np.ones(3)))
        return chains


def train_hmm(
    corpus: Corpus, likeness: Likeness, stem_pair: Ints, model1: tuple[Floats, Floats], checkpoint: Checkpoint
) -> Hmm:
    prior = _prior(likeness)
    cells = np.empty(len(corpus.pairs.of_cell), np.float32)

    def guess(batch: Batch) -> list[Floats]:
        source, target = (model1[side].take(batch.pair) * prior.take(batch.pair) for side in (0, 1))
        cells[batch.cells] = batch.share(source, 0) * batch.share(target, 1)
        return [USUAL_JUMPS, USUAL_JUMPS]

    def realign(batch: Batch) -> list[Floats]:
        forward, backward = map(marginals, hmm.chains(batch))
        # Safe in place: a batch reads only its own cells, and has done so.
        cells[batch.cells] = forward.cells * backward.cells
        return [forward.jumps, backward.jumps]

    for step in [guess, *[realign] * ITERATIONS]:
        jumps = np.sum(list(corpus.map_batches(step, checkpoint)), axis=0) + JUMP_BACKOFF * USUAL_JUMPS
        hmm: Hmm = _estimate(corpus, stem_pair, prior, cells, jumps)
    return hmm


def _prior(likeness: Likeness) -> Floats:
    """Chance, rising steeply once half the letters agree or the vectors are closer than unrelated words' are."""
    prior: Floats = 1 + np.exp(12 * (likeness.spelling - 0.5)) + 100 * likeness.listed
    if likeness.meaning is not None:
        prior += np.exp(11 * (np.minimum(likeness.meaning, 0.8) - 0.15)) - 0.5
    return prior


def _estimate(corpus: Corpus, stem_pair: Ints, prior: Floats, cells: Floats, jumps: Floats) -> Hmm:
    links = np.zeros(len(prior), np.float32)
    np.add.at(links, corpus.pairs.of_cell, cells)
    source = _usage(corpus.sides[0], np.bincount(corpus.pairs.source, links).astype(np.float32), jumps[0])
    target = _usage(corpus.sides[1], np.bincount(corpus.pairs.target, links).astype(np.float32), jumps[1])
    return Hmm(prior, cells, links, _pooled(links, stem_pair), (source, target))


def _usage(side: Side, links: Floats, jumps: Floats) -> Usage:
    size = len(side.text.words)
    unlinked = np.maximum(side.counts - links, 0) + UNLINKED_BACKOFF * USUALLY_UNLINKED
    return Usage(
        rarity=size / side.counts,
        stem_rarity=size / _pooled(side.counts, side.stem_of),
        links=links,
        stem_links=_pooled(links, side.stem_of),
        unlinked_share=unlinked / (side.counts + UNLINKED_BACKOFF),
        jumps=jumps / jumps.sum(),
    )


def _pooled(counts: Floats, groups: Ints) -> Floats:
    return np.bincount(groups, counts).astype(np.float32)[groups]
