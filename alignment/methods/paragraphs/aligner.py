"""The `paragraphs` method: every paragraph is linked, one to one, one to several or several to one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from alignment.methods.chains import NO_TRANSITIONS, fill_gaps, path_through, undecided_links, widening_search
from alignment.methods.crf.aligner import solve
from alignment.methods.paragraphs.chart import Paragraphs, TranslationLists, chart
from alignment.methods.paragraphs.words import learnt_pairs, listed_pairs, stop_words, translation_lists
from alignment.methods.request import Request
from alignment.numeric.kernels import Ints, prefix_sums
from alignment.search.band import Band
from alignment.search.lattice import Edges, Lattice
from alignment.text.bitext import Bitext, Vocabulary, read_bitext
from alignment.types import Alignment, Link, Text

FIRST_MARGIN = 10  # paragraphs
MAX_POINTS = 2_000_000
WORDS_PER_NAT = 2.0  # turns distances into log odds, for confidences only


def align(request: Request) -> Alignment:
    """Runs the default method first: its draft gives the book's lexicon and the centre of the search band."""
    solution = solve(replace(request, progress=lambda stage, share: request.progress(stage, 0.8 * share)))
    bitext, vocabulary = solution.book.bitext, solution.book.vocabulary
    pairs = listed_pairs(request.dictionary, vocabulary) if request.dictionary else learnt_pairs(solution.draft.counts)
    request.progress("Pairing paragraphs", 0.8)
    if not len(pairs):
        return align_by_position(request)
    partners = translation_lists(pairs, len(vocabulary.stems))
    links = _Search.of(request, bitext, vocabulary, partners, solution.draft.sure_pairs().starts).links(request)
    return Alignment(links, signature=f"distance:{'dictionary' if request.dictionary else 'lexicon'}")


def align_by_position(request: Request) -> Alignment:
    """The paper's baseline, which pairs paragraphs by position. It is used when no word has a known translation."""
    bitext, vocabulary = read_bitext(request.source, request.target)
    shares = np.linspace(0, 1, max(bitext.shape) + 1)
    sides = bitext.starts[: bitext.split + 1], bitext.starts[bitext.split :]
    equal_shares = np.stack([np.searchsorted(side, side[0] + shares * (side[-1] - side[0])) for side in sides], axis=1)
    return Alignment(
        _Search.of(request, bitext, vocabulary, None, equal_shares).links(request), signature="distance:position"
    )


@dataclass(frozen=True)
class _Search:
    sentences: tuple[Paragraphs, ...]  # [side], with each sentence as a paragraph
    paragraph_starts: tuple[Ints, ...]  # [side]
    partners: TranslationLists | None
    waypoints: Ints  # [point, side] sentence numbers, rising

    @classmethod
    def of(
        cls,
        request: Request,
        bitext: Bitext,
        vocabulary: Vocabulary,
        partners: TranslationLists | None,
        waypoints: Ints,
    ) -> "_Search":
        counted = ~stop_words(vocabulary)[bitext.words]
        words, before = bitext.words[counted], prefix_sums(counted).astype(np.int64)
        sides = tuple(
            Paragraphs(words, before[starts], 100 * (starts - starts[0]) / max(starts[-1] - starts[0], 1))
            for starts in (bitext.starts[: bitext.split + 1], bitext.starts[bitext.split :])
        )
        return cls(sides, tuple(map(_paragraph_starts, (request.source, request.target))), partners, waypoints)

    def links(self, request: Request) -> tuple[Link, ...]:
        return fill_gaps(request.constraints.fixed.links(), request.constraints.shape, self._fill)

    def _fill(self, source: range, target: range) -> Iterator[Link]:
        """Aligns the sentences between two fixed links. A part of a paragraph counts as a paragraph."""
        if not (source and target):
            yield from undecided_links(source, target)
            return
        borders = [
            np.concatenate([[part.start], starts[(starts > part.start) & (starts < part.stop)], [part.stop]])
            for part, starts in zip((source, target), self.paragraph_starts, strict=True)
        ]
        first, second = (
            Paragraphs(
                side.words[side.starts[cuts[0]] : side.starts[cuts[-1]]],
                side.starts[cuts] - side.starts[cuts[0]],
                side.places[cuts],
            )
            for side, cuts in zip(self.sentences, borders, strict=True)
        )
        confidences = np.zeros(0)

        def search(band: Band) -> Edges:
            nonlocal confidences
            edges, distances = chart(first, second, self.partners, band)
            lattice = Lattice(edges)
            path = lattice.best_path(-distances, NO_TRANSITIONS)
            confidences = lattice.marginals(-distances / WORDS_PER_NAT, NO_TRANSITIONS).edges[path].clip(0, 1)
            return edges[path]

        path = widening_search(self._centre_path(borders), FIRST_MARGIN, MAX_POINTS, search)
        points = np.concatenate([path.starts, path.stops[-1:]])
        yield from path_through(np.stack([borders[side][points[:, side]] for side in (0, 1)], axis=1)).links(
            confidences
        )

    def _centre_path(self, borders: list[Ints]) -> Edges:
        """The centre of the band, in paragraph numbers: straight lines from each waypoint to the next."""
        corner = [len(cuts) - 1 for cuts in borders]
        first, stop = np.searchsorted(self.waypoints[:, 0], borders[0][[0, -1]])
        near = [np.searchsorted(borders[side], self.waypoints[first:stop, side], side="right") - 1 for side in (0, 1)]
        points = np.concatenate([[(0, 0)], np.stack(near, axis=1).clip(0, corner), [corner]])
        steps = np.arange(sum(corner) + 1)
        rows = np.interp(steps, points.sum(axis=1), points[:, 0]).round().astype(np.int64)
        return path_through(np.stack([rows, steps - rows], axis=1))


def _paragraph_starts(text: Text) -> Ints:
    """Where paragraphs are unknown, each sentence is taken for one."""
    return np.unique(text.paragraph_starts) if len(text.paragraph_starts) else np.arange(len(text.sentences))
