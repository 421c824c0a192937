"""Running text as the tokens that the word aligner expects."""

import regex

from alignment.text.tokens import word_spans

_MARK = regex.compile(r"\.{2,}|[\p{P}\p{S}]")
_JOINERS = frozenset("'’ʼ-‐‑")


def token_spans(sentence: str, language: str) -> list[tuple[int, int]]:
    """Words and punctuation marks, which anchor the words around them. A mark that joins two words is left out."""
    words = word_spans(sentence, language)
    starts, ends = {start for start, _ in words}, {end for _, end in words}
    marks = [
        mark.span()
        for mark in _MARK.finditer(sentence)
        if not (mark[0] in _JOINERS and mark.start() in ends and mark.end() in starts)
    ]
    return sorted(words + marks)
