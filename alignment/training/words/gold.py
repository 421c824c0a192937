"""Word links made by people, and the alignment error rate against them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from alignment.training.gold import read_folder, read_lines, read_texts
from alignment.types import AlignmentError, Text
from alignment.words.symmetrise import Cell

_LINK = re.compile(r"([0-9]+)([-p])([0-9]+)")


@dataclass(frozen=True, slots=True)
class GoldPair:
    source: Sequence[str]
    target: Sequence[str]
    sure: frozenset[Cell] = frozenset()
    possible: frozenset[Cell] = frozenset()  # includes the sure ones

    def reversed(self) -> "GoldPair":
        sure, possible = (frozenset((j, i) for i, j in links) for links in (self.sure, self.possible))
        return GoldPair(self.target, self.source, sure, possible)


@dataclass(frozen=True, slots=True)
class GoldText:
    name: str
    languages: tuple[str, str]
    pairs: Sequence[GoldPair]
    has_word_links: bool  # otherwise it is only a book to learn from

    def oriented(self, languages: tuple[str, str]) -> "GoldText | None":
        """This text with its sides in the given order, if it is in those languages."""
        if self.languages == languages:
            return self
        if self.languages == languages[::-1]:
            return GoldText(self.name, languages, [pair.reversed() for pair in self.pairs], self.has_word_links)
        return None


def read_gold(folder: Path) -> list[GoldText]:
    """Every bitext at or under a folder. Of one with sentence links, the paired sentences are read."""
    texts = [_read_text(path.parent) for path in sorted(folder.rglob("gold.txt"))]
    if not texts:
        raise AlignmentError(f"{folder} holds no gold.txt")
    return texts


def _read_text(folder: Path) -> GoldText:
    links = read_lines(folder / "gold.txt")
    if "".join(links).lstrip().startswith("["):
        book = read_folder(folder)
        pairs = [
            GoldPair(_tokens(book.source, left), _tokens(book.target, right))
            for left, right in book.links
            if left and right
        ]
        return GoldText(folder.name, (book.source.language, book.target.language), pairs, has_word_links=False)
    source, target = read_texts(folder)
    if not len(source.sentences) == len(target.sentences) == len(links):
        raise AlignmentError(f"{folder}: source.txt, target.txt and gold.txt differ in their number of lines.")
    try:
        pairs = list(map(_linked_words, source.sentences, target.sentences, links))
    except ValueError as error:
        raise AlignmentError(f"{folder / 'gold.txt'}: {error}") from error
    return GoldText(folder.name, (source.language, target.language), pairs, has_word_links=True)


def _tokens(text: Text, sentences: Iterable[int]) -> list[str]:
    return [token for number in sentences for token in text.sentences[number].split()]


def _linked_words(source: str, target: str, gold: str) -> GoldPair:
    left, right = source.split(), target.split()
    links = []
    for link in gold.split():
        match = _LINK.fullmatch(link)
        if not match or int(match[1]) >= len(left) or int(match[3]) >= len(right):
            raise ValueError(f"{link} is not a link between two words of its line")
        links.append(((int(match[1]), int(match[3])), match[2] == "-"))
    return GoldPair(left, right, frozenset(cell for cell, sure in links if sure), frozenset(cell for cell, _ in links))


def error_rate(gold: Sequence[GoldPair], predicted: Sequence[Iterable[Cell]]) -> float:
    """Och and Ney's alignment error rate, in per cent."""
    hits = size = 0
    for pair, links in zip(gold, map(set, predicted), strict=True):
        hits += len(links & pair.sure) + len(links & pair.possible)
        size += len(links) + len(pair.sure)
    return 100 * (1 - hits / size) if size else 0.0
