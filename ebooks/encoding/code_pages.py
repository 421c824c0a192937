"""Rank legacy encodings by how much the decoded text looks like some language.

General detectors confuse the Latin code pages, which differ in a handful of letters. A book is long enough for a
stricter test: its letters must all come from one alphabet, in usual proportions, and form well-shaped words.
"""

import re
from collections import Counter
from collections.abc import Callable

from ebooks.language.detection import detect_language, obvious_language, sample_of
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
_SAME_ALPHABET = {"bs": "hr", "sl": "hr", "sr": "hr", "no": "da", "nb": "da", "nn": "da", "az": "tr"}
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
    # Windows-1258 makes tone marks of ì and ò. Vietnamese has them only on vowels.
    "|(?<![aeiouyAEIOUYâêôăơưÂÊÔĂƠƯ])[\u0300-\u0323]"
    f"|(?<!{_LETTER})[ÐÑÒÓÔÕ][A-Z][a-z]"
)
_FRACTION = re.compile("[¼½¾²³¹´×±©®]")
# What a sister code page makes of letters: "c½ur", "¼uvre", "Ko¹ice", "¢λλος". "5½d" and "m²" are fine.
_SIGN_IN_WORD = re.compile(
    r"(?<![\d¼½¾])[¢¤¥¦¨©¬®¯±²³¶¸¹¼½¾×÷](?=[^\W\d_¼½¾²³¹]{2})|(?<=[^\W\d_¼½¾²³¹])[¢¤¥¦¨©¬®¯±²³¶¸¹¼½¾×÷](?=[^\W\d_¼½¾²³¹])"
)
_SAMPLE_BYTES = 24_000
_RARE_COUNT = 8
_SISTER_MARGIN = 0.1


def rank_encodings(content: bytes, declared: str = "") -> list[tuple[float, str]]:
    """Return (score, encoding) pairs, best first. Of encodings that give the same text, only the first is listed."""
    sample = _non_ascii_lines(content)
    rare = _words_with_rare_bytes(content, sample)
    language = obvious_language(sample_of(content[: 2**21].decode("cp1252", "replace")))
    western = _plausibility(sample.decode("cp1252", "replace"), language)
    is_western = language in _LATIN_ALPHABETS and western > 0.99 and declared in {"", "cp1252"}
    if is_western and not _misplaced_signs(rare.decode("cp1252", "replace")):
        return [(western, "cp1252")]
    by_text: dict[tuple[str, str], tuple[float, str]] = {}
    for rank, encoding in enumerate(dict.fromkeys(filter(None, [declared, *_SINGLE_BYTE, *_MULTI_BYTE]))):
        texts = sample.decode(encoding, "replace"), rare.decode(encoding, "replace")
        if texts not in by_text:
            preference = 0.01 * (encoding == declared) - rank * 1e-5
            by_text[texts] = (_plausibility(texts[0], language) + preference, encoding)
    ranked = sorted(by_text.values(), reverse=True)
    ranked = _with_best_sister_first(ranked, sample + b"\n" + rare, language, declared)
    return _with_declared_first(ranked, sample + b"\n" + rare, declared)


def _words_with_rare_bytes(content: bytes, sample: bytes) -> bytes:
    """From anywhere in the file, a few words for each byte that is rare in the sample or absent from it."""
    counts = Counter(sample)
    present = set(content.translate(None, bytes(range(0x80)) + bytes(b for b in counts if counts[b] > _RARE_COUNT)))
    words = []
    for byte in sorted(present):
        at = -1
        for _ in range(_RARE_COUNT):
            if (at := content.find(byte, at + 1)) < 0:
                break
            before, after = content[max(0, at - 20) : at], content[at : at + 20]
            words.append(re.split(rb"\s", before)[-1] + re.split(rb"\s", after)[0])
    return b" ".join(words)


