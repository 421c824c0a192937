from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from alignment.words.chain import (
    FROM_NULL,
    JUMPS,
    MAX_LENGTH,
    NULL,
    STAY_NULL,
    TO_NULL,
    ZERO_JUMP,
    Potentials,
    best_labels,
    marginals,
)

SHAPES = [(1, 1), (3, 4), (4, 2), (1, 3), (3, 1)]


def random_chain(seed, side, shapes=SHAPES):
    lengths = np.array(shapes)
    sizes = lengths.prod(axis=1).sum(), lengths[:, side].sum(), len(JUMPS), 3
    random = np.random.default_rng(seed)
    return Potentials(lengths, side, *(np.exp(random.normal(0, 1.5, size)) for size in sizes))


def labellings(chain, pair):
    """Every labelling of one sentence pair, with the factors that it uses."""
    first_cell, first_word = chain.lengths[:pair].prod(axis=1).sum(), chain.lengths[:pair, chain.side].sum()
    words, positions = chain.lengths[pair, chain.side], chain.lengths[pair, 1 - chain.side]
    for labels in product([NULL, *range(positions)], repeat=words):
        used, last, was_null = [], -1, False
        for word, label in enumerate([*labels, positions]):
            if label == NULL:
                used += [("nulls", first_word + word), ("switches", STAY_NULL if was_null else TO_NULL)]
            else:
                used += [("jumps", ZERO_JUMP + label - last)] + [("switches", FROM_NULL)] * was_null
                if word < words:
                    i, j = (label, word) if chain.side else (word, label)
                    used.append(("cells", first_cell + i * chain.lengths[pair, 1] + j))
                last = label
            was_null = label == NULL
        yield np.prod([getattr(chain, kind)[place] for kind, place in used]), labels, used


@pytest.mark.parametrize(("seed", "side"), list(product(range(4), (0, 1))))
def test_inference_agrees_with_listing_every_labelling(seed, side):
    chain = random_chain(seed, side)
    expected = {kind: np.zeros(len(getattr(chain, kind))) for kind in ("cells", "nulls", "jumps", "switches")}
    log_partition, best = 0, []
    for pair in range(len(SHAPES)):
        every = list(labellings(chain, pair))
        total = sum(weight for weight, _, _ in every)
        log_partition += np.log(total)
        best += max(every)[1]
        for weight, _, used in every:
            for kind, place in used:
                expected[kind][place] += weight / total
    found = marginals(chain)
    assert found.log_partition == pytest.approx(log_partition)
    for kind, values in expected.items():
        assert getattr(found, kind) == pytest.approx(values), kind
    assert best_labels(chain).tolist() == best


def test_the_longest_sentence_with_huge_factors_still_gives_probabilities():
    chain = random_chain(0, 0, [(MAX_LENGTH, MAX_LENGTH)])
    found = marginals(replace(chain, cells=chain.cells**10))
    assert found.cells.reshape(MAX_LENGTH, -1).sum(axis=1) + found.nulls == pytest.approx(1)
