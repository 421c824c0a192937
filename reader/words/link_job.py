"""The job that finds word links and phrases. It runs after every change, on the links that lack them."""

import time
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from django.db import connection
from scipy.ndimage import distance_transform_cdt

from alignment.phrases.aligner import PairDetail, align_pairs
from alignment.text.tokens import WORD
from alignment.types import Phrase, Progress
from alignment.warmup import warm_up_phrases
from alignment.word_limits import MAX_LINK_LENGTH
from reader.dictionaries.queries import dictionary_for
from reader.library.areas import SIDES
from reader.library.job_runner import Attempt
from reader.library.models import Alignment, Link, Side
from reader.library.phrases import phrases_of, stored_phrase
from reader.library.queries import memory_of
from reader.library.strays import rank_stray_passages
from reader.library.word_links import WordLink
from reader.reading.locations import positions_of, side_of
from reader.reading.models import Position
from reader.snapshots import snapshot
from reader.words.index import EditionTexts, index_links
from reader.words.link_queue import WAITING, request_word_links
from reader.words.link_store import store_words, stray_groups
from reader.words.texts import EditionText

# After a correction, the word aligner trains on only this many nearby links, so the cost is the same in any book.
NEIGHBOURS = 1000
PREVIEW_LINKS, MIN_LINKS_FOR_PREVIEW = 250, 2000
STORE_BATCH_SIZE = 100  # links; keeps each hold on the book's lock short
PAUSE_SHARE = 0.5  # on SQLite, the pause after a batch, as a share of the time that storing it took
ENGINE_SHARE = 0.85  # of the progress bar; the rest is saving

_warm_up_once = cache(warm_up_phrases)


def link_words(attempt: Attempt) -> None:
    alignment = attempt.job.alignment
    attempt.report("Preparing the aligner, which is slow only the first time", 0)
    _warm_up_once()
    attempt.report("Reading both texts", 0)
    with snapshot():
        links = list(alignment.links.defer("words"))
        waiting = set(alignment.links.filter(WAITING).values_list("pk", flat=True))
        texts = {side: EditionText(alignment.edition(side)) for side in SIDES}
    # After a re-alignment the reviewed links are done again too, since a language may have been changed.
    wanted = links if 2 * len(waiting) > len(links) else _with_borders(links, waiting)
    if len(wanted) >= MIN_LINKS_FOR_PREVIEW:
        _preview(attempt, wanted, texts)
    studied = _with_neighbours(links, wanted)
    _find(alignment, wanted, studied, texts, lambda stage, share: attempt.report(stage, share * ENGINE_SHARE))
    # The index comes first: if the job stops between the two, the links still wait, and both are done again.
    attempt.report("Saving", ENGINE_SHARE)
    index_links(alignment, wanted, texts)
    groups = stray_groups(wanted)
    for start in range(0, len(groups), STORE_BATCH_SIZE):
        attempt.report("Saving", ENGINE_SHARE + (1 - ENGINE_SHARE) * start / len(groups))
        batch = groups[start : start + STORE_BATCH_SIZE]
        began = time.monotonic()
        store_words(alignment, batch)
        if connection.vendor == "sqlite" and batch[-1] is not groups[-1]:
            # SQLite's writers poll for the lock and do not queue, so without pauses the others could starve.
            time.sleep(PAUSE_SHARE * (time.monotonic() - began))
    with attempt.finishing():
        rank_stray_passages(alignment)
        request_word_links(alignment)


