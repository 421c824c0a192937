import numpy as np

from alignment import Text
from alignment.methods.crf import relearning
from alignment.methods.crf.book import read_book, with_guessed_words
from alignment.methods.crf.draft import ScoredLattice
from alignment.methods.crf.weights import shipped_weights
from alignment.search.lattice import KINDS, Edges
from alignment.text.encoder import load_encoder


def test_a_block_runs_from_one_sure_border_to_the_next_and_holds_a_pair():
    # A sure pair, then a target sentence that belongs to either neighbour, then a sure null link.
    rows = [(0, 0, 1, 1), (1, 1, 1, 1), (1, 1, 1, 2), (2, 2, 1, 2), (2, 3, 1, 1), (3, 4, 1, 0)]
    edges = Edges(np.array(rows)[:, :2], np.array(rows)[:, 2:])
    blocks = relearning.sure_blocks(ScoredLattice(edges, np.zeros(6), np.zeros(6, bool), np.zeros((KINDS, KINDS))))
    assert (blocks.starts.tolist(), blocks.stops.tolist()) == ([[0, 0], [1, 1]], [[1, 1], [3, 4]])


def test_vectors_suggest_words_in_a_relative_of_a_known_language():
    source = Text(["Soldaten stod på bordet ved vinduet.", "Fisken svømmede i vandet om natten."], "da")
    target = Text(["El soldat era a la taula, prop de la finestra.", "El peix nedava a l'aigua de nit."], "ca")
    network = shipped_weights().words
    book = read_book(source, target, load_encoder(), None, network)
    guessed = with_guessed_words(book, load_encoder(), None, network)
    assert len(guessed.counts.pairs.words) > len(book.counts.pairs.words)
    assert guessed.word_vectors is None
