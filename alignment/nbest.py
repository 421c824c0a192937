"""The n best alignments of one passage, and the posterior of each of its sentence pairs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from alignment.api import all_alone, finished
from alignment.lexical.vectors import sentence_vectors
from alignment.methods.crf.aligner import solve, weights_for
from alignment.methods.crf.book_cache import BookCache
from alignment.methods.crf.coarse import find_coarse_path
from alignment.methods.crf.decision import decode, rescore
from alignment.methods.crf.draft import Drafter, ScoredLattice
from alignment.methods.crf.drafting import search_along
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.weights import Weights
from alignment.methods.request import Request
from alignment.numeric.kernels import Floats, one_blas_thread
from alignment.search.constraints import Constraints
from alignment.text.bitext import read_bitext
from alignment.text.encoder import load_encoder
from alignment.types import Link, Text

# A reviewer wants to see the next-best alignments even where the best is far ahead.
SMALL_PASSAGE = 60  # sentences
PLAUSIBLE_IN_SMALL_PASSAGE = 20.0

# A reviewer asks about one passage after another of the same book.
_unpack_cache = lru_cache(maxsize=2)(BookCache.unpack)


@dataclass(frozen=True)
class Alternative:
    links: tuple[Link, ...]
    probability: float


@dataclass(frozen=True)
class Study:
    """What `study_passage` found. `best` is the alignment that the aligner would choose."""

    best: tuple[Link, ...]
    _constraints: Constraints
    _scored: ScoredLattice | None  # None where a side is empty
    _count: int

    @cached_property
    def alternatives(self) -> tuple[Alternative, ...]:
        """The most probable alignments, best first. Those that differ only in the order of null links count once."""
        scored = self._scored
        if scored is None:
            return (Alternative(self.best, 1.0),)
        confidences = scored.confidences(self._constraints.shape)
        found: dict[frozenset[tuple[range, range]], Alternative] = {}
        for score, path in islice(scored.lattice.best_paths(scored.scores, scored.transitions), 4 * self._count):
            edges = scored.edges[path]
            if len(found) == self._count or (
                self._constraints.together and not self._constraints.joins_together(edges).any()
            ):
                break
            links = finished(edges.links(confidences[path]), self._constraints)
            pairs = frozenset((link.source, link.target) for link in links if link.is_pair)
            found.setdefault(pairs, Alternative(links, min(math.exp(score - scored.marginals.log_partition), 1.0)))
        return tuple(found.values())

    def cells(self) -> Floats:
        """The probability that two sentences are in one link. Returns [source sentence, target sentence]."""
        cells = np.zeros(self._constraints.shape, dtype=np.float32)
        if self._scored:
            for link in self._scored.edges.links(self._scored.marginals.edges):
                cells[link.source.start : link.source.stop, link.target.start : link.target.stop] += link.confidence
        return cells.clip(0, 1)


def study_passage(
    source: Text,
    target: Text,
    *,
    memory: bytes = b"",
    fixed: Sequence[Link] = (),
    together: tuple[int, int] | None = None,
    count: int = 5,
    weights: Weights | None = None,
) -> Study:
    """Aligns one passage again, and keeps its alternatives.

    The texts hold only the passage. `memory` is the `Alignment.memory` of its book; without it the lexicon is learnt
    from the passage alone. `together` forces a source and a target sentence into one link.
    """
    constraints = Constraints.checked((len(source.sentences), len(target.sentences)), fixed, together)
    if not all(constraints.shape):
        return Study(finished(all_alone(constraints), constraints), constraints, None, count)
    request = Request(source, target, constraints, weights, load_encoder())
    with one_blas_thread():
        cache = _unpack_cache(bytes(memory))
        scored = _score_from_cache(request, cache) if cache else solve(request).scored
    return Study(finished(decode(scored, constraints), constraints), constraints, scored, count)


def _score_from_cache(request: Request, cache: BookCache) -> ScoredLattice:
    constraints, weights = request.constraints, weights_for(request)
    bitext, vocabulary = read_bitext(request.source, request.target)
    bitext, (counts, word_vectors) = bitext.scaled(*cache.scales), cache.for_passage(vocabulary)
    vectors = None if word_vectors is None else sentence_vectors(bitext, word_vectors, counts.rates)
    band, pairable = search_along(find_coarse_path(bitext, counts), constraints)
    drafter = Drafter(bitext, counts.lexicon(bitext), cache.spread, constraints, weights.draft, pairable)
    if sum(constraints.shape) <= SMALL_PASSAGE:
        drafter = replace(drafter, plausible=PLAUSIBLE_IN_SMALL_PASSAGE)
    draft = drafter.draft(band).with_gap_rates(np.array(cache.stats.cuts))
    return rescore(
        draft, FeatureExtractor(drafter, draft, vectors, vocabulary.is_name, cache.stats), constraints, weights
    )
