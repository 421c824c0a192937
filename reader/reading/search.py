"""The bilingual concordance: sentences that hold a phrase, each beside its counterpart."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from django.db.models import QuerySet, Subquery

from reader.errors import Refused
from reader.library.folding import fold
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.reading.offsets import SIDES, holding_link, positions_of, within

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
    holding = holding_link(alignment, side, "position").values("pk")[:1]
    rows = Sentence.objects.filter(pk__in=[sentence.pk for sentence in found]).annotate(link=Subquery(holding))
    link_ids = dict(rows.values_list("pk", "link"))
    links = Link.objects.defer("words").in_bulk(set(link_ids.values()) - {None})
    texts = {}
    for each in SIDES:
        ranges = (positions_of(link, each) for link in links.values())
        texts[each] = list(Sentence.objects.filter(within(ranges, edition=alignment.edition(each))).defer("folded"))
    return [
        Hit(
            side,
            sentence,
            _find_spans(sentence.text, _fold_query(query)),
            link,
            [each for each in texts["source"] if each.position in link.source],
            [each for each in texts["target"] if each.position in link.target],
        )
        for sentence in found
        if (link := links.get(link_ids.get(sentence.pk, 0)))
    ]


def _fold_query(query: str) -> str:
    if len(query) > LONGEST_QUERY:
        raise Refused("long_query", f"Search for at most {LONGEST_QUERY} characters.")
    folded = " ".join(fold(unicodedata.normalize("NFC", query)).split())
    if not folded:
        raise Refused("empty_query", "Give a word or a phrase to search for.")
    return folded


def _find_spans(text: str, phrase: str) -> list[tuple[int, int]]:
    characters = [fold(character) for character in text]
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
