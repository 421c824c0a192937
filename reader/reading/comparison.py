"""Sets several translations beside their original, level with each other.

Translations are not aligned with each other. Each part of one names the positions of the original that it renders, and
two parts correspond if those overlap.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise

from django.utils.safestring import SafeString

from ebooks.document import BlockKind
from reader.library.models import Alignment, Edition, Link
from reader.library.phrases import phrases_of
from reader.library.sql import SentenceRow, sentence_rows
from reader.library.word_links import sure_word_links

MAX_ROW_LENGTH = 600  # characters of the original; a longer paragraph is levelled again inside


@dataclass(slots=True)
class Column:
    """One edition. The maps lead from its own positions to those of the original."""

    edition: Edition
    pairs: dict[int, range] = field(default_factory=dict)
    phrases: dict[int, range] = field(default_factory=dict)
    words: dict[range, set[int]] = field(default_factory=lambda: defaultdict(set))


@dataclass(frozen=True, slots=True)
class Cell:
    edition: Edition
    html: SafeString


def compare(alignments: Sequence[Alignment], positions: range) -> list[list[Cell]]:
    """Rows of cells, the original first, for the links that begin in these positions of the original."""
    source = alignments[0].source
    # What a translation adds at the very end begins after the original's last position.
    stop = positions.stop + (positions.stop >= source.length)
    runs = [list(each.links.filter(source_start__gte=positions.start, source_start__lt=stop)) for each in alignments]
    originals = sentence_rows(source, [positions])
    starts = _row_starts(positions.start, originals, runs)

    columns = [_original_column(source, originals, runs)]
    columns += [_translation_column(each.target, links) for each, links in zip(alignments, runs, strict=True)]
    cells = []
    for column, links in zip(columns, [[], *runs], strict=True):
        spans = [range(links[0].target_start, links[-1].target_end)] if links else []
        sentences = originals if column is columns[0] else sentence_rows(column.edition, spans)
        cells.append(_cells(column, sentences, starts))
    return [list(row) for row in zip(*cells, strict=True)]


def _row_starts(first: int, originals: list[SentenceRow], runs: list[list[Link]]) -> list[int]:
    common = set.intersection(*({link.source_start for link in links} for links in runs))
    starts = [first]
    for sentence in originals[1:]:
        if sentence.position in common and (sentence.opens_block or sentence.position - starts[-1] > MAX_ROW_LENGTH):
            starts.append(sentence.position)
    return starts


def _original_column(edition: Edition, sentences: list[SentenceRow], runs: list[list[Link]]) -> Column:
    """Its phrases are cut wherever any translation cuts them."""
    links = [link for run in runs for link in run]
    column = Column(edition, {each.position: range(each.position, each.stop) for each in sentences})
    cuts = {phrase.source.start for link in links for phrase in phrases_of(link)} | {*column.pairs, edition.length}
    cuts |= {each.stop for each in sentences}
    column.phrases = {start: range(start, stop) for start, stop in pairwise(sorted(cuts))}
    for word in (word for link in links for word in sure_word_links(link)):
        column.words[word.source].add(word.source.start)
    return column


def _translation_column(edition: Edition, links: list[Link]) -> Column:
    column = Column(edition, {link.target_start: link.source for link in links if link.target})
    column.phrases = dict(column.pairs)
    for link in links:
        column.phrases |= {phrase.target.start: phrase.source for phrase in phrases_of(link) if phrase.target}
        for word in sure_word_links(link):
            column.words[word.target].add(word.source.start)
    return column


def _cells(column: Column, sentences: list[SentenceRow], starts: list[int]) -> list[Cell]:
    pair_starts, phrase_starts = sorted(column.pairs), sorted(column.phrases)
    words = {word.start: word for word in column.words}
    rows: list[list[str]] = [[] for _ in starts]
    for sentence in sentences:
        pair = column.pairs[pair_starts[bisect_right(pair_starts, sentence.position) - 1]]
        first = bisect_right(phrase_starts, sentence.position)
        cuts = phrase_starts[first : bisect_right(phrase_starts, sentence.stop - 1)]
        html = "".join(
            _span("phrase", column.phrases[key], _with_words(sentence, range(*ends), words, column))
            for key, ends in zip(
                [phrase_starts[first - 1], *cuts], pairwise([sentence.position, *cuts, sentence.stop]), strict=True
            )
        )
        row = rows[max(bisect_right(starts, pair.start) - 1, 0)]
        if sentence.opens_block or not row:
            row.append("</p>" * bool(row) + ('<p class="heading">' if sentence.kind == BlockKind.HEADING else "<p>"))
        row.append(_span("sentence", pair, html) + ("<br>" if "\n" in sentence.space_after else " "))
    return [Cell(column.edition, SafeString("".join(row) + "</p>" * bool(row))) for row in rows]


def _with_words(sentence: SentenceRow, positions: range, words: dict[int, range], column: Column) -> str:
    def text(start: int, stop: int) -> str:
        return escape(sentence.text[start - sentence.position : stop - sentence.position])

    html, done = [], positions.start
    for word in (words[start] for start in positions if start in words):
        if word.start >= done and word.stop <= positions.stop:
            originals = " ".join(map(str, sorted(column.words[word])))
            html += [text(done, word.start), f'<span data-words="{originals}">{text(word.start, word.stop)}</span>']
            done = word.stop
    return "".join([*html, text(done, positions.stop)])


def _span(kind: str, original: range, html: str) -> str:
    return f'<span class="{kind}" data-start="{original.start}" data-stop="{original.stop}">{html}</span>'
