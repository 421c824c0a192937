"""What is known of a pair of words before the book is read: meaning, spelling and the user's dictionary."""

from dataclasses import dataclass

import numpy as np
import regex
from anyascii import anyascii
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from alignment.lexical.vectors import KnownVectors, Space, unit_rows
from alignment.numeric.kernels import Bools, Floats, Ints
from alignment.text import japanese
from alignment.text.encoder import Encoder
from alignment.text.pieces import MAX_WORD_LENGTH
from alignment.text.tokens import UNSPACED, stems
from alignment.types import Dictionary
from alignment.words.corpus import Checkpoint, Corpus, CorpusSide, map_with_checkpoints, word_form, word_stems

ENCODING_BATCH = 500
SPELLING_BATCH = 50_000  # pairs; rapidfuzz copies all that it is given
AFFIX = 3
_LONG_VOWELS = regex.compile("(?<=o)u")
_SAME_SOUNDS = [
    (regex.compile(pattern), letters)
    for pattern, letters in [
        ("ph", "f"),
        ("th", "t"),
        ("c(?![ehi])|q", "k"),
        ("x", "ks"),
        ("[yj]", "i"),
        ("w", "v"),
        ("z", "s"),
        (r"([a-z])\1", r"\1"),
    ]
]
_VOWELS = regex.compile("[aeiouy]")


@dataclass(frozen=True, slots=True)
class Spellings:
    """Ids of parts of words, [word]. Two words of either language have the same id if they share that part."""

    consonants: Ints
    prefix: Ints
    suffix: Ints
    length: Floats


@dataclass(frozen=True, slots=True)
class Similarity:
    meaning: Floats | None  # [pair]: cosine of the word vectors
    spelling: Floats  # [pair]: 1 minus the relative edit distance, in Latin letters
    listed: Floats  # [pair]: 1 for a dictionary entry, or the same word on both sides
    spellings: tuple[Spellings, Spellings]


def measure_similarity(
    corpus: Corpus,
    encoder: Encoder | None,
    dictionary: Dictionary | None,
    checkpoint: Checkpoint = lambda: None,
    known: KnownVectors | None = None,
) -> Similarity:
    latin = [[_latin(form[:MAX_WORD_LENGTH], side.language) for form in side.forms] for side in corpus.sides]
    numbers: dict[str, int] = {}
    source, target = (_spellings(words, numbers) for words in latin)
    pairs = corpus.pairs
    left, right = (np.array(words, object) for words in latin)
    spelling = np.empty(len(pairs.source), np.float32)
    for start in range(0, len(spelling), SPELLING_BATCH):
        batch = slice(start, start + SPELLING_BATCH)
        words = left[pairs.source[batch]], right[pairs.target[batch]]
        spelling[batch] = cpdist(*words, scorer=Indel.normalized_similarity, dtype=np.float32)
    # Short words are often spelt alike by chance; marks and numbers are not.
    is_distinctive = (source.length > AFFIX) | np.array([not word.isalpha() for word in latin[0]])
    listed = (spelling == 1) & is_distinctive[pairs.source]
    if dictionary and dictionary.entries:
        listed |= _in_dictionary(corpus, dictionary)
    meaning = _cosines(corpus, encoder, known, checkpoint) if encoder else None
    return Similarity(meaning, spelling, listed.astype(np.float32), (source, target))


def _latin(form: str, language: str) -> str:
    """Latin letters, with those that often stand for one sound folded together."""
    if language == "ja" and UNSPACED.match(form):
        form = japanese.reading(form)
    latin = anyascii(form).lower()
    if language == "ja":
        latin = _LONG_VOWELS.sub("", latin)
    for pattern, letters in _SAME_SOUNDS:
        latin = pattern.sub(letters, latin)
    return latin or form


def _spellings(words: list[str], numbers: dict[str, int]) -> Spellings:
    def number(parts: list[str]) -> Ints:
        return np.array([numbers.setdefault(part, len(numbers)) for part in parts], np.int32)

    return Spellings(
        consonants=number([_VOWELS.sub("", word) or word for word in words]),
        prefix=number([word[:AFFIX] for word in words]),
        suffix=number([word[-AFFIX:] for word in words]),
        length=np.array([len(word) for word in words], np.float32),
    )


def _in_dictionary(corpus: Corpus, dictionary: Dictionary) -> Bools:
    """Entries are matched by stem, since a dictionary lists a word in one form only."""
    entry_stems = []
    for side, words in zip(corpus.sides, zip(*dictionary.entries, strict=True), strict=True):
        number_of = dict(zip(word_stems(side.forms, side.language), side.stem_of.tolist(), strict=True))
        roots = word_stems([word_form(word, side.language) for word in words], side.language)
        entry_stems.append(np.array([number_of.get(root, -1) for root in roots], np.int64))
    source, target = corpus.sides
    width = len(target.forms)
    entries = [left * width + right for left, right in zip(*entry_stems, strict=True) if left >= 0 and right >= 0]
    keys = source.stem_of[corpus.pairs.source].astype(np.int64) * width + target.stem_of[corpus.pairs.target]
    return np.isin(keys, entries)


def _cosines(corpus: Corpus, encoder: Encoder, known: KnownVectors | None, checkpoint: Checkpoint) -> Floats:
    vectors = [
        of_stems[side.stem_of] * (1 - side.is_mark[:, None])
        for of_stems, side in zip(_stem_vectors(corpus, encoder, known, checkpoint), corpus.sides, strict=True)
    ]
    source, target = (side.text for side in corpus.sides)
    pairs = corpus.pairs
    cosines = np.empty(len(pairs.source), np.float32)
    for window in range(len(corpus.windows)):
        rows = vectors[0][source.words[source.starts[window] : source.starts[window + 1]]]
        columns = vectors[1][target.words[target.starts[window] : target.starts[window + 1]]]
        cosines[pairs.of_cell[pairs.cell_starts[window] : pairs.cell_starts[window + 1]]] = (rows @ columns.T).ravel()
    return cosines


def _stem_vectors(corpus: Corpus, encoder: Encoder, known: KnownVectors | None, checkpoint: Checkpoint) -> list[Floats]:
    """Each side's [stem, dimension]. A stem is encoded by its commonest form: the others would add nothing."""

    def encode(words: list[str]) -> Floats:
        batches = [words[start : start + ENCODING_BATCH] for start in range(0, len(words) or 1, ENCODING_BATCH)]
        return np.concatenate(list(map_with_checkpoints(encoder.encode, batches, checkpoint)))

    forms = [_commonest_forms(side) for side in corpus.sides]
    if known is None:
        encoded = list(map(encode, forms))
        space = Space.fit(*encoded)
        return [space.place(vectors, side) for side, vectors in enumerate(encoded)]
    found = []
    for side, words in enumerate(forms):
        rows = np.array([known.rows[side].get(stem, -1) for stem in stems(words, corpus.sides[side].language)])
        vectors, new = unit_rows(known.vectors[rows].astype(np.float32)), np.flatnonzero(rows < 0)
        vectors[new] = known.space.place(encode([words[number] for number in new]), side)
        found.append(vectors)
    return found


def _commonest_forms(side: CorpusSide) -> list[str]:
    by_count = np.argsort(-side.counts, kind="stable")
    return [side.forms[word] for word in by_count[np.unique(side.stem_of[by_count], return_index=True)[1]]]
