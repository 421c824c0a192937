"""`enface text`: a sentence a line, and an empty line between paragraphs."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ebooks import BookError, language_code, read_path
from enface.cli import Refusal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a book file, or a folder of volumes")
    parser.add_argument("--language", default="", metavar="xx", help="its language code (default: detected)")
    parser.add_argument("--encoding", default="", metavar="NAME", help="a text file's encoding (default: detected)")


def run(arguments: Namespace) -> None:
    if arguments.language not in {"", "und"} and not language_code(arguments.language):
        raise Refusal(f"{arguments.language!r} is not a language code such as en or fr")
    try:
        document = read_path(arguments.file, arguments.language, arguments.encoding)
    except BookError as error:
        raise Refusal(str(error)) from None
    for volume in document.volumes:
        if others := ", ".join(choice.encoding for choice in volume.encoding_choices[1:]):
            advice = f"if letters look wrong, try --encoding with one of {others}"
            print(f"enface: {volume.name}: read as {volume.encoding}, which is a guess; {advice}", file=sys.stderr)
    paragraphs = ("".join(f"{sentence.text}\n" for sentence in block.sentences) for block in document.blocks())
    # UTF-8 whatever the locale, which may lack the book's letters.
    sys.stdout.buffer.write("\n".join(filter(None, paragraphs)).encode())
    sys.stdout.buffer.flush()
