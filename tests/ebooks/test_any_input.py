import re

import pytest
from hypothesis import given, settings, strategies as st

from ebooks import BookError
from tests.ebooks.builders import docx, epub, fb2, page, read

PIECES = [
    *"\n\n \xa0\u3000\x00\u2028\ufdd7_*[]-.。」²٣İ",
    *["\n\n", "Word ", "word", "[1]", "[1] ", "[Footnote 1: ", "Chapter 1", "Contents", "NOTES", "I", "第一回", "# "],
    *[
        "天《あ》",
        "［＃",
        "[^1]",
        "[^1]: ",
        "&#xFDD7;",
        "&#10;",
        "&#1;",
        "<br/>",
        "<p>",
        "</p>",
        "<i>",
        "<h1>",
        "<pre>",
    ],
    *["<ruby>", "<rt>", '<a href="#n">1</a>', '<aside role="doc-footnote" id="n">', '<div class="poem">', "<v>"],
]
WRAPPERS = [
    str,
    "# Title\n\n{}".format,
    page,
    fb2,
    lambda text: epub({"a.html": text}),
    lambda text: docx(f"<w:p><w:r><w:t>{text.replace('<', '')}</w:t></w:r></w:p>"),
]
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\u2028\ufdd0-\ufdef]")


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join), st.sampled_from(WRAPPERS))
def test_any_input_gives_a_sound_document_or_a_refusal(text, wrap):
    try:
        document = read(wrap(text), language="en")
    except BookError:
        return
    keys = [block.key for block in document.blocks() if block.kind == "note"]
    assert len(keys) == len(set(keys))
    assert not UNPRINTABLE.search(document.title + "".join(block.text + block.label for block in document.blocks()))
    for sentence in document.sentences():
        assert sentence.text.splitlines() == [sentence.text.strip()]
        assert not UNPRINTABLE.search(sentence.text)
        for mark in sentence.marks:
            assert 0 <= mark.start <= mark.end <= len(sentence.text)
            assert mark.kind != "note" or mark.value in keys
