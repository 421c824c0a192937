"""Rank legacy encodings by how much the decoded text looks like some language.

General detectors confuse the Latin code pages, which differ in a handful of letters. A book is long enough for a
stricter test: its letters must all come from one alphabet, in usual proportions, and form well-shaped words.
"""

import re
from collections import Counter

from ebooks.encoding.plausibility import (
    COMMON_SIGN,
    LATIN_ALPHABETS,
    MALFORMED_WORD,
    PUNCTUATION,
    SAME_ALPHABET,
    alphabet_of,
    misplaced_signs,
    plausibility,
)
from ebooks.language.detection import detect_language, obvious_language, sample_of
from ebooks.text.word_lists import word_list

# More common encodings come first, and win ties.
_SINGLE_BYTE = word_list(
    """cp1252 cp1250 cp1251 iso8859-2 iso8859-15 koi8-r koi8-u cp1253 iso8859-7 cp1254 cp1255 cp1256 cp1257
    iso8859-13 iso8859-5 iso8859-6 cp866 cp874 mac-roman cp850 cp437 cp852 mac-cyrillic iso8859-3 iso8859-4
    iso8859-16 cp1258"""
)
_MULTI_BYTE = ["gb18030", "cp950", "cp932", "euc_jp", "cp949", "big5hkscs"]

_SAMPLE_BYTES = 24_000
_RARE_COUNT = 8
_SISTER_MARGIN = 0.1


def rank_encodings(content: bytes, declared: str = "") -> list[tuple[float, str]]:
    """Return (score, encoding) pairs, best first. Of encodings that give the same text, only the first is listed."""
    sample = _non_ascii_lines(content)
    rare = _words_with_rare_bytes(content, sample)
    language = obvious_language(sample_of(content[: 2**21].decode("cp1252", "replace")))
    western = plausibility(sample.decode("cp1252", "replace"), language)
    is_western = language in LATIN_ALPHABETS and western > 0.99 and declared in {"", "cp1252"}
    if is_western and not misplaced_signs(rare.decode("cp1252", "replace")):
        return [(western, "cp1252")]
    by_text: dict[tuple[str, str], tuple[float, str]] = {}
    for rank, encoding in enumerate(dict.fromkeys(filter(None, [declared, *_SINGLE_BYTE, *_MULTI_BYTE]))):
        texts = sample.decode(encoding, "replace"), rare.decode(encoding, "replace")
        if texts not in by_text:
            preference = 0.01 * (encoding == declared) - rank * 1e-5
            by_text[texts] = (plausibility(texts[0], language) + preference, encoding)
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
        alphabet = alphabet_of(common.decode(encoding, "replace"), language)
        characters = [(_character(byte, encoding), words.count(byte)) for byte in disputed]
        strange = sum(
            count * (0.5 if character.isprintable() and character != "\ufffd" else 1)
            for character, count in characters
            if not PUNCTUATION.match(character) and not COMMON_SIGN.match(character) and not alphabet(character.lower())
        )
        signs = misplaced_signs(text)
        share = (strange + signs + len(MALFORMED_WORD.findall(text))) / sum(count for _, count in characters)
        return 1 - share - 0.3 * bool(signs) + 0.2 * (encoding == declared)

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


def _with_declared_first(ranked: list[tuple[float, str]], sample: bytes, declared: str) -> list[tuple[float, str]]:
    """Keep a declared Latin encoding that gives well-shaped words, unless another fits the text's language better.

    Fitting just any alphabet proves little: old Tagalog in Latin-1 has only Latvian letters when read as Baltic.
    """
    best_score, best = ranked[0]
    if declared not in _SINGLE_BYTE or best == declared or best not in _SINGLE_BYTE:
        return ranked
    text = sample.decode(declared, "replace")
    others = [c for c in text if not c.isascii() and not c.isalpha() and not PUNCTUATION.match(c)]
    faults = len(others) + len(MALFORMED_WORD.findall(text))
    if faults > sum(byte >= 0x80 for byte in sample) / 50 or re.search("[\u0370-\u0e7f]", text):
        return ranked
    rival = sample.decode(best, "replace")
    if misplaced_signs(text) or re.search("[\u0370-\u0e7f]", rival):
        return ranked
    language = detect_language(rival)
    alphabet = LATIN_ALPHABETS.get(SAME_ALPHABET.get(language, language), "")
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
