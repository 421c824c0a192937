"""TMX 1.4, for translation memories."""

from collections.abc import Iterator
from importlib.metadata import version

from ebooks.exports.aligned_book import AlignedBook
from ebooks.exports.escaping import as_xml
from ebooks.exports.streams import encoded


def write_tmx(book: AlignedBook) -> Iterator[bytes]:
    return encoded(_parts(book))


def _parts(book: AlignedBook) -> Iterator[str]:
    source_language, target_language = as_xml(book.source.language), as_xml(book.target.language)
    unit = "phrase" if book.has_phrases else "sentence"
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="Enface" creationtoolversion="{version("enface")}" segtype="{unit}" o-tmf="Enface"'
        f' adminlang="en" srclang="{source_language}" datatype="plaintext">\n'
        f"{_properties(title=book.title, author=book.author, signature=book.signature)}\n</header>\n<body>\n"
    )
    for link, source, target in book.lines():
        yield (
            f"<tu>{_properties(confidence=f'{link.confidence:.4f}', status=link.status, flags=' '.join(link.flags))}\n"
            f'<tuv xml:lang="{source_language}"><seg>{as_xml(source)}</seg></tuv>\n'
            f'<tuv xml:lang="{target_language}"><seg>{as_xml(target)}</seg></tuv>\n</tu>\n'
        )
    yield "</body>\n</tmx>\n"


def _properties(**values: str) -> str:
    return "".join(f'<prop type="x-{name}">{as_xml(value)}</prop>' for name, value in values.items() if value)
