import textwrap
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from ebooks import BookError, limits
from tests.ebooks.builders import PROSE, blocks, drawn_picture, line, marked, notes, paragraphs, pdf, read, titles

pytestmark = pytest.mark.slow

STORY = [PROSE.replace("Marta", name) for name in ("Marta", "Ilse", "Josephine", "Bo", "Annabel", "Katharina")]


def typeset(lines, top=700, x=72):
    return "".join(line(text.strip(), top - 14 * n, x + 22 * text.startswith(" ")) for n, text in enumerate(lines))


def wrapped(texts, width=60):
    return [part for text in texts for part in textwrap.wrap(text, width, initial_indent="   ")]


def test_running_heads_and_page_numbers_go_and_paragraphs_cross_pages():
    lines = wrapped(STORY)
    pages = [
        line("THE FERRY" if start % 14 else "A. WRITER", 750, 250)
        + typeset(lines[start : start + 7])
        + line(f"- {11 + start // 7} -", 40, 290)
        for start in range(0, len(lines), 7)
    ]
    assert paragraphs(read(pdf(pages))) == STORY


def test_large_type_opens_chapters_even_at_the_top_of_every_page():
    pages = [line(f"Chapter {n}", 740, size=20) + typeset(wrapped(STORY[n : n + 2])) for n in (1, 2, 3)]
    assert titles(read(pdf(pages))) == ["Chapter 1", "Chapter 2", "Chapter 3"]


def test_two_columns_are_read_one_after_the_other():
    lines = wrapped(STORY[:3], 30)
    assert paragraphs(read(pdf([typeset(lines[:15], x=50) + typeset(lines[15:], x=330)]))) == STORY[:3]


def test_ligatures_hyphens_italics_footnotes_and_pictures():
    content = (
        line("The \x01rst boat of the morning went out of the sleeping har-", 700)
        + line("bour with its lamps lit and nobody at all on the wet deck", 686)
        + "BT /F1 12 Tf 72 672 Td (but the ) Tj /F2 12 Tf (pilot) Tj /F1 7 Tf 4 Ts (1) Tj "
        + "/F1 12 Tf 0 Ts ( himself.) Tj ET\n"
        + line("1 He was asleep.", 80, size=9)
        + drawn_picture(100, 70)
    )
    document = read(pdf([content]), language="en")
    [text] = paragraphs(document)
    assert text.startswith("The first boat") and "harbour with" in text and text.endswith("the pilot himself.")
    assert (marked(document, "emphasis"), len(blocks(document, "image"))) == (["pilot"], 1)
    assert notes(document) == [(text.removesuffix(" himself."), "He was asleep.")]


@pytest.mark.parametrize("stamp", ["", line("Digitised by a library for its readers", 20)], ids=["bare", "stamped"])
def test_a_scan_is_refused(stamp):
    with pytest.raises(BookError, match=r"scan.*OCR") as refusal:
        read(pdf([drawn_picture(612, 792) + stamp] * 3))
    assert refusal.value.code == "scanned_pdf"


def test_a_scan_with_a_text_layer_is_read_without_its_page_images():
    document = read(pdf([drawn_picture(612, 792) + typeset(wrapped(STORY))]))
    assert (paragraphs(document), document.pictures) == (STORY, {})


def test_too_many_pages_are_refused():
    content = pdf([line("A ferry.", 700)])
    many = content.replace(b"[6 0 R] /Count 1", b"[%s] /Count %d" % (b"6 0 R " * 10_001, limits.MAX_PAGES + 1))
    with pytest.raises(BookError, match="10,000 pages"):
        read(many)


def test_a_stream_that_unpacks_past_the_memory_cap_is_refused():
    packer = zlib.compressobj()
    start = packer.compress(b" " * 2**24) + packer.flush(zlib.Z_FULL_FLUSH)
    more = packer.compress(b" " * 2**24) + packer.flush(zlib.Z_FULL_FLUSH)
    with pytest.raises(BookError) as refusal:
        read(pdf([start + more * 80]))
    assert refusal.value.code == "too_large"


def test_threads_can_read_at_once():
    with ThreadPoolExecutor(2) as pool:
        results = pool.map(lambda text: paragraphs(read(pdf([typeset(wrapped([text]))]), language="en")), STORY[:2])
        assert list(results) == [[text] for text in STORY[:2]]


def test_a_footer_with_the_page_number_inside_it_goes():
    lines = wrapped(STORY)
    pages = [typeset(lines[n * 10 : n * 10 + 10]) + line(f"ferry.html {n + 1}/3 printed", 30) for n in range(3)]
    assert paragraphs(read(pdf(pages))) == STORY


def test_a_large_initial_joins_its_word():
    lines = textwrap.wrap(STORY[0][1:], 56)
    content = typeset(lines[:2], x=94) + typeset(lines[2:], top=672) + line("T", 686, size=34)
    assert paragraphs(read(pdf([content]))) == STORY[:1]


def test_right_to_left_words_are_read_by_the_places_of_their_letters():
    # Drawn from the left, as a PDF draws every script.
    content = pdf([line("dcba gfe", 700)], letters="אבגדהוז")
    assert sorted(paragraphs(read(content, language="he"))[0].split()) == ["אבגד", "הוז"]


def test_vertical_columns_are_read_downwards_from_the_right():
    text = "船は朝早くに港を出て行った。"
    codes = "abcdefghijklmn"
    content = "".join(line(code, 700 - 12 * (n % 10), x=500 - 18 * (n // 10)) for n, code in enumerate(codes))
    assert paragraphs(read(pdf([content], letters=text))) == [text]
