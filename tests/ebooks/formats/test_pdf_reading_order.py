import pytest

from tests.ebooks.builders import line, paragraphs, pdf, read
from tests.ebooks.formats.test_pdf import STORY, typeset, wrapped

pytestmark = pytest.mark.slow

ADVANCE = 7.2  # of a Courier letter at 12 points


def text_of(content, letters="", language="en"):
    return " ".join(paragraphs(read(pdf([content], letters=letters), language=language)))


def one_by_one(text, step, y=700):
    return "".join(line(letter, y, 72 + step * place) for place, letter in enumerate(text))


def span(text, drawing):
    return f"/Span << /ActualText <FEFF{text.encode('utf-16-be').hex()}> >> BDC {drawing} EMC\n"


def drawn_from_the_left(visual):
    """A line whose glyphs stand in this order, and the letters that its codes stand for."""
    letters = "".join(dict.fromkeys(visual.replace(" ", "")))
    codes = "".join("\\040" if c == " " else f"\\{ord('a') + letters.index(c):03o}" for c in visual)
    return line(codes, 700), letters


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (r"[(Un d\264) 600 (esert na\250) 600 (if)]", "Un désert naïf"),
        (r"[(Le garc) 600 (\270on a) 600 (` Paris)]", "Le garçon à Paris"),
        (r"[(El ni\230) 600 (no y \264) 600 (Angel)]", "El niño y Ángel"),
        (r"[(He said `no' to x^y)]", "He said `no' to x^y"),
    ],
)
def test_an_accent_joins_only_the_letter_that_it_stands_over(shown, expected):
    assert text_of(f"BT /F1 12 Tf 72 700 Td {shown} TJ ET") == expected


def test_letter_spaced_words_stay_whole():
    assert text_of(one_by_one("THE LAST FERRY", ADVANCE + 4)) == "THE LAST FERRY"


def test_letter_spaced_words_stay_whole_where_spaces_are_only_gaps():
    shown = " -900 ".join(" -300 ".join(f"({letter})" for letter in word) for word in ["LAST", "FERRY"])
    assert text_of(f"BT /F1 12 Tf 72 700 Td [{shown}] TJ ET") == "LAST FERRY"


def test_words_of_one_letter_stay_apart():
    shown = " -600 ".join(f"({word})" for word in ["Il", "y", "a", r"\340", "boire"])
    assert text_of(f"BT /F1 12 Tf 72 700 Td [{shown}] TJ ET") == "Il y a à boire"


def test_syllables_of_several_glyphs_get_no_spaces_and_are_read_once():
    content, x = "", 72
    for syllable in ["कि", "सा", "न", " ", "आ", "या", "।"]:
        glyphs = "".join(line(" " if syllable == " " else "xy"[n], 700, x + ADVANCE * n) for n in range(len(syllable)))
        content += glyphs if syllable == " " else span(syllable, glyphs)
        x += ADVANCE * len(syllable)
    assert text_of(content, language="hi") == "किसान आया।"


@pytest.mark.parametrize("brackets", ["()", ")("], ids=["by shape", "by meaning"])
def test_right_to_left_lines_keep_brackets_numbers_and_latin_words_in_order(brackets):
    visual = f".הלע Blue Sea ,{brackets[0]}1925 תנשב{brackets[1]} אב אוה"
    assert text_of(*drawn_from_the_left(visual), language="he") == "הוא בא (בשנת 1925), Blue Sea עלה."


@pytest.mark.parametrize("marked", [True, False], ids=["with Rotate", "without"])
@pytest.mark.parametrize(
    ("degrees", "box", "matrix"),
    [(90, "792 612", "0 1 -1 0 792 0"), (180, "612 792", "-1 0 0 -1 612 792"), (270, "792 612", "0 -1 1 0 0 612")],
)
def test_a_page_stored_sideways_keeps_its_paragraphs(degrees, box, matrix, marked):
    content = pdf([f"{matrix} cm\n" + typeset(wrapped(STORY))])
    entries = f"/MediaBox [0 0 {box}] /Rotate {degrees * marked}"
    assert paragraphs(read(content.replace(b"/MediaBox [0 0 612 792]", entries.encode()))) == STORY


def test_vowel_signs_in_drawing_order_are_put_back_with_a_warning():
    content, letters = drawn_from_the_left("िकसान िदन भर काम करता")
    document = read(pdf([content], letters=letters), language="hi")
    assert paragraphs(document) == ["किसान दिन भर काम करता"]
    [warning] = document.volumes[0].warnings
    assert "vowel signs" in warning and "page 1" in warning


def test_letters_that_a_font_does_not_name_give_a_warning_with_their_page():
    content, letters = drawn_from_the_left("the \ue001rst boat went out")
    plain, _ = drawn_from_the_left("the the the")
    [warning] = read(pdf([plain, content], letters=letters), language="en").volumes[0].warnings
    assert "which letters" in warning and "page 2." in warning


def test_a_sound_file_gives_no_warning():
    assert read(pdf([typeset(wrapped(STORY))])).volumes[0].warnings == ()


def test_a_persian_non_joiner_is_kept_though_it_draws_nothing():
    content, x = "", 72
    for letter in reversed("می\u200cرفت"):
        content += span(letter, line("x" if letter.isalpha() else " ", 700, x))
        x += ADVANCE * letter.isalpha()
    assert text_of(content, language="fa") == "می\u200cرفت"
