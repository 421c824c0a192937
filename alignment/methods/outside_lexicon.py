"""Word translations that are known before aligning. They stand in for the papers' Model 1, trained on Europarl."""

import numpy as np
from scipy import sparse

from alignment.lexical.prior import Candidates, has_vectors
from alignment.numeric.kernels import Ints
from alignment.text.bitext import Vocabulary
from alignment.text.encoder import Encoder

# A pair's weight is 1 where its cosine, or its share of equal letters, is neutral. It rises exponentially from there.
NEUTRAL_COSINE, COSINE_SLOPE = 0.3, 10.0
NEUTRAL_SPELLING, SPELLING_SLOPE = 0.7, 15.0
MIN_COGNATE_LETTERS = 4  # shorter words are often alike by chance
DICTIONARY_WEIGHT = 30.0
UNKNOWN_WEIGHT = 2.0  # of the chance that no candidate is the word's translation
COUNT_POWER = 0.5  # of two candidates, the commoner is the likelier translation


def outside_lexicon(vocabulary: Vocabulary, encoder: Encoder | None, entries: Ints) -> sparse.csr_array | None:
    """t(word | given word) as [given word, word], from vectors, spelling and a dictionary's [pair, side] `entries`.

    A row adds up to less than 1, and to little if the word has no good candidate. None if there are no vectors.
    """
    size = len(vocabulary.stems)
    if not has_vectors(vocabulary, encoder):
        return None
    candidates = Candidates(vocabulary, encoder, thorough=True)
    pairs, vectors = candidates.pairs, candidates.vectors
    assert vectors is not None
    batches = np.array_split(pairs, len(pairs) // 10_000 + 1)
    cosines = np.concatenate([np.einsum("pd,pd->p", vectors[some[:, 0]], vectors[some[:, 1]]) for some in batches])
    is_distinctive = (candidates.of_words["letters"] >= MIN_COGNATE_LETTERS) | (candidates.of_words["number"] > 0)
    spelling = candidates.spellings.compare(pairs)["letters"] * is_distinctive[pairs].all(axis=1)
    weights = np.exp(COSINE_SLOPE * (cosines - NEUTRAL_COSINE)) + np.exp(SPELLING_SLOPE * (spelling - NEUTRAL_SPELLING))

    pairs = np.concatenate([pairs, entries])
    weights = np.concatenate([weights, np.full(len(entries), DICTIONARY_WEIGHT)])
    given, words = pairs.ravel(), pairs[:, ::-1].ravel()
    weights = weights.repeat(2) * vocabulary.counts[words] ** COUNT_POWER
    totals = np.bincount(given, weights, size) + UNKNOWN_WEIGHT * vocabulary.counts**COUNT_POWER
    return sparse.csr_array((weights / totals[given], (given, words)), shape=(size, size))
