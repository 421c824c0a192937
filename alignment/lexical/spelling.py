"""Cognates, names and numbers: words that are spelt alike once transliterated."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from anyascii import anyascii
from rapidfuzz.distance import Indel, Prefix
from rapidfuzz.process import cdist, cpdist

from alignment.numeric.kernels import Floats, Ints
from alignment.text.bitext import Vocabulary
from alignment.text.tokens import UNSPACED

# A word's skeleton merges consonants that transliterations confuse, and drops vowels, which some scripts omit.
_SOUNDS = str.maketrans("bfvwcgjqxdz", "ppppkkkkkts", "aeiouyh")
_NOT_LETTERS = re.compile(r"[^a-z0-9]")
_REPEATS = re.compile(r"([a-z])\1+")
_MAX_GROUP = 400  # words a side; keeps the comparison within a group from growing quadratically


@dataclass(frozen=True)
class Spellings:
    letters: list[str]
    skeletons: list[str]

    @classmethod
    def of(cls, forms: list[str]) -> "Spellings":
        letters = [_NOT_LETTERS.sub("", anyascii(form[:30]).lower()) for form in forms]
        return cls(letters, [_REPEATS.sub(r"\1", word.translate(_SOUNDS)) for word in letters])

    def compare(self, pairs: Ints) -> dict[str, Floats]:
        """Similarities of [pair, side] words."""
        sources, targets = pairs.T.tolist()

        def measure(words: list[str], scorer: Callable[..., float]) -> Floats:
            return cpdist([words[n] for n in sources], [words[n] for n in targets], scorer=scorer, dtype=np.float32)

        return {
            "letters": measure(self.letters, Indel.normalized_similarity),
            "skeleton": measure(self.skeletons, Indel.normalized_similarity),
            "prefix": np.minimum(measure(self.letters, Prefix.similarity), 8),
        }


def similar_pairs(vocabulary: Vocabulary, spellings: Spellings) -> Ints:
    """The pairs of words that are spelt alike enough to be candidates. Returns [pair, side]."""
    letters, skeletons = spellings.letters, spellings.skeletons
    # A word in a script without capitals may always be a name.
    may_be_name = [
        name or form.lower() == form.upper() for form, name in zip(vocabulary.forms, vocabulary.is_name, strict=True)
    ]
    name_skeletons = [skeleton if name else "" for skeleton, name in zip(skeletons, may_be_name, strict=True)]
    # To avoid comparing all pairs, words are grouped: by spelling, by their first three letters, by their first two
    # consonants, and as names. The looser the grouping, the more similar a pair must be.
    found = [
        *_alike_within_groups(vocabulary, letters, letters, 0.99),
        *_alike_within_groups(vocabulary, [word[:3] if word[3:] else "" for word in letters], letters, 0.66),
        *_alike_within_groups(vocabulary, [word[:2] if word[1:] else "" for word in skeletons], letters, 0.72),
        *_alike_within_groups(vocabulary, [word[:2] if word[2:] else "" for word in name_skeletons], skeletons, 0.85),
        _parts_of_names(vocabulary, letters),
    ]
    return np.concatenate(found)


def _alike_within_groups(
    vocabulary: Vocabulary, keys: list[str], words: list[str], min_similarity: float
) -> list[Ints]:
    """The source and target words with the same non-empty key and similar spelling, as [pair, side] arrays."""
    groups: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, key in enumerate(keys):
        if key and len(group := groups[key][number >= vocabulary.split]) < _MAX_GROUP:
            group.append(number)
    found = []
    for sources, targets in groups.values():
        if sources and targets:
            spelt = [words[number] for number in sources], [words[number] for number in targets]
            rows, columns = np.nonzero(cdist(*spelt, scorer=Indel.normalized_similarity, score_cutoff=min_similarity))
            found.append(np.array([np.array(sources)[rows], np.array(targets)[columns]]).T)
    return found


def _parts_of_names(vocabulary: Vocabulary, letters: list[str]) -> Ints:
    """Pairs a Chinese name, which is one word, with the words of its romanisation. Returns [pair, side]."""
    names = {
        (number >= vocabulary.split, letters[number]): number for number in np.flatnonzero(vocabulary.is_name).tolist()
    }
    pairs = []
    for number, form in enumerate(vocabulary.forms):
        if 1 < len(form) <= 4 and UNSPACED.match(form):
            for cut in range(1, len(form)):
                for part in (form[:cut], form[cut:]):
                    name = names.get((number < vocabulary.split, anyascii(part).lower()))
                    if name is not None:
                        pairs.append(sorted((number, name)))
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)
