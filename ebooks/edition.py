"""Read the files of one edition into a `Document`."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePath

from ebooks import limits
from ebooks.document import BlockKind, BookFile, Chapter, Document, Picture, Volume
from ebooks.errors import BookError, naming_file
from ebooks.formats.detection import read_file
from ebooks.language.detection import detect_language, sample_of
from ebooks.language.names import language_code
from ebooks.structure.blocks import BlockBuilder
from ebooks.structure.boilerplate import set_boilerplate_aside
from ebooks.structure.chapters import cut_into_sections
from ebooks.structure.contents import set_contents_aside
from ebooks.structure.dashes import replace_typed_dashes
from ebooks.structure.furniture import remove_furniture
from ebooks.structure.headings import find_headings
from ebooks.structure.joining import join_interrupted, unwrap_paragraphs
from ebooks.structure.notes import find_typed_notes
from ebooks.text.inline import clean, one_line, plain
from ebooks.text.parsed_file import ParsedFile
from ebooks.text.wrapping import dehyphenate
from ebooks.translation import gettext
from ebooks.volumes import read_files

_MAX_METADATA_LENGTH = 300


def read_path(path: Path, language: str = "", encoding: str = "") -> Document:
    """Read a book file, or a folder of volumes in natural order."""
    return read_edition(read_files(path, encoding), language)


def read_edition(files: Sequence[BookFile], language: str = "") -> Document:
    """Read volumes in the given order. The language is detected unless it is given. Raises `BookError`."""
    if not files:
        raise BookError("empty", gettext("No file was given"), gettext("Choose a book file or paste its text"))
    parsed_files = _parse_files(files)
    language = language_code(language) or _language_of(parsed_files)
    builder = BlockBuilder(language)
    chapters: list[Chapter] = []
    for file, parsed in zip(files, parsed_files, strict=True):
        with naming_file(file.name):
            chapters += _chapters(parsed, builder)
    first = parsed_files[0]
    pictures = _encode_pictures(parsed_files)
    return Document(
        title=_clean_metadata(first.title) or _clean_metadata(_fallback_title(files[0].name, chapters[0])),
        author=_clean_metadata(first.author),
        language=language,
        chapters=tuple(_without_missing_pictures(chapters, pictures)),
        pictures=pictures,
        cover=next((pictures[parsed.cover] for parsed in parsed_files if parsed.cover in pictures), None),
        volumes=tuple(
            Volume(file.name, parsed.format, parsed.encoding, parsed.encoding_choices, tuple(parsed.warnings))
            for file, parsed in zip(files, parsed_files, strict=True)
        ),
    )


def _parse_files(files: Sequence[BookFile]) -> list[ParsedFile]:
    """Parse each file and find its structure. The limits apply to all the files together."""
    with naming_file(files[-1].name):
        limits.check_limit(len(files), limits.MAX_VOLUMES, "files for one edition")
        limits.check_size(sum(len(file.content) for file in files), limits.MAX_UPLOAD_BYTES, "for one edition")
    parsed_files = []
    paragraph_count = length = 0
    sources: dict[str, bytes] = {}
    for file in files:
        with naming_file(file.name):
            parsed = read_file(file)
            parsed.paragraphs = [p for p in parsed.paragraphs if p.text.strip() or not p.aligned]
            paragraph_count += len(parsed.paragraphs)
            length += sum(len(paragraph.text) for paragraph in parsed.paragraphs)
            limits.check_limit(paragraph_count, limits.MAX_PARAGRAPHS, "paragraphs")
            limits.check_limit(length, limits.MAX_CHARACTERS, "characters")
            sources |= parsed.pictures
            if parsed.pictures:
                from ebooks.pictures import check_pixels

                limits.check_limit(len(sources), limits.MAX_PICTURES, "pictures")
                limits.check_size(sum(map(len, sources.values())), limits.MAX_UNPACKED_BYTES, "when unpacked")
                check_pixels(sources)
            _find_structure(parsed)
            parsed_files.append(parsed)
    return parsed_files


def _find_structure(parsed: ParsedFile) -> None:
    """Run the structure passes in place. Each relies on what the earlier ones have set aside."""
    if parsed.format not in {"text", "pdf"}:
        parsed.paragraphs = unwrap_paragraphs(parsed.paragraphs)
    set_boilerplate_aside(parsed)
    find_typed_notes(parsed)
    parsed.paragraphs = remove_furniture(parsed.paragraphs)
    set_contents_aside(parsed.paragraphs)
    parsed.paragraphs = join_interrupted(find_headings(parsed.paragraphs))
    dehyphenate(parsed.paragraphs)
    replace_typed_dashes(parsed.paragraphs)


def _language_of(parsed_files: Sequence[ParsedFile]) -> str:
    text = " ".join(paragraph.text for parsed in parsed_files for paragraph in parsed.paragraphs if paragraph.aligned)
    return detect_language(plain(sample_of(text)), parsed_files[0].language)


def _chapters(parsed: ParsedFile, builder: BlockBuilder) -> list[Chapter]:
    earlier = builder.sentence_count
    builder.start_volume(parsed.paragraphs)
    chapters = [
        Chapter(section.title, blocks, section.level)
        for section in cut_into_sections(parsed.paragraphs)
        if (blocks := tuple(builder.blocks(section.paragraphs)))
    ]
    if builder.sentence_count == earlier:
        raise BookError(
            "no_text", gettext("it holds no text to read"), gettext("If its pages are pictures, run OCR on them first")
        )
    return chapters


def _encode_pictures(parsed_files: Sequence[ParsedFile]) -> dict[str, Picture]:
    sources = {name: content for parsed in parsed_files for name, content in parsed.pictures.items()}
    if not sources:
        return {}
    from ebooks.pictures import encode_pictures

    return encode_pictures(sources)


def _without_missing_pictures(chapters: list[Chapter], pictures: dict[str, Picture]) -> Iterator[Chapter]:
    """Drop the image blocks whose picture could not be decoded."""
    for chapter in chapters:
        blocks = tuple(block for block in chapter.blocks if block.kind != BlockKind.IMAGE or block.key in pictures)
        if blocks:
            yield Chapter(chapter.title, blocks, chapter.level)


def _fallback_title(name: str, opening: Chapter) -> str:
    """The file's name, or the book's short first line if the name says as little as "en.txt"."""
    stem = PurePath(name).stem.replace("_", " ")
    first = next((block.sentences for block in opening.blocks if block.sentences), ())
    is_title_line = len(first) == 1 and len(first[0].text) < 100 and not opening.title
    return first[0].text if is_title_line and sum(map(str.isalpha, stem)) < 5 and stem.isascii() else stem


def _clean_metadata(text: str) -> str:
    return one_line(clean(text))[:_MAX_METADATA_LENGTH]
