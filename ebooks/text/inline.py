"""Markers for emphasis, ruby and note references inside a parsed paragraph's text.

The markers are Unicode noncharacters, so paragraphs can be joined and cut as plain strings. `clean` removes these
characters from all input, so no book can forge one. `resolve` finally turns them into `Mark` offsets.
"""

import re
import unicodedata

from ebooks.document import Mark, MarkKind

EMPHASIS_ON, EMPHASIS_OFF, STRONG_ON, STRONG_OFF = "\ufdd0\ufdd1\ufdd2\ufdd3"
RUBY_ON, READING, RUBY_OFF, NOTE_ON, NOTE_OFF = "\ufdd4\ufdd5\ufdd6\ufdd7\ufdd8"
LINE_END_HYPHEN = "\ufdd9"  # a hyphen at a line end; `dehyphenate` decides whether the word keeps it
AOZORA_MARK = re.compile("［＃[^［］\n]{0,300}］")  # an editor's instruction in an Aozora Bunko text

# Scripts written without spaces, with their punctuation.
_UNSPACED = re.compile(
    "[\u2e80-\u30ff\u3100-\u312f\u31a0-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff9f\U00020000-\U0003ffff]"
)

_UNWANTED = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b\u2028\u2029\u2060\ud800-\udfff\ufb00-\ufb06\ufdd0-\ufdef"
    "\ufeff\ufffe\uffff]"
)
_REPLACEMENTS = dict.fromkeys("\x0b\x0c\x85\u2028\u2029", " ") | {
    chr(ligature): unicodedata.normalize("NFKC", chr(ligature)) for ligature in range(0xFB00, 0xFB07)
}
# Web text has no-break spaces between ordinary words. Those beside punctuation or inside a number are kept.
_NEEDLESS_NO_BREAK = re.compile("\xa0(?<=[^«‹—–]\xa0)(?=[^;:!?»›%])(?!(?<=\\d\xa0)\\d)")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ANY_MARKER = re.compile("[\ufdd0-\ufdd8\n]")
_MARKER = re.compile(f"({READING}[^\ufdd4-\ufdd8]*{RUBY_OFF}|{NOTE_ON}\\d*{NOTE_OFF}|[\ufdd0-\ufdd8])")
_MARKER_OR_BREAK = re.compile(_MARKER.pattern[:-1] + "|\n)")
_SPACES = re.compile("[ \t\r]{2,}|[\t\r]")
_SPACE_BEFORE_NOTE = re.compile(f"[ \xa0]({NOTE_ON}\\d*{NOTE_OFF})(?!\\w)")
_OPENED = {EMPHASIS_ON: MarkKind.EMPHASIS, STRONG_ON: MarkKind.STRONG, RUBY_ON: MarkKind.RUBY}
_CLOSED = {EMPHASIS_OFF: MarkKind.EMPHASIS, STRONG_OFF: MarkKind.STRONG, READING: MarkKind.RUBY}


def clean(text: str) -> str:
    """Compose accents, spell out ligatures, and drop control and invisible characters."""
    if "\xa0" in text:
        text = _NEEDLESS_NO_BREAK.sub(" ", text)
    return unicodedata.normalize("NFC", _UNWANTED.sub(lambda match: _REPLACEMENTS.get(match[0], ""), text))


def styled(text: str, *, emphasis: bool = False, strong: bool = False) -> str:
    if not text.strip():
        return text
    if emphasis:
        text = EMPHASIS_ON + text + EMPHASIS_OFF
    return STRONG_ON + text + STRONG_OFF if strong else text


def ruby(base: str, reading: str) -> str:
    return RUBY_ON + base + READING + one_line(reading) + RUBY_OFF


def raised(text: str) -> str:
    """A superscript number in raised digits, so that it is not read as part of a word or of another number."""
    return text.translate(_RAISED_DIGITS) if text.strip().isdecimal() else text


def note_mark(key: str) -> str:
    return NOTE_ON + key + NOTE_OFF


def plain(text: str) -> str:
    """The text without markers and ruby readings."""
    return _MARKER.sub("", text).strip()


def one_line(text: str) -> str:
    return " ".join(plain(text).split())


def is_unspaced(character: str) -> bool:
    """Whether the character belongs to Chinese or Japanese, which put no spaces between words."""
    return character >= "\u2e80" and _UNSPACED.match(character) is not None


def resolve(text: str) -> tuple[str, list[Mark]]:
    """Remove the markers. Return the text on one line with single spaces, and its marks sorted by start offset."""
    if "  " in text or "\t" in text or "\r" in text:
        text = _SPACES.sub(" ", text)
    if not _ANY_MARKER.search(text):
        return text.strip(), []
    text = text.replace(STRONG_OFF + STRONG_ON, "").replace(EMPHASIS_OFF + EMPHASIS_ON, "")
    pieces: list[str] = []
    length = 0
    space = ""  # held back until more text follows
    starts: dict[MarkKind, int] = {}
    opening: list[MarkKind] = []
    marks: list[Mark] = []
    after_line_break = False
    for index, piece in enumerate(_MARKER_OR_BREAK.split(_SPACE_BEFORE_NOTE.sub(r"\1", text))):
        if index % 2 == 0:
            words = piece.strip()
            if not words:
                space = space or piece
                continue
            if length:
                space = space or piece[: len(piece) - len(piece.lstrip())]
                if after_line_break:
                    marks.append(Mark(MarkKind.LINE_BREAK, length, length))
                    space = "" if is_unspaced(pieces[-1][-1]) and is_unspaced(words[0]) else " "
                pieces.append(space)
                length += len(space)
            for kind in opening:
                starts.setdefault(kind, length)
            opening.clear()
            pieces.append(words)
            length += len(words)
            space, after_line_break = piece[len(piece.rstrip()) :], False
        elif piece == "\n":
            after_line_break = True
        elif piece in _OPENED:
            opening.append(_OPENED[piece])
        elif piece[0] in _CLOSED:
            kind = _CLOSED[piece[0]]
            opening = [other for other in opening if other != kind]
            if kind in starts:
                marks.append(Mark(kind, starts.pop(kind), length, piece[1:-1]))
        elif piece[0] == NOTE_ON:
            marks.append(Mark(MarkKind.NOTE, length, length, piece[1:-1]))
    marks.extend(Mark(kind, start, length) for kind, start in starts.items() if kind != MarkKind.RUBY)
    return "".join(pieces), sorted(marks, key=lambda mark: mark.start)
