"""Gold pairs whose target is disguised as a language of another type, since the gold has few languages."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from alignment.text.tokens import WORD
from alignment.training.words.gold import GoldPair

DROPPED_WORDS = 4
MAX_PHRASE_WORDS = 4
COMMON_WORDS = 40  # of which those that hardly ever stand before a mark are taken for articles and prepositions
MAX_BEFORE_MARK = 0.02
COMPOUND_RATE = 0.3  # of two neighbouring words that are not common


class DistantLanguageSimulator:
    """Makes the target look like a distant language: its commonest words go, and each clause's phrases are reversed."""

    def __init__(self, pairs: Sequence[GoldPair]) -> None:
        counts = Counter(word.lower() for pair in pairs for word in pair.target if WORD.search(word))
        self.dropped = {word for word, _ in counts.most_common(DROPPED_WORDS)}
        self.rng = Random(0)

    def __call__(self, pair: GoldPair) -> GoldPair:
        order: list[int] = []
        phrases: list[list[int]] = []
        room = 0
        for position, word in enumerate([*pair.target, "."]):
            if not WORD.search(word):
                order += [place for phrase in phrases[:1] + phrases[:0:-1] for place in phrase] + [position]
                phrases, room = [], 0
            elif word.lower() not in self.dropped:
                if not room:
                    phrases.append([])
                    room = self.rng.randint(1, MAX_PHRASE_WORDS)
                phrases[-1].append(position)
                room -= 1
        moved = {old: new for new, old in enumerate(order[:-1])}
        sure, possible = (frozenset((i, moved[j]) for i, j in s if j in moved) for s in (pair.sure, pair.possible))
        return GoldPair(pair.source, [pair.target[old] for old in moved], sure, possible)


class InflectingLanguageSimulator:
    """Makes the target look like Finnish or Russian: articles and prepositions become endings, and nouns compound.

    A word that is swallowed passes its links to the word that swallows it.
    """

    def __init__(self, pairs: Sequence[GoldPair]) -> None:
        lines = [[word.lower() for word in pair.target] for pair in pairs]
        counts = Counter(word for line in lines for word in line if WORD.search(word))
        before_mark = Counter(
            word
            for line in lines
            for word, after in zip(line, [*line[1:], "."], strict=False)
            if not WORD.search(after)
        )
        self.common = [word for word, _ in counts.most_common(COMMON_WORDS)]
        self.rng = Random(0)
        bound = [word for word in self.common if before_mark[word] <= MAX_BEFORE_MARK * counts[word]]
        self.endings = {word: word[:1] * (rank % 2) for rank, word in enumerate(bound)}

    def __call__(self, pair: GoldPair) -> GoldPair:
        words: list[str] = []
        place: list[int] = []
        ending, may_compound = "", False
        for word, after in zip(pair.target, [*pair.target[1:], "."], strict=False):
            is_content = word.isalpha() and word.lower() not in self.common
            if word.lower() in self.endings and WORD.search(after):
                ending, may_compound = self.endings[word.lower()] + ending, False
                place.append(len(words))
            elif is_content and may_compound and self.rng.random() < COMPOUND_RATE:
                words[-1], may_compound = words[-1] + word.lower(), False
                place.append(len(words) - 1)
            else:
                place.append(len(words))
                words.append(word + ending)
                ending, may_compound = "", is_content
        sure, possible = (frozenset((i, place[j]) for i, j in links) for links in (pair.sure, pair.possible))
        return GoldPair(pair.source, words, sure, possible)
