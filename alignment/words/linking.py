"""Tokenised sentence pairs in, word links out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from alignment.numeric.kernels import Floats, Ints
from alignment.text.encoder import LANGUAGES, load_encoder
from alignment.types import AlignmentError, Dictionary, Progress
from alignment.words.chain import NULL, Potentials, best_labels, marginals
from alignment.words.corpus import Batch, Corpus, Lines, build_corpus
from alignment.words.crf import Crf, WordWeights, shipped_weights
from alignment.words.evidence import Evidence, gather_evidence
from alignment.words.features import features_of
from alignment.words.similarity import measure_similarity
from alignment.words.symmetrise import Cell, refined

SYMMETRISATIONS = ("posterior", "intersection", "refined")
# Just under a half, because the error rate also gives credit for possible links.
POSTERIOR_THRESHOLD = 0.45
MIN_POSTERIOR = 0.005  # weaker cells are left out of `Posteriors`


class WordLink(NamedTuple):
    source: int
    target: int
    probability: float


class Posteriors(NamedTuple):
    """Every pair of tokens that either direction of the CRF may link. All are [cell]."""

    line: Ints
    source: Ints  # token of the line
    target: Ints
    forward: Floats  # the chance that the source token is labelled with the target token
    backward: Floats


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
    return link_words(
        source,
        target,
        languages,
        dictionary=dictionary,
        vectors=vectors,
        symmetrisation=symmetrisation,
        weights=weights,
        progress=progress,
    )[0]


def link_words(
    source: Lines,
    target: Lines,
    languages: tuple[str, str],
    *,
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    symmetrisation: str = "posterior",
    weights: WordWeights | None = None,
    progress: Progress | None = None,
) -> tuple[list[list[WordLink]], Posteriors]:
    """`align_words`, with the posteriors that the links were chosen from."""
    if len(source) != len(target):
        raise AlignmentError(f"the source has {len(source)} lines and the target has {len(target)}; they must be equal")
    if symmetrisation not in SYMMETRISATIONS:
        raise AlignmentError(f"unknown symmetrisation {symmetrisation!r}; choose from {', '.join(SYMMETRISATIONS)}")
    report = progress or (lambda stage, share: None)
    links: list[list[WordLink]] = [[] for _ in source]
    corpus = build_corpus(source, target, languages)
    if not corpus.windows:
        return links, Posteriors(*np.empty((3, 0), np.int32), *np.empty((2, 0), np.float32))
    weights = weights or shipped_weights()
    encoder = load_encoder() if vectors and LANGUAGES.issuperset(languages) else None
    crf = weights.with_vectors if encoder else weights.without_vectors
    # Batches already run on several threads. More threads in BLAS would only slow them.
    with threadpool_limits(1):
        similarity = measure_similarity(corpus, encoder, dictionary, lambda: report("Comparing words", 0.1))
        evidence = gather_evidence(corpus, similarity, lambda: report("Learning the vocabulary", 0.5))
        batches = list(
            corpus.map_batches(
                lambda batch: _decode(crf, evidence, batch, symmetrisation), lambda: report("Linking words", 0.75)
            )
        )
    for window, found in zip(corpus.windows, (found for batch, _ in batches for found in batch), strict=True):
        placed = (WordLink(window.source.start + i, window.target.start + j, p) for i, j, p in found)
        links[window.line] += (link for link in placed if link.source in window.core)
    return links, _posteriors(corpus, *map(np.concatenate, zip(*(cells for _, cells in batches), strict=True)))


def _posteriors(corpus: Corpus, cells: Ints, forward: Floats, backward: Floats) -> Posteriors:
    """From cells of the corpus to tokens of its lines."""
    cell_starts = corpus.pairs.cell_starts
    window = np.searchsorted(cell_starts, cells, side="right") - 1
    places = [
        (w.line, w.source.start, w.target.start, len(w.target), w.core.start, w.core.stop) for w in corpus.windows
    ]
    line, source_start, target_start, width, core_start, core_stop = np.array(places, np.int32)[window].T
    rows, columns = np.divmod(cells - cell_starts[window], width)
    source, target = source_start + rows, target_start + columns
    kept = (core_start <= source) & (source < core_stop)
    return Posteriors(line[kept], source[kept], target[kept], forward[kept], backward[kept])


def _decode(
    crf: Crf, evidence: Evidence, batch: Batch, symmetrisation: str
) -> tuple[list[list[tuple[int, int, float]]], tuple[Ints, Floats, Floats]]:
    """Each window's links, and the batch's cells that have some posterior, with that of each direction."""
    chains = [crf.chain(features) for features in features_of(evidence, batch)]
    forward, backward = (marginals(chain).cells for chain in chains)
    agreed: Floats = np.sqrt(forward * backward)
    grids = np.split(agreed, np.cumsum(batch.lengths.prod(axis=1))[:-1])
    grids = [grid.reshape(shape) for grid, shape in zip(grids, batch.lengths, strict=True)]
    chosen: list[list[Cell]]
    if symmetrisation == "posterior":
        chosen = [[(i, j) for i, j in np.argwhere(grid > POSTERIOR_THRESHOLD).tolist()] for grid in grids]
    else:
        combine = refined if symmetrisation == "refined" else set.intersection
        chosen = [sorted(combine(*paths)) for paths in zip(*map(_viterbi_links, chains), strict=True)]
    links = []
    for grid, cells in zip(grids, chosen, strict=True):
        probabilities = crf.probabilities(np.array([grid[i, j] for i, j in cells])).tolist()
        links.append([(i, j, probability) for (i, j), probability in zip(cells, probabilities, strict=True)])
    kept = np.flatnonzero(np.maximum(forward, backward) >= MIN_POSTERIOR)
    return links, (kept + batch.cells.start, forward[kept], backward[kept])


def _viterbi_links(chain: Potentials) -> Iterator[set[Cell]]:
    for labels in np.split(best_labels(chain), np.cumsum(chain.lengths[:, chain.side])[:-1]):
        cells = ((word, label) for word, label in enumerate(labels.tolist()) if label != NULL)
        yield {(label, word) if chain.side else (word, label) for word, label in cells}
