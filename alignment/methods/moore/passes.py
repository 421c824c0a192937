"""Moore's two passes: align by length, train Model 1 on the surest links, then align by length and words."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from alignment.lexical.prior import dictionary_prior
from alignment.methods.chains import NO_TRANSITIONS
from alignment.methods.moore.lengths import SHAPES, LengthModel
from alignment.methods.outside_lexicon import outside_lexicon
from alignment.methods.request import Request
from alignment.methods.translation import TranslationTable, adapt_translations, learn_translations, token_spans
from alignment.numeric.kernels import Bools, Floats, Ints, ragged
from alignment.search.band import Band
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges, Lattice
from alignment.text.bitext import Bitext, Vocabulary, read_bitext

MIN_LENGTH_POSTERIOR = 0.99  # for a link of the first pass to train Model 1
LIKELY_POSTERIOR = 0.5  # links with a higher posterior cannot conflict
MARGIN = 8  # sentences around the best path by length
BEAM_WIDTH = 40.0  # links more than this many nats behind the best path by length are dropped
LIKELY_BONUS = 1e3  # larger than any difference of scores


@dataclass(frozen=True)
class Passes:
    bitext: Bitext
    vocabulary: Vocabulary
    entries: Ints  # [pair, side] the dictionary's words
    outside: sparse.csr_array | None  # see `outside_lexicon`
    path: Edges  # the second pass's best path, with the fixed links
    posteriors: Floats  # [link of the path]
    is_fixed: Bools  # [link of the path]
    null_posteriors: Floats  # [sentence] the chance that it has no counterpart

    @property
    def has_vectors(self) -> bool:
        return self.outside is not None

    @property
    def signature(self) -> str:
        return f"vectors:{'yes' if self.has_vectors else 'no'}"

    def is_anchor(self, threshold: float) -> Bools:
        """For each link of the path, whether it is fixed, or is 1:1 with a posterior of at least `threshold`."""
        anchors: Bools = self.is_fixed | ((self.path.sizes == 1).all(axis=1) & (self.posteriors >= threshold))
        return anchors

    def examples(self) -> Edges:
        """The pairs to learn from."""
        return self.path[self.is_anchor(LIKELY_POSTERIOR) & self.path.is_pair]

    def balanced(self) -> Bitext:
        """The bitext with lengths scaled so that both sides of the pairs are equally long in total.

        Chinese, for example, needs far fewer characters than English.
        """
        spans = (token_spans(self.bitext, self.path[self.path.is_pair], side) for side in (0, 1))
        source, target = (np.diff(self.bitext.positions[side]).sum() + 1 for side in spans)
        return self.bitext.scaled(1.0, source / target)

    def translations(self) -> TranslationTable:
        return _model1(self.bitext, self.examples(), self.entries, self.outside)


def _model1(bitext: Bitext, examples: Edges, entries: Ints, outside: sparse.csr_array | None) -> TranslationTable:
    if outside is None:
        return learn_translations(bitext, examples, entries)
    return adapt_translations(bitext, examples, outside)


def run_passes(request: Request, share: float = 1.0) -> Passes:
    """Runs both passes. Progress is reported from 0 to `share`, so that a caller can add further steps."""
    request.progress("Comparing the lengths of sentences", 0.05 * share)
    bitext, vocabulary = read_bitext(request.source, request.target)
    entries = dictionary_prior(request.dictionary, vocabulary).words if request.dictionary else np.zeros((0, 2), int)
    outside = outside_lexicon(vocabulary, request.encoder, entries)
    edges, scores, is_fixed = _plausible_links(LengthModel.of(bitext), request.constraints)
    lattice = Lattice(edges)

    request.progress("Learning the translator's words", 0.5 * share)
    is_sure = (edges.sizes == 1).all(axis=1) & (lattice.marginals(scores, NO_TRANSITIONS).edges >= MIN_LENGTH_POSTERIOR)
    examples = edges[(is_sure | is_fixed) & edges.is_pair]
    if len(examples) or len(entries) or outside is not None:
        translations = _model1(bitext, examples, entries, outside)
        request.progress("Comparing the words of sentences", 0.75 * share)
        open_pairs = edges.is_pair & ~is_fixed
        spans = (token_spans(bitext, edges[open_pairs], side) for side in (0, 1))
        scores[open_pairs] += translations.log_likelihood_ratios(*spans, null=True)

    posteriors = lattice.marginals(scores, NO_TRANSITIONS).edges.clip(0, 1)
    # The bonus forces every likely pair into the path. Elsewhere the path is the most probable one.
    path = lattice.best_path(scores + LIKELY_BONUS * (edges.is_pair & (posteriors > LIKELY_POSTERIOR)), NO_TRANSITIONS)
    nulls = edges[~edges.is_pair]
    sentences = np.where(nulls.sizes[:, 0] > 0, nulls.starts[:, 0], nulls.starts[:, 1] + bitext.split)
    null_posteriors = np.bincount(sentences, posteriors[~edges.is_pair], sum(bitext.shape)).clip(0, 1)
    return Passes(bitext, vocabulary, entries, outside, edges[path], posteriors[path], is_fixed[path], null_posteriors)


def _plausible_links(model: LengthModel, constraints: Constraints) -> tuple[Edges, Floats, Bools]:
    """The candidate links in lattice order, their scores by length, and whether each is fixed."""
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
    order = order[Lattice(edges[order]).shortfalls(scores[order], NO_TRANSITIONS) <= BEAM_WIDTH]
    return edges[order], scores[order], order >= len(edges) - len(fixed)
