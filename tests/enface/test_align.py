import json
import os
import pty
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import alignment
from alignment.methods.crf.weights import shipped_weights
from ebooks.exports import FORMATS
from enface.cli import main
from tests.ebooks.exports.books import unzipped

ENGLISH = [
    "The ferry left Marseille at six in the morning.",
    "Nobody waved.",
    "Marthe counted the 11 lamps on the quay, and then she counted them again, slowly.",
    "Was it too late to go back?",
]
FRENCH = [
    "Le bac quitta Marseille à six heures du matin.",
    "Personne ne fit signe.",
    "Marthe compta les 11 réverbères du quai, puis elle les compta de nouveau, lentement.",
    "Était-il trop tard pour revenir ?",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "en.txt").write_text(" ".join(ENGLISH))
    (tmp_path / "fr.txt").write_text(" ".join(FRENCH))
    return tmp_path


@pytest.fixture
def align(capsysbinary):
    def run(*words, status=0):
        assert main(["align", *words]) == status
        printed = capsysbinary.readouterr()
        return printed.out, printed.err.decode()

    return run


def test_links_are_printed_and_nothing_else(align):
    printed, warnings = align("en.txt", "fr.txt")
    links = [line.rsplit(":", 1) for line in printed.decode().splitlines()]
    assert [link for link, _ in links] == ["[0]:[0]", "[1]:[1]", "[2]:[2]", "[3]:[3]"]
    assert all(0.5 < float(confidence) <= 1 for _, confidence in links)
    assert warnings == ""


def test_json_has_the_sentences_and_the_detected_languages(align):
    found = json.loads(align("en.txt", "fr.txt", "--format", "json")[0])
    assert [(link["source"], link["target"]) for link in found["links"]] == [
        ([source], [target]) for source, target in zip(ENGLISH, FRENCH, strict=True)
    ]
    assert (found["source_language"], found["target_language"]) == ("en", "fr")


def test_sentence_numbers_are_line_numbers(align, folder):
    lines = [f"{ENGLISH[0]} {ENGLISH[1]}", "", f" {ENGLISH[2]} ", ENGLISH[3]]
    (folder / "en.txt").write_text("\r\n".join(lines), encoding="utf-16", newline="")
    (folder / "fr").mkdir()
    (folder / "fr/10.txt").write_text("\n".join(FRENCH[2:]))
    (folder / "fr/9.txt").write_text("\n".join(FRENCH[:2]))
    found = json.loads(align("en.txt", "fr", "--sentences", "--format", "json", "--target-language", "ca")[0])
    assert [line for link in found["links"] for line in link["source"]] == lines
    assert [line for link in found["links"] for line in link["target"]] == FRENCH
    assert found["target_language"] == "ca"


@pytest.mark.parametrize("name", FORMATS)
def test_the_format_is_told_from_the_files_name(name, align, folder):
    path = folder / f"out{FORMATS[name].extension.upper()}"
    assert align("en.txt", "fr.txt", "--no-vectors", "-o", path.name) == (b"", "")
    named = align("en.txt", "fr.txt", "--no-vectors", "--format", name)[0]
    comparable = (lambda content: list(unzipped(content))) if name == "epub" else bytes
    assert comparable(path.read_bytes()) == comparable(named)


def test_options_reach_the_engine_and_the_writer(align, monkeypatch, folder):
    calls, real = [], alignment.align
    monkeypatch.setattr(alignment, "align", lambda *texts, **options: calls.append(options) or real(*texts, **options))
    (folder / "words.tsv").write_text("ferry\tbac\n")
    epub, _ = align("en.txt", "fr.txt", "--no-vectors", "--dictionary", "words.tsv", "--format=epub", "--layout=pop-up")
    assert (calls[0]["vectors"], calls[0]["dictionary"].entries) == (False, (("ferry", "bac"),))
    assert b'class="translate"' in unzipped(epub)["book/chapter-1.xhtml"]


def test_given_weights_are_the_ones_used(align, folder):
    (folder / "weights.json").write_text(replace(shipped_weights(), trained_on={"mine": "0"}).to_text())
    shipped, given = (
        json.loads(align("en.txt", "fr.txt", "--format=json", *more)[0]) for more in ([], ["--weights", "weights.json"])
    )
    assert given["signature"] != shipped["signature"]


