"""Books for the reading tests, and a way to look into a page."""

import io

import lxml.html
from PIL import Image

from ebooks.document import Block, BlockKind, Mark, MarkKind, Picture, Sentence
from tests.factories import make_alignment, make_document

HEBREW = ["# המעבורת", ["המעבורת יצאה בשש.", "איש לא נופף."]]


def numbered(word, numbers):
    return [f"{word} {number} goes on for a little while, as sentences in long novels do." for number in numbers]


def in_paragraphs(sentences, size):
    return [sentences[start : start + size] for start in range(0, len(sentences), size)]


def make_long_book(owner, count=900, **options):
    """No chapters, and paragraphs that the two editions break differently."""
    source, target = numbered("Source", range(count)), numbered("Cible et traduction", range(count))
    return make_alignment(owner, in_paragraphs(source, 4), in_paragraphs(target, 6), **options)


def make_chaptered_book(owner, *, preface=0, sequel=0, chapters=3, **options):
    """Chapters of twenty sentences, between a preface and a sequel that only the translation has."""
    source, target = [], in_paragraphs(numbered("Préface", range(preface)), 5)
    for number in range(1, chapters + 1):
        sentences = range(100 * number, 100 * number + 20)
        source += [f"# Chapter {number}", *in_paragraphs(numbered("Source", sentences), 4)]
        target += [f"# Chapitre {number}", *in_paragraphs(numbered("Cible", sentences), 4)]
    if sequel:
        target += ["# La suite", *in_paragraphs(numbered("Suite", range(sequel - 1)), 5)]
    shapes = [(0, 1)] * preface + [(1, 1)] * (21 * chapters) + [(0, 1)] * sequel
    return make_alignment(owner, source, target, shapes, **options)


def block(text, *marks, kind=BlockKind.PARAGRAPH):
    return Block(kind, (Sentence(text, tuple(Mark(*mark) for mark in marks)),))


def make_rich_book(owner, **options):
    """Emphasis, a note, verse, a picture and ruby."""
    content = io.BytesIO()
    Image.new("RGB", (120, 80), "teal").save(content, "PNG")
    source = make_document(
        [
            "# The ferry",
            block("The old ferry left.", (MarkKind.EMPHASIS, 4, 7), (MarkKind.NOTE, 13, 13, "n1")),
            Block(BlockKind.IMAGE, text="The quay", key="quay"),
            block("Row on, row home.", (MarkKind.LINE_BREAK, 8, 8), kind=BlockKind.VERSE),
            Block(BlockKind.NOTE, text="It burnt coal.", key="n1", label="1"),
        ]
    )
    source.pictures["quay"] = Picture(content.getvalue(), "image/png", 120, 80)
    target = ["# 渡し船", block("古い船が出た。", (MarkKind.RUBY, 2, 3, "ふね")), "漕げ、家まで。"]
    return make_alignment(owner, source, target, languages=("en", "ja"), **options)


def fetch(client, url):
    response = client.get(url)
    assert response.status_code == 200, response.content
    return lxml.html.fromstring(response.content.decode())


def own_text(sentence):
    return "".join(sentence.xpath(".//text()[not(ancestor::*[@data-extra])]"))


def shown(page, side):
    return [own_text(each) for each in page.xpath(f"//*[@class='side {side}']//*[@class='sentence']")]


def sentence_of(alignment, side, beginning):
    return alignment.edition(side).sentences.get(text__startswith=beginning)
