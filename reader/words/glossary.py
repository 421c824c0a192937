"""How a translation renders each word, counted through the whole book."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from alignment.text.tokens import normalise
from reader.library.areas import other_side
from reader.library.models import Alignment, Side
from reader.words.buckets import Occurrence
from reader.words.index import all_occurrences, occurrences_of


@dataclass(frozen=True, slots=True)
class Term:
    """A group of spellings that differ only in case or optional marks. `text` is the most common one."""

    text: str
    count: int
    spellings: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Entry:
    """All the forms of one word. The lists of terms have the commonest first."""

    occurrences: Sequence[Occurrence]
    forms: list[Term]
    renderings: list[Term]

    @property
    def unlinked_count(self) -> int:
        """Occurrences with no sure counterpart, where the translation is often free."""
        return len(self.occurrences) - sum(rendering.count for rendering in self.renderings)


def entry_for(alignment: Alignment, side: Side, word: str) -> Entry:
    found = occurrences_of(alignment, side, word) if word else []
    forms = _terms((each.word for each in found), alignment.edition(side).language)
    return Entry(
        found, forms, _terms((each.counterpart for each in found), alignment.edition(other_side(side)).language)
    )


def glossary_rows(alignment: Alignment, side: Side) -> Iterator[tuple[str | float, ...]]:
    """A heading, then a row for each form of a word and each of its sure renderings, commonest first."""
    yield "word", "rendering", "count", "share"
    counterparts = defaultdict(list)
    for each in all_occurrences(alignment, side):
        if each.counterpart:
            counterparts[each.word].append(each.counterpart)
    words = (word for word, found in counterparts.items() for _ in found)
    for word in _terms(words, alignment.edition(side).language):
        found = (each for spelling in word.spellings for each in counterparts[spelling])
        for rendering in _terms(found, alignment.edition(other_side(side)).language):
            yield word.text, rendering.text, rendering.count, round(rendering.count / word.count, 3)


def _terms(spellings: Iterable[str], language: str) -> list[Term]:
    groups: dict[str, Counter[str]] = defaultdict(Counter)
    for spelling, count in Counter(filter(None, spellings)).items():
        groups[normalise(spelling, language)][spelling] = count
    terms = []
    for group in groups.values():
        # Of equally common spellings, the one in lower case sorts last.
        commonest = max((count, spelling) for spelling, count in group.items())[1]
        terms.append(Term(commonest, group.total(), tuple(group)))
    return sorted(terms, key=lambda term: (-term.count, term.text))
