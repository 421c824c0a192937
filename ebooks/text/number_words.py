"""Read a number that is spelt out: "twenty-first", "двадцать первая", "vicesimus primus".

The spellings come from CLDR, in every gender. Lists here add the ordinals that CLDR lacks.
"""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache

_VALUES = (*range(1, 20), *range(20, 101, 10))
# Stems of ordinals, in the order of `_VALUES`. "/" separates spellings, and "-" skips a number.
_ORDINAL_STEMS = {
    "la": """prim secund/alter terti quart quint sext septim octav/octau non decim undecim duodecim - - - - -
        duodevicesim undevicesim vicesim/vigesim tricesim/trigesim quadragesim quinquagesim sexagesim septuagesim
        octogesim nonagesim centesim""",
    "pl": """pierwsz drug trzec czwart piąt szóst siódm ósm dziewiąt dziesiąt jedenast dwunast trzynast czternast
        piętnast szesnast siedemnast osiemnast dziewiętnast dwudziest trzydziest czterdziest""",
    "cs": "prv druh třet čtvrt pát šest sedm osm devát desát - - - - - - - - - dvacát třicát čtyřicát - - - - - st",
    "sk": "prv druh tret štvrt piat šiest siedm ôsm deviat desiat - - - - - - - - - dvadsiat tridsiat štyridsiat",
    "sl": "prv drug tretj četrt pet šest sedm osm",
    "uk": "перш друг трет четверт п'ят шост сьом восьм",
    "mk": "прв втор трет четврт петт шест седм осм",
    "lt": "pirm antr treč ketvirt penkt šešt septint aštunt devint dešimt",
    "lv": "pirm otr treš ceturt piekt sest septīt astot devīt desmit",
    "et": "esime tei kolma nelja viie kuue seitsme kaheksa üheksa kümne",
    "is": "fyrst anna/önnu þriðj fjórð fimmt sjött sjöund áttund níund tíund elleft tólft",
    "ro": "întâi/întîi/prim",
    "fa": "اول/نخست - سوم",
    "hy": "առաջին երկրորդ երրորդ չորրորդ",
    "ka": "პირველ მეორ მესამ მეოთხ მეხუთ მეექვს მეშვიდ მერვ მეცხრ მეათ",
    "ta": "முதல இரண்டா மூன்றா நான்கா ஐந்தா ஆறா ஏழா எட்டா ஒன்பதா பத்தா",
    "bn": "প্রথম দ্বিতীয় তৃতীয় চতুর্থ পঞ্চম ষষ্ঠ সপ্তম অষ্টম নবম দশম একাদশ দ্বাদশ ত্রয়োদশ চতুর্দশ পঞ্চদশ ষোড়শ সপ্তদশ অষ্টাদশ ঊনবিংশ বিংশ",
    # Older and literary forms.
    "hi": "प्रथम द्वितीय तृतीय चतुर्थ पंचम षष्ठ सप्तम अष्टम नवम दशम",
    "fr": "- second",
    "de": "- zweyt/ander - - - - siebent - - - eilft",
    "es": "- - - - - - sétim - non - undécim duodécim",
    "pt": "- - - - - - septim - - - undécim duodécim",
    "it": "- - - - - - - - - - undecim duodecim",
    "fi": "ensimäi",
    "no": "- annet/annen",
    "sw": "kwanza pili",
    "he": "- שנים/שתים - - - ששי",
    "bg": """- - - - - - - - - - единадесет дванадесет тринадесет четиринадесет петнадесет шестнадесет седемнадесет
        осемнадесет деветнадесет двадесет тридесет четиридесет""",
    "hr": "- - - četvrt",
    "sr": "prv drug treć četvrt pet šest sedm osm",
}
# "The last chapter" has a number, but not one that can be told.
_LAST = """last final dernier dernière letzte último última ultimo ultima ultimus ultimum laatste sista sidste siste
    ostatni poslední utolsó viimeinen последняя последний останній"""
_LINKING_WORDS = "the and et y e i a al le la das der het und en og och ya și и و"
_CLDR_LANGUAGES = {"tl": ("fil",), "nb": ("no",), "nn": ("nn", "no"), "sr": ("sr", "sr_Latn"), "grc": ("el",)}
# Headings use the nominative singular.
_UNUSED_RULES = re.compile("ive|plural|year|verbose|instrumental")
_MAX_LENGTH, _MAX_PARTS = 60, 4


