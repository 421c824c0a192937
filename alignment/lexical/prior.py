"""How likely two words are to translate each other, before the book has been aligned."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from alignment.lexical.spelling import Spellings, similar_pairs
from alignment.lexical.vectors import Neighbours, Space, embed, find_neighbours
from alignment.numeric.kernels import Floats, Ints, in_parallel, sums_by
from alignment.numeric.network import Columns, Features, Network
from alignment.text.bitext import Vocabulary
from alignment.text.encoder import Encoder
from alignment.text.tokens import UNSPACED, normalise, stems, word_spans
from alignment.types import Dictionary

MIN_PROBABILITY = 0.004  # less likely pairs are dropped, to keep the table small
DICTIONARY_WEIGHT = 0.5  # the probability that is shared among a word's entries
_BATCH = 5000


@dataclass(frozen=True)
class WordPairTable:
    """A sparse table, sorted by source word and then target word."""

    words: Ints  # [pair, side]
    values: Floats  # [pair, side]: for that side's word, given the other

    @classmethod
    def summed(cls, *tables: "WordPairTable") -> "WordPairTable":
        words, where = distinct_pairs(np.concatenate([table.words for table in tables]))
        values = np.concatenate([table.values for table in tables])
        return cls(words, np.stack([sums_by(where, column, len(words)) for column in values.T], axis=1))


def distinct_pairs(pairs: Ints) -> tuple[Ints, Ints]:
    """The sorted distinct rows of [pair, side], and where each given row went."""
    keys, where = np.unique(pairs[:, 0].astype(np.int64) << 32 | pairs[:, 1], return_inverse=True)
    return np.stack([keys >> 32, keys & 0xFFFFFFFF], axis=1).astype(np.int32), where


def has_vectors(vocabulary: Vocabulary, encoder: Encoder | None) -> bool:
    """Word vectors are used only where the encoder knows both languages: elsewhere they do harm."""
    return encoder is not None and vocabulary.has_both_sides and all(map(encoder.knows, vocabulary.languages))


class Candidates:
    """Pairs of words that are near in meaning or in spelling.

    `guess` uses the encoder on any language. `thorough` encodes as many words in Latin letters as in other scripts.
    """

    def __init__(
        self, vocabulary: Vocabulary, encoder: Encoder | None, *, guess: bool = False, thorough: bool = False
    ) -> None:
        self.vocabulary = vocabulary
        self.vectors: Floats | None = None
        self.space: Space | None = None
        self.neighbours: Neighbours | None = None
        # Spelling is plain Python and encoding is not, so they run side by side.
        with ThreadPoolExecutor(1) as background:
            encoding = background.submit(
                self._find_meanings, encoder if guess or has_vectors(vocabulary, encoder) else None, thorough
            )
            self.spellings = Spellings.of(vocabulary.forms)
            found = [similar_pairs(vocabulary, self.spellings)]
            encoding.result()
        if self.neighbours:
            words, ranks = np.nonzero(self.neighbours.cosines)
            found.append(np.sort(np.stack([words, self.neighbours.words[words, ranks]], axis=1), axis=1))
        self.pairs = distinct_pairs(np.concatenate(found))[0]
        self.of_words = self._describe_words()

    def _find_meanings(self, encoder: Encoder | None, thorough: bool) -> None:
        if encoder and self.vocabulary.has_both_sides:
            self.vectors, self.space = embed(self.vocabulary, encoder, thorough)
            self.neighbours = find_neighbours(self.vectors, self.vocabulary.split)

    def _describe_words(self) -> dict[str, Floats]:
        forms = self.vocabulary.forms
        nearest = self.neighbours.cosines if self.neighbours else np.zeros((len(forms), 1))
        return {
            "log_count": np.log(self.vocabulary.counts),
            "log_rate": np.log(self.vocabulary.rates()),
            "letters": np.minimum([len(word) for word in self.spellings.letters], 10),
            "name": self.vocabulary.is_name.astype(float),
            "number": np.array([form.isdigit() for form in forms], dtype=float),
            "caseless": np.array([form.lower() == form.upper() for form in forms], dtype=float),
            "unspaced": np.array([bool(UNSPACED.match(form)) for form in forms], dtype=float),
            "nearest": nearest[:, 0],
            "hubness": nearest.mean(axis=1),
        }

    def describe(self, pairs: Ints) -> Features:
        """The features from which the word network scores these [pair, side] words."""
        cosines = np.zeros(len(pairs))
        if self.vectors is not None:
            cosines = np.einsum("pd,pd->p", self.vectors[pairs[:, 0]], self.vectors[pairs[:, 1]])
        likeness = self.spellings.compare(pairs)
        log_rates = self.of_words["log_rate"][pairs]
        shared = likeness | {
            "same": likeness["letters"] == 1,
            "rate_gap": np.abs(log_rates[:, 0] - log_rates[:, 1]),
            "cosine": cosines,
            "has_vectors": float(self.vectors is not None),
        }

        def side(words: Ints) -> Columns:
            columns = {name: column[words] for name, column in self.of_words.items()}
            rank = (self.neighbours.cosines[words] > cosines[:, None] + 1e-5).sum(axis=1) if self.neighbours else 0
            return columns | {"behind_nearest": columns["nearest"] - cosines, "log_rank": np.log1p(rank)}

        return Features.of(len(pairs), shared, side(pairs[:, 0]), side(pairs[:, 1]))

    def judge(self, network: Network) -> WordPairTable:
        """The probability that each word of a candidate pair appears as the translation of the other."""
        log_odds = np.empty((len(self.pairs), 2))

        def judge_batch(start: int) -> None:
            features = self.describe(self.pairs[start : start + _BATCH])
            log_odds[start : start + _BATCH] = np.stack(
                [network.score(features, mirrored=True), network.score(features)], 1
            )

        in_parallel(judge_batch, range(0, len(self.pairs), _BATCH))
        probabilities = 1 / (1 + np.exp(-log_odds.clip(-30, 30)))
        kept = probabilities.max(axis=1) > MIN_PROBABILITY
        return WordPairTable(self.pairs[kept], probabilities[kept])


def dictionary_prior(dictionary: Dictionary, vocabulary: Vocabulary) -> WordPairTable:
    """The entries whose words the book uses. A short phrase counts as its rarest word."""
    columns = [_look_up([entry[side] for entry in dictionary.entries], vocabulary, side) for side in (0, 1)]
    found = np.array(columns, dtype=np.int64).T
    words = distinct_pairs(found[(found >= 0).all(axis=1)])[0]
    senses = np.bincount(words.ravel(), minlength=len(vocabulary.stems))
    return WordPairTable(words, DICTIONARY_WEIGHT / (1.0 + senses[words[:, ::-1]]))


def _look_up(phrases: list[str], vocabulary: Vocabulary, side: int) -> list[int]:
    """The number of each phrase's rarest word, or -1 if it has over two words or one that the book lacks."""
    language, words = vocabulary.languages[side], vocabulary.side(side)
    numbers = dict(zip(vocabulary.stems[words], range(words.start, words.stop), strict=True))
    parts = {
        phrase: [normalise(phrase[start:stop], language) for start, stop in word_spans(phrase, language)]
        for phrase in set(phrases)
    }
    forms = sorted({form for phrase in parts.values() for form in phrase})
    number_of = {form: numbers.get(stem, -1) for form, stem in zip(forms, stems(forms, language), strict=True)}

    def rarest(phrase: str) -> int:
        found = [number_of[form] for form in parts[phrase]]
        return min(found, key=vocabulary.counts.__getitem__) if 0 < len(found) <= 2 and min(found) >= 0 else -1

    return [rarest(phrase) for phrase in phrases]
