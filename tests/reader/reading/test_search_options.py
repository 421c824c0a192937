import pytest

from reader.reading.search import find_sentences, pair_hits
from tests.factories import make_alignment

SENTENCES = ["The red-room was cold.", "A red room, a party.", "His “art” was part of it.", "Art: дом, домой."]


@pytest.mark.parametrize(
    ("query", "whole_words", "marked"),
    [
        ("red room", False, ["red-room", "red room"]),
        ("red-room", True, ["red-room", "red room"]),
        ("-", False, ["-"]),
        ("art", False, ["art", "art", "art", "Art"]),
        ("art", True, ["art", "Art"]),
        ("дом", True, ["дом"]),
        ("до", True, []),
        ("(a", True, []),
    ],
)
def test_hyphens_and_whole_words(owner, query, whole_words, marked):
    alignment = make_alignment(owner, [SENTENCES], [SENTENCES])
    found = find_sentences(alignment.source, query, whole_words=whole_words)
    hits = pair_hits(alignment, "source", found, query, whole_words=whole_words)
    assert all(hit.spans for hit in hits)
    assert [hit.sentence.text[start:stop] for hit in hits for start, stop in hit.spans] == marked
