"""Read the label that opens a heading: "Chapter IV.", "Erstes Buch", "第三回", "12."."""

import re
from dataclasses import dataclass, replace

from ebooks.text.label_keywords import CHAPTER_WORDS, LANGUAGES, RANKS
from ebooks.text.number_words import spelt_number
from ebooks.text.word_lists import word_list

_KEYWORDS = frozenset(RANKS)
_ROMAN = "(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_NUMERAL = f"(?:\\d{{1,3}}|{_ROMAN})"
_HAN_DIGITS = {
    character: value
    for value, forms in enumerate(
        word_list("〇零○ 一壹壱일 二两兩贰貳弐이 三叁參参삼 四肆사 五伍오 六陆陸육 七柒칠 八捌팔 九玖구")
    )
    for character in forms
}
_HAN_UNITS = dict.fromkeys("十拾십", 10) | dict.fromkeys("百佰백", 100) | dict.fromkeys("千仟", 1000)
_HAN_UNITS |= {"廿": 20, "卅": 30}
_HAN = f"[{''.join([*_HAN_DIGITS, *_HAN_UNITS])}\\d]{{1,8}}"
_BARE_HAN = r"[〇一二三四五六七八九零○十百千两廿卅\d]{1,7}"
_LETTER = r"(?:[^\W\d]|[\u0300-\u036f\u0591-\u05c7\u064b-\u0652\u0900-\u0963\u0980-\u0e4e\u200c'’])"  # with vowel signs
_END = r"(?:\s?[.:)\]—–-]+\s*|\s+|$)"
_KEYWORD_FIRST = re.compile(
    rf"([^\s\d.]{{2,14}})\.? (\d{{4}}(?!\d)|{_NUMERAL}|(?i:{_ROMAN})(?=[.:]|$)|[א-ת]{{1,2}}\b['׳]?){_END}"
)
_NUMBER_FIRST = re.compile(rf"({_NUMERAL})(?:\.|er|re|ère|e|st|nd|rd|th)? ({_LETTER}{{3,12}})(?:\s?[.:—–-]+\s*|\n|$)")
_BARE = re.compile(rf"[-—–§(\[]? ?({_NUMERAL}|{_BARE_HAN}(?=$|[、\s])|[א-ת]{{1,2}}(?=\.$))(?:、|{_END})")
# Web novels put "正文" (main text) or brackets around the label, and often no space before a short title.
_EAST_ASIAN = re.compile(
    rf"(?:正文\s*|[【\[☆★◆■]、?\s*)?[第제] ?({_HAN}) ?(部分|[回章節节话話幕卷巻部篇編编集장부권화])"
    r"(?:[\s:：、.．·—】\]-]+|$|(?P<run_on>(?<=[章回卷话話节])(?!(?<=回)合|(?<=节)[课車车]|的)(?=[^。；]{1,30}(?<![，,：”])$)))"
    rf"|([卷巻])之?({_HAN})(?:\s+|$)"
)
_IN_WORDS = re.compile(rf"((?:{_LETTER}++[ -]){{1,6}}{_LETTER}++)(?:\s?[.:—–।]+\s*|--|\s-\s|\n|$)")
_THAI_KEYWORD = re.compile("^(?:บท|ตอน|ภาค)ที่(?=\\S)")
_ARTICLES = frozenset({"the", "le", "la", "das", "der", "het", "el", "il"})
_POSSIBLE_START = re.compile(r"[\w【\[☆★◆■]|[-—–§(] ?[\dIVXLC\u05d0-\u9fff]")
_MAX_HEADING_LENGTH = 400


@dataclass(frozen=True, slots=True)
class Label:
    keyword: str  # in lowercase; empty for a bare number
    number: int  # 0 if it cannot be told, as in "The last chapter"
    end: int  # the offset at which the title starts
    rank: int  # 1 for a part, 2 for a chapter, 3 for a bare number, 0 for an unknown keyword
    is_doubtful: bool = False  # prose can start like this, so only a series makes it a heading


def read_label(text: str, *, any_keyword: bool = False) -> Label | None:
    """The label at the start of `text`, if any. `any_keyword` also accepts unknown words, as in "May 12"."""
    # Most paragraphs are asked about several times, so the commonest answer must be cheap.
    if len(text) > _MAX_HEADING_LENGTH or not _POSSIBLE_START.match(text):
        return None
    if match := _EAST_ASIAN.match(text):
        keyword = match[2] or match[4]
        rank = 1 if keyword in "卷巻部分篇編编集부권" else 2
        return Label(keyword, _numeral_value(match[1] or match[5]), match.end(), rank, match["run_on"] is not None)
    if text[0] >= "ก" and (thai := _THAI_KEYWORD.match(text)):
        label = _keyword_label(f"{thai[0]} {text[thai.end() :]}", any_keyword=False)
        return replace(label, end=label.end - 1) if label else None
    if len(text) < 24 or _has_keyword(text):
        return _keyword_label(text, any_keyword=any_keyword) or _bare_label(text)
    return _bare_label(text)


