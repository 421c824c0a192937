"""Find notes that are typed into the text: "[1]" with its body, asterisks, and remarks in brackets."""

import itertools
import re
from collections import defaultdict, deque

from ebooks.document import BlockKind
from ebooks.text.inline import note_mark, plain
from ebooks.text.parsed_file import Draft, Paragraph
from ebooks.text.word_lists import word_set

_LABEL = r"\d{1,4}|[^\W\d_]|\*{1,3}|[†‡]"
_MARK = re.compile(rf"[\[{{〔［]({_LABEL})[\]}}〕］]|(\*{{1,3}}|[†‡])(?![\w*])|\((\d{{1,3}})\)")
# A raised number that an export flattened: "said Byron5 and".
_FLATTENED_MARK = re.compile(r"(?<=[^\W\d_]{2}|[^\W\d_][.,;:!?’”»)]|[.,!?][’”»\"])(\d{1,3})(?![\w.,]\d|\w)")
_BODY = re.compile(rf"[\[{{〔［]({_LABEL})[\]}}〕］][.:]?\s*|(\*{{1,3}}|[†‡]) ?(?=[^\s*])|\((\d{{1,3}})\)\s+")
_BRACKETED_BODY = re.compile(rf"\[(?:([^\W\d_]{{3,12}}(?: [^\W\d_]{{3,12}})?) ?)?({_LABEL})?: ?")
_NOTE_WORDS = word_set("""footnote note sidenote fußnote fussnote anmerkung nota noot voetnoot примечание сноска""")
_SECTION_TITLE = re.compile(
    r"(?:(?:foot|end)?notes?|fu(?:ß|ss)noten|anmerkungen|notas|noten|примечания|сноски|przypisy|注释|註釋|注)\W{0,2}",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(?<=\S)\s?\[([^\W\d_][^\[\]]{5,3000}[.!?][\ufdd1»”\")]{0,3})\]")
_LEAST_REMARKS = 3
_FOOTNOTE_REACH = 12  # paragraphs


def find_typed_notes(draft: Draft) -> None:
    _Collector(draft).collect()
    _lift_remarks(draft)
    paragraphs = draft.paragraphs
    for title, following in itertools.pairwise(paragraphs):
        if following.kind == BlockKind.NOTE and title.aligned and _SECTION_TITLE.fullmatch(plain(title.text)):
            title.kind = BlockKind.APPARATUS


class _Collector:
    """A body counts as a note only once its mark has been seen, so numbered paragraphs stay text."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.waiting: defaultdict[str, deque[tuple[int, int, int]]] = defaultdict(deque)  # paragraph, start, end
        self.found: defaultdict[int, list[tuple[int, int, str]]] = defaultdict(list)  # start, end, key

    def collect(self) -> None:
        paragraphs = self.draft.paragraphs = [
            part for paragraph in self.draft.paragraphs for part in _one_note_each(paragraph)
        ]
        absorbed: set[int] = set()
        bodies = [paragraph for paragraph in paragraphs if paragraph.text.startswith(tuple("[{〔［*†‡("))]
        if not any(p.aligned and (_BODY.match(p.text) or _BRACKETED_BODY.match(p.text)) for p in bodies):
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
                self.waiting[match[match.lastindex or 0]].append((index, *match.span()))
        for index, marks in self.found.items():
            text, pieces, position = paragraphs[index].text, [], 0
            for start, end, key in sorted(marks):
                pieces += [text[position:start], note_mark(key)]
                position = end
            paragraphs[index].text = "".join(pieces) + text[position:]
        self.draft.paragraphs = [paragraph for index, paragraph in enumerate(paragraphs) if index not in absorbed]

    def _take_body(self, index: int, *, in_section: bool) -> bool:
        paragraph = self.draft.paragraphs[index]
        if match := _BRACKETED_BODY.match(paragraph.text):
            label, is_named, is_ambiguous = match[2] or "*", (match[1] or "").lower() in _NOTE_WORDS, not match[2]
        elif match := _BODY.match(paragraph.text):
            label, is_named, is_ambiguous = match[1] or match[2] or match[3], in_section, not match[1]
        else:
            return False
        marks = self.waiting[label]
        # A footnote belongs to a mark nearby; endnotes whose numbers restart come in the order of their marks.
        is_footnote = is_ambiguous or (marks and not in_section and index - marks[-1][0] <= _FOOTNOTE_REACH)
        while is_footnote and marks and index - marks[0][0] > _FOOTNOTE_REACH:
            marks.popleft()
        if not marks and not is_named:
            return False
        paragraph.kind, paragraph.key, paragraph.label = BlockKind.NOTE, self.draft.new_note_key(), label
        if marks:
            place, start, end = marks.popleft()
            self.found[place].append((start, end, paragraph.key))
        return True

    def _extend(self, index: int) -> range:
        """Add the note's further paragraphs to it, strip its label, and say which were added."""
        note = self.draft.paragraphs[index]
        following = self.draft.paragraphs[index + 1 : index + 12]
        bracketed = _BRACKETED_BODY.match(note.text)
        count = _until_closed(note, following) if bracketed else _until_next_body(note, following)
        opening = bracketed or _BODY.match(note.text)
        body = "\n".join([note.text[opening.end() if opening else 0 :], *(more.text for more in following[:count])])
        note.text = body.removesuffix("]") if bracketed else body
        return range(index + 1, index + 1 + count)


def _one_note_each(paragraph: Paragraph) -> list[Paragraph]:
    """Notes listed with no empty line between them arrive as one paragraph."""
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
    depth = 0
    for count, paragraph in enumerate([note, *following]):
        depth += paragraph.text.count("[") - paragraph.text.count("]")
        if depth <= 0:
            return count
    return 0


def _until_next_body(note: Paragraph, following: list[Paragraph]) -> int:
    """Further paragraphs are inset like the note, or are quoted by it."""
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


def _lift_remarks(draft: Draft) -> None:
    """Some transcribers put each footnote in brackets at its place in the sentence."""

    def is_remark(match: re.Match[str]) -> bool:
        return not match[1][0].islower() and " " in match[1]

    holders = [paragraph for paragraph in draft.paragraphs if paragraph.aligned and "[" in paragraph.text]
    if sum(is_remark(match) for holder in holders for match in _REMARK.finditer(holder.text)) < _LEAST_REMARKS:
        return
    paragraphs: list[Paragraph] = []

    def lift(match: re.Match[str]) -> str:
        if not is_remark(match):
            return match[0]
        paragraphs.append(Paragraph(match[1], BlockKind.NOTE, key=draft.new_note_key(), label="*"))
        return note_mark(paragraphs[-1].key)

    for paragraph in draft.paragraphs:
        paragraphs.append(paragraph)
        if paragraph.aligned and "[" in paragraph.text:
            paragraph.text = _REMARK.sub(lift, paragraph.text)
    draft.paragraphs = paragraphs
