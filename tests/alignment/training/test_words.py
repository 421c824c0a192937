import json
from dataclasses import replace

import numpy as np
import pytest

from alignment.training.words.examples import labelled_texts
from alignment.training.words.gold import GoldPair, GoldText, error_rate, read_gold
from alignment.training.words.likelihood import loss_and_gradient
from alignment.training.words.simulators import DistantLanguageSimulator, InflectingLanguageSimulator
from alignment.training.words.train import held_out_weights, train_words
from alignment.types import AlignmentError
from alignment.words import WordWeights, align_words
from alignment.words.crf import shipped_weights
from tests.alignment.words.invented import invented_pairs, write_gold
from tests.shared import SHARED, needs_shared

pytestmark = pytest.mark.slow


def text(name, pairs):
    return GoldText(name, ("und", "und"), pairs, has_word_links=True)


def error_with(weights, pairs, languages=("und", "und"), book=()):
    every = [*pairs, *book]
    lines = align_words([p.source for p in every], [p.target for p in every], languages, weights=weights)
    return error_rate(pairs, [[link[:2] for link in links] for links in lines[: len(pairs)]])


def test_the_gradient_matches_finite_differences():
    pairs = [replace(pair, sure=frozenset(sorted(pair.sure)[::2])) for pair in invented_pairs(4)]
    examples = [
        replace(example, matrices=tuple(matrix.astype(np.float64) for matrix in example.matrices))
        for example in next(labelled_texts([text("a", pairs)], None)).examples
    ]
    weights = np.random.default_rng(0).normal(0, 0.1, sum(map(len, examples[0].names)))
    slopes = [
        (loss_and_gradient(weights + step, examples)[0] - loss_and_gradient(weights - step, examples)[0]) / 2e-5
        for step in 1e-5 * np.eye(len(weights))
    ]
    assert loss_and_gradient(weights, examples)[1] == pytest.approx(slopes, abs=1e-4)


def test_trained_weights_survive_a_file_and_link_unseen_text(tmp_path):
    trained = train_words(read_gold(write_gold(tmp_path / "gold", invented_pairs(120))))
    (tmp_path / "weights.json").write_text(trained.to_text())
    assert WordWeights.read(tmp_path / "weights.json").to_text() == trained.to_text() != shipped_weights().to_text()
    assert error_with(trained, invented_pairs(120, seed=1)) < 5


def test_held_out_weights_do_not_depend_on_the_links_held_out():
    first, second = invented_pairs(20), invented_pairs(20, seed=1)
    wrong = [replace(pair, sure=frozenset({(0, 0)}), possible=frozenset({(0, 0)})) for pair in first]
    honest, spoilt = (
        [w.to_text() for _, w in held_out_weights([text("a", pairs), text("b", second)])] for pairs in (first, wrong)
    )
    assert honest[0] == spoilt[0]
    assert honest[1] != spoilt[1]


def test_distant_pairs_keep_their_links_on_the_same_words():
    pairs = invented_pairs(30)
    simulate = DistantLanguageSimulator(pairs)
    for pair, changed in zip(pairs, map(simulate, pairs), strict=True):
        kept = {(i, pair.target[j]) for i, j in pair.sure if pair.target[j] not in simulate.dropped}
        assert {(i, changed.target[j]) for i, j in changed.sure} == kept
        assert "же" not in changed.target


def test_a_word_that_becomes_an_ending_passes_its_links_to_the_next():
    links = frozenset({(0, 0), (1, 1), (2, 2)})
    pairs = [GoldPair(["the", noun, "."], ["le", noun, "."], links, links) for noun in ("chat", "chien", "loup")]
    changed = InflectingLanguageSimulator(pairs)(pairs[0])
    assert (changed.target, changed.sure) == (["chat", "."], {(0, 0), (1, 0), (2, 1)})


def test_error_rate_forgives_possible_links():
    gold = GoldPair("abc", "abc", frozenset({(0, 0), (1, 1)}), frozenset({(0, 0), (1, 1), (2, 2)}))
    assert error_rate([gold], [[(0, 0), (2, 2), (1, 2)]]) == pytest.approx(40)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gold.txt", "0-99\n", "0-99 is not a link"),
        ("gold.txt", "0:1\n", "0:1 is not a link"),
        ("gold.txt", "0-0\n0-0\n", "number of lines"),
        ("gold.txt", "0p0\n", "sure word links"),
        ("meta.json", "[", "meta.json"),
    ],
)
def test_bad_gold_is_refused_with_its_cause(tmp_path, name, content, cause):
    (write_gold(tmp_path / "gold", invented_pairs(1)) / name).write_text(content)
    with pytest.raises(AlignmentError, match=cause):
        train_words(read_gold(tmp_path))


def test_weights_that_lack_a_feature_are_refused(tmp_path):
    path, stored = tmp_path / "weights.json", json.loads(shipped_weights().to_text())
    del stored["without_vectors"]["cells"]["dice"]
    path.write_text(json.dumps(stored))
    with pytest.raises(AlignmentError, match="lack the feature dice"):
        error_with(WordWeights.read(path), invented_pairs(1))


@needs_shared
def test_weights_trained_on_one_tale_meet_the_bar_on_debates():
    gold = SHARED / "gold"
    [tale], [debates] = read_gold(gold / "words/tales-fr-en/ChatBotte"), read_gold(gold / "words/hansards-en-fr")
    assert error_with(train_words([replace(tale, pairs=tale.pairs[:30])]), debates.pairs, debates.languages) < 11
