"""Seeded copies of gold bitexts as a freer translator might have made them. The gold has too few null links."""

import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from alignment.links import Text
from alignment.training.gold import Gold

_CLAUSE = re.compile(r"[^,;:，；：]*[,;:，；：]+\s*|.+")
_BEFORE_NAME = re.compile(r"(?<=[a-z,] )(?=[A-Z][a-z]|[0-9])")
_WORD = re.compile(r"[\u4e00-\u9fff]{1,2}|[^\W\d_]{3,}")
_ENDING = re.compile(r"\W*$")


@dataclass(frozen=True)
class Liberties:
    """Each rate is per link."""

    singles: float = 0.0  # the link loses a side
    runs: float = 0.0  # 2 to 8 links do
    chapters: int = 0  # times that 20 to 60 links do
    insertions: int = 0  # of unrelated prose, the first two as prefaces
    clauses: float = 0.0  # one side loses some clauses
    rewordings: float = 0.0  # 1 to 10 links keep their shape but lose most of their words, as verse does
    splits: float = 0.0  # a sentence is split at a clause
    breaks: float = 0.0  # a sentence is cut where it should not be, as a careless splitter does
    joins: float = 0.0  # the link is run into the next on one side
    shifts: float = 0.0  # on one side, a clause crosses the border to the next link
    target_share: float = 0.5  # of the cuts, those made in the target
    paragraph_noise: float | None = None  # per sentence; None leaves the paragraphs unknown
    excerpt: int | None = None  # keep only so many links


@dataclass(frozen=True)
class _Sentence:
    text: str
    starts_paragraph: bool = False


@dataclass
class _Block:
    """The least stretch that no gold link crosses."""

    sides: list[list[_Sentence]]
    is_one_link: bool = True

    @property
    def is_pair(self) -> bool:
        return self.is_one_link and all(self.sides)


