"""Read the files of one edition into a `Document`."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePath

from ebooks import limits
from ebooks.document import BlockKind, BookFile, Chapter, Document, Picture, Volume
from ebooks.errors import BookError, blaming
from ebooks.formats.detection import read_file
from ebooks.language.detection import detect_language, sample_of
from ebooks.language.names import language_code
from ebooks.structure.blocks import BlockMaker
from ebooks.structure.boilerplate import set_boilerplate_aside
from ebooks.structure.chapters import cut_into_sections
from ebooks.structure.contents import set_contents_aside
from ebooks.structure.dashes import set_typed_dashes
from ebooks.structure.headings import find_headings
from ebooks.structure.joining import join_interrupted, unwrap_paragraphs
from ebooks.structure.notes import find_typed_notes
from ebooks.text.inline import clean, one_line, plain
from ebooks.text.parsed_file import Draft
from ebooks.text.wrapping import mend_broken_words
from ebooks.volumes import read_files

_LONGEST_METADATA = 300


def read_path(path: Path, language: str = "", encoding: str = "") -> Document:
    """Read a book file, or a folder of volumes in natural order."""
    return read_edition(read_files(path, encoding), language)


def read_edition(files: Sequence[BookFile], language: str = "") -> Document:
    """Read volumes in the given order. The language is detected unless it is given. Raises `BookError`."""
    if not files:
        raise BookError("empty", "No file was given", "Choose a book file or paste its text")
    drafts = _read_drafts(files)
    language = language_code(language) or _language_of(drafts)
    maker = BlockMaker(language)
    chapters: list[Chapter] = []
    for file, draft in zip(files, drafts, strict=True):
        with blaming(file.name):
            chapters += _chapters(draft, maker)
    first = drafts[0]
    pictures = _encode_pictures(drafts)
    return Document(
        title=_metadata(first.title) or _metadata(_fallback_title(files[0].name, chapters[0])),
        author=_metadata(first.author),
        language=language,
        chapters=tuple(_without_lost_pictures(chapters, pictures)),
        pictures=pictures,
        cover=next((pictures[draft.cover] for draft in drafts if draft.cover in pictures), None),
        volumes=tuple(
            Volume(file.name, draft.format, draft.encoding, draft.encoding_choices)
            for file, draft in zip(files, drafts, strict=True)
        ),
    )


def _read_drafts(files: Sequence[BookFile]) -> list[Draft]:
    with blaming(files[-1].name):
        limits.check_limit(len(files), limits.MAX_VOLUMES, "files for one edition")
        limits.check_size(sum(len(file.content) for file in files), limits.MAX_UPLOAD_BYTES, "for one edition")
    drafts = []
    paragraph_count = length = 0
    sources: dict[str, bytes] = {}
    for file in files:
        with blaming(file.name):
            draft = read_file(file)
            draft.paragraphs = [p for p in draft.paragraphs if p.text.strip() or not p.aligned]
            paragraph_count += len(draft.paragraphs)
            length += sum(len(paragraph.text) for paragraph in draft.paragraphs)
            limits.check_limit(paragraph_count, limits.MAX_PARAGRAPHS, "paragraphs")
            limits.check_limit(length, limits.MAX_CHARACTERS, "characters")
            sources |= draft.pictures
            if draft.pictures:
                from ebooks.pictures import check_pixels

                limits.check_limit(len(sources), limits.MAX_PICTURES, "pictures")
                limits.check_size(sum(map(len, sources.values())), limits.MAX_UNPACKED_BYTES, "when unpacked")
                check_pixels(sources)
            _find_structure(draft)
            drafts.append(draft)
    return drafts


def _find_structure(draft: Draft) -> None:
    if draft.format not in {"text", "pdf"}:
        draft.paragraphs = unwrap_paragraphs(draft.paragraphs)
    set_boilerplate_aside(draft)
    find_typed_notes(draft)
    set_contents_aside(draft.paragraphs)
    draft.paragraphs = join_interrupted(find_headings(draft.paragraphs))
    mend_broken_words(draft.paragraphs)
    set_typed_dashes(draft.paragraphs)


def _language_of(drafts: Sequence[Draft]) -> str:
    text = " ".join(paragraph.text for draft in drafts for paragraph in draft.paragraphs if paragraph.aligned)
    return detect_language(plain(sample_of(text)), drafts[0].language)


def _chapters(draft: Draft, maker: BlockMaker) -> list[Chapter]:
    earlier = maker.sentence_count
    maker.start_volume(draft.paragraphs)
    chapters = [
        Chapter(section.title, blocks, section.level)
        for section in cut_into_sections(draft.paragraphs)
        if (blocks := tuple(maker.blocks(section.paragraphs)))
    ]
    if maker.sentence_count == earlier:
        raise BookError("no_text", "it holds no text to read", "If its pages are pictures, run OCR on them first")
    return chapters


def _encode_pictures(drafts: Sequence[Draft]) -> dict[str, Picture]:
    sources = {name: content for draft in drafts for name, content in draft.pictures.items()}
    if not sources:
        return {}
    from ebooks.pictures import encode_pictures

    return encode_pictures(sources)


def _without_lost_pictures(chapters: list[Chapter], pictures: dict[str, Picture]) -> Iterator[Chapter]:
    for chapter in chapters:
        blocks = tuple(block for block in chapter.blocks if block.kind != BlockKind.IMAGE or block.key in pictures)
        if blocks:
            yield Chapter(chapter.title, blocks, chapter.level)


def _fallback_title(name: str, opening: Chapter) -> str:
    """The file's name, unless it is as bare as "en.txt" and the book opens with a short line."""
    stem = PurePath(name).stem.replace("_", " ")
    first = next((block.sentences for block in opening.blocks if block.sentences), ())
    is_title_line = len(first) == 1 and len(first[0].text) < 100 and not opening.title
    return first[0].text if is_title_line and sum(map(str.isalpha, stem)) < 5 and stem.isascii() else stem


def _metadata(text: str) -> str:
    return one_line(clean(text))[:_LONGEST_METADATA]
