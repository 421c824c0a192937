"""The bilingual concordance: sentences that hold a phrase, each beside its counterpart."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from django.db.models import OuterRef, QuerySet, Subquery

from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.folding import fold, fold_each
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.queries import holding_link
from reader.prepared import prepared
from reader.reading.joint_positions import positions_of, within

LONGEST_QUERY = 200


@dataclass(frozen=True, slots=True)
class Hit:
    side: Side
    sentence: Sentence
    spans: list[tuple[int, int]]  # of the phrase, in `sentence.text`
    link: Link
    source: list[Sentence]
    target: list[Sentence]


def find_sentences(edition: Edition, query: str) -> QuerySet[Sentence]:
    """In book order, ignoring case and accents. Any run of characters matches, so no script needs word breaks."""
    return edition.sentences.filter(folded__contains=_fold_query(query)).defer("folded")


def pair_hits(alignment: Alignment, side: Side, sentences: Iterable[Sentence], query: str) -> list[Hit]:
    """Sets one page of `find_sentences` beside its counterparts, in a fixed number of queries."""
    found = list(sentences)
    link_ids = dict(_holding_links(side, alignment=alignment.pk, sentences=[sentence.pk for sentence in found]))
    links = {link.pk: link for link in _links(ids=[pk for pk in link_ids.values() if pk])}
    texts = {
        each: _sentences(edition=alignment.edition(each).pk, ranges=[positions_of(x, each) for x in links.values()])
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
        if (link := links.get(link_ids.get(sentence.pk) or 0))
    ]


@prepared
def _holding_links(side: Side, *, alignment: int, sentences: list[int]) -> QuerySet[Sentence, tuple[int, int | None]]:
    holding = Subquery(holding_link(alignment, side, OuterRef("position")).values("pk"))
    return Sentence.objects.filter(pk__in=sentences).annotate(link=holding).values_list("pk", "link")


@prepared
def _links(*, ids: list[int]) -> QuerySet[Link]:
    return Link.objects.filter(pk__in=ids).defer("words")


@prepared
def _sentences(*, edition: int, ranges: list[range]) -> QuerySet[Sentence]:
    return Sentence.objects.filter(within(ranges, edition=edition)).defer("folded")


def _fold_query(query: str) -> str:
    if len(query) > LONGEST_QUERY:
        raise Refused("long_query", f"Search for at most {LONGEST_QUERY} characters.")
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
        # Accents and vowel points that follow the last letter fold to nothing, and belong to the match.
        start, stop = bisect_right(ends, found), bisect_right(ends, ends[last])
        if not spans or start >= spans[-1][1]:
            spans.append((start, stop))
        found = folded.find(phrase, found + len(phrase))
    return spans