def test_doubts_about_the_input_are_warnings(align, folder):
    assert "the same text twice" in align("en.txt", "en.txt")[1]
    assert ".pdf names no format" in align("en.txt", "fr.txt", "-o", "out.pdf")[1]
    (folder / "fr.txt").write_bytes(b"\xe4\xe0.")
    assert "try --target-encoding with one of" in align("en.txt", "fr.txt")[1]
    assert align("en.txt", "fr.txt", "--target-encoding", "cp1252")[1] == ""


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("missing.txt fr.txt", "missing.txt: No such file"),
        ("en.txt empty.txt", "empty.txt: "),
        ("en.txt empty.txt --sentences", "empty.txt: it holds no sentences"),
        ("en.txt fr.txt -o fr.txt", "would be overwritten"),
        ("en.txt . -o ./fr.txt", "would be overwritten"),
        ("en.txt fr.txt -o nowhere/out.json", "no such folder"),
        ("en.txt fr.txt -o .", "is a folder"),
        ("en.txt fr.txt -o out.zip", "Choose one with --format"),
        ("en.txt fr.txt --source-language 12", "not a language code"),
        ("en.txt fr.txt --format html --no-nulls", "whole book"),
        ("en.txt fr.txt --min-confidence 2", "0 to 1"),
        ("en.txt fr.txt --dictionary missing.tsv", "missing.tsv"),
        ("en.txt fr.txt --weights empty.txt", "empty.txt"),
        ("en.txt fr.txt --weights empty.txt --method moore", "has no weights"),
        ("en.txt fr.txt --dictionary empty.txt", "empty.txt"),
    ],
)
def test_a_refusal_is_one_line_that_names_the_cause(words, cause, align, folder):
    (folder / "empty.txt").touch()
    printed, refusal = align(*words.split(), status=1)
    assert (printed, refusal.count("\n")) == (b"", 1)
    assert cause in refusal
    assert (folder / "fr.txt").read_text() == " ".join(FRENCH)


def test_a_failure_leaves_an_earlier_result_in_place(align, folder):
    (folder / "out.json").write_text("earlier")
    align("en.txt", "missing.txt", "-o", "out.json", status=1)
    assert (folder / "out.json").read_text() == "earlier"


@pytest.mark.processes
def test_on_a_terminal_it_shows_progress_and_loads_neither_django_nor_other_writers():
    script = (
        "import sys; from enface.cli import main; main(['align', 'en.txt', 'fr.txt', '-o', 'out.links']);"
        "print([name for name in ('django', 'celery', 'ebooks.exports.prose') if name in sys.modules])"
    )
    screen, terminal = pty.openpty()
    finished = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=terminal, check=True)
    os.close(terminal)
    shown = os.read(screen, 2**16)
    os.close(screen)
    assert finished.stdout == b"[]\n"
    assert b"% " in shown and shown.endswith(b"\r\x1b[K")


def test_phrases_hold_every_word_once(align):
    links = json.loads(align("en.txt", "fr.txt", "--phrases", "--no-vectors")[0])["links"]
    for side, sentences in (("source", ENGLISH), ("target", FRENCH)):
        words = [word for link in links for phrase in link["phrases"] for word in phrase[side].split()]
        assert sorted(words) == sorted(" ".join(sentences).split())


@pytest.mark.processes
def test_a_terminal_is_told_when_kernels_are_compiled(tmp_path):
    script = "from enface.cli import main; main(['align', 'en.txt', 'fr.txt', '-o', 'out.links', '--no-vectors'])"
    screen, terminal = pty.openpty()
    nothing_compiled = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    with subprocess.Popen([sys.executable, "-c", script], stderr=terminal, env=nothing_compiled) as command:
        os.close(terminal)
        with os.fdopen(screen, "rb") as shown:
            first_line = shown.readline()
            command.send_signal(signal.SIGINT)
            command.wait()
    assert b"Compiling the numeric kernels" in first_line


@pytest.mark.processes
def test_books_read_in_child_processes_give_the_same_links_and_refusals(align, folder):
    def run(*words):
        script = "import sys, enface.cli, enface.parallel_reading as p; p.MIN_BYTES = 0; sys.exit(enface.cli.main())"
        return subprocess.run([sys.executable, "-c", script, "align", *words], capture_output=True, check=False)

    assert run("en.txt", "fr.txt").stdout == align("en.txt", "fr.txt")[0]
    (folder / "bad.epub").write_bytes(b"PK\x03\x04 not an archive")
    assert run("en.txt", "bad.epub").stderr.decode() == align("en.txt", "bad.epub", status=1)[1]
