import json

import pytest

from enface.cli import main
from tests.alignment.invented import as_gold, invent, write_gold

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def gold(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gold") / "invented"
    for seed, name in enumerate(("first", "second")):
        write_gold(folder / name, as_gold(invent(120, seed)))
    return folder


@pytest.fixture(scope="module")
def weights(gold):
    assert main(["train", str(gold / "first"), "-o", str(gold.parent / "weights.json")]) == 0
    return gold.parent / "weights.json"


def pooled_link_f(output):
    return float(next(line for line in output.splitlines() if "pooled" in line).split()[2])


def test_training_again_gives_the_same_readable_file(gold, weights, capsys):
    assert main(["train", str(gold / "first")]) == 0
    assert capsys.readouterr().out == weights.read_text()
    assert json.loads(weights.read_text())["draft"]["length_surprise"] < 0


def test_trained_weights_align_a_text_that_they_never_saw(gold, weights, tmp_path, capsys):
    assert main(["evaluate", str(gold / "second"), "--weights", str(weights), "--predictions", str(tmp_path)]) == 0
    output, warnings = capsys.readouterr()
    assert pooled_link_f(output) > 95
    assert not warnings
    assert (tmp_path / "invented" / "second.txt").read_text().startswith("[0]:[0")


def test_scoring_on_training_data_is_warned_of(gold, weights, capsys):
    main(["evaluate", str(gold), "--weights", str(weights)])
    assert "trained on first," in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["train", "{gold}/nowhere"], "does not exist"),
        (["evaluate", "{gold}/first", "--cross-validate"], "at least two"),
        (["evaluate", "{gold}", "--weights", "{gold}/first/meta.json"], "not a weights file"),
        (["evaluate", "{gold}", "--method", "moore", "--weights", "x"], "has no weights"),
    ],
)
def test_a_refusal_is_one_line_with_the_cause(gold, arguments, cause, capsys):
    assert main([word.format(gold=gold) for word in arguments]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
