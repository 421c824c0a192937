"""`enface align`: two books in, their alignment out."""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import alignment
from alignment.types import Alignment, AlignmentError, Dictionary, Text
from ebooks import BookError, Document, decode_text, read_edition
from ebooks.aligned.lines import read_lines
from ebooks.exports import FORMATS, AlignedBook, Layout, Link, Options, check_options, export
from ebooks.structure.reordering import reorder
from ebooks.structure.title_page import book_author, book_title
from ebooks.volumes import read_files
from enface.cli import Refusal
from enface.inputs import check_language, print_warnings, warn
from enface.parallel_reading import Reader, read_books
from enface.process_tuning import tune_for_one_book
from enface.progress import announce_compiling, progress_line
from reader.library.engine_text import find_order, text_of_document

if TYPE_CHECKING:
    from alignment.methods.request import MethodWeights

SIDES = ("source", "target")
DEFAULT_FORMAT = "links"
PHRASES_FORMAT = "json"  # the default with --phrases, which links cannot hold
OTHER_EXTENSIONS = {".htm": "html", ".txt": "", "": ""}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="SOURCE", help="the original: a book file, or a folder of volumes")
    add("target", type=Path, metavar="TARGET", help="its translation")
    add("-o", "--output", type=Path, metavar="FILE", help="where to write (default: standard output)")
    add("--format", choices=FORMATS, metavar="F", help=f"{', '.join(FORMATS)} (default: by FILE's name, else links)")
    add("--sentences", action="store_true", help="take each line as one sentence, as it is")
    add("--keep-order", action="store_true", help="do not put the translation's parts in the original's order")
    for side in SIDES:
        add(f"--{side}-language", default="", metavar="xx", help="its language code (default: detected)")
        add(f"--{side}-encoding", default="", metavar="NAME", help="a text file's encoding (default: detected)")
    methods = ", ".join(alignment.METHODS)
    add("--method", choices=alignment.METHODS, default="crf", metavar="M", help=f"{methods} (default: crf)")
    add("--dictionary", type=Path, metavar="FILE", help="a bilingual word list to use as further evidence")
    add("--no-vectors", dest="vectors", action="store_false", help="align without the multilingual word vectors")
    add("--weights", type=Path, metavar="FILE", help="weights written by `enface train`")
    add("--phrases", action="store_true", help="align the phrases inside each link too (default format: json)")
    add("--layout", choices=[layout.value for layout in Layout], help="of an EPUB (default: interleaved)")
    add("--min-confidence", type=float, default=0.0, metavar="P", help="leave out links less sure than this (0 to 1)")
    add("--nulls", action=BooleanOptionalAction, help="keep links with an empty side (default: not in tmx and text)")


def run(arguments: Namespace) -> None:
    tune_for_one_book()
    name = arguments.format or _format_of(arguments.output, PHRASES_FORMAT if arguments.phrases else DEFAULT_FORMAT)
    layout = arguments.layout and Layout(arguments.layout)
    options = Options(layout, arguments.min_confidence, nulls=arguments.nulls, phrases=arguments.phrases)
    try:
        check_options(name, options)
        _check_output(arguments, name)
        source, target = _read(arguments)
        weights = _read_weights(arguments.method, arguments.weights) if arguments.weights else None
        dictionary = _read_dictionary(arguments.dictionary, source, target) if arguments.dictionary else None
        source_text, as_printed = _as_text(source, is_raw=not arguments.sentences), target
        title, author = book_title(source, target), book_author(source, target)
        target_text = _as_text(target, is_raw=not arguments.sentences)
        if not (arguments.sentences or arguments.keep_order) and (runs := find_order(source_text, target_text)):
            target = reorder(target, runs)
            target_text = text_of_document(target)
        with progress_line() as progress:
            result = alignment.align(
                source_text,
                target_text,
                method=arguments.method,
                dictionary=dictionary,
                vectors=arguments.vectors,
                progress=progress,
                weights=weights,
            )
        book = replace(_as_aligned_book(source, target, result), is_reordered=target is not as_printed)
        if not arguments.sentences:
            book = replace(book, title=title, author=author)
        if arguments.phrases:
            from enface.phrases import with_phrases

            with progress_line() as progress:
                book = with_phrases(book, result.memory, dictionary, arguments.vectors, progress)
    except (BookError, AlignmentError) as error:
        raise Refusal(str(error)) from None
    if book.is_reordered:
        warn("the translation's parts were put in the original's order; --keep-order leaves them as they are")
    for caution in result.cautions:
        warn(caution.message)
    # The whole export is built before the file is opened, so that a failure leaves an earlier result in place.
    content = b"".join(export(book, name, options))
    if arguments.output:
        arguments.output.write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()


def _format_of(output: Path | None, default: str) -> str:
    if output is None:
        return default
    for name, format_ in FORMATS.items():
        if output.name.lower().endswith(format_.extension):
            return name
    if output.suffix.lower() == ".zip":
        raise Refusal(f"{output}: several formats are ZIP files. Choose one with --format.")
    if output.suffix.lower() not in OTHER_EXTENSIONS:
        written = "links are" if default == DEFAULT_FORMAT else f"{default} is"
        warn(f"{output.suffix} names no format, so {written} written. Choose another with --format.")
    return OTHER_EXTENSIONS.get(output.suffix.lower()) or default


def _check_output(arguments: Namespace, name: str) -> None:
    """Refuses an unusable output path before the slow work starts."""
    output = arguments.output
    if output is None:
        if FORMATS[name].is_archive and sys.stdout.isatty():
            raise Refusal(f"The {name} format is not text. Name a file with -o.")
    elif output.is_dir():
        raise Refusal(f"{output} is a folder. Name a file with -o.")
    elif not output.parent.is_dir():
        raise Refusal(f"{output.parent}: there is no such folder.")
    elif output.is_file():
        for given in filter(None, (arguments.source, arguments.target, arguments.dictionary, arguments.weights)):
            if any(map(output.samefile, filter(Path.exists, given.iterdir() if given.is_dir() else [given]))):
                raise Refusal(f"{output} is one of the inputs, and would be overwritten. Name another file with -o.")


def _read(arguments: Namespace) -> list[Document]:
    given, books = vars(arguments), []
    for side in SIDES:
        check_language(given[f"{side}_language"], f"--{side}-language")
        books.append((read_files(given[side], given[f"{side}_encoding"]), given[f"{side}_language"]))

    def load_engine() -> None:
        announce_compiling()
        alignment.preload(arguments.vectors)

    read: Reader = read_lines if arguments.sentences else read_edition
    documents = read_books(read, books, meanwhile=load_engine)
    for side, document in zip(SIDES, documents, strict=True):
        print_warnings(document, f"--{side}-encoding")
    return documents


def _read_dictionary(path: Path, source: Document, target: Document) -> Dictionary:
    from alignment.dictionaries import read_dictionary

    return read_dictionary(path, source.language, target.language, decode=decode_text)


def _read_weights(method: str, path: Path) -> "MethodWeights":
    from alignment.training.trainable import read_weights

    return read_weights(method, path)


def _as_text(document: Document, *, is_raw: bool) -> Text:
    if is_raw:
        return text_of_document(document)
    return Text([sentence.text for sentence in document.sentences()], document.language)


def _as_aligned_book(source: Document, target: Document, result: Alignment) -> AlignedBook:
    links = [Link(link.source, link.target, float(link.confidence), link.flags) for link in result.links]
    author, cover = source.author or target.author, source.cover or target.cover
    return AlignedBook(
        source.title or target.title, author, source, target, links, cover, result.signature, result.cautions
    )
