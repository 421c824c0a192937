"""The bilingual concordance: sentences that hold a phrase, each beside its counterpart."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from django.db.models import F, QuerySet, TextField, Value
from django.db.models.functions import Replace
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.folding import fold, fold_each
from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.sql import links_at, sentences_starting_in
from reader.reading.locations import positions_of

MAX_QUERY_LENGTH = 200
# Spaces and punctuation. They are listed, since what PostgreSQL counts as a letter depends on its locale.
SEPARATOR = "[ -/:-@\\[-`{-~\u00a1-\u00bf\u055a-\u055f\u0589\u05be\u060c\u061b\u061f\u06d4\u0964\u0965\u2000-\u206f]"


@dataclass(frozen=True, slots=True)
class Hit:
    side: Side
    sentence: Sentence
    spans: list[tuple[int, int]]  # of the phrase, in `sentence.text`
    link: Link
    source: list[Sentence]
    target: list[Sentence]


def find_sentences(edition: Edition, query: str, *, whole_words: bool = False) -> QuerySet[Sentence]:
    """Sentences that contain the query, ignoring case and accents. It may match inside a word, as Chinese needs."""
    phrase = _fold_query(query)
    searched = Replace("folded", Value("-"), Value(" "), output_field=TextField()) if " " in phrase else F("folded")
    sentences = edition.sentences.alias(searched=searched).filter(searched__contains=phrase).defer("folded")
    if whole_words:
        return sentences.filter(searched__regex=f"(^|{SEPARATOR}){re.escape(phrase)}($|{SEPARATOR})")
    return sentences


def pair_hits(
    alignment: Alignment, side: Side, sentences: Iterable[Sentence], query: str, *, whole_words: bool = False
) -> list[Hit]:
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
            _find_spans(sentence.text, phrase, whole_words),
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
        raise Refused("long_query", _("Search for at most %(limit)s characters.") % {"limit": MAX_QUERY_LENGTH})
    folded = " ".join(fold(unicodedata.normalize("NFC", query)).split())
    if not folded:
        raise Refused("empty_query", _("Give a word or a phrase to search for."))
    # A hyphen and a space match each other, unless the query is nothing else.
    return folded.replace("-", " ") if folded.strip(" -") else folded


def _find_spans(text: str, phrase: str, whole_words: bool) -> list[tuple[int, int]]:
    characters = fold_each(text)
    folded, ends = "".join(characters), list(accumulate(map(len, characters)))
    spans: list[tuple[int, int]] = []
    pattern = re.escape(phrase)
    if whole_words:
        pattern = f"(?:^|(?<={SEPARATOR})){pattern}(?=$|{SEPARATOR})"
    for match in re.finditer(pattern, folded.replace("-", " ") if " " in phrase else folded):
        found = match.start()
        last = bisect_left(ends, found + len(phrase))
        # Include accents and vowel points after the last letter: folding removed them.
        start, stop = bisect_right(ends, found), bisect_right(ends, ends[last])
        if not spans or start >= spans[-1][1]:
            spans.append((start, stop))
    return spans
