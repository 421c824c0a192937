"""Read the label that opens a heading: "Chapter IV.", "Erstes Buch", "第三回", "12."."""

import re
from dataclasses import dataclass

_CHAPTER_WORDS = """chapter chapitre kapitel capitel capítulo capitulo capitolo capítol capitolul hoofdstuk kapittel
rozdział kapitola fejezet luku bölüm poglavlje poglavje глава розділ раздзел κεφάλαιο κεφαλαιο κεφάλαιον κεφαλαιον
פרק الفصل فصل अध्याय chương bab ĉapitro caput kafli peatükk skyrius nodaļa chap cap kap canto chant gesang stave
letter lettre brief carta lettera письмо песнь บทที่"""
_PART_WORDS = """part partie teil theil parte partea deel del część část díl rész osa kısım часть частина част μέρος
μερος חלק الجزء الباب भाग phần book livre buch libro livro boek bok bog księga kniha könyv kirja kitap книга βιβλίο
βιβλιο ספר liber volume tome band tomo volumen tom том act acte akt atto acto"""
_RANKS = dict.fromkeys(_CHAPTER_WORDS.split(), 2) | dict.fromkeys(_PART_WORDS.split(), 1)
_KEYWORDS = frozenset(_RANKS)

# Stems of number words in many languages: `_FIRST` for "one" and "first", `_LATER` for all higher numbers.
_FIRST = """one first premi erste eins prim uno un eerste een först først pierwsz prvn első ensimmäi birinci перв перш
πρώτ πρωτ ראשון الأول الاول पहला"""
_LATER = """two three four five six seven eight nine ten eleven twel thir fif twent fort hundred second last deux trois
quat cinq sept huit neu dix onz douz treiz quinz seiz vingt trent quarant soixant derni zwei drei dritt vier fünf sech
sieb acht zehn elf eilf zwölf zwanzig letzt segund terc cuar quint sext sépt sét oct oit nov non déc dec dos tres terz
quar sest sett ott undic dodic últim ultim tweede derde vijf zes zeven negen tien andr anden annet tred fjär fjerd fem
sjät drug trzec czwar piąt szóst siódm ósm dzie druh třet čtvrt pát másod harmad negyed ötöd toinen kolma neljä viide
ikinci üçüncü dördüncü beşinci втор трет четв пят шест седьм восьм девят десят одиннадц двенадц тринадц четырнадц двадц
тридц сорок последн друг δεύτ δευτ τρίτ τριτ τέταρτ τεταρτ שני שלישי רביעי חמישי ששי שישי שביעי שמיני תשיעי עשירי الثا
الراب الخام الساد الساب التاس العاش الحاد दूसरा तीसरा"""
_FIRST_STEMS = tuple(_FIRST.split())
_NUMBER_STEMS = _FIRST_STEMS + tuple(_LATER.split())
_LINKING_WORDS = frozenset({"the", "and", "et", "y", "e", "le", "la", "das", "der", "het", "عشر"})

_ROMAN = "(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_NUMERAL = f"(?:\\d{{1,3}}|{_ROMAN})"
_HAN_DIGITS = "〇一二三四五六七八九"
_HAN = f"[{_HAN_DIGITS}零○十百千两廿卅\\d]{{1,7}}"
_END = r"(?:\s?[.:)\]—–-]+\s*|\s+|$)"
_KEYWORD_FIRST = re.compile(rf"([^\s\d.]{{2,14}})\.? ({_NUMERAL}|(?i:{_ROMAN})(?=[.:]|$)|[א-ת]{{1,2}}\b['׳]?){_END}")
_NUMBER_FIRST = re.compile(rf"({_NUMERAL})(?:\.|er|re|ère|e|st|nd|rd|th)? ([^\W\d]{{3,12}})(?:\s?[.:—–-]+\s*|\n|$)")
_BARE = re.compile(rf"[-—–§(\[]? ?({_NUMERAL}|{_HAN}(?=$|[、\s])|[א-ת]{{1,2}}(?=\.$))(?:、|{_END})")
_EAST_ASIAN = re.compile(
    rf"[第제] ?({_HAN}) ?([回章節节話话幕卷巻部篇編编장부권화])(?:[\s:：、.]+|$)|([卷巻])之?({_HAN})(?:\s+|$)"
)
_IN_WORDS = re.compile(r"((?:[^\W\d]+[ -]){1,4}[^\W\d]+)(?:\s?[.:—–]+\s*|--|\s-\s|\n|$)")
_MAX_HEADING_LENGTH = 400


@dataclass(frozen=True, slots=True)
class Label:
    keyword: str  # in lowercase; empty for a bare number
    number: int  # 0 for a number in words other than "first"
    end: int  # the offset at which the title starts
    rank: int  # 1 for a part, 2 for a chapter, 3 for a bare number, 0 for an unknown keyword


def read_label(text: str, *, any_keyword: bool = False) -> Label | None:
    """The label at the start of `text`, if any. `any_keyword` also accepts unknown words, as in "May 12"."""
    if len(text) > _MAX_HEADING_LENGTH:
        return None
    if match := _EAST_ASIAN.match(text):
        keyword = match[2] or match[3]
        return Label(
            keyword, _numeral_value(match[1] or match[4]), match.end(), 1 if keyword in "卷巻部篇編编부권" else 2
        )
    if len(text) < 24 or not _KEYWORDS.isdisjoint(text[:50].lower().replace(".", " ").replace(":", " ").split()):
        return _keyword_label(text, any_keyword=any_keyword) or _bare_label(text)
    return _bare_label(text)


def _keyword_label(text: str, *, any_keyword: bool) -> Label | None:
    for pattern, keyword_group in ((_KEYWORD_FIRST, 1), (_NUMBER_FIRST, 2)):
        if (match := pattern.match(text)) and not text[0].islower():
            keyword = match[keyword_group].lower()
            if keyword in _RANKS or (any_keyword and match.end() == len(text)):
                return Label(keyword, _numeral_value(match[3 - keyword_group]), match.end(), _RANKS.get(keyword, 0))
    if (match := _IN_WORDS.match(text)) and not text[0].islower():
        words = [word for word in re.split("[ -]", match[1].lower()) if word not in _LINKING_WORDS]
        for keyword, numbers in ((words[0], words[1:]), (words[-1], words[:-1])) if len(words) > 1 else ():
            if keyword in _RANKS and all(_is_number_word(word) for word in numbers):
                first = len(numbers) == 1 and numbers[0].startswith(_FIRST_STEMS) and "und" not in numbers[0]
                return Label(keyword, int(first), match.end(), _RANKS[keyword])
    return None


def _bare_label(text: str) -> Label | None:
    match = _BARE.match(text)
    return Label("", _numeral_value(match[1]), match.end(), 3) if match else None


def _is_number_word(word: str) -> bool:
    return word.startswith(_NUMBER_STEMS) or word.endswith(("ième", "zigstes", "ßigstes", "esimo", "ésimo"))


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
        if unit := {"十": 10, "廿": 20, "卅": 30, "百": 100, "千": 1000}.get(character):
            total, digits = total + (digits or 1) * unit, 0
        else:
            digits = 10 * digits + max(0, _HAN_DIGITS.find(character))
    return total + digits
