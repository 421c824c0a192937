"""Log-linear models over indicator features, fitted by L-BFGS."""

from collections.abc import Callable

import numpy as np
from scipy import optimize, sparse
from scipy.special import expit

from alignment.numeric.kernels import Bools, Floats, Ints

MAX_STEPS = 200


def indicators(features: Ints, count: int) -> sparse.csr_array:
    """A 0/1 design matrix [row, feature]. `features` [row, family] names the feature that fires in each family."""
    rows = np.arange(len(features) + 1) * features.shape[1]
    return sparse.csr_array((np.ones(features.size), features.ravel(), rows), shape=(len(features), count))


def minimise(loss: Callable[[Floats], tuple[float, Floats]], start: Floats, precision: float) -> Floats:
    """The weights that minimise `loss` plus a Gaussian prior. `loss` returns its value and gradient."""

    def penalised(weights: Floats) -> tuple[float, Floats]:
        value, gradient = loss(weights)
        return value + precision * float(weights @ weights) / 2, gradient + precision * weights

    found = optimize.minimize(penalised, start, jac=True, method="L-BFGS-B", tol=1e-6, options={"maxiter": MAX_STEPS})
    return found.x


def fit_logistic(design: sparse.csr_array, labels: Bools, precision: float) -> Floats:
    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = design @ weights
        return float(np.logaddexp(0, scores).sum() - scores[labels].sum()), (expit(scores) - labels) @ design

    return minimise(loss, np.zeros(design.shape[1]), precision)
