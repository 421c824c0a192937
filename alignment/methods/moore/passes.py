"""A pass by length, Model 1 from its sure links, and a pass by both, which gives each link its posterior."""

from dataclasses import dataclass

import numpy as np

from alignment.lexical.prior import dictionary_prior
from alignment.methods.chains import NO_TRANSITIONS
from alignment.methods.moore.lengths import SHAPES, LengthModel
from alignment.methods.request import Request
from alignment.methods.translation import Translations, learn_translations, token_spans
from alignment.numeric.kernels import Bools, Floats, Ints, ragged
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges, Lattice
from alignment.text.bitext import Bitext, Vocabulary, read_bitext

SURE_BY_LENGTH = 0.99
LIKELY = 0.5  # links with a higher posterior cannot conflict
MARGIN = 8  # sentences around the best path by length
NEGLIGIBLE = 40.0  # nats behind the best path by length
BACKGROUND = 0.1


@dataclass(frozen=True)
class Passes:
    bitext: Bitext
    vocabulary: Vocabulary
    entries: Ints  # [pair, side] the dictionary's words
    path: Edges  # the second pass's best, with the fixed links
    posteriors: Floats  # [link of the path]
    is_fixed: Bools  # [link of the path]
    alone: Floats  # [sentence] the chance that it has no counterpart

    def is_anchor(self, threshold: float) -> Bools:
        """[link of the path]: fixed, or 1:1 and this sure."""
        anchors: Bools = self.is_fixed | ((self.path.sizes == 1).all(axis=1) & (self.posteriors >= threshold))
        return anchors

    def examples(self) -> Edges:
        """The pairs to learn from."""
        return self.path[self.is_anchor(LIKELY) & self.path.is_pair]

    def balanced(self) -> Bitext:
        """Scaled so that the paired sentences are equally long: Chinese needs far fewer characters than English."""
        spans = (token_spans(self.bitext, self.path[self.path.is_pair], side) for side in (0, 1))
        source, target = (np.diff(self.bitext.positions[side]).sum() + 1 for side in spans)
        return self.bitext.scaled(1.0, source / target)

    def translations(self) -> Translations:
        return learn_translations(self.bitext, self.examples(), self.entries)


def run_passes(request: Request, share: float = 1.0) -> Passes:
    """`share` is the part of the whole job that this is."""
    request.progress("Comparing the lengths of sentences", 0.05 * share)
    bitext, vocabulary = read_bitext(request.source, request.target)
    entries = dictionary_prior(request.dictionary, vocabulary).words if request.dictionary else np.zeros((0, 2), int)
    edges, scores, is_fixed = _plausible_links(LengthModel.of(bitext), request.constraints)
    lattice = Lattice(edges)

    request.progress("Learning the translator's words", 0.5 * share)
    is_sure = (edges.sizes == 1).all(axis=1) & (lattice.marginals(scores, NO_TRANSITIONS).edges >= SURE_BY_LENGTH)
    examples = edges[(is_sure | is_fixed) & edges.is_pair]
    if len(examples) or len(entries):
        translations = learn_translations(bitext, examples, entries)
        request.progress("Comparing the words of sentences", 0.75 * share)
        open_pairs = edges.is_pair & ~is_fixed
        spans = (token_spans(bitext, edges[open_pairs], side) for side in (0, 1))
        scores[open_pairs] += translations.explain(*spans, null=True, background=BACKGROUND)

    posteriors = lattice.marginals(scores, NO_TRANSITIONS).edges.clip(0, 1)
    # A path that has every link that is likely, and is otherwise the most probable.
    path = lattice.best_path(scores + 1e3 * (edges.is_pair & (posteriors > LIKELY)), NO_TRANSITIONS)
    nulls = edges[~edges.is_pair]
    sentences = np.where(nulls.sizes[:, 0] > 0, nulls.starts[:, 0], nulls.starts[:, 1] + bitext.split)
    alone = np.bincount(sentences, posteriors[~edges.is_pair], sum(bitext.shape)).clip(0, 1)
    return Passes(bitext, vocabulary, entries, edges[path], posteriors[path], is_fixed[path], alone)


def _plausible_links(model: LengthModel, constraints: Constraints) -> tuple[Edges, Floats, Bools]:
    """In a lattice's order, with their scores by length and whether they are fixed."""
    gaps, fixed = constraints.gaps(), constraints.fixed
    edges = fixed[:0]
    if len(open_gaps := gaps[gaps.sizes.sum(axis=1) > 0]):
        path = Edges.joined([model.best_path(*gap) for gap in zip(open_gaps.starts, open_gaps.sizes, strict=True)])
        band = Band.around(path, constraints.shape, MARGIN)
        columns, rows = ragged(band.low, np.maximum(band.high, band.low))
        points = np.stack([rows, columns], axis=1).astype(np.int32)
        shaped = (Edges(points, np.broadcast_to(shape, points.shape)) for shape in SHAPES)
        edges = Edges.joined([some[band.holds(some.stops) & constraints.is_free(some)] for some in shaped])
    scores = np.concatenate([model.scores(edges), np.zeros(len(fixed))])
    edges = Edges.joined([edges, fixed])
    order = edges.order()
    order = order[Lattice(edges[order]).shortfalls(scores[order], NO_TRANSITIONS) <= NEGLIGIBLE]
    return edges[order], scores[order], order >= len(edges) - len(fixed)
