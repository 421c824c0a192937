"""Rank legacy encodings by how much the decoded text looks like some language.

General detectors confuse the Latin code pages, which differ in a handful of letters. A book is long enough for a
stricter test: its letters must all come from one alphabet, in usual proportions, and form well-shaped words.
"""

import re
from collections import Counter

from ebooks.language.detection import obvious_language, sample_of
from ebooks.text.word_lists import word_list

# More common encodings come first, and win ties.
_SINGLE_BYTE = word_list(
    """cp1252 cp1250 cp1251 iso8859-2 iso8859-15 koi8-r koi8-u cp1253 iso8859-7 cp1254 cp1255 cp1256 cp1257
    iso8859-13 iso8859-5 iso8859-6 cp866 cp874 mac-roman cp850 cp437 cp852 mac-cyrillic iso8859-3 iso8859-4
    iso8859-16 cp1258"""
)
_MULTI_BYTE = ["gb18030", "cp950", "cp932", "euc_jp", "cp949", "big5hkscs"]

_LATIN_ALPHABETS = {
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
_PUNCTUATION = re.compile("[\xa0\xad¡£§«»°¿·‘’‚“”„–—―…•€№\u200e\u200f\u3000-\u3004\u3008-\u301f\uff01-\uff5e─※]")
_LETTER = r"[^\W\d_]"
_MALFORMED_WORD = re.compile(
    "[a-zß-öø-ÿа-яά-ώ][À-ÖØ-ÞА-ЯΆ-Ω]|[ß-öø-ÿа-я][A-Z]"  # a capital inside a word
    "|[A-Za-z][\u0370-\u0e7f]|[\u0370-\u0e7f][A-Za-z]|[a-z][\u3400-\ud7a3][a-z]"  # two scripts in a word
    "|[À-ÖØ-öø-ɏ]{4}"
    f"|{_LETTER}[¡£§«»°¿‚„•€№]{_LETTER}"
    "|[ךםןףץ][א-ת]|ς[α-ω]"  # a word-final letter form inside a word
    f"|(?<!{_LETTER})[ÐÑÒÓÔÕ][A-Z][a-z]"
)
_SAMPLE_BYTES = 24_000


def rank_encodings(content: bytes, declared: str = "") -> list[tuple[float, str]]:
    """Return (score, encoding) pairs, best first. Of encodings that give the same text, only the first is listed."""
    sample = _non_ascii_lines(content)
    language = obvious_language(sample_of(content[: 2**21].decode("cp1252", "replace")))
    western = _plausibility(sample.decode("cp1252", "replace"), language)
    if language in _LATIN_ALPHABETS and western > 0.99 and declared in {"", "cp1252"}:
        return [(western, "cp1252")]
    by_text: dict[str, tuple[float, str]] = {}
    for rank, encoding in enumerate(dict.fromkeys(filter(None, [declared, *_SINGLE_BYTE, *_MULTI_BYTE]))):
        text = sample.decode(encoding, "replace")
        if text not in by_text:
            preference = 0.01 * (encoding == declared) - rank * 1e-5
            by_text[text] = (_plausibility(text, language) + preference, encoding)
    return sorted(by_text.values(), reverse=True)


def _non_ascii_lines(content: bytes) -> bytes:
    """Sample lines with non-ASCII bytes from the whole file. Cuts at line ends keep multi-byte characters whole."""
    step = max(len(content) // 12, _SAMPLE_BYTES)
    samples = []
    for start in range(0, len(content), step):
        end = start + step
        if start:
            start = content.find(b"\n", start, end) + 1 or end
        if found := re.compile(rb"[\x80-\xff]").search(content, start, end):
            first = max(content.rfind(b"\n", start, found.start()) + 1, start, found.start() - 200)
            sample = content[first : first + _SAMPLE_BYTES * step // max(len(content), step)]
            samples.append(sample.rpartition(b"\n")[0] if b"\n" in sample[len(sample) // 2 + 200 :] else sample)
    return b"\n".join(samples)


def _letters_in_script(script: str, letters: str) -> list[str]:
    if script == _JAPANESE:
        # EUC-JP and GB 18030 agree on kana, so only the kanji tell them apart.
        letters = letters.encode("cp932", "ignore").decode("cp932")
    return re.findall(script, letters)


def _plausibility(text: str, language: str) -> float:
    """Score up to 1: the share of non-ASCII characters that fit one alphabet or are punctuation, less penalties."""
    counts = Counter(re.findall("[^\x00-\x7f]", text))
    total = counts.total()
    if not total:
        return 0.0
    letters: Counter[str] = Counter()
    for character, count in counts.items():
        if not _PUNCTUATION.match(character):
            letters["İ" if character == "İ" else character.lower()] += count
    letter_total = letters.total()
    fit = max(
        sum(letters[letter] for letter in alphabet) * (1 if language in {"", name} else 0.9)
        for name, alphabet in _LATIN_ALPHABETS.items()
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
        (fit + total - letter_total - len(_MALFORMED_WORD.findall(text))) / total - uppercase_penalty - invalid_penalty
    )
