import textwrap

import pytest

from ebooks import BookFile, natural_key, read_edition, read_path
from tests.ebooks.builders import PROSE, blocks, marked, notes, paragraphs, read, sentences, titles

STORY = [PROSE, "“Is it ours?” asked the boy.", "“It was.”", PROSE.replace("Marta", "Ilse"), "Nobody waved.", PROSE]


def wrapped(paragraph, indent=""):
    return textwrap.fill(paragraph, 64, initial_indent=indent)


def book(*parts):
    return "\n\n".join(wrapped(part) if len(part) > 200 else part for part in parts)


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(STORY),
        "\n\n".join(STORY),
        "\n\n".join(map(wrapped, STORY)),
        "\n".join(map(wrapped, STORY)),
        "\n".join(wrapped(paragraph, "   ") for paragraph in STORY),
        "\n".join(wrapped(paragraph, "\t") for paragraph in STORY),
        "\n\n".join(map(wrapped, STORY)).replace("\n", "\n\n"),
        textwrap.indent("\n\n".join(map(wrapped, STORY)), "      "),
        "<html>" + "".join(f"<p>{line}</p>" for line in "\n\n".join(map(wrapped, STORY)).split("\n")),
        "<html>" + "\n\n".join(map(wrapped, STORY)).replace("\n", "<br>"),
    ],
    ids=["lines", "spaced", "wrapped", "bare", "indent", "tab", "double", "margin", "pasted lines", "breaks"],
)
def test_every_layout_gives_the_same_paragraphs(text):
    assert paragraphs(read(text, language="en")) == STORY


def test_no_space_is_added_where_chinese_was_wrapped():
    text = "渡船在天亮的时候离开了港口，没有人问它要到哪里去。" * 6
    assert paragraphs(read("\n".join(textwrap.wrap(text, 30)))) == [text]


def test_broken_words_are_rejoined_as_the_book_spells_them():
    text = (
        "The harbour was grey and the look-out slept while all the har-\n"
        "bour boats went past him, and nobody thought to wake the look-\n"
        "out, who had been standing there since the middle of the night--\n"
        "or so he told us when at last he was found beside the lighthou-\n"
        "se door."
    )
    [paragraph] = paragraphs(read(text, language="en"))
    for phrase in ("the harbour boats", "the look-out, who", "night--or", "lighthouse door"):
        assert phrase in paragraph


def test_verse_keeps_its_lines_and_an_inset_quotation_does_not():
    verse = "    The tide goes out,\n    The tide comes in,\n    And we row on."
    document = read(book(PROSE, verse) + "\n\n" + textwrap.indent(textwrap.fill(PROSE, 56), "    "))
    [sentence] = blocks(document, "verse")[0].sentences
    assert [sentence.text[: mark.start].split()[-1] for mark in sentence.marks] == ["out,", "in,"]
    assert [len(block.sentences) for block in blocks(document, "quotation")] == [2]


def test_underscores_are_emphasis_even_across_sentences():
    document = read("It was _ours. All of it_, said user_name to ____ about d'_Arc_.", language="en")
    assert sentences(document) == ["It was ours.", "All of it, said user_name to ____ about d'Arc."]
    assert marked(document, "emphasis") == ["ours.", "All of it", "Arc"]


@pytest.mark.parametrize(
    "headings",
    [
        ["CHAPTER I.", "CHAPTER II.", "CHAPTER III."],
        ["Chapter Twenty", "Chapter Twenty-One", "Chapter the Last"],
        ["CHAPITRE PREMIER", "CHAPITRE II", "CHAPITRE III"],
        ["Erstes Kapitel", "Zweites Kapitel", "3. Kapitel"],
        ["Capítulo primero", "Capítulo segundo", "Capítulo tercero"],
        ["Глава первая", "Глава вторая", "Глава 3. Паром"],
        ["第一章 渡船", "第二章 港口", "第十一章 夜"],
        ["제1장", "제2장", "제3장"],
        ["פרק א", "פרק ב", "פרק ג"],
        ["Sura 1", "Sura 2", "Sura 3"],
        ["I", "II", "III"],
        ["1. The Quay", "2. The Boat", "3. The Sea"],
        ["Prologue", "Chapter 1", "Epilogue"],
        ["THE QUAY", "THE BOAT", "THE SEA"],
        ["May 12.", "May 13.", "June 2."],
    ],
    ids=lambda headings: headings[0],
)
def test_chapters_are_found(headings):
    assert titles(read(book(*(part for heading in headings for part in (heading, PROSE))), language="en")) == headings


