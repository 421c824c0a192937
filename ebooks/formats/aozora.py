"""Aozora Bunko's notation for Japanese text: ruby, editor's marks, a legend and a colophon."""

import re

from ebooks.document import BlockKind
from ebooks.limits import MAX_CHARACTERS, MAX_PARAGRAPHS, MAX_TYPED_MARKS, check_limit
from ebooks.text.inline import AOZORA_MARK, EMPHASIS_OFF, EMPHASIS_ON, plain, ruby, styled
from ebooks.text.parsed_file import Paragraph, ParsedFile

_KANJI = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff々〆〇ヶ※"
_RUBY = re.compile(
    f"(?:｜([^｜《\n]{{1,50}})|([{_KANJI}]{{1,20}}+|[ァ-ヺー]{{1,30}}+|[ぁ-ゖ]{{1,20}}+|[A-Za-zＡ-ｚ０-９]{{1,30}}+))《([^《》\n]{{1,80}})》"
)
_KANA_READING = re.compile("《[ぁ-ゖー]{1,20}》")
_RARE_CHARACTER = re.compile(
    "※［＃[^［］\n]{0,200}?(?:([12])-(\\d\\d?)-(\\d\\d?)|U\\+([0-9A-F]{4,5}))[^［］\n]{0,40}］"
)
_EMPHASIS = re.compile("［＃「([^」\n]{1,100})」(?:に[^］\n]{0,6}傍[点線]|は太字|は斜体)］")
_HEADING = re.compile("［＃[^［］\n]{0,200}([大中小])見出し］")
_LEGEND = re.compile("^-{20,}\n【テキスト中に現れる記号について】.{0,5000}?\n-{20,}$", re.DOTALL | re.MULTILINE)


def is_aozora(text: str) -> bool:
    return "［＃" in text or "\n底本：" in text or ("《" in text and _KANA_READING.search(text) is not None)


def read_aozora(text: str) -> ParsedFile:
    check_limit(len(text), MAX_CHARACTERS, "characters")
    check_limit(text.count("《") + text.count("［＃"), MAX_TYPED_MARKS, "ruby and editor's marks")
    parsed = ParsedFile("text")
    body, colophon_opening, colophon = text.partition("\n底本：")
    if legend := _LEGEND.search(body, 0, 10_000):
        title_lines = _read_lines(body[: legend.start()])
        if title_lines:
            parsed.title, parsed.author = (
                plain(title_lines[0].text),
                plain(title_lines[-1].text) if title_lines[1:] else "",
            )
        parsed.paragraphs += [*title_lines, Paragraph(legend[0], BlockKind.APPARATUS)]
        body = body[legend.end() :]
    parsed.paragraphs += _read_lines(body)
    if colophon_opening:
        parsed.paragraphs.append(Paragraph((colophon_opening + colophon).strip(), BlockKind.APPARATUS))
    return parsed


def _read_lines(text: str) -> list[Paragraph]:
    check_limit(text.count("\n"), MAX_PARAGRAPHS, "paragraphs")
    paragraphs = []
    for line in text.split("\n"):
        heading = _HEADING.search(line)
        line = _RARE_CHARACTER.sub(_rare_character, line)
        line = _apply_emphasis(line).replace("［＃傍点］", EMPHASIS_ON).replace("［＃傍点終わり］", EMPHASIS_OFF)
        line = _RUBY.sub(lambda match: ruby(match[1] or match[2], match[3]), AOZORA_MARK.sub("", line)).strip()
        if line and heading:
            paragraphs.append(Paragraph(line, BlockKind.HEADING, level="大中小".index(heading[1]) + 1))
        elif line:
            paragraphs.append(Paragraph(line))
    return paragraphs


def _apply_emphasis(line: str) -> str:
    """Aozora's emphasis mark comes after the emphasised words, and repeats them in 「」."""
    pieces = _EMPHASIS.split(line)
    for index in range(1, len(pieces), 2):
        before, words = pieces[index - 1], pieces[index]
        found = before.endswith(words)
        pieces[index - 1] = before.removesuffix(words)
        pieces[index] = styled(words, emphasis=True) if found else ""
    return "".join(pieces)


def _rare_character(match: re.Match[str]) -> str:
    """Characters outside Shift_JIS are given by code point, or by plane, row and cell of JIS X 0213."""
    try:
        if match[4]:
            character = chr(int(match[4], 16))
            return character if character.isprintable() else "※"
        plane = b"\x8f" if match[1] == "2" else b""
        return (plane + bytes([0xA0 + int(match[2]), 0xA0 + int(match[3])])).decode("euc_jis_2004")
    except ValueError:
        return "※"
