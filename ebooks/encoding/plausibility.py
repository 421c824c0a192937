"""Score how much decoded text looks like some language: its letters fit one alphabet, and form well-shaped words."""

import re
from collections import Counter
from collections.abc import Callable

LATIN_ALPHABETS = {
    "en": "àâäçèéêëîïñôöûüæœ",
    "fr": "àâæçèéêëîïôùûüœ",
    "de": "äöüßé",
    "es": "áéíñóúü",
    "it": "àèéìíòóùú",
    "pt": "àáâãçéêíóôõúü",
    "ca": "àçèéíïòóúü",
    "nl": "áèéëïóöü",
    "sv": "åäöé",
    "da": "åæøéóòô",
    "fi": "äöåšž",
    "is": "áæðéíóöúýþø",
    "et": "äõöüšž",
    "pl": "ąćęłńóśźż",
    "cs": "áčďéěíňóřšťúůýž",
    "sk": "áäčďéíĺľňóôŕšťúýž",
    "hu": "áéíóöőúüű",
    "hr": "čćđšž",
    "ro": "ăâîşţșț",
    "tr": "âçğıîöşûüİ",
    "lt": "ąčęėįšųūž",
    "lv": "āčēģīķļņšūž",
    "eo": "ĉĝĥĵŝŭ",
    "vi": "àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323",
}
SAME_ALPHABET = {"bs": "hr", "sl": "hr", "sr": "hr", "no": "da", "nb": "da", "nn": "da", "az": "tr"}
_JAPANESE = "[\u3041-\u30ff\u3400-\u9fff々]"
# For each script: its letters, its most common letters, and their minimum share of real text.
_SCRIPTS = (
    ("[а-яё]", "оеаинтсл", 0.52),
    ("[а-щьюяєіїґ]", "оаиніветр", 0.5),
    ("[а-яёіў]", "аоныіерс", 0.45),
    ("[а-шђјљњћџѓѕќ]", "аоеинтср", 0.52),
    ("[ΐά-ώ]", "αοετινσςά", 0.5),
    ("[\u05b0-\u05f4]", "יוהאלמתרב", 0.5),
    ("[\u060c-\u06d2]", "اليمونهرت", 0.5),
    ("[\u0e01-\u0e5b]", "านรอกเงม่้", 0.42),
    (_JAPANESE, "のにたはをてといしなかがでるっ", 0.22),
    ("[\u3400-\u9fff]", "的一是不了人我在有他之道也来來说說这這你上大中子曰其以为為", 0.1),
    ("[\uac00-\ud7a3\u4e00-\u9fff]", "이다는에을고하가그의지한", 0.18),
)
PUNCTUATION = re.compile("[\xa0\xad¡£§«»°¿·‘’‚“”„–—―…•€№\u200e\u200f\u3000-\u3004\u3008-\u301f\uff01-\uff5e─※]")
_LETTER = r"[^\W\d_]"
MALFORMED_WORD = re.compile(
    "[a-zß-öø-ÿа-яά-ώ][À-ÖØ-ÞА-ЯΆ-Ω]|[ß-öø-ÿа-я][A-Z]"  # a capital inside a word
    "|[A-Za-z][\u0370-\u0e7f]|[\u0370-\u0e7f][A-Za-z]|[a-z][\u3400-\ud7a3][a-z]"  # two scripts in a word
    "|[À-ÖØ-öø-ɏ]{4}"
    f"|{_LETTER}[¡£§«»°¿‚„•€№]{_LETTER}"
    "|[ךםןףץ][א-ת]|ς[α-ω]"  # a word-final letter form inside a word
    # Windows-1258 makes tone marks of ì and ò. Vietnamese has them only on vowels.
    "|(?<![aeiouyAEIOUYâêôăơưÂÊÔĂƠƯ])[\u0300-\u0323]"
    f"|(?<!{_LETTER})[ÐÑÒÓÔÕ][A-Z][a-z]"
)
COMMON_SIGN = re.compile("[¼½¾²³¹´×±©®]")
# What a sister code page makes of letters: "c½ur", "¼uvre", "Ko¹ice", "¢λλος". "5½d" and "m²" are fine.
_SIGN_IN_WORD = re.compile(
    r"(?<![\d¼½¾])[¢¤¥¦¨©¬®¯±²³¶¸¹¼½¾×÷](?=[^\W\d_¼½¾²³¹]{2})|(?<=[^\W\d_¼½¾²³¹])[¢¤¥¦¨©¬®¯±²³¶¸¹¼½¾×÷](?=[^\W\d_¼½¾²³¹])"
)


def alphabet_of(letters: str, language: str) -> Callable[[str], object]:
    """A test for the letters of the alphabets that fit these non-ASCII letters best."""
    counts = Counter(letters.lower())
    patterns = [script for script, _, _ in _SCRIPTS] + [f"[{alphabet}]" for alphabet in LATIN_ALPHABETS.values()]
    fits = {pattern: sum(counts[c] for c in re.findall(pattern, "".join(counts))) for pattern in patterns}
    if language in LATIN_ALPHABETS:
        return re.compile(f"[{LATIN_ALPHABETS[language]}{LATIN_ALPHABETS['en']}]").match
    return re.compile("|".join(pattern for pattern, fit in fits.items() if fit >= 0.98 * max(fits.values()))).match


def misplaced_signs(text: str) -> int:
    return len(_SIGN_IN_WORD.findall(text))


def _letters_in_script(script: str, letters: str) -> list[str]:
    if script == _JAPANESE:
        # EUC-JP and GB 18030 agree on kana, so only the kanji tell them apart.
        letters = letters.encode("cp932", "ignore").decode("cp932")
    return re.findall(script, letters)


def plausibility(text: str, language: str) -> float:
    """Score up to 1: the share of non-ASCII characters that fit one alphabet or are punctuation, less penalties."""
    counts = Counter(re.findall("[^\x00-\x7f]", text))
    total = counts.total()
    if not total:
        return 0.0
    letters: Counter[str] = Counter()
    for character, count in counts.items():
        if not PUNCTUATION.match(character):
            letters["İ" if character == "İ" else character.lower()] += count
    letter_total = letters.total()
    fit = max(
        sum(letters[letter] for letter in alphabet) * (1 if language in {"", name} else 0.9)
        for name, alphabet in LATIN_ALPHABETS.items()
    )
    for script, commonest, usual_share in _SCRIPTS if max(letters, default="") >= "\u0370" else ():
        if inside := sum(letters[letter] for letter in _letters_in_script(script, "".join(letters))):
            share = sum(letters[letter] for letter in commonest) / inside
            fit = max(fit, inside * (0.5 + 0.5 * min(1, share / usual_share)))
    capitals = sum(count for character, count in counts.items() if character.isupper())
    uppercase_penalty = 0.1 * (capitals > 0.6 * total)
    # A byte that the encoding leaves undefined decides between two encodings that otherwise score alike.
    invalid_penalty = 0.02 * any("\x80" <= character <= "\x9f" or character == "\ufffd" for character in counts)
    return (
        (fit + total - letter_total - len(MALFORMED_WORD.findall(text))) / total - uppercase_penalty - invalid_penalty
    )
