"""A book's lexicon, vectors and statistics, stored so that one passage can be aligned again quickly."""

import io
import json
import zipfile
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np

from alignment.lexical.lexicon import PRIOR_STRENGTH, Counts
from alignment.lexical.prior import WordPairTable, distinct_pairs
from alignment.lexical.vectors import KnownVectors, Space, unit_rows
from alignment.methods.crf.book import Book
from alignment.methods.crf.drafting import Draft
from alignment.methods.crf.translation_stats import TranslationStats
from alignment.numeric.kernels import Floats, Ints
from alignment.text.bitext import Vocabulary

FORMAT = 1
# Subtracted from every learnt count, as a stand-in for leave-one-out: the count may come from the passage itself.
OWN_COUNT = 0.7
MIN_PROBABILITY = 0.01  # less likely word pairs are dropped, to keep the cache small
UNSEEN_RATE = 1e-4  # the relative frequency given to a word that the book did not have


@dataclass(frozen=True)
class BookCache:
    stems: tuple[list[str], list[str]]
    counts: Counts
    vectors: Ints | None  # [word that has one, dimension] as int8, so that the web server needs no encoder
    vector_rows: Ints  # [word] its row there, or -1
    scales: Floats  # [side] from letters to scaled length
    spread: float
    stats: TranslationStats
    space: Space | None  # of the vectors; release 0.1.0 did not store it

    @classmethod
    def of(cls, book: Book, draft: Draft, stats: TranslationStats) -> "BookCache":
        prior, vocabulary = book.counts.pairs, book.vocabulary
        learnt = WordPairTable.summed(draft.counts.pairs, WordPairTable(prior.words, -prior.values))
        values = draft.counts.pairs.values - np.minimum(learnt.values, OWN_COUNT)
        totals = np.maximum(draft.counts.totals - 1, PRIOR_STRENGTH)
        kept = (values / totals[learnt.words[:, ::-1]]).max(axis=1) > MIN_PROBABILITY
        return cls(
            (vocabulary.stems[vocabulary.side(0)], vocabulary.stems[vocabulary.side(1)]),
            Counts(WordPairTable(learnt.words[kept], values[kept]), totals, draft.counts.rates),
            *_quantise(book.word_vectors),
            draft.drafter.bitext.lengths() / book.letters.clip(1),
            draft.drafter.spread,
            stats,
            book.space,
        )

    def known_vectors(self) -> KnownVectors | None:
        if self.vectors is None or self.space is None:
            return None
        rows = self.vector_rows.tolist()
        by_stem = [{stem: rows[n] for stem, n in side.items() if rows[n] >= 0} for side in self._stem_numbers]
        return KnownVectors(self.space, by_stem, self.vectors)

    @cached_property
    def _stem_numbers(self) -> list[dict[str, int]]:
        firsts = (0, len(self.stems[0]))
        return [{stem: number for number, stem in enumerate(self.stems[side], firsts[side])} for side in (0, 1)]

    def for_passage(self, vocabulary: Vocabulary) -> tuple[Counts, Floats | None]:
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
        counts = Counts(WordPairTable(pairs, values), totals, np.append(self.counts.rates, UNSEEN_RATE)[stored])
        if self.vectors is None:
            return counts, None
        rows = np.append(self.vector_rows, -1)[stored]
        return counts, unit_rows(self.vectors[rows].astype(np.float32) * (rows >= 0)[:, None])

    def pack(self) -> bytes:
        """The bytes that the API calls `memory`. They are stored, so the keys here must not change within a FORMAT."""
        header = {"format": FORMAT, "stems": self.stems, "spread": self.spread, "habits": asdict(self.stats)}
        arrays = {
            "facts": np.frombuffer(json.dumps(header).encode(), np.uint8),
            "words": self.counts.pairs.words,
            "values": self.counts.pairs.values.astype(np.float32),
            "totals": self.counts.totals.astype(np.float32),
            "rates": self.counts.rates.astype(np.float32),
            "scales": self.scales,
            "vector_rows": self.vector_rows,
        }
        if self.vectors is not None:
            arrays["vectors"] = self.vectors
        if self.space is not None:
            arrays |= {"centres": self.space.centres, "projection": self.space.projection.astype(np.float16)}
        packed = io.BytesIO()
        np.savez(packed, allow_pickle=False, **arrays)
        return packed.getvalue()

    @classmethod
    def unpack(cls, packed: bytes) -> "BookCache | None":
        """Reads what `pack` wrote. Gives None if this version cannot: the caller then works without the cache."""
        try:
            arrays = dict(np.load(io.BytesIO(packed)))
            header = json.loads(arrays["facts"].tobytes())
            if header["format"] != FORMAT:
                return None
            totals, rates = (arrays[name].astype(np.float64) for name in ("totals", "rates"))
            counts = Counts(WordPairTable(arrays["words"], arrays["values"].astype(np.float64)), totals, rates)
            vectors = arrays.get("vectors"), arrays["vector_rows"]
            return cls(
                tuple(header["stems"]),
                counts,
                *vectors,
                arrays["scales"],
                header["spread"],
                TranslationStats(**header["habits"]),
                Space(arrays["centres"], arrays["projection"].astype(np.float32)) if "centres" in arrays else None,
            )
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None


def _quantise(vectors: Floats | None) -> tuple[Ints | None, Ints]:
    """The non-zero vectors as int8 [row, dimension], and each word's row or -1."""
    if vectors is None:
        return None, np.zeros(0, np.int32)
    peaks = np.abs(vectors).max(axis=1)
    known = peaks > 0
    rows = np.where(known, np.cumsum(known) - 1, -1).astype(np.int32)
    return (np.rint(vectors[known] * (127 / peaks[known, None])).astype(np.int8) if known.any() else None), rows