def test_prose_and_lists_are_not_chapters():
    parts = [
        "Part of me stayed.",
        "Book two rooms.",
        "I",
        "1. Rope",
        "2. Tar",
        "3. Oars",
        "Chapter 3 was dull, he said.",
    ]
    document = read(book(PROSE, *parts, PROSE))
    assert titles(document) == []
    assert paragraphs(document)[1:-1] == parts


def test_a_number_and_its_title_make_one_heading_inside_a_part():
    document = read(book("PART ONE", "I", "THE QUAY", PROSE, "II", "THE BOAT", PROSE))
    assert [(c.title, c.level) for c in document.chapters] == [("PART ONE", 1), ("I. THE QUAY", 2), ("II. THE BOAT", 2)]
    assert sentences(document)[:3] == ["PART ONE", "I", "THE QUAY"]


@pytest.mark.parametrize("title", [["Contents"], []])
@pytest.mark.parametrize("joint", ["\n", "\n\n"])
@pytest.mark.parametrize("at_end", [False, True])
def test_a_table_of_contents_is_not_taken_for_chapters(title, joint, at_end):
    headings = ["Chapter 1. The Quay", "Chapter 2. The Boat", "Chapter 3. The Sea", "Chapter 4. Home"]
    body = [part for heading in headings for part in (heading, PROSE)]
    table = [*title, joint.join(headings)]
    document = read(book(*body, *table) if at_end else book(*table, *body))
    assert titles(document) == headings
    assert paragraphs(document) == body


@pytest.mark.parametrize(
    "opening", ["*** START OF THE PROJECT GUTENBERG EBOOK THE FERRY ***", "*END*THE SMALL PRINT! FOR ETEXTS*END*"]
)
@pytest.mark.parametrize("copies", [1, 2])
def test_gutenberg_boilerplate_is_set_aside(opening, copies):
    header = ["A licence.", "Title: The Ferry", "Author: Ann Writer", opening, "Produced by some volunteers"]
    footer = ["End of the Project Gutenberg EBook of The Ferry", "More terms.", "Ask Project Gutenberg."]
    document = read(book(*[*header, PROSE, *footer] * copies))
    assert paragraphs(document) == [PROSE] * copies
    assert (document.title, document.author) == ("The Ferry", "Ann Writer")
    assert "More terms." in blocks(document, "apparatus")[-1].text


def test_picture_tags_and_page_numbers_are_set_aside():
    first, second = PROSE.split(" had thought")
    parts = [first, "[Illustration: The quay.", "At dawn.]", "had thought" + second, "* * *", "Then[Pg 12] rain."]
    assert paragraphs(read("\n\n".join(parts))) == [PROSE, "Then rain."]
    assert paragraphs(read("\n\n".join([first, "11", "had thought" + second, "12", PROSE]))) == [PROSE, PROSE]


def test_text_after_a_picture_tag_stays():
    assert sentences(read("[Illustration: A boat.] The ferry left.", language="en"))[-1].endswith("The ferry left.")


@pytest.mark.parametrize(
    ("mark", "body"),
    [
        ("[1]", "[1] A flat boat."),
        (" [1]", "[Footnote 1: A flat boat.]"),
        ("[A]", "[Voetnoot A: A flat boat.]"),
        ("*", "* A flat boat."),
        ("(1)", "(1) A flat boat."),
        ("1", "NOTES\n\n[1] A flat boat."),
    ],
)
def test_typed_notes_are_paired_and_set_aside(mark, body):
    document = read(book(f"The ferry{mark} left.", PROSE, body))
    assert paragraphs(document) == ["The ferry left.", PROSE]
    assert notes(document) == [("The ferry", "A flat boat.")]


