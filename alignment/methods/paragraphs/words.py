"""Which words count, and which translate which."""

import numpy as np
from scipy import sparse

from alignment.lexical.lexicon import Counts
from alignment.lexical.prior import dictionary_prior
from alignment.methods.paragraphs.chart import Partners
from alignment.numeric.kernels import Bools, Ints
from alignment.text.bitext import Vocabulary
from alignment.types import Dictionary

STOP_RATE = 0.002  # of a side's tokens
LEAST_STOP_COUNT = 8
LEAST_CHANCE = 0.1  # for a pair of the book's lexicon to count as an entry


def stop_words(vocabulary: Vocabulary) -> Bools:
    """[word]: the book's commonest words but for names, which needs no list for any language."""
    is_common: Bools = (vocabulary.rates() > STOP_RATE) & (vocabulary.counts >= LEAST_STOP_COUNT)
    return is_common & ~vocabulary.is_name


def listed_pairs(dictionary: Dictionary, vocabulary: Vocabulary) -> Ints:
    """[pair, side]. Dictionaries omit names and numbers, so those that are spelt alike are added."""
    forms = vocabulary.forms
    alike = tuple((form, form) for form, name in zip(forms, vocabulary.is_name, strict=True) if name or form.isdigit())
    return dictionary_prior(Dictionary(dictionary.entries + alike), vocabulary).words


def learnt_pairs(lexicon: Counts) -> Ints:
    """[pair, side]"""
    words = lexicon.pairs.words
    pairs: Ints = words[(lexicon.pairs.values / lexicon.totals[words[:, ::-1]]).max(axis=1) >= LEAST_CHANCE]
    return pairs


def partners_of(pairs: Ints, size: int) -> Partners:
    both_ways = np.concatenate([pairs, pairs[:, ::-1]])
    table = sparse.csr_array((np.ones(len(both_ways)), (both_ways[:, 0], both_ways[:, 1])), shape=(size, size))
    return Partners(table.indptr.astype(np.int64), table.indices.astype(np.int32))
