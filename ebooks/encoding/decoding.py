"""Decode a text file, detecting its encoding unless the user chose one."""

import codecs
import re
from dataclasses import dataclass

from ebooks.document import EncodingChoice
from ebooks.encoding.code_pages import rank_encodings
from ebooks.errors import BookError, naming_file
from ebooks.translation import gettext

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A file that declares the encoding on the left is nearly always written in its superset on the right.
_SUPERSETS = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-8": "cp1255",
    "iso8859-9": "cp1254",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_NON_FILE_CODECS = frozenset({"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape", "charmap"})
_DECLARATION = re.compile(rb"""(?:encoding|charset)\s{0,3}[=:]\s{0,3}["']?([\w-]{3,20})""", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UTF8_READ_AS_WESTERN = re.compile("[ÃÐÑ×Ø][\x80-\xbf]|â€|ã[\x81‚€]")
_WESTERN = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}
# The user is asked to choose unless the best encoding has this score, and leads the next by this margin.
_MIN_SURE_SCORE, _MIN_SURE_MARGIN = 0.85, 0.008


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str
    choices: tuple[EncodingChoice, ...] = ()


def decode_text(content: bytes, name: str) -> str:
    """The text of a file in any encoding, with line feeds for line ends."""
    with naming_file(name):
        return decode(content).text


def decode(content: bytes, chosen: str = "") -> Decoded:
    decoded = _decode_as(content, chosen) if chosen else _detect(content)
    text = decoded.text.lstrip("\ufeff").rstrip("\x00\x1a")
    head = text[:20_000]
    if len(_CONTROL.findall(head)) > 2 + len(head) / 100:
        raise BookError(
            "unknown_format",
            gettext("it is not text or any known kind of book"),
            gettext("Use EPUB, text, HTML, FB2, DOCX or PDF"),
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, decoded.encoding, decoded.choices)


def _decode_as(content: bytes, chosen: str) -> Decoded:
    encoding = _codec(chosen)
    if not encoding:
        raise BookError(
            "encoding",
            gettext("%(chosen)s is not a known encoding") % {"chosen": repr(chosen)},
            gettext("Choose another, or let it be detected"),
        )
    text = content.decode(encoding, "replace")
    if text.count("\ufffd") > len(text) / 100:
        raise BookError(
            "encoding",
            gettext("it is not written in %(chosen)s") % {"chosen": chosen},
            gettext("Choose another encoding, or let it be detected"),
        )
    return Decoded(text, encoding)


def _codec(name: str) -> str:
    """Python's name for the codec to use for this encoding; empty if there is no suitable one."""
    try:
        found = codecs.lookup(name).name
        b"a".decode(found, "ignore")  # refuses codecs such as zlib
    except (LookupError, ValueError):
        return ""
    return "" if found in _NON_FILE_CODECS else _SUPERSETS.get(found, found)


def _detect(content: bytes) -> Decoded:
    if wide := _wide_encoding(content):
        return Decoded(content.decode(wide, "replace"), wide)
    content = content.removeprefix(codecs.BOM_UTF8)
    if content.isascii() and b"\x1b$B" in content:
        return Decoded(content.decode("iso2022_jp", "replace"), "iso2022_jp")
    if (text := _as_utf8(content)) is not None:
        return Decoded(text, "utf-8")
    declaration = _DECLARATION.search(content[:3000])
    declared = _codec(declaration[1].decode()) if declaration else ""
    ranked = rank_encodings(content, "" if declared.startswith("utf") else declared)
    best_score, best = ranked[0]
    text = content.decode(best, "replace")
    if len(ranked) == 1 or (best_score >= _MIN_SURE_SCORE and best_score - ranked[1][0] > _MIN_SURE_MARGIN):
        return Decoded(text, best)
    return Decoded(text, best, tuple(EncodingChoice(name, _preview(content, name)) for _, name in ranked[:6]))


def _wide_encoding(content: bytes) -> str:
    """The UTF-16 or UTF-32 variant that the file is in; empty if it is in neither."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a byte-order mark, UTF-16 and UTF-32 still show as zero bytes in spaces and line ends.
    head = content[:20_000].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if even + odd <= len(head) / 1000:
        return ""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = content[:20_000].decode(encoding, "replace")
        odd_characters = len(_CONTROL.findall(text)) + len(re.findall("[\ufffd\ue000-\uf8ff\u0a00\u0d00\u2000]", text))
        if odd_characters <= len(text) / 200 + (len(text) > 1000) and re.search("[ \n\r。]", text):
            return encoding
    return ""


def _as_utf8(content: bytes) -> str | None:
    try:
        return _undo_double_encoding(content.decode())
    except UnicodeDecodeError:
        pass
    # Accept UTF-8 with a few invalid bytes, as left by a cut or a paste. They are read as Windows-1252.
    valid = content.decode("utf-8", "ignore")
    stray = len(content) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) < 3 * stray:
        return None
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(content)
    return re.sub("[\udc80-\udcff]", lambda match: _WESTERN[ord(match[0]) - 0xDC00], text)


def _undo_double_encoding(text: str) -> str:
    """Repair UTF-8 that an editor opened as Windows-1252 and saved again."""
    if not _UTF8_READ_AS_WESTERN.search(text, 0, 100_000):
        return text
    try:
        return text.translate({ord(shown): byte for byte, shown in _WESTERN.items()}).encode("latin-1").decode()
    except UnicodeError:
        return text


def _preview(content: bytes, encoding: str) -> str:
    """The decoded text around the first non-ASCII byte, where encodings begin to differ."""
    found = re.search(rb"[\x80-\xff]", content)
    first = found.start() if found else 0
    start = max(content.rfind(b"\n", 0, first) + 1, first - 60)
    text = content[start : start + 600].decode(encoding, "replace")
    return "".join(c for c in " ".join(text.split()) if c.isprintable())[:200]