def abridge(gold: Gold, liberties: Liberties, seed: str, unrelated: Sequence[Text] = ()) -> Gold:
    """Crossing links are left out. Inserted prose comes from those `unrelated` texts that are in the right language."""
    dice = random.Random(f"{seed} {gold.set_name} {gold.name}")
    blocks = [block for block in _blocks(gold) if block.is_one_link]
    if liberties.excerpt and len(blocks) > liberties.excerpt:
        start = dice.randrange(len(blocks) - liberties.excerpt)
        blocks = blocks[start : start + liberties.excerpt]

    chapters = {dice.randrange(len(blocks)) for _ in range(liberties.chapters)}
    for number, block in enumerate(blocks):
        length = dice.randint(2, 8) if dice.random() < liberties.runs else int(dice.random() < liberties.singles)
        length = min(dice.randint(20, 60), len(blocks) // 6) if number in chapters else length
        side = int(dice.random() < liberties.target_share)
        for cut in blocks[number : number + length]:
            if cut.is_pair:
                cut.sides[side] = []
        if dice.random() < liberties.rewordings:
            for reworded in blocks[number : number + dice.randint(1, 10)]:
                _reword(reworded.sides[side], (gold.source, gold.target)[side], dice)
        # Facing several sentences, a cut could leave one of them without a counterpart, and the link would be wrong.
        if block.is_pair and dice.random() < liberties.clauses and len(block.sides[1 - side]) == 1:
            _cut_clauses(block.sides[side], dice)
        if block.is_pair and dice.random() < liberties.splits:
            _split_sentence(block.sides[dice.randrange(2)], dice)
        if block.is_pair and dice.random() < liberties.breaks:
            _break_sentence(block.sides[dice.randrange(2)], dice)
    blocks = _join_some(blocks, liberties, dice)

    languages = gold.source.language, gold.target.language
    for insertion in range(liberties.insertions):
        side = insertion % 2
        if sources := [text for text in unrelated if text.language == languages[side]]:
            lines = dice.choice(sources).sentences
            start = dice.randrange(len(lines))
            prose = [
                _Sentence(line, dice.random() < 0.3) for line in lines[start : start + dice.choice((1, 3, 12, 40))]
            ]
            blocks.insert(
                0 if insertion < 2 else dice.randrange(len(blocks)), _Block([[], prose] if side else [prose, []])
            )
    return _assemble(gold, blocks, liberties.paragraph_noise, dice)


def _blocks(gold: Gold) -> Iterator[_Block]:
    sides = []
    for text in (gold.source, gold.target):
        paragraphs = set(text.paragraph_starts)
        sides.append([_Sentence(line, number in paragraphs) for number, line in enumerate(text.sentences)])
    for link in gold.links:
        numbers = [sorted(side) for side in link]
        unbroken = all(not side or side[-1] - side[0] == len(side) - 1 for side in numbers)
        yield _Block([[sides[side][number] for number in numbers[side]] for side in (0, 1)], unbroken)


def _reword(side: list[_Sentence], text: Text, dice: random.Random) -> None:
    others = _WORD.findall(" ".join(dice.choices(text.sentences, k=8))) or [""]
    share = dice.uniform(0.5, 1)
    for index, sentence in enumerate(side):
        words = _WORD.sub(lambda word: dice.choice(others) if dice.random() < share else word[0], sentence.text)
        side[index] = replace(sentence, text=words[:1].upper() + words[1:])


def _cut_clauses(side: list[_Sentence], dice: random.Random) -> None:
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


def _split_sentence(side: list[_Sentence], dice: random.Random, avoiding: int = 0) -> None:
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
            side[index : index + 1] = [replace(side[index], text=first.strip()), _Sentence(second)]


def _break_sentence(side: list[_Sentence], dice: random.Random) -> None:
    index = dice.randrange(len(side))
    text = side[index].text
    if places := [match.start() for match in _BEFORE_NAME.finditer(text)]:
        cut = dice.choice(places)
        side[index : index + 1] = [
            replace(side[index], text=f"{text[:cut]}{dice.choice('JM')}."),
            _Sentence(text[cut:]),
        ]


def _join_some(blocks: list[_Block], liberties: Liberties, dice: random.Random) -> list[_Block]:
    joined: list[_Block] = []
    for block in blocks:
        side, chance = dice.randrange(2), dice.random()
        if joined and joined[-1].is_pair and block.is_pair and chance < liberties.joins + liberties.shifts:
            before, after = joined[-1].sides[side].pop(), block.sides[side][0].text
            text = _ENDING.sub("", before.text) + dice.choice((", ", ", ", "; ")) + after[:1].lower() + after[1:]
            rewritten = [replace(before, text=text)]
            if chance >= liberties.joins:
                _split_sentence(rewritten, dice, avoiding=len(text) - len(after))
            block.sides[side][:1] = rewritten
            joined[-1].sides = [first + second for first, second in zip(joined[-1].sides, block.sides, strict=True)]
        else:
            joined.append(block)
    return joined


def _assemble(gold: Gold, blocks: list[_Block], noise: float | None, dice: random.Random) -> Gold:
    sides: tuple[list[_Sentence], list[_Sentence]] = [], []
    links = []
    for block in blocks:
        source, target = (
            tuple(range(len(side), len(side) + len(new))) for side, new in zip(sides, block.sides, strict=True)
        )
        links.append((source, target))
        for side, new in zip(sides, block.sides, strict=True):
            side.extend(new)

    def text(side: list[_Sentence], original: Text) -> Text:
        # The gold's paragraphs agree far better than two real editions' do.
        starts = [
            number
            for number, sentence in enumerate(side)
            if noise is not None and original.paragraph_starts
            if (dice.random() > 3 * noise if sentence.starts_paragraph else dice.random() < noise)
        ]
        return Text([sentence.text for sentence in side], original.language, starts)

    return replace(gold, source=text(sides[0], gold.source), target=text(sides[1], gold.target), links=tuple(links))
