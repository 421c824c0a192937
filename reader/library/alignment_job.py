"""The job that aligns a translation with its original."""

import threading
from dataclasses import replace
from functools import cache

import alignment as engine
from alignment.types import Flag
from reader.dictionaries.queries import dictionary_for
from reader.library import queries
from reader.library.job_runner import Attempt
from reader.library.numbering import read_numbered_texts
from reader.library.services.links import swap_links
from reader.library.services.ordering import put_in_order
from reader.snapshots import snapshot

ENGINE_SHARE = 0.95  # of the progress bar; the rest is saving

_warming = threading.Lock()
_warm_up_once = cache(lambda: engine.warm_up())


def warm_up() -> None:
    """Loads the engine once. A worker calls this at start-up, and a job that arrives meanwhile waits for it."""
    with _warming:
        _warm_up_once()


def align_book(attempt: Attempt) -> None:
    alignment, method = attempt.job.alignment, attempt.job.method
    attempt.report("Preparing the aligner, which is slow only the first time", 0)
    warm_up()
    attempt.report("Reading both texts", 0)
    put_in_order(alignment)
    # One database snapshot, so that no sentence is split between reading the texts and reading the links.
    with snapshot():
        bitext = read_numbered_texts(alignment)
        fixed = [bitext.numberings.to_engine(link) for link in queries.reviewed_links(alignment).defer("words")]

    result = engine.align(
        bitext.source,
        bitext.target,
        method=method,
        fixed=fixed,
        dictionary=dictionary_for(alignment.source.language, alignment.target.language),
        progress=lambda stage, share: attempt.report(stage, share * ENGINE_SHARE),
    )

    # The engine did not score the fixed links, so they are marked doubtful. `swap_links` restores those that are
    # still reviewed, so the mark stays only where a review was undone during the job.
    unscored = {(link.source.start, link.target.start) for link in fixed}
    links = tuple(
        replace(link, confidence=0.0, flags=(Flag.DOUBTFUL,))
        if (link.source.start, link.target.start) in unscored
        else link
        for link in result.links
    )
    if fixed:
        result = replace(result, links=links, passages=engine.find_passages(links))
    attempt.report("Saving", ENGINE_SHARE)
    with attempt.finishing():
        swap_links(alignment, result, bitext.numberings, method)