def test_endnotes_whose_numbers_restart_keep_their_order():
    document = read(book("One.[1] Then more.", "Two.[1]", "NOTES", "[1] First.", "[1] Second."), language="en")
    assert notes(document) == [("One.", "First."), ("Two.", "Second.")]


def test_numbered_paragraphs_and_marks_without_a_body_stay_text():
    parts = ["[1] In the beginning was the quay.", "[2] And the ferry [7] lay by it."]
    assert paragraphs(read(book(*parts), language="en")) == parts


def test_remarks_in_brackets_are_notes_where_the_book_has_the_habit():
    text = "The ferry [A flat boat.] left."
    assert notes(read(book(text, text, text), language="en")) == [("The ferry", "A flat boat.")] * 3
    assert sentences(read(text, language="en")) == [text]


def test_aozora_notation():
    rule = "-" * 40
    document = read(
        f"渡し船\n山田花子\n\n{rule}\n【テキスト中に現れる記号について】\n《》：ルビ\n{rule}\n"
        "［＃５字下げ］一［＃「一」は中見出し］\n"
        "　朝｜渡船《わたし》が港《みなと》を出た。まだ［＃「まだ」に傍点］※［＃「木＋世」、第3水準1-85-56］はない。\n"
        "\n底本：「架空全集」\n入力：誰か\n"
    )
    assert (document.title, document.author, titles(document)) == ("渡し船", "山田花子", ["一"])
    assert sentences(document)[-2:] == ["朝渡船が港を出た。", "まだ枻はない。"]
    assert (marked(document, "ruby"), marked(document, "emphasis")) == (["渡船", "港"], ["まだ"])


def test_chinese_book_titles_are_not_ruby():
    assert sentences(read("他读了《渡船》。")) == ["他读了《渡船》。"]


def test_a_book_cannot_forge_marks():
    [sentence] = read("A \ufdd0boat\ufdd1 \ufdd71\ufdd8 left.", language="en").sentences()
    assert (sentence.text, sentence.marks) == ("A boat 1 left.", ())


def test_volumes_keep_the_given_order_and_their_own_notes():
    files = [BookFile(name, f"Volume {name} here.[1]\n\n[1] Of {name}.".encode()) for name in ("b", "a")]
    document = read_edition(files, "en")
    assert [volume.name for volume in document.volumes] == ["b", "a"]
    assert notes(document) == [("Volume b here.", "Of b."), ("Volume a here.", "Of a.")]


def test_a_folder_is_read_in_natural_order(tmp_path):
    for name in ("tome-10.txt", "Tome-2.txt", ".DS_Store", "cover.jpg"):
        (tmp_path / name).write_text(f"This is {name} here.")
    assert [volume.name for volume in read_path(tmp_path, "en").volumes] == ["Tome-2.txt", "tome-10.txt"]
    assert sorted(["vol IX.txt", "vol V.txt", "vol IV.txt"], key=natural_key) == [
        "vol IV.txt",
        "vol V.txt",
        "vol IX.txt",
    ]


def test_two_hyphens_are_a_dash_only_in_a_book_that_has_the_habit():
    typed = "--Row on--said Mr. B---- to the look-out.\n\n"
    assert paragraphs(read(typed * 10, language="en")) == ["—Row on—said Mr. B—— to the look-out."] * 10
    assert paragraphs(read(typed * 9, language="en"))[0] == typed.strip()
    assert paragraphs(read(typed * 10 + "Yes—or no.\n\n" * 11, language="en"))[0] == typed.strip()


def test_a_web_address_keeps_its_hyphens_among_typed_dashes():
    typed = "See--if you like--https://xn--caf-dma.example/a--b or www.a--b.example today.\n\n"
    assert paragraphs(read(typed * 10, language="en"))[0] == typed.strip().replace("--", "—", 2)
