"""Training the word prior: does the target word turn up in the source word's links more often than by chance?"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from alignment.methods.crf.book import word_candidates
from alignment.numeric.kernels import Floats
from alignment.numeric.network import Features, Network
from alignment.text.bitext import read_bitext
from alignment.text.encoder import Encoder
from alignment.training.crf.fitting import Learner
from alignment.training.gold import Gold

UNITS = 12
STEPS = 2500
BATCH = 1024
ENOUGH_LINKS = 4  # a commoner word counts as this many, since the book's own lexicon soon takes over


@dataclass(frozen=True)
class WordExamples:
    features: Features
    outcomes: Floats  # [pair, given side, (weight, share of its links that have the other word, share by chance)]


def word_examples(gold: Gold, encoder: Encoder | None) -> WordExamples:
    bitext, vocabulary = read_bitext(gold.source, gold.target)
    candidates = word_candidates(vocabulary, encoder)
    link_of = np.full(len(bitext.traits), -1)
    for number, (source, target) in enumerate(gold.links):
        if source and target:
            link_of[list(source)] = link_of[np.add(target, bitext.split)] = number
    links = link_of[bitext.sentence_of_token()]
    entries = np.ones((links >= 0).sum()), (bitext.words[links >= 0], links[links >= 0])
    holds = sparse.csr_array(entries, shape=(len(vocabulary.stems), len(gold.links))).sign()
    counts, widths = holds.sum(axis=1), holds.sum(axis=0)
    # Long links hold any word more often, and any word is more often in long links.
    exposure = (holds @ widths) / np.maximum(counts, 1) / widths.sum()

    pairs = candidates.pairs[(counts[candidates.pairs] > 0).all(axis=1)]
    together = (holds[pairs[:, 0]] * holds[pairs[:, 1]]).sum(axis=1)
    outcomes = [
        np.stack(
            [
                np.minimum(counts[given], ENOUGH_LINKS),
                together / counts[given],
                -np.expm1(-exposure[given] * counts[other]),
            ],
            1,
        )
        for given, other in (pairs.T, pairs.T[::-1])
    ]
    features = candidates.describe(pairs)
    return WordExamples(features, np.stack(outcomes, axis=1))


def train_word_prior(examples: list[WordExamples]) -> Network:
    dice = np.random.default_rng(0)
    values = np.concatenate([example.features.values for example in examples])
    outcomes = np.concatenate([example.outcomes for example in examples])
    learner = Learner(examples[0].features.names, values[:: len(values) // 20_000 + 1], UNITS, 0.02, dice)
    learner.biases.values[0] = -4
    inputs = learner.standardised(values)
    for step in range(STEPS):
        batch, mirrored = dice.integers(len(inputs), size=BATCH), step % 2
        weights, seen, chance = outcomes[batch, mirrored].T
        odds, hidden = learner.forward(inputs[batch], bool(mirrored))
        translated = 1 / (1 + np.exp(-odds.astype(np.float64).clip(-25, 25)))
        expected = 1 - (1 - translated) * (1 - chance)
        errors = weights * (expected - seen) * translated / expected
        learner.step([learner.gradients(inputs[batch], hidden, errors, bool(mirrored))], 0.01)
    return learner.network()