def _with_best_sister_first(
    ranked: list[tuple[float, str]], sample: bytes, language: str, declared: str
) -> list[tuple[float, str]]:
    """Decide among the best code page and its sisters, which read nearly all the bytes alike.

    Only the words that they read differently are judged. In the whole text, so few words would count for nothing.
    """
    best_score, best = ranked[0]
    if best in _MULTI_BYTE:
        return ranked
    counts = Counter(byte for byte in sample if byte >= 0x80)
    differing = {
        encoding: {byte for byte in counts if _character(byte, encoding) != _character(byte, best)}
        for score, encoding in ranked
        if score > best_score - _SISTER_MARGIN and encoding in _SINGLE_BYTE
    }
    sisters = [name for name, found in differing.items() if sum(counts[b] for b in found) <= counts.total() / 4]
    disputed = set().union(*(differing[name] for name in sisters))
    words = b" ".join(word for word in sample.split() if not disputed.isdisjoint(word))
    if not words:
        return ranked
    common = sample.translate(None, bytes(range(0x80)) + bytes(disputed))

    def fit(encoding: str) -> float:
        """The share of the disputed bytes that fit the alphabet of the others, and their place in a word."""
        text = words.decode(encoding, "replace")
        alphabet = _alphabet_of(common.decode(encoding, "replace"), language)
        characters = [(_character(byte, encoding), words.count(byte)) for byte in disputed]
        strange = sum(
            count * (0.5 if character.isprintable() and character != "\ufffd" else 1)
            for character, count in characters
            if not _PUNCTUATION.match(character) and not _FRACTION.match(character) and not alphabet(character.lower())
        )
        faults = strange + _misplaced_signs(text) + len(_MALFORMED_WORD.findall(text))
        return 1 - faults / sum(count for _, count in characters) + 0.2 * (encoding == declared)

    fits = {encoding: fit(encoding) for encoding in sisters}
    top = max(fits.values())
    # A sister that fits about as well stays close, so that the user is asked.
    rescored = [
        (best_score - 0.05 * (top - fits[name]) - 1e-6 * place if name in fits else score, name)
        for place, (score, name) in enumerate(ranked)
    ]
    return sorted(rescored, reverse=True)


def _character(byte: int, encoding: str) -> str:
    return bytes([byte]).decode(encoding, "replace")


def _alphabet_of(letters: str, language: str) -> Callable[[str], object]:
    """A test for the letters of the alphabets that fit these non-ASCII letters best."""
    counts = Counter(letters.lower())
    patterns = [script for script, _, _ in _SCRIPTS] + [f"[{alphabet}]" for alphabet in _LATIN_ALPHABETS.values()]
    fits = {pattern: sum(counts[c] for c in re.findall(pattern, "".join(counts))) for pattern in patterns}
    if language in _LATIN_ALPHABETS:
        return re.compile(f"[{_LATIN_ALPHABETS[language]}{_LATIN_ALPHABETS['en']}]").match
    return re.compile("|".join(pattern for pattern, fit in fits.items() if fit >= 0.98 * max(fits.values()))).match


def _misplaced_signs(text: str) -> int:
    return len(_SIGN_IN_WORD.findall(text))


def _with_declared_first(ranked: list[tuple[float, str]], sample: bytes, declared: str) -> list[tuple[float, str]]:
    """Keep a declared Latin encoding that gives well-shaped words, unless another fits the text's language better.

    Fitting just any alphabet proves little: old Tagalog in Latin-1 has only Latvian letters when read as Baltic.
    """
    best_score, best = ranked[0]
    if declared not in _SINGLE_BYTE or best == declared or best not in _SINGLE_BYTE:
        return ranked
    text = sample.decode(declared, "replace")
    others = [c for c in text if not c.isascii() and not c.isalpha() and not _PUNCTUATION.match(c)]
    faults = len(others) + len(_MALFORMED_WORD.findall(text))
    if faults > sum(byte >= 0x80 for byte in sample) / 50 or re.search("[\u0370-\u0e7f]", text):
        return ranked
    rival = sample.decode(best, "replace")
    if _misplaced_signs(text) or re.search("[\u0370-\u0e7f]", rival):
        return ranked
    language = detect_language(rival)
    alphabet = _LATIN_ALPHABETS.get(_SAME_ALPHABET.get(language, language), "")
    if sum(map(rival.lower().count, alphabet)) > sum(map(text.lower().count, alphabet)):
        return ranked
    return [(max(best_score, 0.9) + 0.01, declared), *(pair for pair in ranked if pair[1] != declared)]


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
