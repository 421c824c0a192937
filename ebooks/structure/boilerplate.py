"""Set aside what a distributor added: licences, credits, picture tags, page numbers and rules."""

import re
from itertools import pairwise

from ebooks.document import BlockKind
from ebooks.limits import MAX_SENTENCE_LENGTH
from ebooks.text.inline import AOZORA_MARK, one_line, plain
from ebooks.text.parsed_file import Paragraph, ParsedFile, set_aside
from ebooks.text.wrapping import ends_sentence, join_lines, starts_lowercase

_START = re.compile(
    r"\*{3} ?START OF (?:THE|THIS) (?:COPYRIGHTED )?PROJECT GUTENBERG|\*END\*? ?THE SMALL PRINT", re.IGNORECASE
)
_END = re.compile(
    r"\W{0,5}(?:(?:The )?End of|Ende? (?:dieses|des|diese)|Fin d[eu]) .{0,20}Proje[ck]?t.Gutenberg", re.IGNORECASE
)
_LICENCE_WORD = re.compile(r"gutenberg|\be-?books?\b|\betexts?\b|small print", re.IGNORECASE)
_CREDIT = re.compile(
    r"^\W{0,3}(?:Produced by|Transcribed (?:by|from)|Scanned by|Credits:)|Proje[ck]t Gutenberg|\be-?text\b"
    r"|Distributed Proofread|www[.:]|https?://|\*END\*",
    re.IGNORECASE,
)
_FIELD = re.compile(r"\b(Title|Author|Language): +(.+?)(?= +[A-Z][a-z]+(?: [Dd]ate)?:|\n|$)")
_TRANSCRIBER = re.compile(
    r"[\W_]{0,200}(?:Transcriber['’]?s?['’]? notes?|Notes? (?:du|de) transcript|Anmerkungen zur Transkription"
    r"|Notas? del transcriptor|Nota del trascrittore)",
    re.IGNORECASE,
)
_PICTURE_WORD = "Illustration|Illustrazione|Ilustración|Ilustração|Illustratie|Illustrasjon|Abbildung|Image|Picture"
_PICTURE_TAG = re.compile(
    rf"\[(?:{_PICTURE_WORD}|Bild|Kuva|Afbeelding|Decoration|Frontispiece|Иллюстрация|איור|插图|插圖)(?:\]|[:. ])",
    re.IGNORECASE,
)
_INLINE_TAG = re.compile(rf"\[(?:(?:Pg|Page|Seite|Pág|Стр)\.? ?[\divxlc]{{1,6}}|{_PICTURE_WORD})\]", re.IGNORECASE)
_LEFTOVER = re.compile(
    r"\d{3,6}[a-z]|[\w-]{1,60}\.(?:jpe?g|png|gif)(?: \(\d+K\))?"  # what remains of a picture
    r"|[-_=~*+|#•·─━═＊※⁂◆◇☆★❦\s]+|[—–]{3,}"
)
_PAGE_NUMBER = re.compile(r"[-–—\[(]? ?(?:(?:Page|Seite|p\.) )?(\d{1,4}) ?[-–—\])]?")
_MAX_CREDIT_PARAGRAPHS = 8
_MAX_CAPTION_PARAGRAPHS = 6


def set_boilerplate_aside(parsed: ParsedFile) -> None:
    _set_gutenberg_aside(parsed)
    paragraphs = parsed.paragraphs
    for index, paragraph in enumerate(paragraphs):
        if not paragraph.aligned:
            continue
        text = plain(paragraph.text)
        if _PICTURE_TAG.match(text) or _TRANSCRIBER.match(text):
            _set_tag_aside(paragraphs[index : index + _MAX_CAPTION_PARAGRAPHS])
        elif _LEFTOVER.fullmatch(text) or _INLINE_TAG.fullmatch(text):
            paragraph.kind = BlockKind.APPARATUS
        elif "[" in text or "［＃" in text:
            # Conversions to other formats keep Aozora's marks.
            paragraph.text = AOZORA_MARK.sub("", _INLINE_TAG.sub("", paragraph.text))
    parsed.paragraphs = _without_page_numbers(paragraphs)


