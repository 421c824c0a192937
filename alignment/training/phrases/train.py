"""Training the phrase aligner's three networks, by logistic loss."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from alignment.numeric.network import Features, Network
from alignment.phrases.weights import PhraseWeights
from alignment.training.fitting import fit_classifier
from alignment.training.phrases.examples import Examples, examples_from
from alignment.training.words.gold import GoldText
from alignment.types import AlignmentError

UNITS, STEPS = 6, 1200


def train_phrases(texts: Sequence[GoldText]) -> PhraseWeights:
    return fit(list(examples_from(texts)))


def fit(examples: Sequence[Examples]) -> PhraseWeights:
    return PhraseWeights(*(_fit_network(field.name, examples) for field in fields(PhraseWeights)))


def _fit_network(name: str, examples: Sequence[Examples]) -> Network:
    examples = [each for each in examples if each.network == name]
    if not any(each.labels.any() for each in examples):
        raise AlignmentError("Training phrases needs gold word links, and gold sentence links of a book's length.")
    features = Features(examples[0].features.names, np.concatenate([each.features.values for each in examples]))
    labels = np.concatenate([each.labels for each in examples]).astype(np.float32)
    # An orphan's features are named for its own side, so only the other two networks are scored both ways.
    return fit_classifier(features, labels, units=UNITS, steps=STEPS, both_ways=name != "orphan")
