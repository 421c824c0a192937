import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from hypothesis.extra.numpy import arrays

from alignment import AlignmentError, Flag, Link, align
from alignment.methods.crf_lbp.aligner import read_links
from alignment.methods.crf_lbp.features import NODE_FEATURES
from alignment.methods.crf_lbp.grids import DIAGONAL
from alignment.methods.crf_lbp.smoothing import smoothed, without_staircases
from alignment.methods.crf_lbp.weights import SHIPPED, GridWeights, shipped_grid_weights
from alignment.training.crf_lbp import Example, train
from alignment.training.scoring import Tally
from tests.alignment.invented import as_gold, invent


def matrix(picture):
    return np.array([[cell == "x" for cell in row] for row in picture.split()])


def links_of(labels, cut_staircases=False):
    block = Link(range(labels.shape[0]), range(labels.shape[1]))
    return list(read_links(block, labels, np.where(labels, 0.9, 0.01), cut_staircases))


@pytest.fixture(scope="module")
def example():
    return Example.of(as_gold(invent(120)))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param(
            "x....... .x...... ..x..... ...x.... ....x... .....x.. ......x. x.......",
            "x....... .x...... ..x..... ...x.... ....x... .....x.. ......x. ........",
            id="outside the band",
        ),
        pytest.param(
            "x..... .x..x. ..x... ...x.. ...... .....x",
            "x..... .x.... ..x... ...x.. ...... .....x",
            id="crossing its neighbours",
        ),
        pytest.param(
            "x....... .x...... ..x.x... ........ ........ .....x.. ......x. .......x",
            "x....... .x...... ..x..... ........ ........ .....x.. ......x. .......x",
            id="farther from the local line",
        ),
        pytest.param("xxx", "xxx", id="one to three"),
        pytest.param("xx. xx. ..x", "xx. xx. ..x", id="two to two"),
    ],
)
def test_smoothing_drops_only_stray_pairs(before, after):
    assert smoothed(matrix(before)).tolist() == matrix(after).tolist()
    assert smoothed(matrix(before).T).tolist() == matrix(after).T.tolist()


def test_touching_pairs_close_into_one_link_and_empty_lines_are_null():
    found = [(list(link.source), list(link.target)) for link in links_of(matrix("xx... .x... ..... ...x. ....x"))]
    assert found == [([0, 1], [0, 1]), ([3], [3]), ([4], [4]), ([2], []), ([], [2])]


def test_a_staircase_is_cut_at_its_least_likely_pairs_and_three_of_four_stay_one_link():
    labels = matrix("xx... .xx.. ..x.. ...xx ....x")
    beliefs = np.where(labels, 0.9, 0.01)
    beliefs[1, 2], beliefs[3, 4] = 0.6, 0.55
    assert without_staircases(labels, beliefs).tolist() == matrix("xx... .x... ..x.. ...xx ....x").tolist()


def test_of_two_crossing_links_one_is_left_undecided():
    links = links_of(matrix(".x x."))
    assert [link.flags for link in links] == [(), (Flag.UNDECIDED,), (Flag.UNDECIDED,)]


@settings(derandomize=True, deadline=None)
@given(arrays(bool, st.tuples(st.integers(1, 8), st.integers(1, 8))), st.booleans())
def test_any_labels_give_every_sentence_one_link_and_pairs_in_order(labels, cut_staircases):
    links = links_of(labels, cut_staircases)
    for count, side in zip(labels.shape, ("source", "target"), strict=True):
        assert sorted(sentence for link in links for sentence in getattr(link, side)) == list(range(count))
        paired = [sentence for link in links if link.is_pair for sentence in getattr(link, side)]
        assert paired == sorted(paired)


def test_one_bin_of_each_measure_fires_and_only_straight_edges_join_sentences(example):
    design = example.design
    assert (design.nodes.toarray()[:, :NODE_FEATURES].reshape(-1, 9, 10).sum(axis=2) == 1).all()
    assert design.joined.sum(axis=1).tolist() == np.where(design.directions == DIAGONAL, 0, 3).tolist()
    assert design.joined[:, :NODE_FEATURES].sum() == 0


def test_the_gradient_is_that_of_the_bethe_likelihood(example):
    rng = np.random.default_rng(0)
    weights, direction = rng.normal(0, 0.2, (2, len(shipped_grid_weights().without_vectors)))
    rise = example.loss(weights + 1e-4 * direction)[0] - example.loss(weights - 1e-4 * direction)[0]
    assert rise / 2e-4 == pytest.approx(example.loss(weights)[1] @ direction, rel=1e-4)


def test_trained_weights_survive_their_file_and_align_another_book(tmp_path):
    (path := tmp_path / "weights.json").write_text(train([as_gold(invent(500, seed=1))]).to_text())
    weights, gold = GridWeights.read(path), as_gold(invent(300, seed=2))
    result = align(gold.source, gold.target, method="crf-lbp", vectors=False, weights=weights)
    assert Tally().add(gold.links, result.links).figures()["link_f"] > 95
    assert result.signature.endswith(f"{weights.digest}|vectors:no")
    assert weights.digest != shipped_grid_weights().digest


def test_training_on_next_to_nothing_is_refused():
    with pytest.raises(AlignmentError, match="at least 100 sentence pairs"):
        train([as_gold(invent(4))])


@pytest.mark.parametrize("damage", [("crf-lbp 1", "crf-lbp 2"), ("diagonal", "other"), ("[", "[1, "), ("}", "")])
def test_a_damaged_weights_file_is_refused_by_name(tmp_path, damage):
    (path := tmp_path / "mine.json").write_text(SHIPPED.read_text().replace(*damage))
    with pytest.raises(AlignmentError, match=r"mine\.json is not a file of crf-lbp weights"):
        GridWeights.read(path)
