"""Data augmentation: seeded copies of gold bitexts, edited as a free translator might.

The gold has too few null links to learn from, so the copies add them.
"""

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
    ornament,
    replaced,
    reword,
    run_together,
    split_sentence,
)
from alignment.types import Text

# Ranges give the smallest and largest number of links.
RUN_LINKS = (2, 8)
CHAPTER_LINKS = (20, 60)
REWORDED_LINKS = (1, 10)
VERSE_LINKS = (1, 4)
MIN_CHAPTERS = 6  # a deleted chapter is at most a sixth of the text, so that short texts keep most of their pairs
INSERTION_SIZES = (1, 3, 12, 40)  # sentences: from a remark to a preface
INSERTED_PARAGRAPH_RATE = 0.3  # the share of inserted sentences that start a paragraph
SHARED_ASIDE_RATE = 0.4  # the share of asides that both sides get
LOST_START_FACTOR = 3  # paragraph starts are few, so a true one is dropped this much more readily than one is added


@dataclass(frozen=True)
class EditRates:
    """How often `abridge` makes each kind of edit. A float is a probability per link; an int is a count per copy."""

    singles: float = 0.0  # one side of the link is deleted
    runs: float = 0.0  # one side of 2 to 8 consecutive links is deleted
    chapters: int = 0  # one side of 20 to 60 consecutive links is deleted
    insertions: int = 0  # unrelated prose is inserted; the first two insertions are prefaces
    clauses: float = 0.0  # one side loses some clauses
    rewordings: float = 0.0  # 1 to 10 links have most words replaced on one side, as in translated verse
    splits: float = 0.0  # a sentence is split at a clause
    breaks: float = 0.0  # a sentence is cut where it should not be, as a careless splitter does
    joins: float = 0.0  # the link is run into the next on one side
    shifts: float = 0.0  # on one side, a clause crosses the border to the next link
    verses: float = 0.0  # 1 to 4 links become reworded lines of verse, paired one to one
    replacements: float = 0.0  # one side says something else in the same place, as for a pun
    asides: float = 0.0  # one side or both gain a heading, a note in brackets or an ornament
    target_share: float = 0.5  # the share of deletions that are made in the target
    paragraph_noise: float | None = None  # chance of a false paragraph start; None drops all paragraph starts
    excerpt: int | None = None  # keep at most this many consecutive links


@dataclass
class _Block:
    """The sentences of one gold link: the source's, then the target's."""

    sides: list[list[Sentence]]
    is_one_link: bool = True  # false if the link skips a sentence

    @property
    def is_pair(self) -> bool:
        return self.is_one_link and all(self.sides)


