from functools import cache
from itertools import accumulate

import numpy as np
import pytest

from alignment import Dictionary, Flag, Link, Text, align
from alignment.methods.chains import NO_TRANSITIONS, path_through
from alignment.methods.paragraphs.chart import Paragraphs, chart
from alignment.methods.paragraphs.words import listed_pairs, stop_words, translation_lists
from alignment.search.band import Band
from alignment.search.lattice import Lattice
from alignment.text.bitext import read_bitext
from tests.alignment.invented import SOURCE_WORDS, TARGET_WORDS, invent

DICTIONARY = Dictionary(tuple(zip(SOURCE_WORDS, TARGET_WORDS, strict=True)))


def packed(paragraphs):
    starts = np.array([0, *accumulate(map(len, paragraphs))])
    words = np.array([word for paragraph in paragraphs for word in paragraph], np.int32)
    return Paragraphs(words, starts, 100 * starts / max(starts[-1], 1))


def least_distance(source, target, distance, band):
    """The paper's recurrence, word for word."""

    @cache
    def best(i, j):
        if not (i and j and band.low[i] <= j < band.high[i]):
            return 0 if i == j == 0 else np.inf
        ways = [(x, j - 1) for x in range(i)] + [(i - 1, y) for y in range(j)]
        inside = [(x, y) for x, y in ways if band.low[x + 1] <= y + 1 < band.high[x + 1]]
        return min(best(x, y) + distance(x, i, y, j) for x, y in inside)

    return best(len(source), len(target))


@pytest.mark.parametrize("by_position", [False, True])
@pytest.mark.parametrize("margin", [2, 20])
@pytest.mark.parametrize("seed", range(12))
def test_the_chart_finds_the_exact_optimum_of_its_band(seed, margin, by_position):
    rng = np.random.default_rng(seed)
    shape = tuple(rng.integers(1, 14, 2).tolist())
    source, target = (
        [(rng.integers(0, 10, rng.integers(0, 7)) + 10 * side).tolist() for _ in range(shape[side])] for side in (0, 1)
    )
    pairs = np.stack([rng.integers(0, 10, 12), rng.integers(10, 20, 12)], axis=1)
    entries = {*map(tuple, pairs.tolist()), *map(tuple, pairs[:, ::-1].tolist())}
    sides = packed(source), packed(target)

    def distance(x, i, y, j):
        if by_position:
            return abs(sides[0].places[x] - sides[1].places[y]) + abs(sides[0].places[i] - sides[1].places[j])
        short, long = sorted(([word for part in run for word in part] for run in (source[x:i], target[y:j])), key=len)
        return len(short) + len(long) - 2 * sum(any((word, other) in entries for other in long) for word in short)

    band = Band.around(path_through(np.linspace(0, shape, max(shape) + 1).round().astype(int)), shape, margin)
    edges, distances = chart(*sides, None if by_position else translation_lists(pairs, 20), band)
    path = edges[Lattice(edges).best_path(-distances, NO_TRANSITIONS)]
    found = sum(distance(x.source.start, x.source.stop, x.target.start, x.target.stop) for x in path.links())
    assert path.stops[-1].tolist() == list(shape)
    assert (path.sizes.min(axis=1) == 1).all()
    assert found == pytest.approx(least_distance(source, target, distance, band), abs=1e-3)


def story(*shapes):
    """Twelve sentences a link, in as many paragraphs on each side as its shape says."""
    links = [link for link in invent(20 * len(shapes)) if len(link[0]) == len(link[1])][: 12 * len(shapes)]
    starts = [
        [12 * n + at for n, shape in enumerate(shapes) for at in range(0, 12, 12 // shape[side])] for side in (0, 1)
    ]
    return [Text([link[side][0] for link in links], ("qaa", "qab")[side], starts[side]) for side in (0, 1)]


@pytest.mark.parametrize(("dictionary", "named"), [(DICTIONARY, "dictionary"), (None, "lexicon")])
def test_split_and_joined_paragraphs_are_paired_whole(dictionary, named):
    shapes = [(1, 1), (1, 2), (1, 1), (3, 1), (1, 12), (1, 1)] * 4
    result = align(*story(*shapes), method="paragraphs", dictionary=dictionary, vectors=False)
    assert [(link.source, link.target) for link in result.links] == [(range(n, n + 12),) * 2 for n in range(0, 288, 12)]
    assert result.signature.endswith(f"distance:{named}")


def test_without_a_known_word_paragraphs_are_paired_by_position():
    source, target = Text(["aa bb cc dd", "ee ff"], "qaa"), Text(["κκ λλ", "μμ νν", "ξξ ππ"], "qab")
    result = align(source, target, method="paragraphs", dictionary=Dictionary((("x", "y"),)), vectors=False)
    assert [(len(link.source), len(link.target)) for link in result.links] == [(1, 2), (1, 1)]
    assert result.signature.endswith("distance:position")


def test_a_fixed_link_cuts_its_paragraph_and_what_faces_nothing_is_undecided():
    fixed = [Link(range(2, 4), range(0, 4))]
    links = align(*story((1, 1), (1, 1)), method="paragraphs", dictionary=DICTIONARY, fixed=fixed, vectors=False).links
    assert [(len(link.source), len(link.target)) for link in links] == [(1, 0), (1, 0), (2, 4), (8, 8), (12, 12)]
    assert links[0].flags == (Flag.UNDECIDED,)


def test_common_words_are_stop_words_but_names_are_entries():
    source = Text([f"Then the {thing} fell on Marthe." for thing in ["lamp", "lamps", *"abcdefgh"]], "en")
    _, vocabulary = read_bitext(source, Text(["Les lampes tombèrent sur Marthe."], "fr"))
    forms = np.array(vocabulary.forms)
    assert set(forms[stop_words(vocabulary)]) == {"then", "the", "fell", "on"}
    pairs = forms[listed_pairs(Dictionary((("lamp", "lampe"),)), vocabulary)]
    assert sorted(pairs.tolist()) == [["Marthe", "Marthe"], ["lamp", "lampes"]]
