"""A pair of texts with all that is known of their words before aligning them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alignment.lexical.lexicon import Counts
from alignment.lexical.numerals import numeral_prior
from alignment.lexical.prior import Candidates, WordPairTable, dictionary_prior
from alignment.lexical.vectors import Space, sentence_vectors
from alignment.numeric.kernels import Floats, sums_by
from alignment.numeric.network import Network
from alignment.text.bitext import WORD_LENGTH, Bitext, Vocabulary, read_bitext
from alignment.text.encoder import Encoder
from alignment.types import Dictionary, Text


@dataclass(frozen=True)
class Book:
    bitext: Bitext
    letters: Floats  # [side] the length before scaling
    vocabulary: Vocabulary
    counts: Counts  # the prior, as starting counts for the lexicon
    word_vectors: Floats | None  # [word, dimension]
    space: Space | None

    @cached_property
    def vectors(self) -> Floats | None:
        """[sentence, dimension]. They are large, so they are made after the draft, which needs the most memory."""
        if self.word_vectors is None:
            return None
        return sentence_vectors(self.bitext, self.word_vectors, self.counts.rates)


def read_book(
    source: Text, target: Text, encoder: Encoder | None, dictionary: Dictionary | None, network: Network
) -> Book:
    """Tokenises both texts, and builds the prior from vectors, spelling, numerals and the dictionary."""
    bitext, vocabulary = read_bitext(source, target)
    letters = bitext.lengths()
    bitext = bitext.scaled(*(WORD_LENGTH * np.diff(bitext.starts[[0, bitext.split, -1]]) / letters.clip(1)))
    candidates = Candidates(vocabulary, encoder)
    counts = _prior_counts(candidates, dictionary, network)
    return Book(bitext, letters, vocabulary, counts, candidates.vectors, candidates.space)


def with_guessed_words(book: Book, encoder: Encoder, dictionary: Dictionary | None, network: Network) -> Book:
    """For languages that the encoder lacks: half of the prior then comes from its vectors all the same.

    They are right for words shared with a language that it knows, as Catalan shares with Spanish, and noise otherwise.
    So they only suggest word pairs, and no sentences are compared by them.
    """
    guessed = _prior_counts(Candidates(book.vocabulary, encoder, guess=True), dictionary, network)
    both = WordPairTable.summed(book.counts.pairs, guessed.pairs)
    return replace(book, counts=book.counts._replace(pairs=WordPairTable(both.words, both.values / 2)))


def _prior_counts(candidates: Candidates, dictionary: Dictionary | None, network: Network) -> Counts:
    vocabulary = candidates.vocabulary
    prior = WordPairTable.summed(candidates.judge(network), numeral_prior(vocabulary))
    if dictionary:
        prior = WordPairTable.summed(prior, dictionary_prior(dictionary, vocabulary))
    # A word has one translation at a time, so its probabilities cannot add up to more than one.
    totals = sums_by(prior.words.ravel(), prior.values[:, ::-1].ravel(), len(vocabulary.stems))
    return Counts.from_prior(
        WordPairTable(prior.words, prior.values / totals.clip(1)[prior.words[:, ::-1]]), vocabulary
    )
