from collections import Counter, defaultdict

import numpy as np
import pytest

from alignment.lexical.model1 import Sentences, estimate, train_model1, word_pairs


def random_corpus(seed):
    random = np.random.default_rng(seed)
    return [[random.integers(0, 9, random.integers(0, 6)).tolist() for _ in range(25)] for _ in range(2)]


def textbook_model1(source, target, iterations):
    table = defaultdict(lambda: 1.0)
    for _ in range(iterations):
        counts, totals = Counter(), Counter()
        for given, produced in zip(source, target, strict=True):
            for word in produced:
                total = sum(table[other, word] for other in [None, *given])
                for other in [None, *given]:
                    counts[other, word] += table[other, word] / total
                    totals[other] += table[other, word] / total
        table = {pair: count / totals[pair[0]] for pair, count in counts.items()}
    return table


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_textbook_algorithm(seed):
    source, target = random_corpus(seed)
    model, expected = train_model1(source, target, 4), textbook_model1(source, target, 4)
    assert model.probabilities(range(9), range(9)) == pytest.approx(
        np.array([[expected.get((i, j), 0) for j in range(9)] for i in range(9)])
    )
    assert model.null == pytest.approx([expected[None, j] for j in range(9)])


def test_the_reverse_estimate_is_the_model_of_the_swapped_corpus():
    source, target = random_corpus(7)
    sides = Sentences.of(source), Sentences.of(target)
    pairs = word_pairs(*sides)
    table, _ = estimate(*sides, pairs, 3, reverse=True)
    assert table == pytest.approx(train_model1(target, source, 3).table.toarray()[pairs.target, pairs.source])


def test_unseen_words_have_no_probability():
    assert train_model1([[0]], [[0]]).probabilities([0, 5, -1], [0, 5]).tolist() == [[1, 0], [0, 0], [0, 0]]
    assert train_model1([], []).probabilities([0], [0]).tolist() == [[0]]


def test_sides_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match="2 source sentences face 1"):
        train_model1([[0], [1]], [[0]])
