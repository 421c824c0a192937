import numpy as np
import pytest

from alignment import Text
from alignment.lexical import word_hmm
from alignment.lexical.matches import TRUST, Matches
from alignment.lexical.word_hmm import PAUSE_BONUS, REACH, RESTART, WIDTH, word_posteriors
from alignment.search.lattice import Edges
from alignment.text.bitext import read_bitext


def bitext_of(source, target):
    return read_bitext(Text(source, "qaa"), Text(target, "qab"))[0]


def one_to_one(count):
    return Edges(np.arange(count).repeat(2).reshape(-1, 2), np.ones((count, 2)))


def matches_of(pairs, ratios):
    return Matches(np.array([0, len(pairs)]), np.array(pairs, np.int32), np.array(ratios, np.float32))


def slow_posteriors(bitext, known, matches, side):
    """The same model with whole matrices, for one sentence a side."""
    own, other = (range(*bitext.starts[n : n + 2]) for n in (side, 1 - side))
    jumps, drifts, restarts = word_hmm._transitions((len(other) + 20) / (len(own) + 20))
    lowest = [int(other.start + (n + 0.5) * len(other) / len(own)) - REACH for n in range(len(own))]
    pauses = dict(enumerate(bitext.pauses)) | {own[-1]: 2, other[-1]: 2}
    steps = []
    for n, token in enumerate(own):
        carried = np.eye(WIDTH, k=lowest[n - 1] - lowest[n]) * (1 - RESTART) if n else 0
        before = carried + np.tile(restarts, (WIDTH, 1))
        faced = np.array([1 + PAUSE_BONUS * min(pauses[token], pauses.get(lowest[n] + p, 0)) for p in range(WIDTH)])
        ways = {None: (1 - TRUST * known[token]) * sum(chance * np.eye(WIDTH, k=k) for k, chance in enumerate(drifts))}
        for match in np.flatnonzero(matches.tokens[:, side] == token):
            place, ways[match] = matches.tokens[match, 1 - side] - lowest[n], np.zeros((WIDTH, WIDTH))
            if 0 <= place < WIDTH:
                ways[match][:, place] = matches.ratios[match, side] * jumps[WIDTH - place + np.arange(WIDTH)]
        steps.append({match: before @ way * faced for match, way in ways.items()})

    def mass(through):
        return np.linalg.multi_dot([step.get(through, sum(step.values())) for step in steps])[0].sum()

    return np.array([mass(match) for match in range(len(matches.tokens))]) / mass("any")


def test_word_links_equal_those_of_a_slow_and_obvious_version():
    rng, bitext = np.random.default_rng(0), bitext_of(["a b c, d; e " * 4], ["f g, h i j k: l " * 6])
    pairs = np.unique(np.stack([rng.integers(0, 20, 40), rng.integers(20, 62, 40)], axis=1), axis=0)
    matches, known = matches_of(pairs, rng.uniform(3, 200, pairs.shape)), rng.random(62)
    slow = np.sqrt(slow_posteriors(bitext, known, matches, 0) * slow_posteriors(bitext, known, matches, 1))
    assert slow.max() > 0.3
    assert word_posteriors(bitext, known, matches, one_to_one(1)).links == pytest.approx(slow, abs=1e-4)


def test_words_in_order_overrule_a_wrong_border():
    bitext = bitext_of(["a " * 10, "a " * 20], ["b " * 20, "b " * 10])
    stray = (9, 49)  # joins the ends of the first two sentences, where the path leads
    matches = matches_of([*((n, 30 + n) for n in range(30)), stray], np.full((31, 2), 50))
    posteriors = word_posteriors(bitext, np.full(60, 0.5), matches, one_to_one(2))
    assert posteriors.links[9] > 0.9 > 0.05 > posteriors.links[-1]
    assert posteriors.ends_before(np.array([0, 0]), np.array([39, 40])) == pytest.approx([0, 1], abs=0.1)


def test_reading_in_blocks_changes_nothing(monkeypatch):
    rng, bitext = np.random.default_rng(1), bitext_of(["a " * 10] * 60, ["b " * 10] * 60)
    sources = rng.integers(3, 597, 500)
    matches = matches_of(np.stack([sources, 600 + sources + rng.integers(-3, 4, 500)], 1), np.full((500, 2), 40))
    whole = word_posteriors(bitext, np.full(1200, 0.5), matches, one_to_one(60))
    monkeypatch.setattr(word_hmm, "_BLOCK", 170)
    blocks = word_posteriors(bitext, np.full(1200, 0.5), matches, one_to_one(60))
    assert blocks.links == pytest.approx(whole.links, abs=1e-3)
    assert blocks.reached == pytest.approx(whole.reached, abs=1e-3)
