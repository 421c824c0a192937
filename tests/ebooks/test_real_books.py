import json
import re
from difflib import SequenceMatcher
from functools import cache
from unicodedata import normalize

import pytest

from ebooks import read_path
from tests.ebooks.builders import sentences, titles
from tests.shared import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.slow]
BOOKS = SHARED / "books"
NAMES = sorted(str(path.relative_to(BOOKS)) for path in BOOKS.glob("*/*") if path.suffix != ".json")


def fold(text):
    return re.sub(r"[\W_]", "", normalize("NFKD", text).casefold())


@cache
def book(name):
    return read_path(BOOKS / name)


@pytest.mark.parametrize("name", NAMES)
def test_every_book_is_read_in_its_language_with_its_landmarks_and_without_apparatus(name):
    document = book(name)
    text = " ".join(sentences(document))
    folder, file = name.split("/")
    assert document.language == next((part for part in file.split(".") if len(part) == 2), "en")
    assert not re.search(
        r"Gutenberg-tm|GUTENBERG|Gutenberg E[Bt]|\[Illustration|\[Pg |［＃|[\ufdd0-\ufdef\ufffd]", text
    )
    assert not any(volume.encoding_choices for volume in document.volumes)
    if (path := BOOKS / folder / "landmarks.json").exists():
        landmarks = json.loads(path.read_text())
        for side, role in enumerate(("source", "target")):
            if landmarks[role] == file:
                folded = fold(text)
                assert [pair[side] for pair in landmarks["together"] if fold(pair[side]) not in folded] == []


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("madame-bovary/fr.txt", 3 + 35),
        ("madame-bovary/en.txt", 3 + 35),
        ("tour-du-monde/fr.txt", 37),
        ("tour-du-monde/en.epub", 37),
        ("hongloumeng/zh.txt", 120),
        ("botchan/ja.txt", 11),
    ],
)
def test_chapters_are_counted(name, count):
    assert len(titles(book(name))) == count


@pytest.mark.parametrize("name", ["alice/en.epub", "alice/en.pdf"])
def test_alice_is_the_same_in_every_format(name):
    reference, document = book("alice/en.txt"), book(name)
    assert list(map(fold, titles(document))) == list(map(fold, titles(reference)))
    both = [list(map(fold, sentences(edition))) for edition in (reference, document)]
    assert SequenceMatcher(None, *both, autojunk=False).ratio() > 0.97
