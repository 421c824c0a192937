"""Puts the parts of an edition in another order. Nothing is dropped."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ebooks.document import Block, Chapter, Document


def reorder(document: Document, runs: Sequence[range]) -> Document:
    """`runs` cover the sentence numbers, and each starts at a block. A chapter that is cut becomes several."""
    starts = sorted(run.start for run in runs)
    pieces: dict[int, list[Chapter]] = {start: [] for start in starts}
    sentence = 0
    for chapter in document.chapters:
        placed: list[tuple[int, Block]] = []
        for block in chapter.blocks:
            # A note or picture stays with the text before it, unless it opens the chapter.
            number = sentence if block.sentences or not placed else None
            placed.append((placed[-1][0] if number is None else starts[bisect_right(starts, number) - 1], block))
            sentence += len(block.sentences)
        for index, (start, group) in enumerate(groupby(placed, lambda each: each[0])):
            blocks = tuple(block for _, block in group)
            opening = " ".join(each.text for each in blocks[0].sentences)
            is_untitled_story = not chapter.title and runs[0].start != 0
            title = opening if index or (is_untitled_story and len(opening) <= 80) else chapter.title
            pieces[start].append(Chapter(title, blocks, chapter.level))
    return replace(document, chapters=tuple(chapter for run in runs for chapter in pieces[run.start]))
