"""Training the word CRF on gold links, and cross-validation by text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from alignment.numeric.kernels import Floats, one_blas_thread
from alignment.numeric.network import Features
from alignment.text.encoder import load_encoder
from alignment.training.fitting import fit_classifier
from alignment.training.words.examples import ALONE, LabelledText, labelled_texts
from alignment.training.words.gold import GoldText
from alignment.training.words.likelihood import fit
from alignment.types import AlignmentError
from alignment.words.chain import marginals
from alignment.words.crf import Crf, WordWeights, log_odds, shipped_weights
from alignment.words.rescoring import candidates_of

RESCORER_UNITS, RESCORER_STEPS = 10, 2000
MIN_CALIBRATED = 0.1  # weaker cells are countless, and never become links


def train_words(texts: Sequence[GoldText]) -> WordWeights:
    """Weights from the texts that have word links. The others are the books that their vocabulary is learnt from."""
    with one_blas_thread():
        return _train(*_both_conditions(texts))


def held_out_weights(texts: Sequence[GoldText]) -> Iterator[tuple[GoldText, WordWeights]]:
    """Each text that has word links, with weights trained on the links of the others only."""
    conditions = _both_conditions(texts)
    for number, text in enumerate(texts):
        if text.has_word_links:
            with_vectors, without = ([each for each in labelled if each.text != number] for labelled in conditions)
            if not without or (conditions[0] and not with_vectors):
                raise AlignmentError(f"cross-validation needs another text with word links beside {text.name}")
            with one_blas_thread():
                weights = _train(with_vectors, without)
            yield text, weights


def _both_conditions(texts: Sequence[GoldText]) -> tuple[list[LabelledText], list[LabelledText]]:
    without_vectors = list(labelled_texts(texts, None))
    if not any(each.sure.any() for each in without_vectors):
        raise AlignmentError("none of the gold texts has sure word links")
    return list(labelled_texts(texts, load_encoder())), without_vectors


def _train(with_vectors: list[LabelledText], without_vectors: list[LabelledText]) -> WordWeights:
    # Gold in languages that the encoder lacks says nothing about vectors.
    return WordWeights(_fit(with_vectors) if with_vectors else shipped_weights().with_vectors, _fit(without_vectors))


def _fit(labelled: list[LabelledText]) -> Crf:
    # A few lines with no book give poor unsupervised features, and a CRF trained on them does worse on books.
    with_book = [each for each in labelled if each.condition != ALONE] or labelled
    crf = fit([example for each in with_book for example in each.examples])
    weights = np.array([w for group in (crf.cells, crf.nulls, crf.jumps, crf.switches) for w in group.values()])
    posteriors = [
        (marginals(each.examples[0].chain(weights)).cells, marginals(each.examples[1].chain(weights)).cells)
        for each in labelled
    ]
    found = [candidates_of(each.evidence, each.batch, both) for each, both in zip(labelled, posteriors, strict=True)]
    features = Features(found[0].features.names, np.concatenate([each.features.values for each in found]))
    sure, possible = (
        np.concatenate(
            [getattr(each, kind)[candidates.cells] for each, candidates in zip(labelled, found, strict=True)]
        )
        for kind in ("sure", "possible")
    )
    # The error rate gives a link that is only possible half the credit of a sure one.
    rescorer = fit_classifier(features, (sure + possible) / 2, units=RESCORER_UNITS, steps=RESCORER_STEPS)
    scores = expit(rescorer.score_both_ways(features))
    strong = scores > MIN_CALIBRATED
    return replace(crf, calibration=_calibration(log_odds(scores[strong]), possible[strong]), rescorer=rescorer)


def _calibration(odds: Floats, right: Floats) -> dict[str, float]:
    def loss(line: np.ndarray) -> tuple[float, np.ndarray]:
        scores, from_identity = line[0] * odds + line[1], line - (1, 0)
        residual = expit(scores) - right
        total = (np.logaddexp(0, scores) - right * scores).sum() + from_identity @ from_identity / 2
        return float(total), np.array([residual @ odds, residual.sum()]) + from_identity

    slope, offset = minimize(loss, np.array([1.0, 0.0]), jac=True, method="L-BFGS-B").x.round(4).tolist()
    return {"slope": slope, "offset": offset}
