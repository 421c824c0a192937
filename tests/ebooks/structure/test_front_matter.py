from ebooks import BookFile, read_edition
from ebooks.structure.outline import Paragraph, read_outline
from ebooks.structure.title_page import book_title, read_credits

PROSE = "The ferry left the harbour at six in the morning, and nobody on the quay waved to it as it went."


def body_of(*lines):
    return read_outline([Paragraph([line], is_heading=False) for line in lines], "", "en").body


def edition(*lines):
    return read_edition([BookFile("xx.txt", "\n\n".join(lines).encode())], "")


def test_a_poems_first_lines_are_no_title_page():
    verse = [
        "Late in the year the ferry lay",
        "Beside the quay in sleet",
        "And no one came to row away, or walk the street.",
    ]
    assert body_of("The Ferry", "Anne Morel", *verse * 3).start == 2


def test_short_lines_before_prose_are_a_title_page():
    assert body_of("The Ferry", "A tale of the northern coast", *[PROSE] * 9).start == 2


def test_the_end_of_a_volume_is_back_matter_only_at_the_end():
    assert body_of(*[PROSE] * 30, "END OF BOOK I", "Printed in Leeds").stop == 30
    assert body_of(*[PROSE] * 300, "End of Part One", *[PROSE] * 20).stop == 321


def test_the_author_on_the_first_line_is_not_taken_for_the_title():
    translation = edition("THE FERRY", "by", "Anna Morelova", PROSE)
    story = "Паром отошёл от причала в шесть часов утра, и никто на набережной не помахал ему вслед."
    assert book_title(edition("Анна Петровна Морелова", "Паром", story), translation) == "Паром"
    assert book_title(edition("Анна и паром", "Повесть", story), translation) == "Анна и паром"


def test_a_byline_on_the_titles_line_is_no_part_of_it():
    translation = edition("THE FERRY", "by", "A. Morel", PROSE)
    assert book_title(edition("Die Fähre von Sylt von Anna Morel", PROSE), translation) == "Die Fähre von Sylt"
    assert book_title(edition("Die Fähre von Alt Sylt", PROSE), translation) == "Die Fähre von Alt Sylt"


def test_the_translator_is_read_from_a_distributors_header():
    header = "Title: The Ferry", "Translator: Jo Reed", "*** START OF THE PROJECT GUTENBERG EBOOK THE FERRY ***"
    assert read_credits(edition(*header, PROSE)).translator == "Jo Reed"