def _preview(attempt: Attempt, links: list[Link], texts: EditionTexts) -> None:
    """Links the words where the book was last read, or else at its start, learning from that part alone.

    Their phrases are not stored, so these links still wait for the better result of the whole book.
    """
    alignment, first = attempt.job.alignment, 0
    places = Position.objects.filter(sentence__edition__in=[alignment.source_id, alignment.target_id])
    if place := places.select_related("sentence").order_by("-updated_at").first():
        side = side_of(alignment, place.sentence)
        first = bisect_left(links, place.sentence.position, key=lambda link: link.area.side(side).stop)
    part = links[max(first - PREVIEW_LINKS // 10, 0) :][:PREVIEW_LINKS]
    if alignment.links.filter(pk__in=[link.pk for link in part], words__isnull=True).exists():
        studied = list(filter(_is_short, part))
        _find(alignment, part, studied, texts, lambda *_: attempt.report("Linking the part being read", 0))
        for link in part:
            link.phrases = None
        store_words(alignment, [[link] for link in part])


def _with_borders(links: list[Link], waiting: set[int]) -> list[Link]:
    """The waiting links and those next to them, and then all that share a stray clause with one of these."""
    chosen = {
        near for number, link in enumerate(links) if link.pk in waiting for near in (number - 1, number, number + 1)
    }
    chosen &= set(range(len(links)))
    for step in (1, -1):
        for number in sorted(chosen)[::step]:
            while 0 <= (beyond := number + step) < len(links) and beyond not in chosen:
                if not (_strays_towards(links[number], step) or _strays_towards(links[beyond], -step)):
                    break
                chosen.add(number := beyond)
    return [links[number] for number in sorted(chosen)]


def _strays_towards(link: Link, step: int) -> bool:
    return any(phrase.stray == step for phrase in phrases_of(link))


def _with_neighbours(links: list[Link], wanted: list[Link]) -> list[Link]:
    if not any(link.is_pair and _is_short(link) for link in wanted):
        return []
    wanted_ids = {link.pk for link in wanted}
    distances = distance_transform_cdt(np.array([link.pk not in wanted_ids for link in links]))
    nearest = np.sort(np.argsort(distances, kind="stable")[: len(wanted) + NEIGHBOURS])
    return [links[number] for number in nearest if _is_short(links[number])]


def _is_short(link: Link) -> bool:
    return max(len(link.source), len(link.target)) <= MAX_LINK_LENGTH


def _find(
    alignment: Alignment, wanted: list[Link], studied: list[Link], texts: EditionTexts, progress: Progress
) -> None:
    """Sets the `words` and `phrases` of the wanted links, learning from the studied ones."""
    wanted_ids = {link.pk for link in wanted}
    for link in wanted:
        link.words, link.phrases = [], [stored_phrase(Phrase(link.source, link.target), link)]
    # None is an empty pair. It keeps a stray clause from crossing a gap, or into a link that is not stored.
    lines: list[Link | None] = []
    for before, link in pairwise([*studied[:1], *studied]):
        if lines and (before.area.end != link.area.start or (before.pk in wanted_ids) != (link.pk in wanted_ids)):
            lines.append(None)
        lines.append(link)
    if not lines:
        return
    pairs = [(_text(line, "source", texts), _text(line, "target", texts)) if line else ("", "") for line in lines]
    languages = texts["source"].language, texts["target"].language
    dictionary, memory = dictionary_for(*languages), memory_of(alignment)
    details = align_pairs(pairs, languages, dictionary=dictionary, progress=progress, memory=memory)
    for number, (line, pair, detail) in enumerate(zip(lines, pairs, details, strict=True)):
        if line and line.pk in wanted_ids:
            line.words = [each.stored(line) for each in _between_words(line, pair, detail)]
            placed = (_in_positions(each, line, lines[number + each.stray] or line) for each in detail.phrases)
            line.phrases = [stored_phrase(each, line) for each in placed]


def _text(link: Link, side: Side, texts: EditionTexts) -> str:
    positions = positions_of(link, side)
    return texts[side].text(positions, after_block="\n").ljust(len(positions), "\n")


def _in_positions(phrase: Phrase, link: Link, link_of_target: Link) -> Phrase:
    source, target = phrase.source, phrase.target
    positions = link.source[source.start : source.stop], link_of_target.target[target.start : target.stop]
    return Phrase(*positions, phrase.confidence)


def _between_words(link: Link, pair: tuple[str, str], detail: PairDetail) -> Iterator[WordLink]:
    for i, j, probability in detail.words:
        source, target = slice(*detail.tokens[0][i]), slice(*detail.tokens[1][j])
        if WORD.match(pair[0][source]) and WORD.match(pair[1][target]):
            yield WordLink(link.source[source], link.target[target], probability)
