"""Seeded copies of gold bitexts as a freer translator might have made them. The gold has too few null links."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from alignment.training.gold import Gold
from alignment.training.rewriting import (
    Sentence,
    as_verse,
    break_sentence,
    cut_clauses,
    heading,
    note,
    replaced,
    reword,
    run_together,
    split_sentence,
)
from alignment.types import Text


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
    verses: float = 0.0  # 1 to 4 links become lines of verse, freely put but paired one to one
    replacements: float = 0.0  # one side says something else in the same place, as for a pun
    asides: float = 0.0  # one side or both gain a heading, or a note in brackets
    target_share: float = 0.5  # of the cuts, those made in the target
    paragraph_noise: float | None = None  # per sentence; None leaves the paragraphs unknown
    excerpt: int | None = None  # keep only so many links


@dataclass
class _Block:
    """The least stretch that no gold link crosses."""

    sides: list[list[Sentence]]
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
                reword(reworded.sides[side], (gold.source, gold.target)[side], dice)
        # Facing several sentences, a cut could leave one of them without a counterpart, and the link would be wrong.
        if block.is_pair and dice.random() < liberties.clauses and len(block.sides[1 - side]) == 1:
            cut_clauses(block.sides[side], dice)
        if block.is_pair and dice.random() < liberties.splits:
            split_sentence(block.sides[dice.randrange(2)], dice)
        if block.is_pair and dice.random() < liberties.breaks:
            break_sentence(block.sides[dice.randrange(2)], dice)
    blocks = _join_some(blocks, liberties, dice)
    # Drawing only when asked leaves the seeded copies that use none of these as they are.
    if liberties.verses or liberties.replacements or liberties.asides:
        blocks = list(_embellished(blocks, liberties, (gold.source, gold.target), dice))

    languages = gold.source.language, gold.target.language
    for insertion in range(liberties.insertions):
        side = insertion % 2
        if sources := [text for text in unrelated if text.language == languages[side]]:
            lines = dice.choice(sources).sentences
            start = dice.randrange(len(lines))
            prose = [Sentence(line, dice.random() < 0.3) for line in lines[start : start + dice.choice((1, 3, 12, 40))]]
            blocks.insert(
                0 if insertion < 2 else dice.randrange(len(blocks)), _Block([[], prose] if side else [prose, []])
            )
    return _assemble(gold, blocks, liberties.paragraph_noise, dice)


def _blocks(gold: Gold) -> Iterator[_Block]:
    sides = []
    for text in (gold.source, gold.target):
        paragraphs = set(text.paragraph_starts)
        sides.append([Sentence(line, number in paragraphs) for number, line in enumerate(text.sentences)])
    for link in gold.links:
        numbers = [sorted(side) for side in link]
        unbroken = all(not side or side[-1] - side[0] == len(side) - 1 for side in numbers)
        yield _Block([[sides[side][number] for number in numbers[side]] for side in (0, 1)], unbroken)


def _join_some(blocks: list[_Block], liberties: Liberties, dice: random.Random) -> list[_Block]:
    joined: list[_Block] = []
    for block in blocks:
        side, chance = dice.randrange(2), dice.random()
        if joined and joined[-1].is_pair and block.is_pair and chance < liberties.joins + liberties.shifts:
            before, after = joined[-1].sides[side].pop(), block.sides[side][0]
            block.sides[side][:1] = run_together(before, after, dice, part_again=chance >= liberties.joins)
            joined[-1].sides = [first + second for first, second in zip(joined[-1].sides, block.sides, strict=True)]
        else:
            joined.append(block)
    return joined


def _embellished(
    blocks: list[_Block], liberties: Liberties, texts: tuple[Text, Text], dice: random.Random
) -> Iterator[_Block]:
    in_verse = 0
    for block in blocks:
        side = dice.randrange(2)
        in_verse = dice.randint(1, 4) if dice.random() < liberties.verses else max(in_verse - 1, 0)
        if dice.random() < liberties.asides:
            make, on_both = dice.choice((heading, note)), dice.random() < 0.4
            yield _Block([[make(texts[own], dice)] if on_both or own == side else [] for own in (0, 1)])
        if block.is_pair and in_verse:
            reword(block.sides[side], texts[side], dice)
            yield from (_Block(line) for line in as_verse(block.sides, dice))
            continue
        if dice.random() < liberties.replacements and all(len(own) == 1 for own in block.sides):
            block.sides[side] = [replaced(block.sides[side][0], texts[side], dice)]
        yield block


def _assemble(gold: Gold, blocks: list[_Block], noise: float | None, dice: random.Random) -> Gold:
    sides: tuple[list[Sentence], list[Sentence]] = [], []
    links = []
    for block in blocks:
        source, target = (
            tuple(range(len(side), len(side) + len(new))) for side, new in zip(sides, block.sides, strict=True)
        )
        links.append((source, target))
        for side, new in zip(sides, block.sides, strict=True):
            side.extend(new)

    def text(side: list[Sentence], original: Text) -> Text:
        # The gold's paragraphs agree far better than two real editions' do.
        starts = [
            number
            for number, sentence in enumerate(side)
            if noise is not None and original.paragraph_starts
            if (dice.random() > 3 * noise if sentence.starts_paragraph else dice.random() < noise)
        ]
        return Text([sentence.text for sentence in side], original.language, starts)

    return replace(gold, source=text(sides[0], gold.source), target=text(sides[1], gold.target), links=tuple(links))
