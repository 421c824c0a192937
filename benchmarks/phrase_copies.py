"""Gold word-aligned lines with a clause cut from one side. The gold says which words lose their counterpart."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

from alignment.training.words.gold import GoldPair
from alignment.types import Phrase

CUT_RATE = 0.3  # of the lines that have a clause to cut
PAUSES = frozenset(",;:.!?，；：。、")
MIN_WORDS, MAX_SHARE = 4, 0.6

Orphaned = set[tuple[int, int]]  # side and token


def cut_clause(pair: GoldPair, rng: Random) -> tuple[GoldPair, Orphaned]:
    side = rng.randrange(2)
    facing = pair.reversed() if side else pair
    clauses = []
    ends = [0, *(n + 1 for n, token in enumerate(facing.source) if token in PAUSES)]
    for start, stop in pairwise(ends):
        words = [n for n in range(start, stop) if _is_word(facing.source[n])]
        lost = {j for i, j in facing.possible if i in words and _is_word(facing.target[j])}
        lost -= {j for i, j in facing.possible if not start <= i < stop}
        if len(words) >= MIN_WORDS and stop - start <= MAX_SHARE * len(facing.source) and len(lost) >= MIN_WORDS - 1:
            linked = {j for _, j in facing.possible}
            inside = {j for j in range(min(lost), max(lost)) if j not in linked and _is_word(facing.target[j])}
            clauses.append((start, stop, lost | inside))
    if not clauses or rng.random() >= CUT_RATE:
        return pair, set()
    start, stop, lost = rng.choice(clauses)
    cut = GoldPair([*facing.source[:start], *facing.source[stop:]], facing.target)
    return (cut.reversed() if side else cut), {(1 - side, j) for j in lost}


def orphaned_words(pair: GoldPair, phrases: Sequence[Phrase]) -> Orphaned:
    return {
        (side, token)
        for phrase in phrases
        if not (phrase.source and phrase.target)
        for side, tokens in enumerate((phrase.source, phrase.target))
        for token in tokens
        if _is_word((pair.source, pair.target)[side][token])
    }


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
