"""The paper's eight families of features (section 4.1). Each measure is cut into ten indicator features."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
import regex
from scipy import sparse

from alignment.methods.crf_lbp.grids import DIAGONAL, DIRECTIONS, HORIZONTAL, VERTICAL, Grids
from alignment.methods.crf_lbp.propagation import Field
from alignment.methods.learning import indicators
from alignment.methods.moore.passes import Passes
from alignment.methods.translation import TranslationTable, token_spans
from alignment.numeric.kernels import Floats, Ints, ragged
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.types import Text

BINS = 10
NODE_MEASURES = (
    "length difference over source",
    "length difference over target",
    "identical tokens over source",
    "identical tokens over target",
    "relative index difference",
    "translation score of source",
    "translation score of target",
    "covered spans of source",
    "covered spans of target",
)
# Measures of the 2:1 or 1:2 link that two neighbouring cells form. They fire only where both cells have label 1.
EDGE_MEASURES = ("length difference over source", "length difference over target", "gain in translation score")
JOINED_MEASURES = tuple(f"{direction} {measure}" for direction in DIRECTIONS[:DIAGONAL] for measure in EDGE_MEASURES)
TRANSITIONS = tuple(f"{direction} labels 00, 01, 10, 11" for direction in DIRECTIONS)
LAYOUT = dict.fromkeys(NODE_MEASURES + JOINED_MEASURES, BINS) | dict.fromkeys(TRANSITIONS, 4)
NODE_FEATURES = BINS * len(NODE_MEASURES)
BINNED_FEATURES = NODE_FEATURES + BINS * len(JOINED_MEASURES)

MIN_ANCHOR_POSTERIOR = 0.99999
_MARK = regex.compile(r"\p{P}")


@dataclass(frozen=True)
class Scale:
    """How one kind of Model 1 is read. Scores are in nats per word, and 0 is as good as the words' frequencies."""

    scores: tuple[float, float]  # the range that the bins divide
    gains: tuple[float, float]
    min_covered: float  # a span with a higher score is covered


WITHOUT_VECTORS = Scale((-1.5, 1.0), (-0.5, 0.5), 0.0)
WITH_VECTORS = Scale((-0.6, 1.4), (-0.4, 0.6), 0.0)


@dataclass(frozen=True)
class Design:
    """The design matrices of some grids: which features fire at each cell and edge."""

    ends: Ints
    edge_starts: Ints
    directions: Ints
    nodes: sparse.csr_array  # [cell, feature], for label 1
    joined: sparse.csr_array  # [edge, feature], for labels 1 and 1

    def field(self, weights: Floats) -> Field:
        edges = weights[BINNED_FEATURES:].reshape(-1, 2, 2)[self.directions]
        edges[:, 1, 1] += self.joined @ weights[:BINNED_FEATURES]
        return Field(self.ends, self.edge_starts, self.nodes @ weights[:BINNED_FEATURES], edges)

    def counts(self, nodes: Floats, edges: Floats) -> Floats:
        """How often each feature fires, given [cell] chances of label 1 and [edge, label, label] chances."""
        transitions = [np.bincount(self.directions, column, len(DIRECTIONS)) for column in edges.reshape(-1, 4).T]
        return np.concatenate([nodes @ self.nodes + edges[:, 1, 1] @ self.joined, np.stack(transitions, 1).ravel()])