def abridge(gold: Gold, rates: EditRates, seed: str, unrelated: Sequence[Text] = ()) -> Gold:
    """An edited copy of `gold`, with the links that are right for it.

    Links whose sentences are not consecutive are left out. Inserted prose comes from those `unrelated` texts that are
    in the right language.
    """
    rng = random.Random(f"{seed} {gold.set_name} {gold.name}")
    blocks = [block for block in _blocks(gold) if block.is_one_link]
    if rates.excerpt and len(blocks) > rates.excerpt:
        start = rng.randrange(len(blocks) - rates.excerpt)
        blocks = blocks[start : start + rates.excerpt]

    chapters = {rng.randrange(len(blocks)) for _ in range(rates.chapters)}
    for number, block in enumerate(blocks):
        length = rng.randint(*RUN_LINKS) if rng.random() < rates.runs else int(rng.random() < rates.singles)
        length = min(rng.randint(*CHAPTER_LINKS), len(blocks) // MIN_CHAPTERS) if number in chapters else length
        side = int(rng.random() < rates.target_share)
        for cut in blocks[number : number + length]:
            if cut.is_pair:
                cut.sides[side] = []
        if rng.random() < rates.rewordings:
            for reworded in blocks[number : number + rng.randint(*REWORDED_LINKS)]:
                reword(reworded.sides[side], (gold.source, gold.target)[side], rng)
        # Cut only opposite a single sentence. Of several, one could lose its counterpart and make the link wrong.
        if block.is_pair and rng.random() < rates.clauses and len(block.sides[1 - side]) == 1:
            cut_clauses(block.sides[side], rng)
        if block.is_pair and rng.random() < rates.splits:
            split_sentence(block.sides[rng.randrange(2)], rng)
        if block.is_pair and rng.random() < rates.breaks:
            break_sentence(block.sides[rng.randrange(2)], rng)
    blocks = _join_some(blocks, rates, rng)
    # This step draws random numbers, so running it with zero rates would change the seeded copy.
    if rates.verses or rates.replacements or rates.asides:
        blocks = list(_with_verse_and_asides(blocks, rates, (gold.source, gold.target), rng))

    languages = gold.source.language, gold.target.language
    for insertion in range(rates.insertions):
        side = insertion % 2
        if sources := [text for text in unrelated if text.language == languages[side]]:
            lines = rng.choice(sources).sentences
            start = rng.randrange(len(lines))
            stop = start + rng.choice(INSERTION_SIZES)
            prose = [Sentence(line, rng.random() < INSERTED_PARAGRAPH_RATE) for line in lines[start:stop]]
            blocks.insert(
                0 if insertion < 2 else rng.randrange(len(blocks)), _Block([[], prose] if side else [prose, []])
            )
    return _assemble(gold, blocks, rates.paragraph_noise, rng)


def _blocks(gold: Gold) -> Iterator[_Block]:
    sides = []
    for text in (gold.source, gold.target):
        paragraphs = set(text.paragraph_starts)
        sides.append([Sentence(line, number in paragraphs) for number, line in enumerate(text.sentences)])
    for link in gold.links:
        numbers = [sorted(side) for side in link]
        unbroken = all(not side or side[-1] - side[0] == len(side) - 1 for side in numbers)
        yield _Block([[sides[side][number] for number in numbers[side]] for side in (0, 1)], unbroken)


def _join_some(blocks: list[_Block], rates: EditRates, rng: random.Random) -> list[_Block]:
    """Merges some neighbouring links by joining two of their sentences (`joins` and `shifts`)."""
    joined: list[_Block] = []
    for block in blocks:
        side, chance = rng.randrange(2), rng.random()
        if joined and joined[-1].is_pair and block.is_pair and chance < rates.joins + rates.shifts:
            before, after = joined[-1].sides[side].pop(), block.sides[side][0]
            block.sides[side][:1] = run_together(before, after, rng, split_again=chance >= rates.joins)
            joined[-1].sides = [first + second for first, second in zip(joined[-1].sides, block.sides, strict=True)]
        else:
            joined.append(block)
    return joined


def _with_verse_and_asides(
    blocks: list[_Block], rates: EditRates, texts: tuple[Text, Text], rng: random.Random
) -> Iterator[_Block]:
    in_verse = 0
    for block in blocks:
        side = rng.randrange(2)
        in_verse = rng.randint(*VERSE_LINKS) if rng.random() < rates.verses else max(in_verse - 1, 0)
        if rng.random() < rates.asides:
            make, on_both = rng.choice((heading, note, ornament)), rng.random() < SHARED_ASIDE_RATE
            yield _Block([[make(texts[own], rng)] if on_both or own == side else [] for own in (0, 1)])
        if block.is_pair and in_verse:
            reword(block.sides[side], texts[side], rng)
            yield from (_Block(line) for line in as_verse(block.sides, rng))
            continue
        if rng.random() < rates.replacements and all(len(own) == 1 for own in block.sides):
            block.sides[side] = [replaced(block.sides[side][0], texts[side], rng)]
        yield block


def _assemble(gold: Gold, blocks: list[_Block], noise: float | None, rng: random.Random) -> Gold:
    """Numbers the blocks' sentences and makes a bitext of them."""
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
        # Paragraphs agree far better in the gold than between real editions, so noise is added.
        starts = [
            number
            for number, sentence in enumerate(side)
            if noise is not None and original.paragraph_starts
            if (rng.random() > LOST_START_FACTOR * noise if sentence.starts_paragraph else rng.random() < noise)
        ]
        return Text([sentence.text for sentence in side], original.language, starts)

    return replace(gold, source=text(sides[0], gold.source), target=text(sides[1], gold.target), links=tuple(links))
