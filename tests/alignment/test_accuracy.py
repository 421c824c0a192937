"""Guards against regression on real data. The floors lie a little under what is measured."""

import json
import subprocess
import sys

import pytest

from alignment import align
from alignment.methods.crf import relearning
from alignment.methods.crf.weights import shipped_weights
from alignment.training.abridging import EditRates, abridge
from alignment.training.corpora import find_gold
from alignment.training.crf.train import train
from alignment.training.gold import write_links
from alignment.training.scoring import Tally
from enface.cli import main
from tests.shared import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.slow]
GOLD = SHARED / "gold" / "sentences"


@pytest.fixture(scope="module")
def weights():
    """Trained on little, to be quick, and on nothing that is scored here."""
    return train(find_gold([GOLD / "novels-en-fr/VoyageAuCentreDeLaTerre", GOLD / "novels-zh-en/003"]))


def gold_of(name):
    return find_gold([GOLD / name])[0].without_paragraphs()


def figures(gold, weights, vectors=True):
    return Tally().add(gold.links, align(gold.source, gold.target, weights=weights, vectors=vectors).links).figures()


@pytest.mark.parametrize(
    ("name", "vectors", "floor"),
    [
        ("novels-en-fr/AlicesAdventuresInWonderland", True, 95),
        ("novels-en-es", True, 94),
        ("novels-en-es", False, 93.5),
        ("novels-zh-en/005", True, 91),
        ("yearbooks-de-fr", True, 90),
    ],
)
def test_unseen_gold_is_aligned_as_well_as_before(weights, name, vectors, floor):
    assert figures(gold_of(name), weights, vectors)["link_f"] >= floor


def test_cut_sentences_are_found(weights):
    gold = abridge(gold_of("novels-en-fr/VingtMilleLieuesSousLesMers"), EditRates(singles=0.1), "guard")
    assert figures(gold, weights)["null_f"] >= 91


def test_learning_from_blocks_helps_a_short_text_without_vectors(weights, monkeypatch):
    relearnt = figures(gold_of("novels-zh-en/005"), weights, vectors=False)["link_f"]
    monkeypatch.setattr(relearning, "ROUNDS", 0)
    assert relearnt > figures(gold_of("novels-zh-en/005"), weights, vectors=False)["link_f"]


def test_our_scores_equal_the_independent_scorers(weights, tmp_path):
    gold = gold_of("yearbooks-de-fr")
    links = align(gold.source, gold.target, weights=weights).links
    write_links(tmp_path / f"{gold.name}.txt", links)
    theirs = subprocess.check_output([sys.executable, SHARED / "tools/score", GOLD / gold.set_name, tmp_path, "--json"])
    assert Tally().add(gold.links, links).figures() == pytest.approx(json.loads(theirs)["pooled"], abs=0.01)


def test_the_shipped_weights_were_trained_on_all_the_gold():
    assert set(shipped_weights().trained_on.values()) == {gold.fingerprint() for gold in find_gold([GOLD])}


@pytest.mark.parametrize("book", ["terre-a-la-lune", "hunger", "botchan"])
def test_whole_books_keep_their_landmarks(book, tmp_path):
    marks, output = SHARED / "books" / book / "landmarks.json", tmp_path / "links.json"
    files = [str(marks.parent / json.loads(marks.read_text())[side]) for side in ("source", "target")]
    assert main(["align", *files, "-o", str(output)]) == 0
    checked = subprocess.run(
        [sys.executable, SHARED / "tools/landmarks", marks, output], capture_output=True, text=True
    )
    assert checked.returncode == 0, checked.stdout
