"""Score the draft's plausible links in full, and choose among them."""

import numpy as np

from alignment.methods.crf.draft import REQUIRED, ScoredLattice, null_sentences, transition_scores
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.weights import Weights
from alignment.numeric.kernels import Ints, in_parallel
from alignment.search.constraints import Constraints
from alignment.types import Link

# The final score is 0.8 * the full model + 0.15 * the draft, which is less accurate but steadier on unusual text.
# The shares add up to less than one because both models are overconfident on held-out text. Chosen by cross-validation.
FULL_SHARE, DRAFT_SHARE = 0.8, 0.15
_BATCH = 4000


def rescore(
    draft: ScoredLattice, extractor: FeatureExtractor, constraints: Constraints, weights: Weights
) -> ScoredLattice:
    """The draft's links with their final scores. Fixed links keep a score of zero."""
    edges, scores = draft.edges, np.zeros(len(draft.edges))
    bonuses = REQUIRED * constraints.joins_together(edges)

    def score_pairs(batch: Ints) -> None:
        features = extractor.pairs(edges[batch])
        scores[batch] = weights.pairs.score_both_ways(features)

    pairs, nulls = np.flatnonzero(edges.is_pair & ~draft.is_fixed), ~edges.is_pair & ~draft.is_fixed
    in_parallel(score_pairs, (pairs[start : start + _BATCH] for start in range(0, len(pairs), _BATCH)))
    scores[nulls] = weights.nulls.score(extractor.null_links())[null_sentences(edges[nulls], constraints.shape[0])]
    transitions = FULL_SHARE * transition_scores(weights.transitions) + DRAFT_SHARE * draft.transitions
    return ScoredLattice(
        edges, FULL_SHARE * scores + DRAFT_SHARE * (draft.scores - bonuses) + bonuses, draft.is_fixed, transitions
    )


def decode(scored: ScoredLattice, constraints: Constraints) -> list[Link]:
    """Minimum Bayes risk decoding: the alignment with the most expected sentences in right links."""
    edges = scored.edges
    confidences = np.where(scored.is_fixed, 1, scored.confidences(constraints.shape))
    gains = confidences * edges.sizes.sum(axis=1) + REQUIRED * constraints.joins_together(edges)
    # The model's own scores only break ties, such as where a null link stands.
    path = scored.lattice.best_path(gains + 1e-6 * scored.scores, 1e-6 * scored.transitions)
    return edges[path].links(confidences[path])
