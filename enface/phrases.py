"""The phrases and word links that `enface align --phrases` adds to a book."""

from dataclasses import replace

from alignment.phrases.aligner import PairDetail, align_pairs
from alignment.text.tokens import WORD
from alignment.types import Dictionary, Flag, Progress
from alignment.word_limits import MAX_LINK_LENGTH, MIN_PERCENT, MIN_PERCENT_IN_DOUBTFUL_PAIR
from ebooks.exports import AlignedBook, Link, Phrase, RunningText


def with_phrases(
    book: AlignedBook, memory: bytes, dictionary: Dictionary | None, vectors: bool, progress: Progress | None
) -> AlignedBook:
    source, target = RunningText(book.source), RunningText(book.target)
    places = [(source.offsets(link.source), target.offsets(link.target)) for link in book.links]
    pairs = [
        (source.text(a), target.text(b)) if max(len(a), len(b)) <= MAX_LINK_LENGTH else ("", "") for a, b in places
    ]
    languages = book.source.language, book.target.language
    details = align_pairs(pairs, languages, dictionary=dictionary, vectors=vectors, progress=progress, memory=memory)
    links = []
    for number, (link, pair, detail) in enumerate(zip(book.links, pairs, details, strict=True)):
        phrases = [
            Phrase(
                _shifted(each.source, places[number][0]),
                _shifted(each.target, places[number + each.stray][1]),
                round(each.confidence, 2),
                each.stray,
            )
            for each in detail.phrases
        ]
        words = [
            (_shifted(a, places[number][0]), _shifted(b, places[number][1])) for a, b in _words(link, pair, detail)
        ]
        links.append(replace(link, phrases=phrases if any(pair) else [Phrase(*places[number])], words=words))
    return replace(book, links=links, has_phrases=True)


def _words(link: Link, pair: tuple[str, str], detail: PairDetail) -> list[tuple[range, range]]:
    minimum = MIN_PERCENT_IN_DOUBTFUL_PAIR if Flag.DOUBTFUL in link.flags else MIN_PERCENT
    sure = [
        (detail.tokens[0][i], detail.tokens[1][j]) for i, j, chance in detail.words if round(100 * chance) >= minimum
    ]
    return [
        (range(*a), range(*b)) for a, b in sure if WORD.match(pair[0][a[0] : a[1]]) and WORD.match(pair[1][b[0] : b[1]])
    ]


def _shifted(offsets: range, link: range) -> range:
    return range(link.start + offsets.start, link.start + offsets.stop)
