"""Corrects a method's links at headings and in front and back matter, where lengths say nothing."""

import unicodedata
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from alignment.flags import DOUBT_THRESHOLD
from alignment.text.tokens import WORD
from alignment.types import Flag, Link, Text

SURE = 0.99
UNSURE = 0.5
MAX_HEADING_LINK = 3  # sentences on a side: a label, and a title that may be in two parts
MAX_LINE = 80  # characters; a longer paragraph is prose, which the method can judge
STEM = 4  # letters by which two words count as spelt alike
RUN = 6  # so many sure pairs in a row show that both texts have begun


def correct_links(links: Sequence[Link], source: Text, target: Text, fixed: Sequence[Link] = ()) -> list[Link]:
    """Links that a person decided, or that the method left undecided, stay as they are."""
    untouched = {(link.source.start, link.target.start) for link in fixed}
    untouched |= {(link.source.start, link.target.start) for link in links if Flag.UNDECIDED in link.flags}
    links = _pair_headings(list(links), source, target, untouched)
    for here in reversed(range(len(links))):
        if _opens_alike(links[here], source, target) and source.labels[links[here].source.start][-1].isdecimal():
            _pair_titles(links, here, (source, target), untouched)
    first = _before_run(links)
    last = len(links) - _before_run(links[::-1])
    corrected = []
    for number, link in enumerate(links):
        is_free = (link.source.start, link.target.start) not in untouched
        if link.is_pair and is_free and (_is_outside(link.source, source) or _is_outside(link.target, target)):
            corrected += _judge(link, source, target, is_in_run=first <= number < last)
        else:
            corrected.append(link)
    return corrected


def _pair_headings(links: list[Link], source: Text, target: Text, untouched: set[tuple[int, int]]) -> list[Link]:
    """Makes one link start at both of two headings that face each other with the same number."""
    by_label = defaultdict(list)
    for sentence, label in sorted(target.labels.items()):
        by_label[label].append(sentence)
    for i, label in sorted(source.labels.items()):
        if not label[-1].isdecimal():
            continue
        here = bisect_right(links, i, key=lambda link: link.source.stop)
        link = links[here]
        if any(j in link.target for j in by_label[label]):
            starts_both = link.source.start == i and target.labels.get(link.target.start) == label
            if starts_both:
                if _is_one_paragraph(link, source, target):
                    links[here] = replace(link, confidence=max(link.confidence, SURE))
                continue
        for j in sorted(by_label[label], key=lambda j: abs(j - link.target.start))[:2]:
            there = bisect_right(links, j, key=lambda link: link.target.stop)
            low, high = sorted((here, there))
            old = links[low : high + 1]
            pair = Link(range(i, old[-1].source.stop), range(j, old[-1].target.stop), UNSURE)
            if max(len(pair.source), len(pair.target)) > MAX_HEADING_LINK or any(
                (each.source.start, each.target.start) in untouched or _opens_alike(each, source, target)
                for each in old
            ):
                continue
            before = Link(range(old[0].source.start, i), range(old[0].target.start, j), UNSURE)
            is_bare = _is_one_paragraph(pair, source, target)
            links[low : high + 1] = [*_unpaired(before, UNSURE), replace(pair, confidence=SURE) if is_bare else pair]
            break
    return links


def _pair_titles(links: list[Link], here: int, texts: tuple[Text, Text], untouched: set[tuple[int, int]]) -> None:
    """Pairs two chapter numbers alone, and joins the lines of a title that the links after them have split."""
    first = links[here]
    i, j = first.source.start, first.target.start
    for last in range(here + 1, min(here + MAX_HEADING_LINK, len(links))):
        old = links[here : last + 1]
        title = Link(range(i + 1, old[-1].source.stop), range(j + 1, old[-1].target.stop), old[-1].confidence)
        sides = zip((title.source, title.target), (old[-1].source, old[-1].target), texts, strict=True)
        if (
            old[-1].is_pair
            and (title.source, title.target) != (old[-1].source, old[-1].target)
            and max(len(title.source), len(title.target)) < MAX_HEADING_LINK
            and untouched.isdisjoint((each.source.start, each.target.start) for each in old)
            and any(span == own and _is_rest_of_paragraph(span, text) for span, own, text in sides)
        ):
            links[here : last + 1] = [Link(range(i, i + 1), range(j, j + 1), SURE), title]
            return


