"""The job that aligns a translation with its original."""

from dataclasses import replace

import alignment as engine
from alignment.links import Flag
from reader.library import queries
from reader.library.numbering import read_bitext
from reader.library.running import Attempt
from reader.library.services.links import swap_links
from reader.library.services.locks import locked

ENGINE_SHARE = 0.95


def align_book(attempt: Attempt) -> None:
    alignment, method = attempt.job.alignment, attempt.job.method
    attempt.report("Reading both texts", 0)
    # Under the lock, so that no sentence is split between reading the texts and reading the links.
    with locked(alignment.book_id):
        bitext = read_bitext(alignment)
        fixed = [bitext.numberings.to_engine(link) for link in queries.reviewed_links(alignment).defer("words")]

    result = engine.align(
        bitext.source,
        bitext.target,
        method=method,
        fixed=fixed,
        progress=lambda stage, share: attempt.report(stage, share * ENGINE_SHARE),
    )

    # The swap puts back each decision that still stands. One undone meanwhile was never weighed by the engine.
    unweighed = {(link.source.start, link.target.start) for link in fixed}
    links = tuple(
        replace(link, confidence=0.0, flags=(Flag.DOUBTFUL,))
        if (link.source.start, link.target.start) in unweighed
        else link
        for link in result.links
    )
    if fixed:
        result = replace(result, links=links, passages=engine.find_passages(links))
    attempt.report("Saving", ENGINE_SHARE)
    with attempt.finishing():
        swap_links(alignment, result, bitext.numberings, method)
