"""What saves time must not change the answer."""

import os
import subprocess
import sys

import pytest

from alignment import Text, align
from alignment.methods.crf import drafting
from alignment.phrases.aligner import align_pairs
from alignment.text.encoder import load_encoder
from alignment.warmup import LATE_KERNELS
from tests.alignment.invented import as_gold, invent

PAIRS = [
    ("The ferry left the harbour at six.", "Le bac quitta le port à six heures."),
    ("Nobody waved, and the rain began.", "Personne ne fit signe, et la pluie commença."),
    ("Marthe counted the lamps on the quay.", "Marthe compta les lampes du quai."),
    ("Her brother slept in the kitchen.", "Son frère dormait dans la cuisine."),
    ("The dog watched the black water.", "Le chien regardait l'eau noire."),
]


def test_linking_words_reuses_the_vectors_of_aligning_sentences(monkeypatch):
    memory = align(Text([pair[0] for pair in PAIRS], "en"), Text([pair[1] for pair in PAIRS], "fr")).memory
    kind, encoded = type(load_encoder()), []
    encode = kind.encode
    monkeypatch.setattr(kind, "encode", lambda self, words: encoded.extend(words) or encode(self, words))
    fresh = align_pairs(PAIRS, ("en", "fr"))
    assert "harbour" in encoded
    encoded.clear()
    reused = align_pairs(PAIRS, ("en", "fr"), memory=memory)
    assert "harbour" not in encoded
    assert [detail.phrases[0].source for detail in reused] == [detail.phrases[0].source for detail in fresh]


def test_a_damaged_memory_only_costs_time():
    assert align_pairs(PAIRS, ("en", "fr"), memory=b"PK no archive") == align_pairs(PAIRS, ("en", "fr"))


def test_a_link_too_large_for_a_long_books_first_draft_is_still_found(monkeypatch):
    links = invent(300)
    five = [link for link in invent(30, seed=1) if len(link[0]) == len(link[1]) == 1][:5]
    links.insert(150, ([", ".join(link[0][0].rstrip(".?!") for link in five) + "."], [link[1][0] for link in five]))
    gold = as_gold(links)
    monkeypatch.setattr(drafting, "LONG_BOOK", 100)
    assert drafting._first_link_size((len(gold.source.sentences), len(gold.target.sentences))) < 5
    found = {(tuple(link.source), tuple(link.target)) for link in align(gold.source, gold.target).links}
    assert gold.links[150] in found


@pytest.mark.processes
def test_the_second_process_compiles_the_late_kernels_and_no_others(tmp_path):
    program = "import alignment.warmup as warmup; warmup.compile_late_kernels()"
    subprocess.run([sys.executable, "-c", program], env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, check=True)
    assert {path.name.partition(".")[0] for path in tmp_path.rglob("*.nbi")} == {*LATE_KERNELS, "kernels"}
