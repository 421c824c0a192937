"""What a translator or a careless splitter does to the sentences of one side of a link."""

import random
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from alignment.types import Text

WORDS_A_LINE = 7
_CLAUSE = re.compile(r"[^,;:，；：]*[,;:，；：]+\s*|.+")
_BEFORE_NAME = re.compile(r"(?<=[a-z,] )(?=[A-Z][a-z]|[0-9])")
_WORD = re.compile(r"[\u4e00-\u9fff]{1,2}|[^\W\d_]{3,}")
_PIECE = re.compile(r"(?:[\u4e00-\u9fff]{1,2}|\w+)\W*")
_MARKS = " .,;:!?'\"，。；：！？"
_ENDING = re.compile(r"\W*$")


@dataclass(frozen=True)
class Sentence:
    text: str
    starts_paragraph: bool = False


def reword(side: list[Sentence], text: Text, dice: random.Random) -> None:
    others = _WORD.findall(" ".join(dice.choices(text.sentences, k=8))) or [""]
    share = dice.uniform(0.5, 1)
    for index, sentence in enumerate(side):
        words = _WORD.sub(lambda word: dice.choice(others) if dice.random() < share else word[0], sentence.text)
        side[index] = replace(sentence, text=words[:1].upper() + words[1:])


def cut_clauses(side: list[Sentence], dice: random.Random) -> None:
    """Up to half of a side goes: a sentence of several, or some clauses."""
    index = dice.randrange(len(side))
    room = sum(len(sentence.text) for sentence in side) / 2
    if len(side[index].text) <= room and dice.random() < 0.5:
        del side[index]
        return
    text = side[index].text
    clauses = _CLAUSE.findall(text)
    start = dice.randrange(max(len(clauses), 1))
    stop = start + dice.randint(1, 3)
    kept = "".join(clauses[:start] + clauses[stop:])
    if kept and len(text) - len(kept) <= room:
        side[index] = replace(side[index], text=_as_sentence(kept, text))


def _as_sentence(words: str, model: str) -> str:
    """With a capital, and the ending of `model`."""
    ending = _ENDING.search(model)
    return _ENDING.sub("", words[:1].upper() + words[1:]) + (ending[0] if ending else "")


def split_sentence(side: list[Sentence], dice: random.Random, avoiding: int = 0) -> None:
    index = dice.randrange(len(side))
    clauses = _CLAUSE.findall(side[index].text)
    if len(clauses) > 1:
        cut = dice.randrange(1, len(clauses))
        first, second = "".join(clauses[:cut]), "".join(clauses[cut:])
        if (
            min(len(first), len(second)) > len(side[index].text) / 6
            and abs(len(first) - avoiding) > len(side[index].text) / 8
        ):
            if dice.random() < 0.75:
                first, second = _as_sentence(first, "."), second[0].upper() + second[1:]
            side[index : index + 1] = [replace(side[index], text=first.strip()), Sentence(second)]


def break_sentence(side: list[Sentence], dice: random.Random) -> None:
    index = dice.randrange(len(side))
    text = side[index].text
    if places := [match.start() for match in _BEFORE_NAME.finditer(text)]:
        cut = dice.choice(places)
        side[index : index + 1] = [
            replace(side[index], text=f"{text[:cut]}{dice.choice('JM')}."),
            Sentence(text[cut:]),
        ]


def run_together(before: Sentence, after: Sentence, dice: random.Random, *, part_again: bool) -> list[Sentence]:
    """As one sentence, or as two that part somewhere else."""
    text = _ENDING.sub("", before.text) + dice.choice((", ", ", ", "; ")) + after.text[:1].lower() + after.text[1:]
    rewritten = [replace(before, text=text)]
    if part_again:
        split_sentence(rewritten, dice, avoiding=len(text) - len(after.text))
    return rewritten


def replaced(sentence: Sentence, text: Text, dice: random.Random) -> Sentence:
    """By another of roughly its length."""
    others = dice.choices(text.sentences, k=3)
    return replace(sentence, text=min(others, key=lambda other: abs(len(other) - len(sentence.text))))


def heading(text: Text, dice: random.Random) -> Sentence:
    return Sentence(_phrase(text, dice).upper(), starts_paragraph=True)


def note(text: Text, dice: random.Random) -> Sentence:
    return Sentence(dice.choice(("({}.)", "[{}]")).format(_phrase(text, dice)), starts_paragraph=True)


def _phrase(text: Text, dice: random.Random) -> str:
    return "".join(_PIECE.findall(dice.choice(text.sentences))[: dice.randint(1, 8)]).strip(_MARKS) or "I"


def as_verse(sides: list[list[Sentence]], dice: random.Random) -> list[list[list[Sentence]]]:
    """[line, side]: both sides of a link in as many lines as each other, if it is long enough for two."""
    pieces = [_PIECE.findall(" ".join(sentence.text for sentence in side)) for side in sides]
    count = min(map(len, pieces)) // WORDS_A_LINE
    if count < 2:
        return [sides]

    def lines(words: list[str]) -> list[Sentence]:
        cuts = [round((line + dice.uniform(-0.25, 0.25)) * len(words) / count) for line in range(1, count)]
        texts = ("".join(words[start:stop]).strip() for start, stop in pairwise([0, *cuts, len(words)]))
        return [Sentence(text[:1].upper() + text[1:]) for text in texts]

    return [[[source], [target]] for source, target in zip(*map(lines, pieces), strict=True)]
