"""What was learnt about a book, packed so that one passage can be aligned again in a moment."""

import io
import json
import zipfile
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np

from alignment.lexical.lexicon import PRIOR_STRENGTH, Counts
from alignment.lexical.prior import WordPairs, distinct_pairs
from alignment.lexical.vectors import unit_rows
from alignment.methods.crf.book import Book
from alignment.methods.crf.drafting import Draft
from alignment.methods.crf.translation_stats import TranslationStats
from alignment.numeric.kernels import Floats, Ints
from alignment.text.bitext import Vocabulary

FORMAT = 1
# Taken from every learnt count, since the passage may be where it came from.
OWN_SHARE = 0.7
MIN_CHANCE = 0.01


@dataclass(frozen=True)
class BookCache:
    stems: tuple[list[str], list[str]]
    counts: Counts
    vectors: Ints | None  # [word that has one, dimension] in a byte each; they spare the web server the encoder
    vector_rows: Ints  # [word] its row there, or -1
    scales: Floats  # [side] from letters to scaled length
    spread: float
    habits: TranslationStats

    @classmethod
    def of(cls, book: Book, draft: Draft, habits: TranslationStats) -> "BookCache":
        prior, vocabulary = book.counts.pairs, book.vocabulary
        learnt = WordPairs.summed(draft.counts.pairs, WordPairs(prior.words, -prior.values))
        values = draft.counts.pairs.values - np.minimum(learnt.values, OWN_SHARE)
        totals = np.maximum(draft.counts.totals - 1, PRIOR_STRENGTH)
        kept = (values / totals[learnt.words[:, ::-1]]).max(axis=1) > MIN_CHANCE
        return cls(
            (vocabulary.stems[vocabulary.side(0)], vocabulary.stems[vocabulary.side(1)]),
            Counts(WordPairs(learnt.words[kept], values[kept]), totals, draft.counts.rates),
            *_in_bytes(book.word_vectors),
            draft.drafter.bitext.lengths() / book.letters.clip(1),
            draft.drafter.spread,
            habits,
        )

    @cached_property
    def _stem_numbers(self) -> list[dict[str, int]]:
        boundaries = (0, len(self.stems[0]))
        return [{stem: number for number, stem in enumerate(self.stems[side], boundaries[side])} for side in (0, 1)]

    def recall(self, vocabulary: Vocabulary) -> tuple[Counts, Floats | None]:
        """The counts and vectors of a passage's words, in its own numbering."""
        stored = np.full(len(vocabulary.stems), -1)
        for side, numbers in enumerate(self._stem_numbers):
            stored[vocabulary.side(side)] = [numbers.get(stem, -1) for stem in vocabulary.stems[vocabulary.side(side)]]
        local = np.full(len(self.counts.totals), -1)
        local[stored[stored >= 0]] = np.flatnonzero(stored >= 0)
        words = self.counts.pairs.words
        present = np.flatnonzero(local[words[:, 0]] >= 0)
        present = present[local[words[present, 1]] >= 0]
        pairs, places = distinct_pairs(local[words[present]])
        values = np.empty((len(pairs), 2))
        values[places] = self.counts.pairs.values[present]
        totals = np.append(self.counts.totals, PRIOR_STRENGTH)[stored]
        counts = Counts(WordPairs(pairs, values), totals, np.append(self.counts.rates, 1e-4)[stored])
        if self.vectors is None:
            return counts, None
        rows = np.append(self.vector_rows, -1)[stored]
        return counts, unit_rows(self.vectors[rows].astype(np.float32) * (rows >= 0)[:, None])

    def pack(self) -> bytes:
        facts = {"format": FORMAT, "stems": self.stems, "spread": self.spread, "habits": asdict(self.habits)}
        arrays = {
            "facts": np.frombuffer(json.dumps(facts).encode(), np.uint8),
            "words": self.counts.pairs.words,
            "values": self.counts.pairs.values.astype(np.float32),
            "totals": self.counts.totals.astype(np.float32),
            "rates": self.counts.rates.astype(np.float32),
            "scales": self.scales,
            "vector_rows": self.vector_rows,
        }
        if self.vectors is not None:
            arrays["vectors"] = self.vectors
        packed = io.BytesIO()
        np.savez(packed, allow_pickle=False, **arrays)
        return packed.getvalue()

    @classmethod
    def unpack(cls, packed: bytes) -> "BookCache | None":
        """None for what this version cannot read: it is only a cache."""
        try:
            arrays = dict(np.load(io.BytesIO(packed)))
            facts = json.loads(arrays["facts"].tobytes())
            if facts["format"] != FORMAT:
                return None
            totals, rates = (arrays[name].astype(np.float64) for name in ("totals", "rates"))
            counts = Counts(WordPairs(arrays["words"], arrays["values"].astype(np.float64)), totals, rates)
            vectors = arrays.get("vectors"), arrays["vector_rows"]
            return cls(
                tuple(facts["stems"]),
                counts,
                *vectors,
                arrays["scales"],
                facts["spread"],
                TranslationStats(**facts["habits"]),
            )
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None


def _in_bytes(vectors: Floats | None) -> tuple[Ints | None, Ints]:
    if vectors is None:
        return None, np.zeros(0, np.int32)
    peaks = np.abs(vectors).max(axis=1)
    known = peaks > 0
    rows = np.where(known, np.cumsum(known) - 1, -1).astype(np.int32)
    return (np.rint(vectors[known] * (127 / peaks[known, None])).astype(np.int8) if known.any() else None), rows
