"""How a translation renders each word, counted through the whole book."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from alignment.text.tokens import normalise
from reader.library.areas import other_side
from reader.library.models import Alignment, Side
from reader.words.models import Rendering
from reader.words.texts import stems_of


@dataclass(frozen=True, slots=True)
class Term:
    """A group of spellings that differ only in case or optional marks. `text` is the most common one."""

    text: str
    count: int
    spellings: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Entry:
    word: Term
    renderings: list[Term]  # commonest first


def look_up(alignment: Alignment, side: Side, word: str) -> tuple[Entry, list[Term]]:
    """A word's entry, and the words that share its stem. They are not merged: French "mer" and "mère" share one."""
    language = alignment.edition(side).language
    entry, relatives = Entry(Term(word, 0, ()), []), []
    for found in _entries(alignment, side, _stem(alignment, side, word)):
        if normalise(found.word.text, language) == normalise(word, language):
            entry = found
        else:
            relatives.append(found.word)
    return entry, relatives


def occurrences(alignment: Alignment, side: Side, word: Term, rendering: Term | None) -> QuerySet[Rendering]:
    rows = alignment.renderings.filter(side=side, stem=_stem(alignment, side, word.text), word__in=word.spellings)
    if rendering:
        rows = rows.filter(counterpart__in=rendering.spellings)
    return rows.order_by("position")


def glossary_rows(alignment: Alignment, side: Side) -> Iterator[tuple[str | float, ...]]:
    """A heading, then a row for each word and rendering, commonest first."""
    yield "word", "rendering", "count", "share"
    for entry in _entries(alignment, side):
        for rendering in entry.renderings:
            yield entry.word.text, rendering.text, rendering.count, round(rendering.count / entry.word.count, 3)


def _stem(alignment: Alignment, side: Side, word: str) -> str:
    return stems_of([word], alignment.edition(side).language)[0]


def _counts(alignment: Alignment, side: Side, stem: str | None) -> QuerySet[Rendering, tuple[str, str, int]]:
    rows = Rendering.objects.filter(alignment=alignment, side=side)
    return (rows if stem is None else rows.filter(stem=stem)).values_list("word", "counterpart").annotate(Count("id"))


def _entries(alignment: Alignment, side: Side, stem: str | None = None) -> Iterator[Entry]:
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for word, counterpart, count in _counts(alignment, side, stem):
        counts[word][counterpart] = count
    totals = ((word, sum(counterparts.values())) for word, counterparts in counts.items())
    other_language = alignment.edition(other_side(side)).language
    for term in _terms(totals, alignment.edition(side).language):
        counterparts = (each for spelling in term.spellings for each in counts[spelling].items())
        yield Entry(term, _terms(counterparts, other_language))


def _terms(counts: Iterable[tuple[str, int]], language: str) -> list[Term]:
    groups: dict[str, Counter[str]] = defaultdict(Counter)
    for spelling, count in counts:
        groups[normalise(spelling, language)][spelling] += count
    terms = []
    for group in groups.values():
        # Of equally common spellings, the one in lower case sorts last.
        commonest = max((count, spelling) for spelling, count in group.items())[1]
        terms.append(Term(commonest, group.total(), tuple(group)))
    return sorted(terms, key=lambda term: (-term.count, term.text))
