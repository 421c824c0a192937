"""The job that links words. It runs after every change to an alignment, on the links that have no word links yet."""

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
from reader.reading.locations import positions_of
from reader.snapshots import snapshot
from reader.words.link_store import EditionTexts, store_words
from reader.words.links import WordLink
from reader.words.texts import EditionText

# After a correction, the word aligner trains on only this many nearby links, so the cost is the same in any book.
NEIGHBOURS = 1000
# Characters on a side. A longer link is pages of unaligned text, where word links would be guesses.
MAX_LINK_LENGTH = 10_000
STORE_BATCH_SIZE = 100  # links; keeps each hold on the book's lock short
PAUSE_SHARE = 0.5  # on SQLite, the pause after a batch, as a share of the time that storing it took
ENGINE_SHARE = 0.85  # of the progress bar; the rest is saving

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
        texts = {side: EditionText(alignment.edition(side)) for side in SIDES}
    # After a re-alignment the reviewed links are done again too, since a language may have been changed.
    wanted = links if 2 * len(waiting) > len(links) else [link for link in links if link.pk in waiting]
    found = _find(attempt, wanted, _with_neighbours(links, wanted), texts)
    for start in range(0, len(wanted), STORE_BATCH_SIZE):
        attempt.report("Saving", ENGINE_SHARE + (1 - ENGINE_SHARE) * start / len(wanted))
        batch = wanted[start : start + STORE_BATCH_SIZE]
        for link in batch:
            link.words = found.get((link.source, link.target), [])
        began = time.monotonic()
        store_words(alignment, batch, texts)
        if connection.vendor == "sqlite" and batch[-1] is not wanted[-1]:
            # SQLite's writers poll for the lock and do not queue, so without pauses the others could starve.
            time.sleep(PAUSE_SHARE * (time.monotonic() - began))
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
    return link.is_pair and max(len(link.source), len(link.target)) <= MAX_LINK_LENGTH


def _find(attempt: Attempt, wanted: list[Link], pairs: list[Link], texts: EditionTexts) -> dict[Place, list[list[int]]]:
    starts: dict[Side, list[np.ndarray]] = {side: [] for side in SIDES}
    words: dict[Side, list[list[str]]] = {side: [] for side in SIDES}
    for side in SIDES:
        for link in pairs:
            tokens = list(texts[side].tokens(positions_of(link, side)))
            starts[side].append(np.array([start for start, _ in tokens]))
            words[side].append([sys.intern(word) for _, word in tokens])
    languages = texts["source"].language, texts["target"].language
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
