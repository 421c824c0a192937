"""Wrap the phrases of a sentence, and the linked words inside them, in elements."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ebooks.exports.aligned_book import Link, Phrase
from ebooks.exports.prose import Prose

# Takes a phrase's number, its link and the phrase, and returns the attributes of its <span>.
PhraseAttributes = Callable[[int, Link, Phrase], str]


class _Span(NamedTuple):
    start: int
    stop: int
    attributes: str


class PhraseSpans:
    """Renders one side's sentences. Both sides give a phrase the same number, and a word link too."""

    def __init__(self, links: Sequence[Link], prose: Prose, attributes_of: PhraseAttributes) -> None:
        self._prose = prose
        side = ("source", "target").index(prose.side)
        self._phrases = sorted(
            _Span(offsets.start, offsets.stop, attributes_of(number, link, phrase))
            for number, (link, phrase) in enumerate((link, phrase) for link in links for phrase in link.phrases)
            if (offsets := prose.text.trimmed((phrase.source, phrase.target)[side]))
        )
        self._words = sorted(
            _Span(word.start, word.stop, f'data-word="{group}"')
            for link in links
            for word, group in _word_groups(link.words)[side].items()
        )

    def render(self, number: int) -> str:
        return "".join(_wrapped(self._phrases, self._prose.sentence_offsets(number), self._with_words))

    def _with_words(self, offsets: range) -> str:
        return "".join(_wrapped(self._words, offsets, self._prose.render_inline))


def _wrapped(spans: Sequence[_Span], offsets: range, render: Callable[[range], str]) -> Iterator[str]:
    done = offsets.start
    for index in range(bisect_right(spans, done, key=lambda span: span.stop), len(spans)):
        start, stop, attributes = spans[index]
        if start >= offsets.stop:
            break
        inside = range(max(start, done), min(stop, offsets.stop))
        if attributes and inside:
            yield f"{render(range(done, inside.start))}<span {attributes}>{render(inside)}</span>"
            done = inside.stop
    yield render(range(done, offsets.stop))


def _word_groups(words: Sequence[tuple[range, range]]) -> tuple[dict[range, int], dict[range, int]]:
    """A number for each linked word of each side. Words that share a counterpart get the same number."""
    sources: dict[range, int] = {}
    targets: dict[range, int] = {}
    for source, target in words:
        group = sources.setdefault(source, targets.get(target, len(sources)))
        if (other := targets.setdefault(target, group)) != group:
            for groups in (sources, targets):
                groups.update({word: group for word, number in groups.items() if number == other})
    return sources, targets
