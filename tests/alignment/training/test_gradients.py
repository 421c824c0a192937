from dataclasses import replace

import numpy as np
import pytest

from alignment.methods.crf.book import read_book
from alignment.methods.crf.drafting import draft_book
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.weights import shipped_weights
from alignment.methods.request import ignore_progress
from alignment.search.constraints import Constraints
from alignment.training.crf.draft_model import ALL_NAMES, draft_example, draft_loss
from alignment.training.crf.link_model import LinkLearner, batches_of
from tests.alignment.invented import as_gold, invent, only

STEP = 1e-5


@pytest.fixture(scope="module")
def bitext_and_book():
    links = invent(24)
    gold = as_gold([*links[:8], *only(0, links[8:10]), *only(1, links[10:11]), *links[11:]])
    return gold, read_book(gold.source, gold.target, None, None, shipped_weights().words)


def slope(loss, values, index):
    kept = values[index]
    values[index] = kept + STEP
    above = loss()
    values[index] = kept - STEP
    below = loss()
    values[index] = kept
    return (above - below) / (2 * STEP)


def test_the_drafts_gradient_equals_finite_differences(bitext_and_book):
    example = draft_example(*bitext_and_book)
    examples = [replace(example, features=example.features.astype(np.float64))]
    weights = np.random.default_rng(0).normal(0, 0.5, len(ALL_NAMES))
    slopes = [slope(lambda: draft_loss(weights, examples)[0], weights, n) for n in range(len(weights))]
    assert draft_loss(weights, examples)[1] == pytest.approx(slopes, abs=1e-4)


def test_the_full_models_gradient_equals_finite_differences(bitext_and_book):
    gold, book = bitext_and_book
    draft = draft_book(book, Constraints.checked(book.bitext.shape), shipped_weights().draft, ignore_progress)
    [batch] = batches_of(
        gold, draft.scored, FeatureExtractor(draft.drafter, draft.scored, None, book.vocabulary.is_name, None)
    )
    learner = LinkLearner([batch], seed=0)
    for parameter in (*learner.pairs.parameters, *learner.nulls.parameters):
        parameter.values = parameter.values.astype(np.float64)
    inputs = (
        batch.labelled,
        learner.pairs.standardised(batch.pairs.values),
        learner.nulls.standardised(batch.nulls.values),
    )

    _, (forward, mirrored, of_nulls), of_transitions = learner.loss(*inputs)

    parameters = *learner.pairs.parameters, *learner.nulls.parameters, learner.transitions
    gradients = *(one + other for one, other in zip(forward, mirrored, strict=True)), *of_nulls, of_transitions
    for parameter, gradient in zip(parameters, gradients, strict=True):
        largest = np.argsort(-np.abs(gradient), axis=None)[:6]
        slopes = [slope(lambda: learner.loss(*inputs)[0], parameter.values.reshape(-1), n) for n in largest]
        assert gradient.ravel()[largest] == pytest.approx(slopes, abs=2e-3)
        assert np.abs(slopes).max() > 0.01
