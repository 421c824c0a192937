"""XCES as OPUS uses it: each text with numbered sentences, and a file of links between the numbers."""

from collections.abc import Iterator
from itertools import count

from ebooks.document import Document
from ebooks.exports.aligned_book import AlignedBook
from ebooks.exports.escaping import as_xml
from ebooks.exports.streams import encoded, zipped

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def write_xces(book: AlignedBook) -> Iterator[bytes]:
    texts = [(f"{side}.xml", encoded(_text(document))) for side, document in book.sides()]
    return zipped([("links.xml", encoded(_links(book))), *texts])


def _links(book: AlignedBook) -> Iterator[str]:
    yield _DECLARATION + '<cesAlign version="1.0">\n<linkGrp targType="s" fromDoc="source.xml" toDoc="target.xml">\n'
    for link in book.links:
        targets = ";".join(" ".join(f"s{number + 1}" for number in side) for side in (link.source, link.target))
        yield f'<link xtargets="{targets}" certainty="{link.confidence:.4f}"/>\n'
    yield "</linkGrp>\n</cesAlign>\n"


def _text(document: Document) -> Iterator[str]:
    yield f'{_DECLARATION}<text xml:lang="{as_xml(document.language)}">\n'
    numbers = count(1)
    for block in document.blocks():
        if block.sentences:
            sentences = (f'<s id="s{next(numbers)}">{as_xml(sentence.text)}</s>\n' for sentence in block.sentences)
            yield f"<p>\n{''.join(sentences)}</p>\n"
    yield "</text>\n"