def _is_rest_of_paragraph(span: range, text: Text) -> bool:
    after = bisect_right(text.paragraph_starts, span.start - 1)
    return list(text.paragraph_starts[after : after + 1]) == [span.stop]


def _is_one_paragraph(link: Link, source: Text, target: Text) -> bool:
    return all(
        bisect_right(text.paragraph_starts, span.start) == bisect_right(text.paragraph_starts, span.stop - 1)
        for text, span in ((source, link.source), (target, link.target))
    )


def _opens_alike(link: Link, source: Text, target: Text) -> bool:
    label = source.labels.get(link.source.start)
    return link.is_pair and label is not None and label == target.labels.get(link.target.start)


def _before_run(links: Sequence[Link]) -> int:
    run = 0
    for number, link in enumerate(links):
        run = run + 1 if link.is_pair and link.confidence >= DOUBT_THRESHOLD else 0
        if run == RUN:
            return number + 1 - RUN
    return len(links)


def _is_outside(sentences: range, text: Text) -> bool:
    return text.body is not None and (sentences.start < text.body.start or sentences.stop > text.body.stop)


def _judge(link: Link, source: Text, target: Text, *, is_in_run: bool) -> list[Link]:
    """A pair in front or back matter stays on evidence: the same role, the same words, or sure prose around it."""
    first, second = (
        " ".join(text.sentences[span.start : span.stop])
        for text, span in ((source, link.source), (target, link.target))
    )
    is_single = len(link.source) == len(link.target) == 1
    if _opens_alike(link, source, target):
        return [
            link if is_single or source.labels[link.source.start][-1].isdecimal() else replace(link, confidence=UNSURE)
        ]
    stems = _stems(first), _stems(second)
    if 2 * len(stems[0] & stems[1]) >= max(*map(len, stems), 1):
        return [link]
    if _is_prose(link.source, source) and _is_prose(link.target, target):
        if is_in_run or link.confidence >= UNSURE:
            return [link if is_in_run else replace(link, confidence=min(link.confidence, UNSURE))]
    elif is_in_run and _ends_as_prose(first) and _ends_as_prose(second) and not _is_title_page(link, source, target):
        return [link]
    elif is_single and _opens_body(link.source, source) and _opens_body(link.target, target):
        return [replace(link, confidence=min(link.confidence, UNSURE))]
    return _unpaired(link, DOUBT_THRESHOLD)


def _opens_body(sentences: range, text: Text) -> bool:
    """Whether this is the title that stands right above the text."""
    return text.body is not None and sentences.stop == text.body.start and sentences.start in text.part_starts


def _is_title_page(link: Link, source: Text, target: Text) -> bool:
    """Whether no prose comes before the link on one of its sides."""
    sides = (source, link.source), (target, link.target)
    return any(not any(_is_prose(range(n, n + 1), text) for n in range(span.start)) for text, span in sides)


def _is_prose(sentences: range, text: Text) -> bool:
    """Whether their paragraph is longer than a line. An East Asian character says as much as three letters."""
    starts, lines = text.paragraph_starts, text.sentences[sentences.start : sentences.stop]
    if first := bisect_right(starts, sentences.start):
        after = bisect_right(starts, sentences.stop - 1)
        lines = text.sentences[starts[first - 1] : starts[after] if after < len(starts) else None]
    return sum(3 if character >= "\u2e80" else 1 for character in " ".join(lines)[: MAX_LINE + 1]) > MAX_LINE


def _ends_as_prose(line: str) -> bool:
    return not line[-1:].isalnum() and not line.isupper()


def _stems(line: str) -> set[str]:
    letters = "".join(c for c in unicodedata.normalize("NFKD", line.casefold()) if not unicodedata.combining(c))
    return {word[:STEM] for word in WORD.findall(letters) if len(word) >= STEM}


def _unpaired(link: Link, confidence: float) -> list[Link]:
    before, after = range(link.target.start, link.target.start), range(link.source.stop, link.source.stop)
    return [
        *(Link(range(i, i + 1), before, confidence) for i in link.source),
        *(Link(after, range(j, j + 1), confidence) for j in link.target),
    ]
