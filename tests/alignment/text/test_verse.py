from alignment import Text
from alignment.text.bitext import read_bitext
from alignment.text.punctuation import Trait

STANZA = ["The tide goes out,", "the boats lie down", "along the mud", "below the town."]
PROSE = Text(["La mer se retire, et les barques se couchent dans la vase."] * 6, "fr", range(6))


def poem(stanzas):
    return Text(STANZA * stanzas, "en", range(4 * stanzas))


def source_starts(source, target):
    bitext, _ = read_bitext(source, target)
    return bitext.traits[: bitext.split, Trait.PARAGRAPH].nonzero()[0].tolist()


def test_a_line_that_continues_a_sentence_starts_no_paragraph():
    assert source_starts(poem(6), PROSE) == list(range(0, 24, 4))
    assert source_starts(poem(6), poem(9)) == list(range(0, 24, 4))


def test_a_translation_that_goes_line_for_line_keeps_its_lines():
    assert source_starts(poem(6), poem(6)) == list(range(24))


def test_prose_keeps_its_paragraphs_after_headings_and_colons():
    sentences = ["The harbour", "She said:", "It is late.", *["Nobody came."] * 6] * 4
    assert source_starts(Text(sentences, "en", range(36)), PROSE) == list(range(36))
