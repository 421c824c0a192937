"""An HMM aligner learnt from the book alone, whose links the CRF takes as features.

The two directions are trained to agree. Each cell is scored with counts that leave the cell itself out; otherwise a
rare word would only confirm its first guess. Words back off to stems, and stems to their families and similarity.
"""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints
from alignment.words.chain import JUMPS, Potentials, marginals
from alignment.words.corpus import Batch, Checkpoint, Corpus, CorpusSide
from alignment.words.similarity import Similarity

ITERATIONS = 2
# How many observed links each prior is worth.
WORD_BACKOFF, STEM_BACKOFF, UNLINKED_BACKOFF, JUMP_BACKOFF = 15.0, 4.0, 10.0, 200.0
FAMILY_BACKOFF = 2.0  # occurrences added to each family's count
PRIOR_UNLINKED_SHARE = 0.3
NULL_FACTOR = 0.15
PRIOR_JUMPS = (1 + np.abs(JUMPS - 1)) ** -1.5 / ((1 + np.abs(JUMPS - 1)) ** -1.5).sum()


@dataclass(frozen=True, slots=True)
class LinkStats:
    """How one side's words are linked through the book. All but `jumps` are [word]."""

    rarity: Floats  # 1 / p(word)
    stem_rarity: Floats
    links: Floats
    stem_links: Floats
    unlinked_share: Floats
    jumps: Floats


@dataclass(frozen=True, slots=True)
class Hmm:
    prior: Floats  # [pair]: how much likelier than chance a link is, by similarity and `relatives`
    relatives: Floats  # [pair]: the same, by the links between other stems of the two words' families
    cell_links: Floats  # [cell]
    pair_links: Floats  # [pair]
    stem_pair_links: Floats  # [pair]: between the pair's stems
    stats: tuple[LinkStats, LinkStats]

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
            stats, words = self.stats[side], batch.words[side]
            given_stats, given = self.stats[other], batch.words[other]
            here = batch.total(self.cell_links[batch.cells], other)
            of_stem = by_stem * batch.spread(stats.stem_rarity[words], side) + prior
            of_stem /= batch.spread(given_stats.stem_links[given] - here + STEM_BACKOFF, other)
            of_word = by_word * batch.spread(stats.rarity[words], side) + WORD_BACKOFF * of_stem
            of_word /= batch.spread(given_stats.links[given] - here + WORD_BACKOFF, other)
            nulls = NULL_FACTOR * stats.unlinked_share[words]
            chains.append(Potentials(batch.lengths, side, of_word, nulls, stats.jumps, np.ones(3)))
        return chains


def train_hmm(
    corpus: Corpus, similarity: Similarity, stem_pair: Ints, model1: tuple[Floats, Floats], checkpoint: Checkpoint
) -> Hmm:
    prior = _prior(similarity)
    family_pair = corpus.group_pairs(*(side.family_of for side in corpus.sides))
    source_counts, target_counts = (_pooled(side.counts, side.family_of) + FAMILY_BACKOFF for side in corpus.sides)
    tokens = sum(len(side.text.words) for side in corpus.sides) / 2
    by_chance = source_counts[corpus.pairs.source] * target_counts[corpus.pairs.target] / np.float32(tokens)
    cells = np.empty(len(corpus.pairs.of_cell), np.float32)

    def initialise(batch: Batch) -> list[Floats]:
        source, target = (model1[side].take(batch.pair) * prior.take(batch.pair) for side in (0, 1))
        cells[batch.cells] = batch.share(source, 0) * batch.share(target, 1)
        return [PRIOR_JUMPS, PRIOR_JUMPS]

    def realign(batch: Batch) -> list[Floats]:
        forward, backward = map(marginals, hmm.chains(batch))
        # Safe in place: a batch reads only its own cells, and has done so.
        cells[batch.cells] = forward.cells * backward.cells
        return [forward.jumps, backward.jumps]

    for step in [initialise, *[realign] * ITERATIONS]:
        jumps = np.sum(list(corpus.map_batches(step, checkpoint)), axis=0) + JUMP_BACKOFF * PRIOR_JUMPS
        hmm: Hmm = _estimate(corpus, stem_pair, (family_pair, by_chance), prior, cells, jumps)
    return hmm


def _prior(similarity: Similarity) -> Floats:
    """How much likelier than chance a link is, by spelling, dictionary and vectors.

    It rises steeply once half the letters agree, or the cosine passes 0.15, which is usual for unrelated words.
    """
    prior: Floats = 1 + np.exp(12 * (similarity.spelling - 0.5)) + 100 * similarity.listed
    if similarity.meaning is not None:
        prior += np.exp(11 * (np.minimum(similarity.meaning, 0.8) - 0.15)) - 0.5
    return prior


def _estimate(
    corpus: Corpus, stem_pair: Ints, families: tuple[Ints, Floats], prior: Floats, cells: Floats, jumps: Floats
) -> Hmm:
    """`families` has each pair's pair of families, and the links that those would have by chance."""
    links = np.zeros(len(prior), np.float32)
    np.add.at(links, corpus.pairs.of_cell, cells)
    source = _link_stats(corpus.sides[0], np.bincount(corpus.pairs.source, links).astype(np.float32), jumps[0])
    target = _link_stats(corpus.sides[1], np.bincount(corpus.pairs.target, links).astype(np.float32), jumps[1])
    stem_links = _pooled(links, stem_pair)
    relatives = np.maximum(_pooled(links, families[0]) - stem_links, 0) / families[1]
    return Hmm(prior + relatives, relatives, cells, links, stem_links, (source, target))


def _link_stats(side: CorpusSide, links: Floats, jumps: Floats) -> LinkStats:
    size = len(side.text.words)
    unlinked = np.maximum(side.counts - links, 0) + UNLINKED_BACKOFF * PRIOR_UNLINKED_SHARE
    return LinkStats(
        rarity=size / side.counts,
        stem_rarity=size / _pooled(side.counts, side.stem_of),
        links=links,
        stem_links=_pooled(links, side.stem_of),
        unlinked_share=unlinked / (side.counts + UNLINKED_BACKOFF),
        jumps=jumps / jumps.sum(),
    )


def _pooled(counts: Floats, groups: Ints) -> Floats:
    return np.bincount(groups, counts).astype(np.float32)[groups]
