"""Files in which each line is one sentence."""

from collections.abc import Sequence
from pathlib import PurePath

from ebooks.document import Block, BlockKind, BookFile, Chapter, Document, Sentence, Volume
from ebooks.encoding.decoding import decode
from ebooks.errors import BookError, naming_file
from ebooks.language.detection import detect_language
from ebooks.language.names import language_code
from ebooks.text.inline import clean
from ebooks.translation import gettext


def read_lines(files: Sequence[BookFile], language: str = "") -> Document:
    """Nothing is split, joined or dropped, so that sentence numbers are line numbers. Raises `BookError`."""
    lines: list[str] = []
    volumes = []
    for file in files:
        with naming_file(file.name):
            decoded = decode(file.content, file.encoding)
        if not decoded.text.strip():
            raise BookError(
                "no_text",
                gettext("it holds no sentences"),
                gettext("Give a text file with a sentence a line"),
                file.name,
            )
        # `splitlines` would also break at form feeds and other characters, and so change the line numbers.
        lines += decoded.text.removesuffix("\n").split("\n")
        volumes.append(Volume(file.name, "text", decoded.encoding, decoded.choices))
    blocks = tuple(Block(BlockKind.PARAGRAPH, (Sentence(line),)) for line in lines)
    return Document(
        title=clean(PurePath(files[0].name).stem),
        author="",
        language=language_code(language) or detect_language(" ".join(lines)),
        chapters=(Chapter("", blocks),),
        volumes=tuple(volumes),
    )
