"""Tokenised sentence pairs in, word links out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from alignment.numeric.kernels import Floats
from alignment.text.encoder import LANGUAGES, load_encoder
from alignment.types import AlignmentError, Dictionary, Progress
from alignment.words.chain import NULL, Potentials, best_labels, marginals
from alignment.words.corpus import Batch, Lines, build_corpus
from alignment.words.crf import Crf, WordWeights, shipped_weights
from alignment.words.evidence import Evidence, gather_evidence
from alignment.words.features import features_of
from alignment.words.similarity import measure_similarity
from alignment.words.symmetrise import Cell, refined

SYMMETRISATIONS = ("posterior", "intersection", "refined")
# Just under a half, because the error rate also gives credit for possible links.
POSTERIOR_THRESHOLD = 0.45


class WordLink(NamedTuple):
    source: int
    target: int
    probability: float


def align_words(
    source: Lines,
    target: Lines,
    languages: tuple[str, str] = ("und", "und"),
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    symmetrisation: str = "posterior",
    weights: WordWeights | None = None,
    progress: Progress | None = None,
) -> list[list[WordLink]]:
    """The links of each pair of lines, in order, learnt from all the lines."""
    if len(source) != len(target):
        raise AlignmentError(f"the source has {len(source)} lines and the target has {len(target)}; they must be equal")
    if symmetrisation not in SYMMETRISATIONS:
        raise AlignmentError(f"unknown symmetrisation {symmetrisation!r}; choose from {', '.join(SYMMETRISATIONS)}")
    report = progress or (lambda stage, share: None)
    links: list[list[WordLink]] = [[] for _ in source]
    corpus = build_corpus(source, target, languages)
    if not corpus.windows:
        return links
    weights = weights or shipped_weights()
    encoder = load_encoder() if vectors and LANGUAGES.issuperset(languages) else None
    crf = weights.with_vectors if encoder else weights.without_vectors
    # Batches already run on several threads. More threads in BLAS would only slow them.
    with threadpool_limits(1):
        similarity = measure_similarity(corpus, encoder, dictionary, lambda: report("Comparing words", 0.1))
        evidence = gather_evidence(corpus, similarity, lambda: report("Learning the vocabulary", 0.5))
        batches = corpus.map_batches(
            lambda batch: list(_decode(crf, evidence, batch, symmetrisation)), lambda: report("Linking words", 0.75)
        )
        for window, found in zip(corpus.windows, (found for batch in batches for found in batch), strict=True):
            placed = (WordLink(window.source.start + i, window.target.start + j, p) for i, j, p in found)
            links[window.line] += (link for link in placed if link.source in window.core)
    return links


def _decode(crf: Crf, evidence: Evidence, batch: Batch, symmetrisation: str) -> Iterator[list[tuple[int, int, float]]]:
    chains = [crf.chain(features) for features in features_of(evidence, batch)]
    agreed: Floats = np.sqrt(marginals(chains[0]).cells * marginals(chains[1]).cells)
    grids = np.split(agreed, np.cumsum(batch.lengths.prod(axis=1))[:-1])
    grids = [grid.reshape(shape) for grid, shape in zip(grids, batch.lengths, strict=True)]
    chosen: list[list[Cell]]
    if symmetrisation == "posterior":
        chosen = [[(i, j) for i, j in np.argwhere(grid > POSTERIOR_THRESHOLD).tolist()] for grid in grids]
    else:
        combine = refined if symmetrisation == "refined" else set.intersection
        chosen = [sorted(combine(*paths)) for paths in zip(*map(_viterbi_links, chains), strict=True)]
    for grid, cells in zip(grids, chosen, strict=True):
        probabilities = crf.probabilities(np.array([grid[i, j] for i, j in cells])).tolist()
        yield [(i, j, probability) for (i, j), probability in zip(cells, probabilities, strict=True)]


def _viterbi_links(chain: Potentials) -> Iterator[set[Cell]]:
    for labels in np.split(best_labels(chain), np.cumsum(chain.lengths[:, chain.side])[:-1]):
        cells = ((word, label) for word, label in enumerate(labels.tolist()) if label != NULL)
        yield {(label, word) if chain.side else (word, label) for word, label in cells}
