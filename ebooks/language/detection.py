"""Detect a text's language.

py3langid's model takes most of a second to load, which is longer than parsing a novel. So common languages are first
recognised by their script or their function words, and the model is the fallback.
"""

import re
from collections import Counter

from ebooks.language.names import UNKNOWN, language_code

# Each list has words that tell the language from its close relatives. All but one must occur in the text.
_FUNCTION_WORDS = {
    "en": "the and of to was that with had not for you his her it but",
    "fr": "le la les et des une dans pas qui que pour il elle est avec",
    "de": "der die und das nicht ich sie ein zu den mit sich auf ist von",
    "es": "el la los las y que de en con una por del pero muy había",
    "it": "il di che e la non per una con della gli del si è più",
    "pt": "o a os que de não uma com em do da ao mas ele muito",
    "nl": "de het een en van ik niet dat zijn hij op te met voor naar",
    "sv": "och att det som en på är inte jag han med för till av hon",
    "pl": "i w nie się na z że do to jak ale po jest od już",
    "cs": "a se na že je to v jsem ale jako do už když byl který",
    "hu": "a az és hogy nem is egy meg volt de csak már még mint ha",
    "fi": "ja on ei hän että oli mutta niin kuin se kun minä hänen sen nyt",
    "ru": "и в не на что он с как это я она было его все только",
    "uk": "і в не на що він з як це я вона було його та до",
    "he": "את של על לא כי אני הוא כל עם גם אל היא זה אם היה",
    "ar": "في من على أن إلى لا ما عن التي هذا الذي كان هذه مع قد",
}
_SINGLE_LANGUAGE_SCRIPTS = {
    "ko": "\uac00-\ud7a3",
    "zh": "\u3400-\u9fff",
    "el": "\u0370-\u03ff",
    "th": "\u0e00-\u0e7f",
    "ka": "\u10a0-\u10ff",
    "hy": "\u0530-\u058f",
    "ta": "\u0b80-\u0bff",
}
_WORD = re.compile(r"[^\W\d_]+")
_SAMPLE_COUNT, _SAMPLE_LENGTH = 24, 800
_MIN_LENGTH_TO_OVERRULE = 200


def detect_language(text: str, declared: str = "") -> str:
    """Return an ISO 639 code, or "und". The `declared` language is used only if the text is too short to judge."""
    sample = sample_of(text)
    declared = language_code(declared)
    if declared and len(sample) < _MIN_LENGTH_TO_OVERRULE:
        return declared
    if not _WORD.search(sample):
        return declared or UNKNOWN
    return obvious_language(sample) or _classify(sample)


def sample_of(text: str) -> str:
    """Excerpts from the whole text, because its start and end are often in another language."""
    if len(text) <= _SAMPLE_COUNT * _SAMPLE_LENGTH:
        return text
    step = len(text) // _SAMPLE_COUNT
    return " ".join(text[start : start + _SAMPLE_LENGTH] for start in range(step // 2, len(text), step))


def obvious_language(sample: str) -> str:
    """The language as shown by script or function words; empty if they leave any doubt."""
    words = Counter(_WORD.findall(sample.lower()))
    letters = sum(len(word) * count for word, count in words.items())
    if len(re.findall("[\u0370-\ud7a3]", sample)) > 0.4 * letters:
        if len(re.findall("[\u3041-\u30fa]", sample)) > 0.1 * letters:
            return "ja"
        for language, script in _SINGLE_LANGUAGE_SCRIPTS.items():
            if len(re.findall(f"[{script}]", sample)) > 0.6 * letters:
                return language
    total = words.total()
    shares = {}
    for language, listed in _FUNCTION_WORDS.items():
        counts = [words[word] for word in listed.split()]
        if sum(count > total / 5000 for count in counts) >= len(counts) - 1:
            shares[language] = sum(counts) / total
    ranked = sorted(shares.values(), reverse=True)
    if ranked and ranked[0] > 0.08 and (len(ranked) == 1 or ranked[0] > 2 * ranked[1]):
        return max(shares, key=shares.__getitem__)
    return ""


def _classify(sample: str) -> str:
    import py3langid

    return language_code(py3langid.classify(sample)[0]) or UNKNOWN
