"""Find notes that are typed into the text: "[1]" with its body, asterisks, and remarks in brackets."""

import itertools
import re
import unicodedata
from collections import defaultdict, deque

from ebooks.document import BlockKind
from ebooks.text.inline import note_mark, plain
from ebooks.text.note_labels import NOTE_WORD, SIGN_LABEL
from ebooks.text.parsed_file import Paragraph, ParsedFile
from ebooks.text.word_lists import word_set
from ebooks.text.wrapping import ends_sentence

_LABEL = r"\d{1,4}|[^\W\d_]|\*{1,3}|[†‡]"
_BRACKETED_LABEL = rf"[\[{{〔［【](?:(?:{NOTE_WORD})\.? ?(?=\d))?({_LABEL})[\]}}〕］】]"
# A sign that follows a space or a colon numbers a verse or an item of a list.
_SIGN_MARK = rf"(?<![\s:;：；])(?:({SIGN_LABEL})(?![A-Za-z⁰¹²³⁴-⁹])|[(（]?[注註※](\d{{1,3}})[)）]?)"
_MARK = re.compile(rf"{_BRACKETED_LABEL}|(\*{{1,3}}|[†‡])(?![\w*])|\((\d{{1,3}})\)|{_SIGN_MARK}")
# A superscript number that lost its formatting: "said Byron5 and".
_FLATTENED_MARK = re.compile(r"(?<=[^\W\d_]{2}|[^\W\d_][.,;:!?’”»)]|[.,!?][’”»\"])(\d{1,3})(?![\w.,]\d|\w)")
_BODY = re.compile(
    rf"{_BRACKETED_LABEL}[.:：]?\s*|(\*{{1,3}}|[†‡]) ?(?=[^\s*])|\((\d{{1,3}})\)\s+"
    rf"|(?:({SIGN_LABEL})|[(（]?[注註※](\d{{1,3}})[)）]?)[.:：、]?\s*(?=\S)"
)
_BRACKETED_BODY = re.compile(rf"\[(?:([^\W\d_]{{3,12}}(?: [^\W\d_]{{3,12}})?) ?)?({_LABEL})?: ?")
_NOTE_WORDS = word_set("""footnote note sidenote fußnote fussnote anmerkung nota noot voetnoot примечание сноска""")
_SECTION_TITLE = re.compile(
    r"(?:(?:foot|end)?notes?|fu(?:ß|ss)noten|anmerkungen|notas|noten|примечания|сноски|przypisy|注释|註釋|注)\W{0,2}",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(?<=\S)\s?\[([^\W\d_][^\[\]]{5,3000}[.!?][\ufdd1»”\")]{0,3})\]")
_MIN_REMARKS = 3
_MAX_FOOTNOTE_DISTANCE = 12  # paragraphs


def find_typed_notes(parsed: ParsedFile) -> None:
    _NoteCollector(parsed).collect()
    _extract_bracketed_notes(parsed)
    paragraphs = parsed.paragraphs
    for title, following in itertools.pairwise(paragraphs):
        if following.kind == BlockKind.NOTE and title.aligned and _SECTION_TITLE.fullmatch(plain(title.text)):
            title.kind = BlockKind.APPARATUS


class _NoteCollector:
    """Pairs note marks with bodies. A body needs an earlier mark or a note title, so numbered paragraphs stay text."""

    def __init__(self, parsed: ParsedFile) -> None:
        self.parsed = parsed
        self.unmatched_marks: defaultdict[str, deque[tuple[int, int, int]]] = defaultdict(
            deque
        )  # paragraph, start, end
        self.found: defaultdict[int, list[tuple[int, int, str]]] = defaultdict(list)  # start, end, key

    def collect(self) -> None:
        paragraphs = self.parsed.paragraphs = [
            part for paragraph in self.parsed.paragraphs for part in _one_note_each(paragraph)
        ]
        absorbed: set[int] = set()
        bodies = [p for p in paragraphs if p.aligned and (_BODY.match(p.text) or _BRACKETED_BODY.match(p.text))]
        if not bodies:
            return
        first_marks = sum(paragraph.text.count("[1]") for paragraph in paragraphs)
        flattened = first_marks == 1 and any(body.text.startswith("[1]") for body in bodies)
        in_section = False
        for index, paragraph in enumerate(paragraphs):
            if index in absorbed or not paragraph.aligned:
                continue
            if self._take_body(index, in_section=in_section):
                absorbed.update(self._extend(index))
                continue
            in_section = len(paragraph.text) < 20 and bool(_SECTION_TITLE.fullmatch(plain(paragraph.text)))
            for match in (_FLATTENED_MARK if flattened else _MARK).finditer(paragraph.text, 1):
                self.unmatched_marks[_label_in(match)].append((index, *match.span()))
        for index, marks in self.found.items():
            text, pieces, offset = paragraphs[index].text, [], 0
            for start, end, key in sorted(marks):
                pieces += [text[offset:start], note_mark(key)]
                offset = end
            paragraphs[index].text = "".join(pieces) + text[offset:]
        self.parsed.paragraphs = [paragraph for index, paragraph in enumerate(paragraphs) if index not in absorbed]

    def _take_body(self, index: int, *, in_section: bool) -> bool:
        """Turn this paragraph into a note if it is a note's body, and return whether it was."""
        paragraph = self.parsed.paragraphs[index]
        if match := _BRACKETED_BODY.match(paragraph.text):
            label, is_named, is_ambiguous = match[2] or "*", (match[1] or "").lower() in _NOTE_WORDS, not match[2]
        elif match := _BODY.match(paragraph.text):
            label, is_named, is_ambiguous = _label_in(match), in_section, bool(match[2] or match[3])
        else:
            return False
        marks = self.unmatched_marks[label]
        # A footnote belongs to a mark nearby; endnotes whose numbers restart come in the order of their marks.
        is_footnote = is_ambiguous or (marks and not in_section and index - marks[-1][0] <= _MAX_FOOTNOTE_DISTANCE)
        while is_footnote and marks and index - marks[0][0] > _MAX_FOOTNOTE_DISTANCE:
            marks.popleft()
        if not marks and not is_named:
            return False
        paragraph.kind, paragraph.key, paragraph.label = BlockKind.NOTE, self.parsed.new_note_key(), label
        if marks:
            marked_index, start, end = marks.popleft()
            self.found[marked_index].append((start, end, paragraph.key))
        return True

    def _extend(self, index: int) -> range:
        """Append the note's later paragraphs to it and strip its label. Return the indices of those paragraphs."""
        note = self.parsed.paragraphs[index]
        following = self.parsed.paragraphs[index + 1 : index + 12]
        bracketed = _BRACKETED_BODY.match(note.text)
        count = _until_closed(note, following) if bracketed else _until_next_body(note, following)
        opening = bracketed or _BODY.match(note.text)
        body = "\n".join([note.text[opening.end() if opening else 0 :], *(more.text for more in following[:count])])
        note.text = body.removesuffix("]") if bracketed else body
        return range(index + 1, index + 1 + count)


def _label_in(match: re.Match[str]) -> str:
    """① and ¹ are both 1."""
    label = match[match.lastindex or 0]
    return (
        str(int(unicodedata.numeric(label)))
        if len(label) == 1 and label.isnumeric() and not label.isalpha()
        else unicodedata.normalize("NFKC", label)
    )


def _one_note_each(paragraph: Paragraph) -> list[Paragraph]:
    """Split a paragraph that holds several notes, as happens when no empty line separates them."""
    text = paragraph.text
    if not paragraph.aligned or not text.startswith("["):
        return [paragraph]
    if _BRACKETED_BODY.match(text):
        parts = re.split(rf"(?<=\])\s(?=\[(?:\w+ )?(?:{_LABEL}): )", text)
    elif _BODY.match(text):
        parts = re.split(r"(?:\n|(?<=[.!?]) )(?=\[\d{1,4}\] )", text)
    else:
        return [paragraph]
    return [paragraph] if len(parts) == 1 else [Paragraph(part, indent=paragraph.indent) for part in parts]


def _until_closed(note: Paragraph, following: list[Paragraph]) -> int:
    """Count the following paragraphs up to the bracket that closes the note."""
    depth = 0
    for count, paragraph in enumerate([note, *following]):
        depth += paragraph.text.count("[") - paragraph.text.count("]")
        if depth <= 0:
            return count
    return 0


def _until_next_body(note: Paragraph, following: list[Paragraph]) -> int:
    """Count the following paragraphs that continue the note: indented like it, or indented after a colon."""
    count = 0
    previous = note
    for paragraph in following:
        if not paragraph.aligned or paragraph.kind == BlockKind.HEADING or _BODY.match(paragraph.text):
            break
        is_inset = paragraph.indent > 0 and (note.indent > 0 or previous.text.endswith(":"))
        if not is_inset or paragraph.gap > 1:
            break
        count, previous = count + 1, paragraph
    return count


def _extract_bracketed_notes(parsed: ParsedFile) -> None:
    """Turn bracketed sentences into notes. Some transcribers put each footnote inside the text in this way."""

    def is_remark(match: re.Match[str]) -> bool:
        return not match[1][0].islower() and " " in match[1]

    holders = [paragraph for paragraph in parsed.paragraphs if paragraph.aligned and "[" in paragraph.text]
    remarks = [match for holder in holders for match in _REMARK.finditer(holder.text) if is_remark(match)]
    # A note hangs on a word. Brackets that stand between sentences, or after a speaker's name, belong to the story.
    leads = [match.string[max(match.start() - 10, 0) : match.start()] for match in remarks]
    hanging = sum(not (ends_sentence(lead) or lead.endswith(":") or lead.split()[-1].isupper()) for lead in leads)
    if hanging < max(_MIN_REMARKS, len(remarks) / 2):
        return
    paragraphs: list[Paragraph] = []

    def extract(match: re.Match[str]) -> str:
        if not is_remark(match):
            return match[0]
        paragraphs.append(Paragraph(match[1], BlockKind.NOTE, key=parsed.new_note_key(), label="*"))
        return note_mark(paragraphs[-1].key)

    for paragraph in parsed.paragraphs:
        paragraphs.append(paragraph)
        if paragraph.aligned and "[" in paragraph.text:
            paragraph.text = _REMARK.sub(extract, paragraph.text)
    parsed.paragraphs = paragraphs
