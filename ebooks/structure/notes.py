"""Find notes that are typed into the text: "[1]" with its body, asterisks, and remarks in brackets."""

import itertools
import re
from collections import defaultdict

from ebooks.document import BlockKind
from ebooks.draft import Draft, Paragraph
from ebooks.inline import note_mark, plain

_LABEL = r"\d{1,4}|[^\W\d_]|\*{1,3}|[†‡]"
_MARK = re.compile(rf"[\[{{〔［]({_LABEL})[\]}}〕］]|(\*{{1,3}}|[†‡])(?![\w*])|\((\d{{1,3}})\)")
_BODY = re.compile(rf"[\[{{〔［]({_LABEL})[\]}}〕］][.:]?\s*|(\*{{1,3}}|[†‡]) ?(?=[^\s*])|\((\d{{1,3}})\)\s+")
_BRACKETED_BODY = re.compile(rf"\[(?:([^\W\d_]{{3,12}}(?: [^\W\d_]{{3,12}})?) ?)?({_LABEL})?: ?")
_NOTE_WORDS = frozenset(
    [
        "footnote",
        "note",
        "sidenote",
        "fußnote",
        "fussnote",
        "anmerkung",
        "nota",
        "noot",
        "voetnoot",
        "примечание",
        "сноска",
    ]
)
_SECTION_TITLE = re.compile(
    r"(?:(?:foot|end)?notes?|fu(?:ß|ss)noten|anmerkungen|notas|noten|примечания|сноски|przypisy|注释|註釋|注)\W{0,2}",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(?<=\S)\s?\[([^\W\d_][^\[\]]{5,3000}[.!?][\ufdd1»”\")]{0,3})\]")
_LEAST_REMARKS = 3
_REACH = 30  # paragraphs, for marks that could be something else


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
        self.waiting: defaultdict[str, list[tuple[int, int, int]]] = defaultdict(list)  # paragraph, start, end
        self.found: defaultdict[int, list[tuple[int, int, str]]] = defaultdict(list)  # start, end, key

    def collect(self) -> None:
        paragraphs = self.draft.paragraphs = [
            part for paragraph in self.draft.paragraphs for part in _one_note_each(paragraph)
        ]
        absorbed: set[int] = set()
        for index, paragraph in enumerate(paragraphs):
            if index in absorbed or not paragraph.aligned:
                continue
            if self._take_body(index):
                absorbed.update(self._extend(index))
            else:
                for match in _MARK.finditer(paragraph.text, 1):
                    self.waiting[match[1] or match[2] or match[3]].append((index, *match.span()))
        for index, marks in self.found.items():
            text, pieces, position = paragraphs[index].text, [], 0
            for start, end, key in sorted(marks):
                pieces += [text[position:start], note_mark(key)]
                position = end
            paragraphs[index].text = "".join(pieces) + text[position:]
        self.draft.paragraphs = [paragraph for index, paragraph in enumerate(paragraphs) if index not in absorbed]

    def _take_body(self, index: int) -> bool:
        paragraph = self.draft.paragraphs[index]
        if match := _BRACKETED_BODY.match(paragraph.text):
            label, is_named, is_ambiguous = match[2] or "*", (match[1] or "").lower() in _NOTE_WORDS, not match[2]
        elif match := _BODY.match(paragraph.text):
            label, is_named, is_ambiguous = match[1] or match[2] or match[3], False, not match[1]
        else:
            return False
        marks = self.waiting[label]
        if is_ambiguous:
            marks[:] = [mark for mark in marks if index - mark[0] <= _REACH]
        if not marks and not is_named:
            return False
        paragraph.kind, paragraph.key, paragraph.label = BlockKind.NOTE, self.draft.new_note_key(), label
        if marks:
            # Endnotes whose numbers restart in each chapter come in the order of their marks.
            place, start, end = marks.pop(-1 if index - marks[-1][0] <= _REACH and len(marks) == 2 else 0)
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