def spelt_number(words: str, language: str) -> int | None:
    """The value of a cardinal or ordinal number in words, 0 for "last", or None if the words are no number."""
    if len(words) > _MAX_LENGTH:
        return None
    folded = [word for word in map(_fold, re.split(r"[\s-]+", words)) if word]
    kept = [word for word in folded if word not in _folded_set(_LINKING_WORDS)]
    if len(kept) == 1 and {kept[0], kept[0][:-1]} & _folded_set(_LAST):
        return 0
    spellings = _spellings(language)
    return spellings.get("".join(folded)) or _sum_of_parts(tuple(kept), language, _MAX_PARTS) or None


@lru_cache(maxsize=4096)
def _sum_of_parts(words: tuple[str, ...], language: str, parts: int) -> int:
    """Read the words as a sum, such as "hundred" + "twelfth" or "decimo" + "primo". Gives 0 if they are not one."""
    if not words or not parts:
        return 0
    spellings = _spellings(language)
    for count in range(len(words), 0, -1):
        head = "".join(words[:count])
        if value := spellings.get(head) or (_inflected(head, language) if count == 1 else 0):
            if count == len(words):
                return value
            if rest := _sum_of_parts(words[count:], language, parts - 1):
                return value + rest if max(value, rest) >= 10 else 0
    for cut in range(len(words[0]) - 3, 2, -1):
        value = spellings.get(words[0][:cut], 0)
        if value >= 10 and 0 < (rest := _sum_of_parts((words[0][cut:], *words[1:]), language, parts - 1)) < value:
            return value + rest
    return 0


def _inflected(word: str, language: str) -> int:
    """The value of the longest stem that leaves only a short ending."""
    stems = _stems(language)
    for cut in range(len(word), 1, -1):
        value, longest_ending = stems.get(word[:cut], (0, -1))
        if len(word) - cut <= longest_ending:
            return value
    return 0


@cache
def _stems(language: str) -> dict[str, tuple[int, int]]:
    """Each stem's value, and the length of the longest ending that it takes."""
    cardinals, ordinals = _cldr_spellings(language)
    stems: dict[str, tuple[int, int]] = {}
    if not ordinals:
        # Regular ordinals are the cardinal and an ending, which may replace its last letter.
        stems |= {word[:-1]: (value, 5) for word, value in cardinals.items() if len(word) > 3}
        stems |= {word: (value, 5 if len(word) > 2 else 1) for word, value in cardinals.items()}
    stems |= {word[:-1]: (value, 2) for word, value in ordinals.items() if len(word) > 4 and language != "en"}
    for value, listed in zip(_VALUES, _ORDINAL_STEMS.get(language, "").split(), strict=False):
        stems |= {_fold(stem): (value, 5 if language == "lt" else 3) for stem in listed.split("/") if stem != "-"}
    return stems


@cache
def _spellings(language: str) -> dict[str, int]:
    cardinals, ordinals = _cldr_spellings(language)
    return cardinals | ordinals | ({"hundred": 100, "hundredth": 100} if language == "en" else {})


@cache
def _cldr_spellings(language: str) -> tuple[dict[str, int], dict[str, int]]:
    """The cardinals and the ordinals up to a hundred, and the hundreds, by their folded spelling."""
    from unicode_rbnf import FormatPurpose, RbnfEngine
    from unicode_rbnf.engine import RbnfError

    tables: dict[FormatPurpose, dict[str, int]] = {FormatPurpose.CARDINAL: {}, FormatPurpose.ORDINAL: {}}
    for name in set(_CLDR_LANGUAGES.get(language, (language,))) & set(RbnfEngine.get_supported_languages()):
        engine = RbnfEngine.for_language(name)
        for purpose, table in tables.items():
            with suppress(RbnfError, ValueError):  # the language has no rules for this purpose
                rules = [
                    rule for rule in engine.format_number(1, purpose).text_by_ruleset if not _UNUSED_RULES.search(rule)
                ]
                for number in (*range(1, 100), *range(100, 1000, 100)):
                    for spelling in engine.format_number(number, purpose, rules).text_by_ruleset.values():
                        table.setdefault(_fold(spelling), number)
            table.pop("", None)
    return tables[FormatPurpose.CARDINAL], tables[FormatPurpose.ORDINAL]


@cache
def _folded_set(words: str) -> frozenset[str]:
    return frozenset(map(_fold, words.split()))


def _fold(text: str) -> str:
    """Letters only, without case and accents, which capitals and old spellings often lack."""
    letters = unicodedata.normalize("NFD", text.casefold().replace("ı", "i").replace("ʼ", "").replace("ँ", "ं"))
    return "".join(c for c in letters if unicodedata.category(c)[0] in "LM" and not unicodedata.combining(c))