def _set_tag_aside(paragraphs: list[Paragraph]) -> None:
    """Set aside a bracketed tag, which may span paragraphs. A paragraph that goes on after the tag stays aligned."""
    depth = 0
    for index, paragraph in enumerate(paragraphs):
        depth += paragraph.text.count("[") - paragraph.text.count("]")
        if depth <= 0:
            if not plain(paragraphs[0].text).startswith("[") or plain(paragraph.text).rstrip(".").endswith("]"):
                set_aside(paragraphs[: index + 1])
            else:
                paragraph.text = _INLINE_TAG.sub("", paragraph.text)
            return
    set_aside(paragraphs[:1])


def _set_gutenberg_aside(parsed: ParsedFile) -> None:
    """Set aside Project Gutenberg's headers and licences. A file with several volumes has several of each."""
    paragraphs = parsed.paragraphs
    mentions = [
        index
        for index, paragraph in enumerate(paragraphs)
        if "utenberg" in paragraph.text or "UTENBERG" in paragraph.text or "SMALL PRINT" in paragraph.text
    ]
    outside_since: int | None = 0
    ended = False
    for index in mentions:
        text = one_line(paragraphs[index].text)
        start = _START.search(text)
        if start and outside_since is not None:
            header = paragraphs[outside_since : index + 1]
            # Some old files have their small print at the end, after the whole book.
            if "SMALL" in start[0].upper() and sum(len(paragraph.text) for paragraph in header) > 40_000:
                opening = next((at for at in mentions if "START**THE SMALL" in paragraphs[at].text), index)
                set_aside(paragraphs[opening : index + 1])
                break
            _read_header(parsed, header)
            set_aside(header)
            _set_credits_aside(paragraphs[index + 1 : index + 1 + _MAX_CREDIT_PARAGRAPHS])
            outside_since, ended = None, False
        elif not ended and _END.match(text):
            outside_since, ended = index, True
    if ended and outside_since is not None:
        last = max(
            index
            for index in range(outside_since, len(paragraphs))
            if index == outside_since or _LICENCE_WORD.search(paragraphs[index].text)
        )
        set_aside(paragraphs[outside_since : last + 1 if len(paragraphs) - last > 3 else None])


def _read_header(parsed: ParsedFile, header: list[Paragraph]) -> None:
    fields: dict[str, str] = {}
    for paragraph in header:
        for name, value in _FIELD.findall(plain(paragraph.text)[:1000]):
            fields.setdefault(name, value)
    parsed.title = fields.get("Title") or ("" if "Gutenberg" in parsed.title else parsed.title)
    parsed.author = fields.get("Author") or parsed.author
    parsed.language = parsed.language or fields.get("Language", "")


def _set_credits_aside(opening: list[Paragraph]) -> None:
    set_aside([paragraph for paragraph in opening if len(paragraph.text) < 600 and _CREDIT.search(paragraph.text)])


def _without_page_numbers(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Remove page numbers. Unlike chapter numbers, they often fall in the middle of a sentence."""
    numbers = {
        index: int(match[1])
        for index, paragraph in enumerate(paragraphs[:-1])
        if index and paragraph.kind == BlockKind.PARAGRAPH and (match := _PAGE_NUMBER.fullmatch(paragraph.text))
    }
    rising = sum(0 < later - earlier <= 2 for earlier, later in pairwise(numbers.values()))
    inside = {index for index in numbers if _interrupts(paragraphs[index - 1], paragraphs[index + 1])}
    if rising < max(1, len(numbers) / 2) or len(inside) < max(1, len(numbers) / 5):
        return paragraphs
    kept: list[Paragraph] = []
    for index, paragraph in enumerate(paragraphs):
        if index - 1 in inside and len(kept[-1].text) < MAX_SENTENCE_LENGTH:
            kept[-1].text = join_lines([kept[-1].text, paragraph.text])
        elif index not in numbers:
            kept.append(paragraph)
    return kept


def _interrupts(before: Paragraph, after: Paragraph) -> bool:
    is_prose = before.aligned and after.aligned and not _PAGE_NUMBER.fullmatch(before.text)
    return is_prose and not ends_sentence(before.text) and starts_lowercase(after.text)