class GridFeatureExtractor:
    def __init__(self, passes: Passes, source: Text, target: Text) -> None:
        self.bitext: Bitext = passes.balanced()
        self.translations: TranslationTable = passes.translations()
        self.scale = WITH_VECTORS if passes.has_vectors else WITHOUT_VECTORS
        self.bags = _token_counts(passes, [*source.sentences, *target.sentences])
        # A span ends at punctuation or with its sentence.
        self.span_borders = np.union1d(np.flatnonzero(self.bitext.pauses) + 1, self.bitext.starts)

    def design(self, grids: Grids) -> Design:
        cells, blocks = grids.cells, grids.blocks[grids.block_of_cell]
        positions = (cells.stops - blocks.starts) / blocks.sizes
        scores = [self._translation_scores(cells, side) for side in (0, 1)]
        length_source, length_target = self._length_differences(cells)
        identical_source, identical_target = self._identical_tokens(cells)
        measures = {
            "length difference over source": length_source,
            "length difference over target": length_target,
            "identical tokens over source": identical_source,
            "identical tokens over target": identical_target,
            "relative index difference": np.abs(positions[:, 0] - positions[:, 1]),
            "translation score of source": _rescaled(self.scale.scores, scores[0]),
            "translation score of target": _rescaled(self.scale.scores, scores[1]),
            "covered spans of source": self._coverage(cells, 0),
            "covered spans of target": self._coverage(cells, 1),
        }
        joined = np.zeros((len(grids.ends), len(EDGE_MEASURES)), np.int64)
        for direction, single_side in ((VERTICAL, 1), (HORIZONTAL, 0)):
            edges = grids.directions == direction
            first, second = grids.ends[edges].T
            merged = Edges(cells.starts[first], cells.stops[second] - cells.starts[first])
            gains = self._translation_scores(merged, single_side) - scores[single_side][first]
            length_source, length_target = self._length_differences(merged)
            edge_measures = {
                "length difference over source": length_source,
                "length difference over target": length_target,
                "gain in translation score": _rescaled(self.scale.gains, gains),
            }
            binned = _binned([edge_measures[name] for name in EDGE_MEASURES])
            joined[edges] = NODE_FEATURES + direction * len(EDGE_MEASURES) * BINS + binned
        is_straight = sparse.diags_array((grids.directions != DIAGONAL).astype(float))
        return Design(
            grids.ends,
            grids.edge_starts(),
            grids.directions,
            indicators(_binned([measures[name] for name in NODE_MEASURES]), BINNED_FEATURES),
            (is_straight @ indicators(joined, BINNED_FEATURES)).tocsr(),
        )

    def _length_differences(self, links: Edges) -> list[Floats]:
        lengths = [np.diff(self.bitext.positions[token_spans(self.bitext, links, side)])[:, 0] for side in (0, 1)]
        return [np.abs(lengths[0] - lengths[1]) / length.clip(1e-9) for length in lengths]

    def _identical_tokens(self, cells: Edges) -> list[Floats]:
        source, target = self.bags[cells.starts[:, 0]], self.bags[cells.starts[:, 1] + self.bitext.split]
        shared = source.minimum(target).sum(axis=1)
        return [shared / side.sum(axis=1).clip(1) for side in (source, target)]

    def _translation_scores(self, links: Edges, side: int) -> Floats:
        """The mean Model 1 score of each link's words on `side`, given those on the other side."""
        return self._mean_scores(token_spans(self.bitext, links, 1 - side), token_spans(self.bitext, links, side))

    def _mean_scores(self, given: Ints, produced: Ints) -> Floats:
        totals = self.translations.log_likelihood_ratios(given, produced, null=False)
        scores: Floats = totals / np.diff(produced)[:, 0].clip(1)
        return scores

    def _coverage(self, cells: Edges, side: int) -> Floats:
        """For each cell, the share of the spans on `side` that the other side's sentence covers."""
        first, stop = np.searchsorted(self.span_borders, token_spans(self.bitext, cells, side)).T
        spans, cell = ragged(first, stop)
        produced = np.stack([self.span_borders[spans], self.span_borders[spans + 1]], axis=1)
        covered = self._mean_scores(token_spans(self.bitext, cells, 1 - side)[cell], produced) > self.scale.min_covered
        shares: Floats = np.bincount(cell, covered, len(cells)) / (stop - first).clip(1)
        return shares


def _token_counts(passes: Passes, sentences: list[str]) -> sparse.csr_array:
    """Counts with the shape [sentence, token]. Equal words and punctuation marks share a column across languages."""
    numbers: dict[str, int] = {}
    of_word = np.array([numbers.setdefault(form.lower(), len(numbers)) for form in passes.vocabulary.forms], np.int64)
    marks = [[numbers.setdefault(mark, len(numbers)) for mark in _MARK.findall(line)] for line in sentences]
    tokens = np.concatenate([of_word[passes.bitext.words], np.fromiter(chain.from_iterable(marks), np.int64)])
    rows = np.concatenate([passes.bitext.sentence_of_token(), np.repeat(np.arange(len(marks)), list(map(len, marks)))])
    return sparse.csr_array((np.ones(len(tokens)), (rows, tokens)), shape=(len(sentences), len(numbers) + 1))


def _rescaled(bounds: tuple[float, float], values: Floats) -> Floats:
    return (values - bounds[0]) / (bounds[1] - bounds[0])


def _binned(measures: list[Floats]) -> Ints:
    """The feature that fires for each [row, measure]. Values outside 0 to 1 fall into the first or last bin."""
    bins: Ints = (np.stack(measures, axis=1) * BINS).clip(0, BINS - 1).astype(np.int64)
    return bins + BINS * np.arange(len(measures))
