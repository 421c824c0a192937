"""The job that links words. It follows every change to an alignment, and does only the links that lack their words."""

import sys
import time
from collections.abc import Iterator

import numpy as np
from django.db import connection
from scipy.ndimage import distance_transform_cdt

from alignment.text.tokens import WORD
from alignment.words import align_words
from reader.dictionaries.queries import dictionary_for
from reader.library.areas import SIDES
from reader.library.job_runner import Attempt
from reader.library.models import Alignment, Job, Link, Side
from reader.library.services.jobs import queue_job
from reader.reading.joint_positions import positions_of
from reader.snapshots import snapshot
from reader.words.link_store import Wordings, store_words
from reader.words.links import WordLink
from reader.words.texts import Wording

# A correction learns from this many links around it, so that its cost does not grow with the book.
NEIGHBOURS = 1000
# Characters on a side. A longer link is whole pages that nobody aligned, in which word links would be guesses.
LONGEST_LINK = 10_000
STORED_AT_ONCE = 100  # links; keeps each hold on the book's lock short
REST_SHARE = 0.5
ENGINE_SHARE = 0.85

Place = tuple[range, range]


def request_word_links(alignment: Alignment) -> None:
    if alignment.links.filter(words__isnull=True).exists():
        queue_job(alignment, Job.Kind.WORDS)


def link_words(attempt: Attempt) -> None:
    alignment = attempt.job.alignment
    attempt.report("Reading both texts", 0)
    with snapshot():
        links = list(alignment.links.defer("words"))
        waiting = set(alignment.links.filter(words__isnull=True).values_list("pk", flat=True))
        wordings = {side: Wording(alignment.edition(side)) for side in SIDES}
    # After a re-alignment the reviewed links are done again too, since a language may have been changed.
    wanted = links if 2 * len(waiting) > len(links) else [link for link in links if link.pk in waiting]
    found = _find(attempt, wanted, _with_neighbours(links, wanted), wordings)
    for start in range(0, len(wanted), STORED_AT_ONCE):
        attempt.report("Saving", ENGINE_SHARE + (1 - ENGINE_SHARE) * start / len(wanted))
        batch = wanted[start : start + STORED_AT_ONCE]
        for link in batch:
            link.words = found.get((link.source, link.target), [])
        began = time.monotonic()
        store_words(alignment, batch, wordings)
        if connection.vendor == "sqlite" and batch[-1] is not wanted[-1]:
            # SQLite's writers do not queue: each looks now and then whether the lock is free, so it must often be.
            time.sleep(REST_SHARE * (time.monotonic() - began))
    with attempt.finishing():
        request_word_links(alignment)


def _with_neighbours(links: list[Link], wanted: list[Link]) -> list[Link]:
    if not any(map(_is_linkable, wanted)):
        return []
    wanted_ids = {link.pk for link in wanted}
    distances = distance_transform_cdt(np.array([link.pk not in wanted_ids for link in links]))
    nearest = np.sort(np.argsort(distances, kind="stable")[: len(wanted) + NEIGHBOURS])
    return [links[number] for number in nearest if _is_linkable(links[number])]


def _is_linkable(link: Link) -> bool:
    return link.is_pair and max(len(link.source), len(link.target)) <= LONGEST_LINK


def _find(attempt: Attempt, wanted: list[Link], pairs: list[Link], wordings: Wordings) -> dict[Place, list[list[int]]]:
    starts: dict[Side, list[np.ndarray]] = {side: [] for side in SIDES}
    words: dict[Side, list[list[str]]] = {side: [] for side in SIDES}
    for side in SIDES:
        for link in pairs:
            tokens = list(wordings[side].tokens(positions_of(link, side)))
            starts[side].append(np.array([start for start, _ in tokens]))
            words[side].append([sys.intern(word) for _, word in tokens])
    languages = wordings["source"].language, wordings["target"].language
    lines = align_words(
        words["source"],
        words["target"],
        languages,
        dictionary=dictionary_for(*languages),
        progress=lambda stage, share: attempt.report(stage, share * ENGINE_SHARE),
    )

    def between_words(line: int) -> Iterator[WordLink]:
        for i, j, probability in lines[line]:
            left, right = words["source"][line][i], words["target"][line][j]
            if WORD.match(left) and WORD.match(right):
                source, target = int(starts["source"][line][i]), int(starts["target"][line][j])
                yield WordLink(range(source, source + len(left)), range(target, target + len(right)), probability)

    found: dict[Place, list[list[int]]] = {(link.source, link.target): [] for link in wanted if link.is_pair}
    for line, link in enumerate(pairs):
        if (link.source, link.target) in found:
            found[link.source, link.target] = [each.stored(link) for each in between_words(line)]
    return found
