"""FreeDict's dictd files: an index of byte ranges, and a body of entries in plain text."""

import re
from collections.abc import Iterator

from alignment.dictionaries.files import check_size
from alignment.dictionaries.languages import languages_in_name
from alignment.dictionaries.listing import Article, DictionaryError, RawDictionary, all_pairs, phrases_in

_BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8})(?:\t.*)?")
_PRONUNCIATION = re.compile(r" /+[^/]*/+")
_SENSE_NUMBER = re.compile(r"(\d{1,3})\.(?: |$)")
_INNER_SENSE_NUMBER = re.compile(r"(?:^| )\d+\.$")
_GRAMMAR = re.compile(r"<([^<>]*)>")
_GRAMMAR_LINE = re.compile(r"\(([^()]*(?:noun|verb|adjective|particle|expression)[^()]*)(?:\(.*)?\)$")
_NOT_SHOWN = re.compile(r" ?<[^<>]*>|\{[^{}]*\}|(?:^| )\d+\.$")  # grammar, references, and numbers of inner senses
_LANGUAGE_SWITCH = re.compile(r"\([a-z]{2}\)")
_NOT_TRANSLATIONS = ("  ", " see:")  # examples, notes and references


def read_dictd(name: str, index: bytes, body: bytes) -> RawDictionary:
    byte_ranges = sorted(set(_byte_ranges(name, index)))
    check_size(name, sum(size for _, size in byte_ranges))
    entries: list[tuple[str, str]] = []
    for head, *lines in _entries(name, body, byte_ranges):
        entries += all_pairs(_headwords(head), _translations(lines))
    articles = (_article(head, lines) for head, *lines in _entries(name, body, byte_ranges))
    return RawDictionary(entries, languages_in_name(name), articles=articles)


def _entries(name: str, body: bytes, byte_ranges: list[tuple[int, int]]) -> Iterator[list[str]]:
    for start, size in byte_ranges:
        if start + size > len(body):
            raise DictionaryError(
                name, "the index points past the end of the .dict file. Use two files of one edition."
            )
        try:
            lines = body[start : start + size].decode().strip("\n").split("\n")
        except UnicodeDecodeError as error:
            problem = "an entry is not UTF-8. Use the .index and .dict files of one FreeDict edition."
            raise DictionaryError(name, problem) from error
        yield lines


def _headwords(head: str) -> list[str]:
    return phrases_in(_PRONUNCIATION.sub("", head))


def _article(head: str, lines: list[str]) -> Article:
    """The lines that follow a sense's translation define it, and are kept beside it."""
    pronunciation, grammar = _PRONUNCIATION.search(head), _GRAMMAR.search(head)
    part_of_speech, senses = grammar[1] if grammar else "", [""]
    for line in lines:
        if numbered := _SENSE_NUMBER.match(line):
            senses.append("")
            line = line[numbered.end() :].lstrip()
        if labelled := _GRAMMAR_LINE.match(line):
            part_of_speech = part_of_speech or labelled[1]
        elif not line.startswith(_NOT_TRANSLATIONS) and (text := _NOT_SHOWN.sub("", line).strip()):
            senses[-1] += f" — {text}" if senses[-1] else text
    # Brackets in a pronunciation are a speech synthesiser's notes: it could not read the word.
    sound = pronunciation[0].strip(" /") if pronunciation and not _LANGUAGE_SWITCH.search(pronunciation[0]) else ""
    return Article.of(_headwords(head), senses, sound, part_of_speech)


def _byte_ranges(name: str, index: bytes) -> Iterator[tuple[int, int]]:
    for number, line in enumerate(index.decode(errors="replace").split("\n"), 1):
        if found := _INDEX_LINE.fullmatch(line.rstrip("\r")):
            if not found[1].replace("-", "").startswith("00database"):
                yield _base64_number(found[2]), _base64_number(found[3])
        elif line.strip():
            raise DictionaryError(name, f"line {number} is not a line of a dictd index. Download the file again.")


def _base64_number(digits: str) -> int:
    number = 0
    for digit in digits:
        number = number * 64 + _BASE64_DIGITS.index(digit)
    return number


def _translations(lines: list[str]) -> Iterator[str]:
    """Yields the phrases on the first line of each sense. Later lines are definitions in the headword's language."""
    sense, is_translated = 0, False
    for line in lines:
        if (numbered := _SENSE_NUMBER.match(line)) and int(numbered[1]) == sense + 1:
            sense, is_translated, line = sense + 1, False, line[numbered.end() :].lstrip()
        if is_translated or line.startswith(_NOT_TRANSLATIONS):
            continue
        phrases = phrases_in(_INNER_SENSE_NUMBER.sub("", line))
        is_translated = bool(phrases) or line[:1].isalpha()
        yield from phrases
