"""Training the word CRF on gold links, and cross-validation by text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from alignment.text.encoder import load_encoder
from alignment.training.words.examples import Lesson, lessons_from
from alignment.training.words.gold import GoldText
from alignment.training.words.likelihood import fit
from alignment.types import AlignmentError
from alignment.words.chain import marginals
from alignment.words.crf import Crf, WordWeights, log_odds, shipped_weights

CALIBRATED_FROM = 0.1  # weaker cells are countless, and never become links


def train_words(texts: Sequence[GoldText]) -> WordWeights:
    """Weights from the texts that have word links. The others are the books that their vocabulary is learnt from."""
    return _train(*_lessons(texts))


def held_out_weights(texts: Sequence[GoldText]) -> Iterator[tuple[GoldText, WordWeights]]:
    """Each text that has word links, with weights trained on the links of the others only."""
    conditions = _lessons(texts)
    for number, text in enumerate(texts):
        if text.has_word_links:
            with_vectors, without = ([each for each in lessons if each.text != number] for lessons in conditions)
            if not without or (conditions[0] and not with_vectors):
                raise AlignmentError(f"cross-validation needs another text with word links beside {text.name}")
            yield text, _train(with_vectors, without)


def _lessons(texts: Sequence[GoldText]) -> tuple[list[Lesson], list[Lesson]]:
    without_vectors = list(lessons_from(texts, None))
    if not any(lesson.sure.any() for lesson in without_vectors):
        raise AlignmentError("none of the gold texts has sure word links")
    return list(lessons_from(texts, load_encoder())), without_vectors


def _train(with_vectors: list[Lesson], without_vectors: list[Lesson]) -> WordWeights:
    # Gold in languages that the encoder lacks says nothing about vectors.
    return WordWeights(_fit(with_vectors) if with_vectors else shipped_weights().with_vectors, _fit(without_vectors))


def _fit(lessons: list[Lesson]) -> Crf:
    crf = fit([example for lesson in lessons for example in lesson.examples])
    weights = np.array([w for group in (crf.cells, crf.nulls, crf.jumps, crf.switches) for w in group.values()])
    forward, backward = (
        np.concatenate([marginals(lesson.examples[side].chain(weights)).cells for lesson in lessons]) for side in (0, 1)
    )
    agreed = np.sqrt(forward * backward)
    strong = agreed > CALIBRATED_FROM
    odds, right = log_odds(agreed[strong]), np.concatenate([lesson.possible for lesson in lessons])[strong]

    def loss(line: np.ndarray) -> tuple[float, np.ndarray]:
        scores, pull = line[0] * odds + line[1], line - (1, 0)
        surplus = expit(scores) - right
        total = (np.logaddexp(0, scores) - right * scores).sum() + pull @ pull / 2
        return float(total), np.array([surplus @ odds, surplus.sum()]) + pull

    slope, offset = minimize(loss, np.array([1.0, 0.0]), jac=True, method="L-BFGS-B").x.round(4).tolist()
    return replace(crf, calibration={"slope": slope, "offset": offset})
