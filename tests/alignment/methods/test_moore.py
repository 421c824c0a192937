"""Moore's passes, and the blocks between their anchors."""

import math

import numpy as np
import pytest

from alignment import Text
from alignment.methods import blocks
from alignment.methods.chains import NO_TRANSITIONS
from alignment.methods.moore.lengths import FIRST_MARGIN, SHAPES, LengthModel
from alignment.methods.moore.passes import run_passes
from alignment.methods.request import Request
from alignment.methods.translation import learn_translations, token_spans
from alignment.search.constraints import Constraints
from alignment.search.lattice import Edges, Lattice
from alignment.text.bitext import read_bitext
from tests.alignment.invented import as_gold, invent, only


def passes_for(source, target):
    return run_passes(Request(source, target, Constraints.checked((len(source.sentences), len(target.sentences)))))


def test_the_widening_band_finds_the_best_path_of_the_whole_grid():
    gold = as_gold(only(0, invent(70, seed=1)) + invent(450))
    bitext, _ = read_bitext(gold.source, gold.target)
    model, shape = LengthModel.of(bitext), np.array(bitext.shape)
    points = np.argwhere(np.ones(shape + 1))
    every = Edges(points.repeat(len(SHAPES), axis=0), np.tile(SHAPES, (len(points), 1)))
    every = every[(every.stops <= shape).all(axis=1)]
    scores = model.scores(every)
    best = scores[Lattice(every).best_path(scores, NO_TRANSITIONS)].sum()

    path = model.best_path(np.zeros(2, int), shape)
    assert np.abs(path.starts[:, 0] - path.starts[:, 1] * shape[0] / shape[1]).max() > 2 * FIRST_MARGIN
    assert model.scores(path).sum() == pytest.approx(best)


@pytest.mark.parametrize("null", [False, True])
def test_spans_are_explained_as_model_1_says(null):
    gold = as_gold(invent(40))
    bitext, _ = read_bitext(gold.source, gold.target)
    starts = np.array([(source[0], target[0]) for source, target in gold.links])
    model = learn_translations(bitext, Edges(starts, np.ones_like(starts)), np.zeros((0, 2), int))
    table = {
        (word, model.produced[entry]): model.probabilities[entry]
        for word in range(len(model.rates))
        for entry in range(model.rows[word], model.rows[word + 1])
    }

    def slowly(given, produced):
        given = model.words[slice(*given)]
        total = 0.0
        for word in model.words[slice(*produced)]:
            mean = (sum(table.get((each, word), 0) for each in given) + null * model.null[word]) / (len(given) + null)
            total += math.log(0.9 * mean / model.rates[word] + 0.1)
        return total

    rng = np.random.default_rng(0)
    links = Edges(rng.integers(0, 8, (30, 2)), rng.integers(1, 4, (30, 2)))
    for side in (0, 1):
        spans = token_spans(bitext, links, side), token_spans(bitext, links, 1 - side)
        assert model.log_likelihood_ratios(*spans, null=null) == pytest.approx(list(map(slowly, *spans)))


def test_a_huge_block_is_cut_so_that_the_work_grows_with_the_text_and_not_its_square():
    passes = passes_for(Text(["Yes it is."] * 900, "en"), Text(["Mais si, enfin."] * 800, "fr"))
    found = blocks.Blocks.between_anchors(passes, 0.99999)
    assert found.anchors == []
    assert found.open.sizes.max() <= blocks.MAX_BLOCK_SIDE
    assert found.open.sizes[:, 1].sum() == 800
    batches = [batch for _, batch in found.batches(3000)]
    assert sum(map(len, batches)) == len(found.open)
    assert max(batch.sizes.prod(axis=1).sum() for batch in batches) <= 3000 + blocks.MAX_BLOCK_SIDE**2
