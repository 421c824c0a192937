"""`enface text`: a sentence a line, and an empty line between paragraphs."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ebooks import BookError, read_path
from enface.cli import Refusal
from enface.inputs import check_language, print_warnings


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a book file, or a folder of volumes")
    parser.add_argument("--language", default="", metavar="xx", help="its language code (default: detected)")
    parser.add_argument("--encoding", default="", metavar="NAME", help="a text file's encoding (default: detected)")


def run(arguments: Namespace) -> None:
    check_language(arguments.language, "--language")
    try:
        document = read_path(arguments.file, arguments.language, arguments.encoding)
    except BookError as error:
        raise Refusal(str(error)) from None
    print_warnings(document, "--encoding")
    paragraphs = ("".join(f"{sentence.text}\n" for sentence in block.sentences) for block in document.blocks())
    # UTF-8 whatever the locale, which may lack the book's letters.
    sys.stdout.buffer.write("\n".join(filter(None, paragraphs)).encode())
    sys.stdout.buffer.flush()
