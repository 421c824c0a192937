"""The bilingual concordance: sentences that hold a phrase, each beside its counterpart."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from django.db.models import QuerySet

from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.folding import fold, fold_each
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.sql import links_at, sentences_starting_in
from reader.reading.locations import positions_of

MAX_QUERY_LENGTH = 200


@dataclass(frozen=True, slots=True)
class Hit:
    side: Side
    sentence: Sentence
    spans: list[tuple[int, int]]  # of the phrase, in `sentence.text`
    link: Link
    source: list[Sentence]
    target: list[Sentence]


def find_sentences(edition: Edition, query: str) -> QuerySet[Sentence]:
    """Sentences that contain the query, ignoring case and accents. It may match inside a word, as Chinese needs."""
    return edition.sentences.filter(folded__contains=_fold_query(query)).defer("folded")


def pair_hits(alignment: Alignment, side: Side, sentences: Iterable[Sentence], query: str) -> list[Hit]:
    """Pairs one page of results of `find_sentences` with their counterparts, in a fixed number of queries."""
    found = list(sentences)
    links = links_at(alignment, side, [sentence.position for sentence in found])
    texts = {
        each: sentences_starting_in(alignment.edition(each), [positions_of(link, each) for link in links])
        for each in SIDES
    }
    phrase = _fold_query(query)
    return [
        Hit(
            side,
            sentence,
            _find_spans(sentence.text, phrase),
            link,
            [each for each in texts["source"] if each.position in link.source],
            [each for each in texts["target"] if each.position in link.target],
        )
        for sentence in found
        for link in links
        if sentence.position in positions_of(link, side)
    ]


def _fold_query(query: str) -> str:
    if len(query) > MAX_QUERY_LENGTH:
        raise Refused("long_query", f"Search for at most {MAX_QUERY_LENGTH} characters.")
    folded = " ".join(fold(unicodedata.normalize("NFC", query)).split())
    if not folded:
        raise Refused("empty_query", "Give a word or a phrase to search for.")
    return folded


def _find_spans(text: str, phrase: str) -> list[tuple[int, int]]:
    characters = fold_each(text)
    folded, ends = "".join(characters), list(accumulate(map(len, characters)))
    spans: list[tuple[int, int]] = []
    found = folded.find(phrase)
    while found >= 0:
        last = bisect_left(ends, found + len(phrase))
        # Include accents and vowel points after the last letter: folding removed them.
        start, stop = bisect_right(ends, found), bisect_right(ends, ends[last])
        if not spans or start >= spans[-1][1]:
            spans.append((start, stop))
        found = folded.find(phrase, found + len(phrase))
    return spans
