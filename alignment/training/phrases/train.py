"""Training the phrase aligner's three networks, by logistic loss."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np
from scipy.special import expit

from alignment.numeric.kernels import one_blas_thread
from alignment.numeric.network import Network
from alignment.phrases.weights import PhraseWeights
from alignment.training.fitting import Learner, averaged
from alignment.training.phrases.examples import Examples, examples_from
from alignment.training.words.gold import GoldText
from alignment.types import AlignmentError

UNITS, NETWORKS = 6, 3
STEPS, BATCH, RATE, DECAY = 1200, 512, 0.01, 0.3


def train_phrases(texts: Sequence[GoldText]) -> PhraseWeights:
    return fit(list(examples_from(texts)))


def fit(examples: Sequence[Examples]) -> PhraseWeights:
    with one_blas_thread():
        return PhraseWeights(*(_fit_network(field.name, examples) for field in fields(PhraseWeights)))


def _fit_network(name: str, examples: Sequence[Examples]) -> Network:
    examples = [each for each in examples if each.network == name]
    if not any(each.labels.any() for each in examples):
        raise AlignmentError("Training phrases needs gold word links, and gold sentence links of a book's length.")
    values, labels = (
        np.concatenate(part) for part in zip(*((e.features.values, e.labels) for e in examples), strict=True)
    )
    # An orphan's features are named for its own side, so only the other two networks are scored both ways.
    ways = (False,) if name == "orphan" else (False, True)
    networks = []
    for seed in range(NETWORKS):
        rng = np.random.default_rng(seed)
        learner = Learner(examples[0].features.names, values, UNITS, DECAY, rng)
        inputs = learner.standardised(values)
        for _ in range(STEPS):
            batch = rng.integers(len(inputs), size=BATCH)
            scores, hidden = zip(*(learner.forward(inputs[batch], way) for way in ways), strict=True)
            errors = expit(sum(scores)) - labels[batch]
            learner.step(
                [learner.gradients(inputs[batch], h, errors, way) for h, way in zip(hidden, ways, strict=True)], RATE
            )
        networks.append(learner.network())
    return averaged(networks)
