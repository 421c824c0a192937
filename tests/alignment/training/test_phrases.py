from random import Random

import pytest

from alignment import AlignmentError
from alignment.phrases.aligner import examine, phrases_from, raw_lines
from alignment.phrases.weights import PhraseWeights
from alignment.training.phrases.copies import changed_copy
from alignment.training.phrases.train import train_phrases
from alignment.training.words.gold import GoldPair, GoldText
from tests.alignment.phrases.invented import book

pytestmark = pytest.mark.slow


def evidence_of(pairs):
    return examine(*(raw_lines([pair[side] for pair in pairs], "xx") for side in (0, 1)))[1]


def gold(has_word_links):
    pairs = []
    for source, target in book(300):
        links = frozenset((n, n) for n in range(len(source.split()))) if has_word_links else frozenset()
        pairs.append(GoldPair(source.split(), target.split(), links, links))
    return GoldText(str(has_word_links), ("xx", "yy"), pairs, has_word_links)


def test_trained_weights_find_the_clauses_cut_from_a_new_copy(tmp_path):
    (tmp_path / "weights.json").write_text(train_phrases([gold(True), gold(False)]).to_text())
    copy = changed_copy(evidence_of(book()), Random(99))
    phrases = phrases_from(evidence_of(copy.pairs), PhraseWeights.read(tmp_path / "weights.json"), strays=True)
    found = {line for line, each in enumerate(phrases) if any(not (p.source and p.target) for p in each)}
    cut = {run.line for run in copy.orphans}
    assert len(found & cut) >= 0.7 * max(len(cut), len(found)) > 10


def test_training_says_which_gold_is_missing():
    with pytest.raises(AlignmentError, match="gold sentence links"):
        train_phrases([gold(True)])
