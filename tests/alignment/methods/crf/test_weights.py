import json
from dataclasses import replace

import pytest

from alignment import align
from alignment.methods.crf.weights import SHIPPED, Weights
from tests.alignment.invented import as_gold, invent, only

GOLD = as_gold([*invent(20), *only(0, invent(2, seed=1)), *invent(20, seed=2)])


def confidences_with(stored, path):
    path.write_text(json.dumps(stored))
    links = align(GOLD.source, GOLD.target, weights=Weights.read(path)).links
    return {(link.source, link.target): link.confidence for link in links}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "names"),
    [
        ("draft", ["length_surprise", "shape 1:2", "gap changes side"]),
        ("transitions", ["gap opens"]),
        ("pairs", ["mass", "source.gain", "target.gain"]),
        ("nulls", ["log_length"]),
        ("words", ["skeleton", "source.log_count", "target.log_count"]),
    ],
)
def test_a_feature_that_the_weights_file_lacks_weighs_nothing(tmp_path, model, names):
    older, zeroed = json.loads(SHIPPED.read_text()), json.loads(SHIPPED.read_text())
    for name in names:
        weight = older[model].get("weights", older[model]).pop(name)
        zeroed[model].get("weights", zeroed[model])[name] = [0] * len(weight) if isinstance(weight, list) else 0
    path = tmp_path / "weights.json"
    assert confidences_with(older, path) == confidences_with(zeroed, path)


def test_weights_for_a_feature_that_this_version_lacks_are_refused():
    weights = Weights.read(SHIPPED)
    newer = replace(weights, nulls=replace(weights.nulls, names=("rhyme", *weights.nulls.names[1:])))
    with pytest.raises(ValueError, match="rhyme"):
        align(GOLD.source, GOLD.target, weights=newer)
