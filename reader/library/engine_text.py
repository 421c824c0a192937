"""Gives an edition to the engine. The site and `enface align` both do it here, so it imports no Django."""

from collections.abc import Sequence

import alignment as engine
from ebooks.document import BlockKind, Document
from ebooks.structure.outline import Paragraph, read_outline


def text_of_paragraphs(paragraphs: Sequence[Paragraph], title: str, language: str) -> engine.Text:
    outline = read_outline(paragraphs, title, language)
    sentences = [sentence for paragraph in paragraphs for sentence in paragraph.sentences]
    return engine.Text(sentences, language, outline.paragraph_starts, outline.part_starts, outline.labels, outline.body)


def text_of_document(document: Document) -> engine.Text:
    paragraphs = [
        Paragraph([sentence.text for sentence in block.sentences], block.kind == BlockKind.HEADING)
        for block in document.blocks()
        if block.sentences
    ]
    return text_of_paragraphs(paragraphs, document.title, document.language)


def find_order(source: engine.Text, target: engine.Text) -> list[range]:
    # Imported late: a process that only shows links should not load numba.
    from alignment.editions import order

    return order.find_order(source, target)