def _has_keyword(text: str) -> bool:
    words = _lower(text[:60]).replace(".", " ").replace(":", " ").replace("—", " ").replace("--", " ").split()
    return not _KEYWORDS.isdisjoint(words)


def _keyword_label(text: str, *, any_keyword: bool) -> Label | None:
    for pattern, keyword_group in ((_KEYWORD_FIRST, 1), (_NUMBER_FIRST, 2)):
        if (match := pattern.match(text)) and not _starts_small(text):
            keyword = _lower(match[keyword_group])
            is_year = len(match[3 - keyword_group]) == 4 and match[3 - keyword_group].isdecimal()
            if keyword in CHAPTER_WORDS or (
                not is_year and (keyword in RANKS or (any_keyword and match.end() == len(text)))
            ):
                return Label(keyword, _numeral_value(match[3 - keyword_group]), match.end(), RANKS.get(keyword, 0))
    match = _IN_WORDS.match(text) if _has_keyword(text) else None
    if match is None or _starts_small(text):
        return None
    for keyword, words in _keyword_and_rest(match[1]):
        for language in LANGUAGES.get(keyword, ()):
            if (number := spelt_number(words, language)) is not None:
                return Label(keyword, number, match.end(), RANKS[keyword])
    return _label_before_title(text, match[1])


def _label_before_title(text: str, opening: str) -> Label | None:
    """A label with only a space before its title: "Chapter Two The Ferry"."""
    keyword, *words = opening.split(" ")
    if _lower(keyword) not in CHAPTER_WORDS:
        return None
    for count in range(min(3, len(words) - 1), 0, -1):
        spelt = " ".join(words[:count])
        if words[count][0].islower() or words[count - 1].lower() in {*_ARTICLES, "a"}:
            continue
        for language in LANGUAGES[_lower(keyword)]:
            if number := spelt_number(spelt, language):
                return Label(_lower(keyword), number, len(keyword) + len(spelt) + 2, 2, is_doubtful=True)
    return None


def guess_chapter_label(text: str) -> Label | None:
    """A word for "chapter" with a few other words, which may be a number in a spelling that is not known."""
    match = _IN_WORDS.match(text) if _has_keyword(text) else None
    if match and match[1].count(" ") < 4 and not _starts_small(text):
        for keyword, _ in _keyword_and_rest(match[1]):
            if keyword in CHAPTER_WORDS:
                return Label(keyword, 0, match.end(), 2, is_doubtful=True)
    return None


def read_spelt_label(text: str, language: str) -> Label | None:
    """A line that is a number in words, alone or with any one word: "Twelve", "The Third Night"."""
    words = text.rstrip(".:")
    if number := spelt_number(words, language):
        return Label("", number, len(text), 3, is_doubtful=True)
    for keyword, rest in _keyword_and_rest(words):
        if number := spelt_number(rest, language):
            return Label(keyword, number, len(text), 2, is_doubtful=True)
    return None


def _keyword_and_rest(text: str) -> list[tuple[str, str]]:
    """The two ways to read the words: with the keyword first, and with it last."""
    words = _lower(text).split(" ")
    words = words[words[0] in _ARTICLES :]
    if len(words) < 2:
        return []
    readings = [(words[0], " ".join(words[1:])), (words[-1], " ".join(words[:-1]))]
    # An ordinal stands before its keyword. A very short word there is an article or a preposition.
    return readings if len(words[-2]) > 2 else readings[:1]


def _lower(text: str) -> str:
    return text.replace("İ", "i").lower()


def _starts_small(text: str) -> bool:
    # Unicode classes Georgian letters as lowercase, but the script has no capitals.
    return text[0].islower() and not "ა" <= text[0] <= "ჿ"


def _bare_label(text: str) -> Label | None:
    match = _BARE.match(text)
    return Label("", _numeral_value(match[1]), match.end(), 3) if match else None


def _numeral_value(numeral: str) -> int:
    """The value of an Arabic, Hebrew, Roman or Chinese numeral."""
    numeral = numeral.rstrip("'׳").upper()
    if numeral.isdecimal():
        return int(numeral)
    if "א" <= numeral[0] <= "ת":
        places = ["אבגדהוזחטיכלמנסעפצ".find(letter) + 1 for letter in numeral]
        return sum(place if place <= 10 else 10 * (place - 9) for place in places)
    if numeral[0] in "IVXLCİı":
        values = [{"V": 5, "X": 10, "L": 50, "C": 100}.get(letter, 1) for letter in numeral]
        return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
    total = digits = 0
    for character in numeral:
        if unit := _HAN_UNITS.get(character):
            total, digits = total + (digits or 1) * unit, 0
        else:
            digits = 10 * digits + (int(character) if character.isdecimal() else _HAN_DIGITS[character])
    return total + digits
