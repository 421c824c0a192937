"""Finds the order that puts a translation's stories or chapters as the original has them.

Each part of the translation is looked for in the whole original, by the lengths and endings of its sentences, and
then by its words. This needs no vectors, no shared script and no headings in the original.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alignment.editions.wording import WordFinder
from alignment.methods.crf.seeds import Profile, local_alignment, profile
from alignment.numeric.kernels import Floats, Ints, in_parallel
from alignment.text.punctuation import Trait
from alignment.types import Text

PROBE = 60  # the sentences of a part that are looked for
MIN_PART = 6  # sentences; a shorter part, such as "Book Two", belongs to the part after it
NEAR = 100  # sentences around the place where a part in order would be
MIN_SCORE = 7.0  # in nats, beyond what the best of all positions gets by chance
RATIOS = np.geomspace(0.6, 1 / 0.6, 5)  # tried around the ratio of the mean lengths of sentences
TRIAL_PARTS = 3
MAX_SEARCHED = 120_000  # sentences, over all searches out of order; the parts left are found by their words
MIN_MARGIN = 2.0  # by which words alone must prefer a place
STRONG_SCORE = 30.0  # lengths that agree this well need no support from words
IN_ORDER_SHARE = 0.9  # with so much of the translation found in order, the rest is not looked for by its words
MAX_OVERLAP = 0.5  # a part does not move to a place that another part translates


class Match(NamedTuple):
    score: float
    middle: int  # a sentence of the original that the part translates
    span: range  # an estimate of all those that it translates
    links: Ints | None = None  # [link, (target, source)] where lengths found it


def find_order(source: Text, target: Text) -> list[range]:
    """The translation's sentences, as runs in the original's order. Empty when no part has to move."""
    parts = _parts(target)
    if len(parts) < 2 or len(source.sentences) < 2 * MIN_PART:
        return []
    finder = _Finder(source, target)
    matches = finder.match_all(parts)
    middles = [match.middle for match in matches if match]
    found = sum(len(part) for part, match in zip(parts, matches, strict=True) if match)
    if middles == sorted(middles) and found >= IN_ORDER_SHARE * len(target.sentences):
        return []
    links = [match.links for match in matches if match and match.links is not None]
    words = WordFinder(source, target, (finder.source_ends, finder.target_ends * finder.ratio), links)
    matches = _without_overlaps(_check(matches, parts, words))
    # Little is unclaimed now, so the parts that are left can be looked for by their lengths at small cost.
    taken = [match.span for match in matches if match]
    matches = [
        old or (new if new and _meet(new.span, words.place(part, taken).span) else None)
        for old, new, part in zip(matches, finder.match_rest(list(matches), parts), parts, strict=True)
    ]
    matches = _without_overlaps(matches)
    # A part that the original lacks stays behind the part that it followed.
    places, place = [], -1
    for match in matches:
        place = match.middle if match else place
        places.append(place)
    if places == sorted(places):
        return []
    runs: list[range] = []
    for number in sorted(range(len(parts)), key=places.__getitem__):
        start = runs.pop().start if runs and runs[-1].stop == parts[number].start else parts[number].start
        runs.append(range(start, parts[number].stop))
    return runs


def _check(matches: Sequence[Match | None], parts: Sequence[range], words: WordFinder) -> list[Match | None]:
    """Lengths can agree by chance, and a free translation hides them, so words confirm them or stand in."""
    places = [words.place(part) for part in parts]
    sure = [
        match if match and _meet(match.span, each.span) else None for match, each in zip(matches, places, strict=True)
    ]
    taken = [match.span for match in sure if match]
    checked: list[Match | None] = []
    for match, part, place, is_sure in zip(matches, parts, places, sure, strict=True):
        # The learnt word pairs favour the text that they were learnt from, so look again without it.
        if match and (is_sure or _meet(match.span, words.place(part, taken).span)):
            checked.append(match._replace(score=match.score + STRONG_SCORE * bool(is_sure)))
        elif place.margin >= MIN_MARGIN and place.span:
            checked.append(Match(place.margin, place.span[min(len(place.span), PROBE) // 2], place.span))
        else:
            checked.append(match if match and match.score >= STRONG_SCORE else None)
    return checked


def _meet(first: range, second: range) -> bool:
    return max(first.start, second.start) < min(first.stop, second.stop)


def _parts(text: Text) -> list[range]:
    bounds = sorted({0, *text.part_starts, len(text.sentences)})
    stops = [stop for start, stop in pairwise(bounds) if stop - start >= MIN_PART]
    return [range(*pair) for pair in pairwise([0, *stops[:-1], bounds[-1]])]


def _without_overlaps(matches: Sequence[Match | None]) -> list[Match | None]:
    """Where two parts claim the same text, as a summary and its story may, the better match keeps it."""
    kept: list[Match | None] = [None] * len(matches)
    taken = np.zeros(max((match.span.stop for match in matches if match), default=0), dtype=bool)
    for number, match in sorted(((n, m) for n, m in enumerate(matches) if m), key=lambda each: -each[1].score):
        if taken[match.span.start : match.span.stop].mean() <= MAX_OVERLAP:
            kept[number], taken[match.span.start : match.span.stop] = match, True
    return kept


class _Finder:
    def __init__(self, source: Text, target: Text) -> None:
        lengths = [np.array([max(len(line), 1) for line in text.sentences], float) for text in (source, target)]
        # Both sides get the same mean length, so that scripts compare.
        lengths = [100 * each / each.mean() for each in lengths]
        self.source, self.target = profile(lengths[0], _traits(source)), profile(lengths[1], _traits(target))
        self.source_ends, self.target_ends = (np.concatenate([[0], np.cumsum(each)]) for each in lengths)
        self.whole = range(len(source.sentences))
        self.ratio = len(source.sentences) / len(target.sentences)  # right if both editions hold the same text
        self.has_paragraphs = bool(source.paragraph_starts and target.paragraph_starts)

    def match_all(self, parts: Sequence[range]) -> list[Match | None]:
        matches = self._match_in_order(parts)
        if 2 * sum(match is not None for match in matches) <= len(parts):
            trial = sorted(parts, key=len)[-TRIAL_PARTS:]
            self.ratio = RATIOS[np.argmax(in_parallel(lambda ratio: self._fit(trial, ratio), RATIOS))]
            matches = self._match_in_order(parts)
        return self.match_rest(matches, parts)

    def match_rest(self, matches: list[Match | None], parts: Sequence[range]) -> list[Match | None]:
        searched = 0
        for number, part in sorted(enumerate(parts), key=lambda each: -len(each[1])):
            # Only text that no part translates is searched, so a book in order costs little.
            if matches[number] is None and searched < MAX_SEARCHED:
                gaps = self._gaps(matches, len(part))
                searched += sum(map(len, gaps))
                found = (self._match(part, gap) for gap in gaps)
                matches[number] = max(filter(None, found), key=lambda match: match.score, default=None)
        return matches

    def _match_in_order(self, parts: Sequence[range]) -> list[Match | None]:
        matches, expected, slack = [], 0, NEAR
        for part in parts:
            match = self._match(part, range(max(expected - slack, 0), min(expected + 2 * slack, self.whole.stop)))
            matches.append(match)
            expected = match.span.stop if match else expected + round(len(part) * self.ratio)
            slack = NEAR + len(part) // 4 if match else 2 * NEAR
        return matches

    def _gaps(self, matches: Sequence[Match | None], size: int) -> list[range]:
        """The unmatched stretches of the original with room for `size` sentences. Spans are rough, so they widen."""
        gaps, start = [], 0
        spans = sorted((match.span.start, match.span.stop) for match in matches if match)
        for stop, after in [*spans, (self.whole.stop, self.whole.stop)]:
            if stop - start >= min(size, PROBE) / 4:
                gaps.append(range(max(start - PROBE, 0), min(stop + PROBE, self.whole.stop)))
            start = max(start, after)
        return gaps

    def _fit(self, parts: Sequence[range], ratio: float) -> float:
        return sum(self._locate(part[:PROBE], self.whole, ratio)[0] ** 2 for part in parts)

    def _match(self, part: range, within: range) -> Match | None:
        """Looks for the part's opening, and then for its middle, as translators often cut an opening."""
        min_score = MIN_SCORE + math.log(len(self.whole))
        for probe in (part[:PROBE], part[max(len(part) // 2, PROBE) :][:PROBE]):
            if len(probe) >= MIN_PART and len(within) >= MIN_PART:
                score, links = self._locate(probe, within, self.ratio)
                if score > min_score and len(links):
                    target, source = links[len(links) // 2].tolist()
                    offsets = self.target_ends[[part.start, part.stop]] - self.target_ends[target]
                    start, stop = np.searchsorted(self.source_ends, self.source_ends[source] + offsets * self.ratio)
                    return Match(
                        score, source, range(int(start), min(max(int(stop), source + 1), self.whole.stop)), links
                    )
        return None

    def _locate(self, probe: range, within: range, ratio: float) -> tuple[float, Ints]:
        """The score of the best place, and its links [link, (target, source)]."""
        window = Profile._make(np.ascontiguousarray(each[..., within.start : within.stop]) for each in self.source)
        score, links = local_alignment(
            self.target, window, probe.start, probe.stop, math.log(ratio), self.has_paragraphs
        )
        return score, links + np.array([0, within.start])


def _traits(text: Text) -> Floats:
    traits = np.zeros((len(text.sentences), len(Trait)), np.float32)
    endings = [line[-4:] for line in text.sentences]
    traits[:, Trait.QUESTION] = [not {*"?？؟"}.isdisjoint(ending) for ending in endings]
    traits[:, Trait.EXCLAMATION] = [not {*"!！"}.isdisjoint(ending) for ending in endings]
    traits[list(text.paragraph_starts), Trait.PARAGRAPH] = 1
    return traits
