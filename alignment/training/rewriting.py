"""Edits to the sentences of one side of a link, imitating a translator or a faulty sentence splitter."""

import random
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from alignment.types import Text

WORDS_PER_LINE = 7
FULL_STOP_RATE = 0.75  # the share of split sentences that get a full stop; the rest keep their comma or semicolon
# A split leaves at least a sixth of the sentence in each part, and lies an eighth away from the place to avoid.
_MIN_PART_DIVISOR = 6
_MIN_DISTANCE_DIVISOR = 8
_CLAUSE = re.compile(r"[^,;:，；：]*[,;:，；：]+\s*|.+")
_BEFORE_NAME = re.compile(r"(?<=[a-z,] )(?=[A-Z][a-z]|[0-9])")
_WORD = re.compile(r"[\u4e00-\u9fff]{1,2}|[^\W\d_]{3,}")
_WORD_WITH_PUNCTUATION = re.compile(r"(?:[\u4e00-\u9fff]{1,2}|\w+)\W*")
_MARKS = " .,;:!?'\"，。；：！？"
_ENDING = re.compile(r"\W*$")


@dataclass(frozen=True)
class Sentence:
    text: str
    starts_paragraph: bool = False


def reword(side: list[Sentence], text: Text, rng: random.Random) -> None:
    """Replaces between half and all of the words with random words of `text`."""
    others = _WORD.findall(" ".join(rng.choices(text.sentences, k=8))) or [""]
    share = rng.uniform(0.5, 1)
    for index, sentence in enumerate(side):
        words = _WORD.sub(lambda word: rng.choice(others) if rng.random() < share else word[0], sentence.text)
        side[index] = replace(sentence, text=words[:1].upper() + words[1:])


def cut_clauses(side: list[Sentence], rng: random.Random) -> None:
    """Deletes one sentence, or up to three clauses of one, but never more than half of the side's characters."""
    index = rng.randrange(len(side))
    max_removed = sum(len(sentence.text) for sentence in side) / 2
    if len(side[index].text) <= max_removed and rng.random() < 0.5:
        del side[index]
        return
    text = side[index].text
    clauses = _CLAUSE.findall(text)
    start = rng.randrange(max(len(clauses), 1))
    stop = start + rng.randint(1, 3)
    kept = "".join(clauses[:start] + clauses[stop:])
    if kept and len(text) - len(kept) <= max_removed:
        side[index] = replace(side[index], text=_as_sentence(kept, text))


def _as_sentence(words: str, original: str) -> str:
    """Capitalises `words` and gives them the final punctuation of `original`."""
    ending = _ENDING.search(original)
    return _ENDING.sub("", words[:1].upper() + words[1:]) + (ending[0] if ending else "")


def split_sentence(side: list[Sentence], rng: random.Random, avoid_offset: int = 0) -> None:
    """Splits a sentence between two clauses, unless a part would be tiny or the cut is near `avoid_offset`."""
    index = rng.randrange(len(side))
    clauses = _CLAUSE.findall(side[index].text)
    if len(clauses) > 1:
        cut = rng.randrange(1, len(clauses))
        first, second = "".join(clauses[:cut]), "".join(clauses[cut:])
        if (
            min(len(first), len(second)) > len(side[index].text) / _MIN_PART_DIVISOR
            and abs(len(first) - avoid_offset) > len(side[index].text) / _MIN_DISTANCE_DIVISOR
        ):
            if rng.random() < FULL_STOP_RATE:
                first, second = _as_sentence(first, "."), second[0].upper() + second[1:]
            side[index : index + 1] = [replace(side[index], text=first.strip()), Sentence(second)]


def break_sentence(side: list[Sentence], rng: random.Random) -> None:
    """Splits a sentence before a name or number, as a splitter does after an initial such as "J."."""
    index = rng.randrange(len(side))
    text = side[index].text
    if places := [match.start() for match in _BEFORE_NAME.finditer(text)]:
        cut = rng.choice(places)
        side[index : index + 1] = [
            replace(side[index], text=f"{text[:cut]}{rng.choice('JM')}."),
            Sentence(text[cut:]),
        ]


def run_together(before: Sentence, after: Sentence, rng: random.Random, *, split_again: bool) -> list[Sentence]:
    """Joins two sentences. With `split_again`, tries to split the result at a different clause."""
    text = _ENDING.sub("", before.text) + rng.choice((", ", ", ", "; ")) + after.text[:1].lower() + after.text[1:]
    rewritten = [replace(before, text=text)]
    if split_again:
        split_sentence(rewritten, rng, avoid_offset=len(text) - len(after.text))
    return rewritten


def replaced(sentence: Sentence, text: Text, rng: random.Random) -> Sentence:
    """A random sentence of `text` to replace this one: of three, the closest in length."""
    others = rng.choices(text.sentences, k=3)
    return replace(sentence, text=min(others, key=lambda other: abs(len(other) - len(sentence.text))))


def heading(text: Text, rng: random.Random) -> Sentence:
    return Sentence(_phrase(text, rng).upper(), starts_paragraph=True)


def note(text: Text, rng: random.Random) -> Sentence:
    return Sentence(rng.choice(("({}.)", "[{}]")).format(_phrase(text, rng)), starts_paragraph=True)


def ornament(text: Text, rng: random.Random) -> Sentence:
    """A line without a word, such as a scene break or what a scanner made of a picture."""
    return Sentence(rng.choice(("", " ")).join(rng.choice("*-.~_") * rng.randint(1, 5)), starts_paragraph=True)


def _phrase(text: Text, rng: random.Random) -> str:
    """The first few words of a random sentence."""
    return "".join(_WORD_WITH_PUNCTUATION.findall(rng.choice(text.sentences))[: rng.randint(1, 8)]).strip(_MARKS) or "I"


def as_verse(sides: list[list[Sentence]], rng: random.Random) -> list[list[list[Sentence]]]:
    """Breaks both sides of a link into the same number of lines. Returns sentences by [line][side].

    A link too short for two lines is returned whole.
    """
    words_by_side = [_WORD_WITH_PUNCTUATION.findall(" ".join(sentence.text for sentence in side)) for side in sides]
    count = min(map(len, words_by_side)) // WORDS_PER_LINE
    if count < 2:
        return [sides]

    def lines(words: list[str]) -> list[Sentence]:
        cuts = [round((line + rng.uniform(-0.25, 0.25)) * len(words) / count) for line in range(1, count)]
        texts = ("".join(words[start:stop]).strip() for start, stop in pairwise([0, *cuts, len(words)]))
        return [Sentence(text[:1].upper() + text[1:]) for text in texts]

    return [[[source], [target]] for source, target in zip(*map(lines, words_by_side), strict=True)]
