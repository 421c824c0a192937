"""Training the full CRF on the candidate links that the draft keeps, as it will see them when aligning."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from alignment.methods.crf.draft import NULL_ORDER, TRANSITION_NAMES, ScoredLattice, null_sentences
from alignment.methods.crf.features import FeatureExtractor
from alignment.numeric.kernels import Floats, in_parallel
from alignment.numeric.network import Features, Network
from alignment.training.crf.objective import LabelledLattice, is_gold
from alignment.training.fitting import Adam, Learner, averaged
from alignment.training.gold import Gold

BATCH_LINKS = 150  # gold links in one training step
EPOCHS = 8
ENSEMBLE_SIZE = 4  # networks trained from different seeds, and averaged
PAIR_UNITS = 16
NULL_UNITS = 6
LEARNING_RATE = 0.003
WEIGHT_DECAY = 0.35
DROPOUT = 0.1
TRANSITION_LEARNING_RATE = 2 * LEARNING_RATE
INITIAL_TRANSITION_WEIGHT = -2.0
SAMPLE_STRIDE = 10  # every tenth row is enough to estimate the features' means and deviations
MIN_ERROR = 1e-5  # edges with a smaller gradient are skipped


@dataclass(frozen=True)
class Batch:
    """The part of a bitext that one training step sees."""

    labelled: LabelledLattice
    pairs: Features  # of its pair edges
    nulls: Features  # of its null edges


def batches_of(gold: Gold, draft: ScoredLattice, extractor: FeatureExtractor) -> list[Batch]:
    """Cuts the draft's lattice into batches. Each cut lies between two consecutive gold pairs."""
    edges, shape = draft.edges, extractor.bitext.shape
    is_gold_edge = is_gold(edges, gold.links, shape)
    path = draft.lattice.best_path((is_gold_edge * edges.sizes.sum(axis=1)).astype(np.float64), NULL_ORDER)
    sure = is_gold_edge[path] & edges.is_pair[path]
    cuts = edges.starts[path[1:][sure[1:] & sure[:-1]]][BATCH_LINKS // 2 :: BATCH_LINKS]
    nulls, batches = extractor.null_links(), []
    for start, stop in pairwise([(0, 0), *cuts, shape]):
        inside = np.flatnonzero(((edges.starts >= start) & (edges.stops <= stop)).all(axis=1))
        part = edges[inside]
        if part.is_pair.any():
            pairs = extractor.pairs(part[part.is_pair])
            lone = Features(nulls.names, nulls.values[null_sentences(part[~part.is_pair], shape[0])])
            batches.append(Batch(LabelledLattice.of(part, is_gold_edge[inside]), pairs, lone))
    return batches


class LinkLearner:
    def __init__(self, batches: list[Batch], seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        pairs = np.concatenate([batch.pairs.values[::SAMPLE_STRIDE] for batch in batches])
        nulls = np.concatenate([batch.nulls.values[::SAMPLE_STRIDE] for batch in batches])
        self.pairs = Learner(batches[0].pairs.names, pairs, PAIR_UNITS, WEIGHT_DECAY, self.rng)
        self.nulls = Learner(batches[0].nulls.names, nulls, NULL_UNITS, WEIGHT_DECAY, self.rng)
        self.transitions = Adam(np.full(len(TRANSITION_NAMES), INITIAL_TRANSITION_WEIGHT))

    def loss(self, labelled: LabelledLattice, pairs: Floats, nulls: Floats) -> tuple[float, list[list[Floats]], Floats]:
        """The loss, the networks' gradients (pair, mirrored pair, null), and the transitions' gradient."""
        is_pair, scores = labelled.edges.is_pair, np.empty(len(labelled.edges))
        direct_scores, direct_hidden = self.pairs.forward(pairs)
        mirrored_scores, mirrored_hidden = self.pairs.forward(pairs, mirrored=True)
        scores[is_pair] = direct_scores + mirrored_scores
        scores[~is_pair], hidden = self.nulls.forward(nulls)
        loss, by_edge, by_transition = labelled.loss(scores, self.transitions.values)
        # Most edges have a posterior near zero, and skipping them makes a step several times faster.
        errors = by_edge[is_pair]
        active = np.flatnonzero(np.abs(errors) > MIN_ERROR)
        gradients = [
            self.pairs.gradients(pairs[active], direct_hidden[active], errors[active]),
            self.pairs.gradients(pairs[active], mirrored_hidden[active], errors[active], mirrored=True),
        ]
        return loss, [*gradients, self.nulls.gradients(nulls, hidden, by_edge[~is_pair])], by_transition

    def _dropout(self, inputs: Floats) -> Floats:
        """Dropout: each step hides some features, so that the network does not depend on any single one."""
        scales = np.where(self.rng.random(len(inputs.T)) >= DROPOUT, 1 / (1 - DROPOUT), 0)
        return inputs * scales.astype(np.float32)

    def fit(self, examples: list[tuple[LabelledLattice, Floats, Floats]]) -> "LinkLearner":
        for _ in range(EPOCHS):
            for index in self.rng.permutation(len(examples)):
                labelled, pairs, nulls = examples[index]
                _, (direct, mirrored, of_nulls), by_transition = self.loss(
                    labelled, self._dropout(pairs), self._dropout(nulls)
                )
                self.pairs.step([direct, mirrored], LEARNING_RATE)
                self.nulls.step([of_nulls], LEARNING_RATE)
                self.transitions.step(by_transition, TRANSITION_LEARNING_RATE)
        return self


def train_links(batches: list[Batch]) -> tuple[Network, Network, dict[str, float]]:
    """The pair network, the null network and the transition weights."""
    learners = [LinkLearner(batches, seed) for seed in range(ENSEMBLE_SIZE)]
    first = learners[0]
    examples = [
        (batch.labelled, first.pairs.standardised(batch.pairs.values), first.nulls.standardised(batch.nulls.values))
        for batch in batches
    ]
    in_parallel(lambda learner: learner.fit(examples), learners)
    transitions = np.mean([learner.transitions.mean for learner in learners], axis=0)
    return (
        averaged([learner.pairs.network() for learner in learners]),
        averaged([learner.nulls.network() for learner in learners]),
        dict(zip(TRANSITION_NAMES, transitions.tolist(), strict=True)),
    )
