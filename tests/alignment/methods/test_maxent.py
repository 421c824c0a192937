import numpy as np
import pytest
from scipy.special import expit

from alignment import Text
from alignment.methods.maxent.aligner import MAX_LINK_PAIRS, choose_greedily
from alignment.methods.maxent.classifier import LENGTH_BINS, MATCH_BINS, SurfaceFeatures, train_classifier
from alignment.methods.translation import token_spans
from alignment.search.lattice import Edges
from alignment.text.bitext import read_bitext
from tests.alignment.invented import as_gold, invent


def edges(*rows):
    table = np.array(rows)
    return Edges(table[:, :2], table[:, 2:])


def places(links):
    return sorted((link.source.start, link.target.start, len(link.source), len(link.target)) for link in links)


def test_lengths_cognates_and_copies_are_counted_as_the_paper_says():
    source = Text(["Marthe has 11 lamps", "It is so"], "en")
    target = Text(["Marthe a 11 lampes", "Il en est ainsi depuis toujours"], "fr")
    features = SurfaceFeatures.of(*read_bitext(source, target)).features(edges((0, 0, 1, 1), (1, 1, 1, 1)))
    assert (features - [0, LENGTH_BINS, LENGTH_BINS + MATCH_BINS]).tolist() == [[0, 2, 2], [4, 0, 0]]


def test_a_block_is_scored_with_the_features_that_were_trained():
    names = ["Marthe", "Martin", "1815", "Lisbon", "Lisboa"]
    story = [([f"{a[0]} {names[n % 5]}"], [f"{b[0]} {names[n % 4]}"]) for n, (a, b) in enumerate(invent(80))]
    gold = as_gold(story)
    bitext, vocabulary = read_bitext(gold.source, gold.target)
    classifier = train_classifier(SurfaceFeatures.of(bitext, vocabulary), edges(*((n, n, 1, 1) for n in range(80))))
    links = edges((3, 3, 1, 1), (3, 4, 1, 1), (2, 3, 3, 2), (5, 1, 1, 4))
    source, target = (token_spans(bitext, links, side) for side in (0, 1))

    expected = classifier.surface_weights[classifier.surface.features(links)].sum(axis=1)
    for number, spans in enumerate(zip(source, target, strict=True)):
        rows, columns = (np.unique(bitext.words[slice(*span)]) for span in spans)
        expected[number] += classifier.word_weights.toarray()[np.ix_(rows, columns)].sum()
    found = classifier.probabilities(source, target).diagonal()
    assert found == pytest.approx(expit(expected))
    assert found[0] > 0.5 > found[1]


def test_the_best_link_strikes_out_those_that_overlap_or_cross_it():
    candidates = edges((1, 1, 1, 1), (0, 2, 1, 1), (0, 0, 2, 1), (0, 0, 1, 1), (2, 2, 1, 1))
    chosen = choose_greedily(candidates, np.array([0.9, 0.85, 0.8, 0.2, 0.1]))
    assert places(chosen) == [(0, 0, 1, 1), (1, 1, 1, 1), (2, 2, 1, 1)]


@pytest.mark.parametrize(("larger", "size"), [(0.85, 1), (0.87, 2)])
def test_a_larger_link_must_beat_the_size_penalty(larger, size):
    assert places(choose_greedily(edges((0, 0, 1, 1), (0, 0, 1, 2)), np.array([0.8, larger]))) == [(0, 0, 1, size)]


@pytest.mark.parametrize(("size", "wins"), [(MAX_LINK_PAIRS, True), (MAX_LINK_PAIRS + 1, False)])
def test_only_links_that_could_never_win_are_left_out(size, wins):
    [link] = choose_greedily(edges((0, 0, 1, 1), (0, 0, 1, size)), np.array([0.0, 1.0]))
    assert (len(link.target) == size) == wins
