"""Two texts as arrays.

Sentences, tokens and words each have one numbering: the source's first, then the target's. So the same code
describes either side.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, count, pairwise
from typing import NamedTuple

import numpy as np
import regex

from alignment.numeric.kernels import Bools, Floats, Ints, prefix_sums, ragged
from alignment.text.punctuation import Trait, pause_in, traits_of
from alignment.text.tokens import UNSPACED, WORD, normalise, stems, word_spans
from alignment.text.verse import without_line_breaks
from alignment.types import Text

# Lengths are scaled to about this many units a word, so that one length model serves every script.
WORD_LENGTH = 5.0
_GAPS_AND_WORDS = regex.compile(f"({WORD.pattern})")
# Where there is no combining mark and no unspaced script, the standard library finds the same words faster.
_BEYOND_EUROPEAN = re.compile("[\u0300-\u036f\u0483-\u1fff\u20d0-\U0010ffff]")
_EUROPEAN_GAPS_AND_WORDS = re.compile(r"([^\W_]+)")


class Bitext(NamedTuple):
    split: int  # the number of source sentences
    starts: Ints  # [sentence + 1] first token
    words: Ints  # [token] stem
    pauses: Ints  # [token] the Pause after it
    positions: Floats  # [token + 1] scaled length before it
    boundaries: Floats  # [sentence + 1] scaled length before it
    traits: Floats  # [sentence, Trait]

    @property
    def shape(self) -> tuple[int, int]:
        return self.split, len(self.traits) - self.split

    def sentence_of_token(self) -> Ints:
        return np.repeat(np.arange(len(self.traits), dtype=np.int32), np.diff(self.starts))

    def lengths(self) -> Floats:
        """[side]"""
        return np.diff(self.boundaries[[0, self.split, -1]])

    def scaled(self, source: float, target: float) -> "Bitext":
        sizes = np.diff(self.positions)
        sizes[: self.starts[self.split]] *= source
        sizes[self.starts[self.split] :] *= target
        positions = prefix_sums(sizes)
        return self._replace(positions=positions, boundaries=positions[self.starts])

    def with_target_reversed(self) -> "Bitext":
        """With the target's sentences in reverse order, and its paragraphs still whole."""
        order = np.concatenate([np.arange(self.split), np.arange(len(self.traits) - 1, self.split - 1, -1)])
        tokens, _ = ragged(self.starts[order], self.starts[order + 1])
        starts = prefix_sums(np.diff(self.starts)[order]).astype(np.int32)
        positions, traits = prefix_sums(np.diff(self.positions)[tokens]), self.traits[order]
        traits[self.split :, Trait.PARAGRAPH] = np.roll(traits[self.split :, Trait.PARAGRAPH], 1)
        return Bitext(self.split, starts, self.words[tokens], self.pauses[tokens], positions, positions[starts], traits)


@dataclass(frozen=True)
class Vocabulary:
    languages: tuple[str, str]
    split: int  # the number of source words
    stems: list[str]
    forms: list[str]  # the commonest spelling of each stem
    counts: Ints
    is_name: Bools  # mostly capitalised

    @property
    def has_both_sides(self) -> bool:
        return 0 < self.split < len(self.stems)

    def side(self, side: int) -> slice:
        return slice(self.split, len(self.stems)) if side else slice(0, self.split)

    def rates(self) -> Floats:
        """Each word's share of its side's tokens. The padding keeps words of a tiny text from seeming common."""
        rates = self.counts.astype(np.float64)
        for side in (0, 1):
            rates[self.side(side)] /= rates[self.side(side)].sum() + 500
        return rates


@dataclass(frozen=True)
class _Side:
    sizes: Ints
    words: Ints
    pauses: Ints
    lengths: Floats
    traits: Floats
    stems: list[str]
    forms: list[str]
    is_name: Bools


def read_bitext(source: Text, target: Text) -> tuple[Bitext, Vocabulary]:
    first, second = _read_side(source), _read_side(target)
    starts = prefix_sums(np.concatenate([first.sizes, second.sizes])).astype(np.int32)
    words = np.concatenate([first.words, second.words + len(first.stems)]).astype(np.int32)
    positions = prefix_sums(np.concatenate([first.lengths, second.lengths]))
    bitext = Bitext(
        len(source.sentences),
        starts,
        words,
        np.concatenate([first.pauses, second.pauses]),
        positions,
        positions[starts],
        without_line_breaks(first.traits, second.traits),
    )
    vocabulary = Vocabulary(
        (source.language, target.language),
        len(first.stems),
        first.stems + second.stems,
        first.forms + second.forms,
        np.bincount(words, minlength=len(first.stems) + len(second.stems)),
        np.concatenate([first.is_name, second.is_name]),
    )
    return bitext, vocabulary


def _gaps_and_words(sentence: str, language: str) -> list[str]:
    """Gap, word, gap, ..., gap."""
    if not _BEYOND_EUROPEAN.search(sentence):
        return _EUROPEAN_GAPS_AND_WORDS.split(sentence)
    if not UNSPACED.search(sentence):
        return _GAPS_AND_WORDS.split(sentence)
    cuts = [0, *chain.from_iterable(word_spans(sentence, language)), len(sentence)]
    return [sentence[start:stop] for start, stop in pairwise(cuts)]


def _numbered(items: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct items in order of appearance, and each item's number among them."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    numbered = np.fromiter(map(numbers.__getitem__, items), np.int64)
    return list(numbers), numbered


def _read_side(text: Text) -> _Side:
    pieces = [_gaps_and_words(sentence, text.language) for sentence in text.sentences]
    tokens = chain.from_iterable(piece[1::2] for piece in pieces)
    gaps = chain.from_iterable(piece[2::2] for piece in pieces)
    sizes = np.array([len(piece) // 2 for piece in pieces], dtype=np.int64)

    spellings, spelt = _numbered(tokens)
    by_count = np.argsort(-np.bincount(spelt, minlength=len(spellings)), kind="stable")
    spellings, spelt = [spellings[number] for number in by_count.tolist()], np.argsort(by_count)[spelt]
    normal = [normalise(spelling, text.language) for spelling in spellings]
    numbers: dict[str, int] = {}
    word_of_spelling = np.array([numbers.setdefault(stem, len(numbers)) for stem in stems(normal, text.language)], int)
    words = word_of_spelling[spelt]

    # Only a capital in mid-sentence suggests a name.
    kinds, kind_of_gap = _numbered(gaps)
    pauses = np.array([pause_in(gap) for gap in kinds], np.int8)[kind_of_gap]
    mid_sentence = np.roll(pauses, 1) == 0
    mid_sentence[(np.cumsum(sizes) - sizes)[sizes > 0]] = False
    capital = np.array([spelling[0].isupper() for spelling in spellings], dtype=bool)[spelt]
    is_name = np.bincount(words, capital & mid_sentence, len(numbers)) > np.bincount(words, ~capital, len(numbers))

    commonest = np.unique(word_of_spelling, return_index=True)[1].tolist()
    lengths = np.array([len(form) + (0.3 if UNSPACED.match(form) else 1.0) for form in normal])[spelt]
    paragraphs = set(text.paragraph_starts)
    traits = [traits_of(sentence, number in paragraphs) for number, sentence in enumerate(text.sentences)]
    return _Side(
        sizes,
        words,
        pauses,
        lengths,
        np.array(traits, dtype=np.float32).reshape(-1, len(Trait)),
        list(numbers),
        [normal[index].capitalize() if name else normal[index] for index, name in zip(commonest, is_name, strict=True)],
        is_name,
    )
