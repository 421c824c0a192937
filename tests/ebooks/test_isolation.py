"""Large files are parsed in a process with a cap on memory. Here every file counts as large."""

from signal import SIGSEGV

import pytest

from ebooks import BookError, BookFile, limits
from ebooks.aligned.book import read_aligned
from ebooks.isolation import call_isolated
from tests.ebooks.builders import PROSE, epub, fb2, picture, read, sentences

pytestmark = pytest.mark.slow

CROWDED = "<p " + " ".join(f'a{number}="1"' for number in range(500)) + ">A ferry.</p>"
UNIT = '<tu><tuv xml:lang="en"><seg>A ferry.</seg></tuv><tuv xml:lang="fr"><seg>Un bac.</seg></tuv></tu>'


@pytest.fixture
def isolate(monkeypatch):
    def start():
        monkeypatch.setattr(limits, "ISOLATED_ABOVE_BYTES", 0)
        monkeypatch.setattr(limits, "MAX_READING_MEMORY", 120 * 2**20)

    return start


def test_books_tables_and_refusals_come_back_as_they_are(isolate):
    def outcomes():
        book = epub({"a.html": f'<p><i>{PROSE}</i></p><img src="a.png"/>'}, extra={"text/a.png": picture()})
        with pytest.raises(BookError) as refusal:
            read(fb2("<p>A ferry.</p>")[:-30])
        return read(book, language="en"), read_aligned(BookFile("a.tsv", b"en\tfr\nYes.\tOui.")), str(refusal.value)

    here = outcomes()
    isolate()
    assert outcomes() == here and here[0].pictures


@pytest.mark.parametrize(
    "read_with",
    [
        lambda filler: read(epub({f"{number}.html": filler(100) for number in range(12)}), language="en"),
        lambda filler: read(fb2(filler(1200)), language="en"),
        lambda filler: read_aligned(BookFile("a.tmx", f"<tmx>{UNIT}{filler(1200)}</tmx>".encode())).source,
    ],
    ids=["epub", "fb2", "tmx"],
)
def test_a_file_that_needs_too_much_memory_is_refused_and_not_read_in_part(read_with, isolate):
    isolate()
    assert sentences(read_with(lambda count: CROWDED))
    with pytest.raises(BookError, match="more memory"):
        read_with(lambda count: CROWDED * count)


@pytest.mark.parametrize(("function", "argument"), [("builtins:int", "a ferry"), ("signal:raise_signal", SIGSEGV)])
def test_a_crash_is_not_blamed_on_size_and_is_logged(function, argument, caplog):
    with pytest.raises(BookError, match="crashed the parser") as refusal:
        call_isolated(function, argument)
    assert refusal.value.code == "damaged"
    assert ("ValueError" if function == "builtins:int" else "status -11") in caplog.text


def test_a_system_that_refuses_the_cap_is_logged_and_the_file_is_read(tmp_path, monkeypatch, caplog):
    (tmp_path / "sitecustomize.py").write_text(
        "import resource\n"
        "def refuse(kind, limits):\n"
        "    if kind == resource.RLIMIT_AS:\n"
        "        raise ValueError\n"
        "resource.setrlimit = refuse\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert call_isolated("builtins:int", "7") == 7
    assert "refuses a cap" in caplog.text
