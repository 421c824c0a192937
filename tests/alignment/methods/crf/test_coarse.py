"""The coarse search, against slow and obvious versions."""

from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest

from alignment.lexical.lexicon import learn_lexicon
from alignment.methods.crf import coarse
from alignment.methods.crf.book import read_book
from alignment.methods.crf.coarse import GAP_COST, ONE_SIDED_COST, WINDOW, Windows, find_coarse_path
from alignment.methods.crf.weights import shipped_weights
from alignment.search.band import Band
from alignment.training.crf.draft_model import gold_path
from tests.alignment.invented import as_gold, invent, only


def best_score(gains):
    """Tries every matched step and every gap from every point."""
    rows, columns = gains.shape

    @cache
    def onward(i, j, after_gap):
        if (i, j) == (rows, columns):
            return 0
        scores = [-np.inf]
        if i < rows and j < columns:
            scores.append(gains[i, j] + onward(i + 1, j + 1, False))
        if not after_gap:
            for a, b in product(range(i, rows + 1), range(j, columns + 1)):
                if (a, b) != (i, j):
                    scores.append(onward(a, b, True) - GAP_COST)
                if a + b == i + j + 1 and a and b:
                    scores.append(gains[a - 1, b - 1] / 2 - ONE_SIDED_COST + onward(a, b, False))
        return max(scores)

    return onward(0, 0, False)


def score_of(gains, points, matched):
    total = -GAP_COST * (~matched).sum()
    for step, (i, j) in zip(np.diff(points, axis=0)[matched].tolist(), points[1:][matched], strict=True):
        assert step in ([1, 1], [1, 0], [0, 1])
        total += gains[i - 1, j - 1] if step == [1, 1] else gains[i - 1, j - 1] / 2 - ONE_SIDED_COST
    return total


def test_the_path_through_windows_is_the_best_of_all():
    rng, with_gaps = np.random.default_rng(0), 0
    for _ in range(40):
        gains = rng.normal(-2, 4, rng.integers(1, 9, 2)).astype(np.float32)
        points, matched = coarse._best_window_path(gains)
        assert points[[0, -1]].tolist() == [[0, 0], list(gains.shape)]
        assert score_of(gains, points, matched) == pytest.approx(best_score(gains), abs=1e-4)
        with_gaps += matched.any() and not matched.all()
    assert with_gaps > 5


@pytest.fixture(scope="module")
def abridged():
    """A book whose translation lacks a long passage: its bitext, word counts and true links."""
    gold = as_gold([*invent(300), *only(0, invent(250, seed=1)), *invent(300, seed=2)])
    book, path = read_book(gold.source, gold.target, None, None, shipped_weights().words), gold_path(gold)
    return book.bitext, learn_lexicon(book.bitext, book.counts, path[path.is_pair])[1], path[path.is_pair]


def test_similarities_are_z_scores_of_shared_word_pairs(abridged):
    bitext, counts, _ = abridged
    windows = Windows(bitext, counts)
    cuts = [windows.cut(side, 0, 50, WINDOW) for side in (0, 1)]
    words = [
        [set(bitext.words[bitext.starts[a] : bitext.starts[b]]) for a, b in pairwise(cuts[side] + side * bitext.split)]
        for side in (0, 1)
    ]
    weights = windows.translations.toarray()
    shared = np.sqrt([[sum(weights[pair] for pair in product(a, b)) for b in words[1]] for a in words[0]])
    centred = shared - shared.mean(axis=0) - shared.mean(axis=1)[:, None] + shared.mean()
    expected = centred / (np.sqrt(np.outer(centred.std(axis=1), centred.std(axis=0))) + 0.1 * centred.std())
    found = windows.similarities(*(windows.bags(side, cuts[side][:-1], cuts[side][1:]) for side in (0, 1)))
    assert found == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("max_windows", [coarse.MAX_WINDOWS, 60], ids=["at once", "large windows first"])
def test_the_coarse_path_follows_the_true_links_across_a_long_cut(abridged, monkeypatch, max_windows):
    monkeypatch.setattr(coarse, "MAX_WINDOWS", max_windows)
    bitext, counts, pairs = abridged
    path = find_coarse_path(bitext, counts)
    assert Band.around(path.to_search(), bitext.shape, 5).holds(pairs.starts).mean() > 0.95
    assert path.steps.sizes[~path.matched, 0].sum() > 200
