"""Training the full CRF on the links that the real pipeline's draft finds plausible."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from alignment.methods.crf.draft import NULL_ORDER, TRANSITION_NAMES, ScoredLattice, null_sentences
from alignment.methods.crf.features import FeatureExtractor
from alignment.numeric.kernels import Floats, in_parallel
from alignment.numeric.network import Features, Network
from alignment.training.crf.fitting import Adam, Learner, averaged
from alignment.training.crf.objective import Supervised, is_gold
from alignment.training.gold import Gold

PIECE = 150  # links; one step of training
EPOCHS = 8
MEMBERS = 4  # networks trained from different seeds, and averaged
PAIR_UNITS = 16
NULL_UNITS = 6
RATE = 0.003
DECAY = 0.35
DROPOUT = 0.1


@dataclass(frozen=True)
class Piece:
    supervised: Supervised
    pairs: Features  # of its pair edges
    nulls: Features  # of its null edges


def pieces_of(gold: Gold, draft: ScoredLattice, extractor: FeatureExtractor) -> list[Piece]:
    edges, shape = draft.edges, extractor.bitext.shape
    golden = is_gold(edges, gold.links, shape)
    path = draft.lattice.best_path((golden * edges.sizes.sum(axis=1)).astype(np.float64), NULL_ORDER)
    sure = golden[path] & edges.is_pair[path]
    cuts = edges.starts[path[1:][sure[1:] & sure[:-1]]][PIECE // 2 :: PIECE]
    nulls, pieces = extractor.null_links(), []
    for start, stop in pairwise([(0, 0), *cuts, shape]):
        inside = np.flatnonzero(((edges.starts >= start) & (edges.stops <= stop)).all(axis=1))
        part = edges[inside]
        if part.is_pair.any():
            pairs = extractor.pairs(part[part.is_pair])
            lone = Features(nulls.names, nulls.values[null_sentences(part[~part.is_pair], shape[0])])
            pieces.append(Piece(Supervised.of(part, golden[inside]), pairs, lone))
    return pieces


class LinkLearner:
    def __init__(self, pieces: list[Piece], seed: int) -> None:
        self.dice = np.random.default_rng(seed)
        pairs = np.concatenate([piece.pairs.values[::10] for piece in pieces])
        nulls = np.concatenate([piece.nulls.values[::10] for piece in pieces])
        self.pairs = Learner(pieces[0].pairs.names, pairs, PAIR_UNITS, DECAY, self.dice)
        self.nulls = Learner(pieces[0].nulls.names, nulls, NULL_UNITS, DECAY, self.dice)
        self.transitions = Adam(np.full(len(TRANSITION_NAMES), -2.0))

    def loss(self, supervised: Supervised, pairs: Floats, nulls: Floats) -> tuple[float, list[list[Floats]], Floats]:
        """With its gradients: for the pair network both ways, for the null network, and for the transitions."""
        is_pair, scores = supervised.edges.is_pair, np.empty(len(supervised.edges))
        ways = [self.pairs.forward(pairs, mirrored) for mirrored in (False, True)]
        scores[is_pair] = ways[0][0] + ways[1][0]
        scores[~is_pair], hidden = self.nulls.forward(nulls)
        loss, by_edge, by_transition = supervised.loss(scores, self.transitions.values)
        # Most edges have next to no posterior, and skipping them makes a step several times faster.
        errors = by_edge[is_pair]
        felt = np.flatnonzero(np.abs(errors) > 1e-5)
        gradients = [
            self.pairs.gradients(pairs[felt], way[1][felt], errors[felt], bool(n)) for n, way in enumerate(ways)
        ]
        return loss, [*gradients, self.nulls.gradients(nulls, hidden, by_edge[~is_pair])], by_transition

    def _dropped(self, inputs: Floats) -> Floats:
        """Some features are hidden from each step, so that the network leans on none of them."""
        scales = np.where(self.dice.random(len(inputs.T)) >= DROPOUT, 1 / (1 - DROPOUT), 0)
        return inputs * scales.astype(np.float32)

    def fit(self, examples: list[tuple[Supervised, Floats, Floats]]) -> "LinkLearner":
        for _ in range(EPOCHS):
            for index in self.dice.permutation(len(examples)):
                supervised, pairs, nulls = examples[index]
                _, gradients, by_transition = self.loss(supervised, self._dropped(pairs), self._dropped(nulls))
                self.pairs.step(gradients[:2], RATE)
                self.nulls.step(gradients[2:], RATE)
                self.transitions.step(by_transition, 2 * RATE)
        return self


def train_links(pieces: list[Piece]) -> tuple[Network, Network, dict[str, float]]:
    """The pair network, the null network and the transition weights."""
    learners = [LinkLearner(pieces, seed) for seed in range(MEMBERS)]
    first = learners[0]
    examples = [
        (piece.supervised, first.pairs.standardised(piece.pairs.values), first.nulls.standardised(piece.nulls.values))
        for piece in pieces
    ]
    in_parallel(lambda learner: learner.fit(examples), learners)
    transitions = np.mean([learner.transitions.mean for learner in learners], axis=0)
    return (
        averaged([learner.pairs.network() for learner in learners]),
        averaged([learner.nulls.network() for learner in learners]),
        dict(zip(TRANSITION_NAMES, transitions.tolist(), strict=True)),
    )
