"""Stop words and word translations for the `paragraphs` method."""

import numpy as np
from scipy import sparse

from alignment.lexical.lexicon import Counts
from alignment.lexical.prior import dictionary_prior
from alignment.methods.paragraphs.chart import TranslationLists
from alignment.numeric.kernels import Bools, Ints
from alignment.text.bitext import Vocabulary
from alignment.types import Dictionary

STOP_RATE = 0.002  # of a side's tokens
MIN_STOP_COUNT = 8
MIN_PROBABILITY = 0.1  # for a pair of the book's lexicon to count as an entry


def stop_words(vocabulary: Vocabulary) -> Bools:
    """For each word, whether it is very common in the book and not a name. This needs no list per language."""
    is_common: Bools = (vocabulary.rates() > STOP_RATE) & (vocabulary.counts >= MIN_STOP_COUNT)
    return is_common & ~vocabulary.is_name


def listed_pairs(dictionary: Dictionary, vocabulary: Vocabulary) -> Ints:
    """The dictionary's word pairs [pair, side], plus identical names and numbers, which dictionaries omit."""
    forms = vocabulary.forms
    alike = tuple((form, form) for form, name in zip(forms, vocabulary.is_name, strict=True) if name or form.isdigit())
    return dictionary_prior(Dictionary(dictionary.entries + alike), vocabulary).words


def learnt_pairs(lexicon: Counts) -> Ints:
    """The likely word pairs of the book's lexicon, with the shape [pair, side]."""
    words = lexicon.pairs.words
    pairs: Ints = words[(lexicon.pairs.values / lexicon.totals[words[:, ::-1]]).max(axis=1) >= MIN_PROBABILITY]
    return pairs


def translation_lists(pairs: Ints, size: int) -> TranslationLists:
    both_ways = np.concatenate([pairs, pairs[:, ::-1]])
    table = sparse.csr_array((np.ones(len(both_ways)), (both_ways[:, 0], both_ways[:, 1])), shape=(size, size))
    return TranslationLists(table.indptr.astype(np.int64), table.indices.astype(np.int32))
