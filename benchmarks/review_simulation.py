"""Simulates a reviewer who knows the gold links, on held-out texts. Needs a started site."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import alignment as engine
from alignment.methods.crf.weights import Weights
from alignment.training.gold import Gold
from alignment.training.scoring import Tally
from alignment.types import Link, Text
from benchmarks.heldout import held_out
from reader.library.areas import Area
from reader.library.numbering import Numbering, Numberings
from reader.library.overlay import overlay
from reader.review import nbest

SHARES = (0.02, 0.05, 0.1)
POOLED = "all"


def area(link: Link | engine.Passage) -> Area:
    return Area(link.source.start, link.source.stop, link.target.start, link.target.stop)


def enterable(gold: Gold, found: Sequence[Link]) -> list[Link]:
    """The gold links that a reviewer could enter, in order. Those that cross or skip sentences stay wrong."""
    alone = [{n for link in gold.links if not link[1 - side] for n in link[side]} for side in (0, 1)]
    pairs = [
        Link(range(min(source), max(source) + 1), range(min(target), max(target) + 1))
        for source, target in sorted(gold.links)
        if source and target and all(max(side) - min(side) + 1 == len(side) for side in (source, target))
    ]
    # Of two that cross, a reviewer leaves the one that the aligner has found.
    right = {area(pair) for pair in pairs} & {area(link) for link in found}
    pairs = [pair for pair in pairs if area(pair) in right or not any(map(area(pair).meets, right))]
    counts = len(gold.source.sentences), len(gold.target.sentences)
    links: list[Link] = []
    i = j = 0
    for pair in [*pairs, Link(range(counts[0], counts[0]), range(counts[1], counts[1]))]:
        row, column = pair.source.start, pair.target.start
        if row >= i and column >= j:
            links += [Link(range(n, n + 1), range(j, j)) for n in range(i, row) if n in alone[0]]
            links += [Link(range(row, row), range(n, n + 1)) for n in range(j, column) if n in alone[1]]
            links.append(pair)
            i, j = pair.source.stop, pair.target.stop
    return links[:-1]


def corrections(answers: Sequence[Link], looked_at: Sequence[Link]) -> list[Link]:
    """The gold links of the sentences that were looked at."""
    source = {n for link in looked_at for n in link.source}
    target = {n for link in looked_at for n in link.target}
    return [link for link in answers if not (source.isdisjoint(link.source) and target.isdisjoint(link.target))]


def judge_alternatives(gold: Gold, weights: Weights, result: engine.Alignment) -> Counter[str]:
    """For each passage of the queue: whether it is right as it stands, or else which alternative is."""
    counts: Counter[str] = Counter()
    links = [area(link) for link in result.links]

    def is_right(areas: Iterable[Area]) -> bool:
        judged = Tally().add(gold.links, [Link(each.source, each.target) for each in areas]).judged
        return all(right for _, right in judged)

    for passage in map(area, result.passages):
        own = [index for index, link in enumerate(links) if link.meets(passage)]
        counts["passages"] += 1
        if is_right(links[index] for index in own):
            continue
        counts["wrong"] += 1
        present = links[max(own[0] - nbest.MARGIN, 0) : own[-1] + 1 + nbest.MARGIN]
        region = Area.around(present)
        if max(len(region.source), len(region.target)) > nbest.MAX_SENTENCES:
            continue
        texts = _part(gold.source, region.source), _part(gold.target, region.target)
        study = engine.study_passage(*texts, memory=result.memory, count=nbest.ALTERNATIVE_COUNT + 1, weights=weights)
        ranked = [[_placed(area(link), region) for link in each.links] for each in study.alternatives]
        others = [each for each in ranked if not nbest.same_pairs(each, present)][: nbest.ALTERNATIVE_COUNT]
        right = [is_right(nbest.trim_unchanged(each, present, passage)) for each in others]
        counts["first"] += any(right[:1])
        counts["offered"] += any(right)
    return counts


def report() -> None:
    tallies: dict[str, dict[str, Tally]] = defaultdict(lambda: defaultdict(Tally))
    offered: dict[str, Counter[str]] = defaultdict(Counter)
    for gold, weights in held_out():
        result = engine.align(gold.source, gold.target, weights=weights)
        numbers = Numberings(*(Numbering(range(len(text.sentences) + 1)) for text in (gold.source, gold.target)))
        answers = enterable(gold, result.links)
        worst = sorted(result.links, key=lambda link: link.confidence)
        stages: dict[str, Sequence[Link]] = {"none": result.links}
        for share in SHARES:
            fixed = corrections(answers, worst[: round(share * len(worst))])
            stages[f"{share:.0%}"] = overlay(result.links, numbers, fixed, numbers)
            stages[f"{share:.0%} + job"] = engine.align(gold.source, gold.target, fixed=fixed, weights=weights).links
        counts = judge_alternatives(gold, weights, result)
        for name in (gold.set_name, POOLED):
            offered[name] += counts
            for stage, links in stages.items():
                tallies[name][stage].add(gold.links, links)

    names = [*sorted(set(tallies) - {POOLED}), POOLED]
    print("Link F after the least confident links are set to the gold, and after then re-aligning the book (+ job)")
    print(f"{'reviewed':<18}" + "".join(f"{stage:>11}" for stage in tallies[POOLED]))
    for name in names:
        print(f"{name:<18}" + "".join(f"{tally.figures()['link_f']:>11.1f}" for tally in tallies[name].values()))
    print(f"\nThe queue's passages, and how often one of {nbest.ALTERNATIVE_COUNT} offers is exactly right")
    print(f"{'':<18}{'passages':>10}{'wrong':>8}{'first offer':>14}{'any offer':>12}{'right by one key':>19}")
    for name in names:
        passages, wrong, first, among = (offered[name][key] for key in ("passages", "wrong", "first", "offered"))
        shares = f"{first / max(wrong, 1):>14.0%}{among / max(wrong, 1):>12.0%}"
        print(f"{name:<18}{passages:>10}{wrong:>8}{shares}{(passages - wrong + among) / max(passages, 1):>19.0%}")


def _part(text: Text, numbers: range) -> Text:
    starts = [start - numbers.start for start in text.paragraph_starts if start in numbers]
    return replace(text, sentences=text.sentences[numbers.start : numbers.stop], paragraph_starts=starts)


def _placed(link: Area, region: Area) -> Area:
    source, target = region.start
    return Area(
        link.source_start + source, link.source_end + source, link.target_start + target, link.target_end + target
    )
