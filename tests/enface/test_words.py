import re
import subprocess
import sys

import pytest

from enface.cli import main


@pytest.fixture
def words(tmp_path, capsys):
    def run(source, target, *options):
        for name, text in ("a.txt", source), ("b.txt", target):
            (tmp_path / name).write_text(text)
        return main(["words", str(tmp_path / "a.txt"), str(tmp_path / "b.txt"), *options]), *capsys.readouterr()

    return run


ENGLISH_FRENCH = "--source-language", "en", "--target-language", "fr-CA"


def test_each_pair_gets_a_line_even_when_empty(words):
    status, out, err = words("the black cat\r\n\r\nalone\r\n", "le chat noir\nseul\n\n", *ENGLISH_FRENCH)
    assert (status, out, err) == (0, "0-0 1-2 2-1\n\n\n", "")


def test_only_spaces_and_tabs_part_the_tokens(words):
    _, out, _ = words("10\u00a0000\thorses", "10\u00a0000  chevaux", *ENGLISH_FRENCH, "--probabilities")
    assert re.fullmatch(r"0-0:[01]\.\d\d 1-1:[01]\.\d\d\n", out)


def test_a_dictionary_file_is_used(words, tmp_path):
    (tmp_path / "list.tsv").write_text("black\tnoir\ndog\tchien\n")
    pair = "the black dog sleeps", "le chien noir dort", *ENGLISH_FRENCH, "--no-vectors"
    assert "1-2" not in words(*pair)[1]
    assert "1-2 2-1" in words(*pair, "--dictionary", str(tmp_path / "list.tsv"))[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("a\nb\n", "a\n"), "a.txt has 2 lines and"),
        (("", "a\n"), "a.txt is empty"),
        (("a", "a", "--source-language", "1234"), "not a language code"),
        (("a", "a", "--weights", __file__), "does not hold word weights"),
        (("a", "a", "--weights", "absent.json"), "absent.json"),
    ],
)
def test_a_refusal_is_one_line_with_the_cause(words, arguments, cause):
    status, out, err = words(*arguments)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err


@pytest.mark.slow
def test_the_command_needs_neither_django_nor_celery():
    check = "import sys, enface.commands.words; print({'django', 'celery'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"


def test_phrases_cover_every_token_once(words):
    english = "the black cat slept on the warm stone wall all day , and the old dog waited by the door for his master ."
    french = "le chat noir dormit sur le mur de pierre chaud tout le jour , "
    french += "et le vieux chien attendit son maître à la porte ."
    status, out, _ = words(f"{english}\n\nalone\n* * *\n", f"{french}\nseul\n\n*\n", *ENGLISH_FRENCH, "--phrases")
    assert (status, out) == (0, "0-12:0-14 12-24:14-25\n0-0:0-1\n0-1:0-0\n0-3:0-1\n")
