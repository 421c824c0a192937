"""Fitting networks of one hidden layer by Adam."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from alignment.numeric.kernels import Floats, one_blas_thread
from alignment.numeric.network import Features, Network, mirror_order

# Adam's moving averages of the gradient and its square: beta 1 and beta 2, and one minus each.
_BETA1, _FIRST_MOMENT_RATE = 0.9, 0.1
_BETA2, _SECOND_MOMENT_RATE = 0.99, 0.01
_EPSILON = 1e-8
_AVERAGING = 5  # `Adam.mean` covers about the last fifth of the steps
_MIN_SCALE = 0.1  # so that standardising does not blow up a feature that is nearly constant

CLASSIFIER_NETWORKS, CLASSIFIER_BATCH, CLASSIFIER_RATE, CLASSIFIER_DECAY = 3, 512, 0.01, 0.3


class Adam:
    """Adam with decoupled weight decay (AdamW).

    `mean` is a moving average of the values, which generalises better than the last step's.
    """

    def __init__(self, values: Floats, decay: float = 0.0) -> None:
        self.values, self.decay, self.mean = values, decay, values.copy()
        self.first, self.second, self.steps = np.zeros_like(values), np.zeros_like(values), 0

    def step(self, gradient: Floats, rate: float) -> None:
        self.steps += 1
        self.first += _FIRST_MOMENT_RATE * (gradient - self.first)
        self.second += _SECOND_MOMENT_RATE * (gradient**2 - self.second)
        size = np.sqrt(self.second / (1 - _BETA2**self.steps)) + _EPSILON
        self.values -= rate * (self.first / (1 - _BETA1**self.steps) / size + self.decay * self.values)
        self.mean += (self.values - self.mean) * min(_AVERAGING / self.steps, 1)


class Learner:
    """A network in training. It works on standardised features; `network` gives one for raw features.

    Column 0 of the weights is a linear term, and the others are the hidden units. With `mirrored`, the source and
    target features change places.
    """

    def __init__(
        self, names: tuple[str, ...], sample: Floats, units: int, decay: float, rng: np.random.Generator
    ) -> None:
        self.names, self.mirror = names, mirror_order(names)
        both_ways = np.concatenate([sample, sample[:, self.mirror]])
        self.centre, self.scale = both_ways.mean(axis=0), np.maximum(both_ways.std(axis=0), _MIN_SCALE)
        weights = rng.normal(0, 0.5 / np.sqrt(len(names)), (len(names), 1 + units)).astype(np.float32)
        weights[:, 0] = 0
        self.weights = Adam(weights, decay)
        self.biases = Adam(np.zeros(1 + units, np.float32))
        self.outputs = Adam(rng.normal(0, 0.2, units).astype(np.float32), decay)

    def standardised(self, values: Floats) -> Floats:
        return np.ascontiguousarray((values - self.centre) / self.scale, dtype=np.float32)

    def forward(self, inputs: Floats, mirrored: bool = False) -> tuple[Floats, Floats]:
        """The scores, and the hidden units that `gradients` needs."""
        units = inputs @ (self.weights.values[self.mirror] if mirrored else self.weights.values) + self.biases.values
        hidden = np.maximum(units[:, 1:], 0)
        return units[:, 0] + hidden @ self.outputs.values, hidden

    def gradients(self, inputs: Floats, hidden: Floats, errors: Floats, mirrored: bool = False) -> list[Floats]:
        """The loss's gradients by weights, biases and outputs. `errors` is its gradient by each row's score."""
        errors = errors.astype(np.float32)
        by_unit = np.empty((len(inputs), 1 + hidden.shape[1]), np.float32)
        by_unit[:, 0] = errors
        by_unit[:, 1:] = (hidden > 0) * self.outputs.values * errors[:, None]
        by_weight = inputs.T @ by_unit
        return [by_weight[self.mirror] if mirrored else by_weight, by_unit.sum(axis=0), errors @ hidden]

    @property
    def parameters(self) -> tuple[Adam, Adam, Adam]:
        return self.weights, self.biases, self.outputs

    def step(self, gradients: Sequence[list[Floats]], rate: float) -> None:
        for parameter, parts in zip(self.parameters, zip(*gradients, strict=True), strict=True):
            parameter.step(np.sum(parts, axis=0), rate)

    def network(self) -> Network:
        weights = self.weights.mean / self.scale[:, None]
        return Network(self.names, weights, self.biases.mean - self.centre @ weights, self.outputs.mean)


def averaged(networks: Sequence[Network]) -> Network:
    """One wider network whose score is the mean of theirs."""

    def merged(arrays: list[Floats]) -> Floats:
        linear = np.mean([array[..., :1] for array in arrays], axis=0)
        return np.concatenate([linear, *(array[..., 1:] for array in arrays)], axis=-1)

    return Network(
        networks[0].names,
        merged([network.weights for network in networks]),
        merged([network.biases for network in networks]),
        np.concatenate([network.outputs for network in networks]) / len(networks),
    )


def fit_classifier(features: Features, labels: Floats, *, units: int, steps: int, both_ways: bool = True) -> Network:
    """The mean of a few networks whose `score_both_ways`, or else `score`, is the log odds of the label."""
    ways, networks = (False, True) if both_ways else (False,), []
    with one_blas_thread():
        for seed in range(CLASSIFIER_NETWORKS):
            rng = np.random.default_rng(seed)
            learner = Learner(features.names, features.values, units, CLASSIFIER_DECAY, rng)
            inputs = learner.standardised(features.values)
            for _ in range(steps):
                rows = rng.integers(len(inputs), size=CLASSIFIER_BATCH)
                batch = inputs[rows]
                scores, hidden = zip(*(learner.forward(batch, way) for way in ways), strict=True)
                errors = expit(sum(scores)) - labels[rows]
                gradients = [learner.gradients(batch, h, errors, way) for h, way in zip(hidden, ways, strict=True)]
                learner.step(gradients, CLASSIFIER_RATE)
            networks.append(learner.network())
    return averaged(networks)
