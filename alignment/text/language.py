"""The language of sentences that came without one."""

from collections.abc import Sequence

SAMPLE = 200  # sentences


def known_language(code: str, sentences: Sequence[str]) -> str:
    """The code without its region, or a guess if there is none."""
    language = code.replace("_", "-").partition("-")[0].lower()
    return guess_language(sentences) if language in ("", "und") else language


def guess_language(sentences: Sequence[str]) -> str:
    sample = " ".join(line[:200] for line in sentences[:: len(sentences) // SAMPLE + 1])
    if not any(map(str.isalpha, sample)):
        return "und"
    import py3langid

    language: str = py3langid.classify(sample)[0]
    return language
