"""Training the word prior, which predicts from spelling and vectors whether two words translate each other.

There are no gold word links here. The signal is whether the two words share gold sentence links more often than chance
predicts.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from alignment.lexical.prior import Candidates
from alignment.numeric.kernels import Floats
from alignment.numeric.network import Features, Network
from alignment.text.bitext import read_bitext
from alignment.text.encoder import Encoder
from alignment.training.fitting import Learner
from alignment.training.gold import Gold

UNITS = 12
STEPS = 2500
BATCH_SIZE = 1024
MAX_WORD_WEIGHT = 4  # a word weighs its number of links, up to this: for common words the book's lexicon matters more
LEARNING_RATE = 0.01
WEIGHT_DECAY = 0.02
SAMPLE_ROWS = 20_000  # enough to estimate the features' means and deviations
INITIAL_LOG_ODDS = -4  # few candidate pairs are translations
MAX_LOG_ODDS = 25  # keeps probabilities away from exactly 0 and 1


@dataclass(frozen=True)
class WordExamples:
    features: Features
    outcomes: Floats  # [pair, given side, (weight, share of its links that have the other word, share by chance)]


def word_examples(gold: Gold, encoder: Encoder | None) -> WordExamples:
    bitext, vocabulary = read_bitext(gold.source, gold.target)
    candidates = Candidates(vocabulary, encoder)
    link_of = np.full(len(bitext.traits), -1)
    for number, (source, target) in enumerate(gold.links):
        if source and target:
            link_of[list(source)] = link_of[np.add(target, bitext.split)] = number
    links = link_of[bitext.sentence_of_token()]
    entries = np.ones((links >= 0).sum()), (bitext.words[links >= 0], links[links >= 0])
    word_in_link = sparse.csr_array(entries, shape=(len(vocabulary.stems), len(gold.links))).sign()
    counts, widths = word_in_link.sum(axis=1), word_in_link.sum(axis=0)
    # The share of all words that an average link of this word holds. Long links make chance meetings likelier.
    exposure = (word_in_link @ widths) / np.maximum(counts, 1) / widths.sum()

    pairs = candidates.pairs[(counts[candidates.pairs] > 0).all(axis=1)]
    together = (word_in_link[pairs[:, 0]] * word_in_link[pairs[:, 1]]).sum(axis=1)
    outcomes = [
        np.stack(
            [
                np.minimum(counts[given], MAX_WORD_WEIGHT),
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
    rng = np.random.default_rng(0)
    values = np.concatenate([example.features.values for example in examples])
    outcomes = np.concatenate([example.outcomes for example in examples])
    learner = Learner(examples[0].features.names, values[:: len(values) // SAMPLE_ROWS + 1], UNITS, WEIGHT_DECAY, rng)
    learner.biases.values[0] = INITIAL_LOG_ODDS
    inputs = learner.standardised(values)
    for step in range(STEPS):
        batch, mirrored = rng.integers(len(inputs), size=BATCH_SIZE), step % 2
        weights, seen, chance = outcomes[batch, mirrored].T
        odds, hidden = learner.forward(inputs[batch], bool(mirrored))
        translated = 1 / (1 + np.exp(-odds.astype(np.float64).clip(-MAX_LOG_ODDS, MAX_LOG_ODDS)))
        # Noisy-or: the other word is in the link as a translation, or else by chance.
        expected = 1 - (1 - translated) * (1 - chance)
        errors = weights * (expected - seen) * translated / expected
        learner.step([learner.gradients(inputs[batch], hidden, errors, bool(mirrored))], LEARNING_RATE)
    return learner.network()
