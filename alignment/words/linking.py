"""Tokenised sentence pairs in, word links out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from alignment.lexical.vectors import KnownVectors
from alignment.numeric.kernels import Bools, Floats, Ints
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
THRESHOLD = 0.45  # a link lowers the expected error rate if its score is over half of the F score
MIN_POSTERIOR, MIN_SCORE = 0.005, 0.03  # a cell that is under both is left out of `Posteriors`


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
    score: Floats  # the final one, which links are chosen by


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
    known: KnownVectors | None = None,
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
        return links, Posteriors(*np.empty((3, 0), np.int32), *np.empty((3, 0), np.float32))
    weights = weights or shipped_weights()
    encoder = load_encoder() if vectors and LANGUAGES.issuperset(languages) else None
    crf = weights.with_vectors if encoder else weights.without_vectors
    # Batches already run on several threads. More threads in BLAS would only slow them.
    with threadpool_limits(1):
        similarity = measure_similarity(corpus, encoder, dictionary, lambda: report("Comparing words", 0.1), known)
        evidence = gather_evidence(corpus, similarity, lambda: report("Learning the vocabulary", 0.5))
        batches = corpus.map_batches(
            lambda batch: _decode(crf, evidence, batch, symmetrisation), lambda: report("Linking words", 0.75)
        )
        cells, on_path, forward, backward, scores = map(np.concatenate, zip(*batches, strict=True))
    line, i, j, in_core = _places(corpus, cells)
    is_link = in_core & (scores > THRESHOLD if symmetrisation == "posterior" else on_path)
    columns = line[is_link], i[is_link], j[is_link], crf.probabilities(scores[is_link])
    for number, *link in zip(*(column.tolist() for column in columns), strict=True):
        links[number].append(WordLink(*link))
    return links, Posteriors._make(column[in_core] for column in (line, i, j, forward, backward, scores))


def _places(corpus: Corpus, cells: Ints) -> tuple[Ints, Ints, Ints, Bools]:
    """Each cell's line, source token and target token, and whether it is in its window's core."""
    cell_starts = corpus.pairs.cell_starts
    window = np.searchsorted(cell_starts, cells, side="right") - 1
    places = [
        (w.line, w.source.start, w.target.start, len(w.target), w.core.start, w.core.stop) for w in corpus.windows
    ]
    line, source_start, target_start, width, core_start, core_stop = np.array(places, np.int32)[window].T
    rows, columns = np.divmod((cells - cell_starts[window]).astype(np.int32), width)
    source = source_start + rows
    return line, source, target_start + columns, (core_start <= source) & (source < core_stop)


def _decode(
    crf: Crf, evidence: Evidence, batch: Batch, symmetrisation: str
) -> tuple[Ints, Bools, Floats, Floats, Floats]:
    """The cells that may be links: whether each is on the combined Viterbi paths, its two posteriors, and its score."""
    chains = [crf.chain(features) for features in features_of(evidence, batch)]
    forward, backward = (marginals(chain).cells for chain in chains)
    scores = crf.scores(evidence, batch, (forward, backward))
    on_path = np.zeros(len(scores), bool)
    if symmetrisation != "posterior":
        combine, first = refined if symmetrisation == "refined" else set.intersection, 0
        for (height, width), *paths in zip(batch.lengths.tolist(), *map(_viterbi_links, chains), strict=True):
            on_path[[first + i * width + j for i, j in combine(*paths)]] = True
            first += height * width
    kept = np.flatnonzero(on_path | (np.maximum(forward, backward) >= MIN_POSTERIOR) | (scores >= MIN_SCORE))
    return kept + batch.cells.start, on_path[kept], forward[kept], backward[kept], scores[kept]


def _viterbi_links(chain: Potentials) -> Iterator[set[Cell]]:
    for labels in np.split(best_labels(chain), np.cumsum(chain.lengths[:, chain.side])[:-1]):
        cells = ((word, label) for word, label in enumerate(labels.tolist()) if label != NULL)
        yield {(label, word) if chain.side else (word, label) for word, label in cells}
