"""A run of links with its sentences: read under the book's lock, and passed to the engine outside it."""

import gc
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from itertools import takewhile
from typing import TYPE_CHECKING, Self

import alignment as engine
from alignment.types import AlignmentError, Link as NumberedLink
from reader.errors import Refused
from reader.library.areas import SIDES, Area
from reader.library.models import Alignment, Link
from reader.library.numbering import NumberedTexts, read_numbered_texts
from reader.library.queries import memory_of, sentences_in
from reader.review import queries
from reader.review.link_state import AUTOMATIC, LinkState, area_of
from reader.review.services.passages import to_engine_link

if TYPE_CHECKING:
    from alignment.nbest import Study


@cache
def warm_up_engine() -> threading.Thread:
    """Loads the engine in the background, once per process, so that the first region does not wait for it."""
    thread = threading.Thread(target=_load_engine, name="engine warm-up")
    thread.start()
    return thread


def _load_engine() -> None:
    # Starting a thread raises RuntimeError while the process shuts down.
    with suppress(RuntimeError):
        engine.warm_up(vectors=False)
    # The loaded objects live as long as the process. Scanning them at every full collection would delay edits.
    gc.freeze()


@dataclass(frozen=True, slots=True)
class Region:
    alignment: Alignment
    links: list[LinkState]
    bitext: NumberedTexts

    @classmethod
    def around(cls, alignment: Alignment, links: Sequence[LinkState], margin: int, maximum: int) -> Self | None:
        """Widens `links` by up to `margin` links each way, stopping before a reviewed link.

        Returns None if either side then has more than `maximum` sentences.
        """
        area = area_of(links)
        before = takewhile(lambda link: not link.is_reviewed, reversed(queries.links_before(alignment, area, margin)))
        after = takewhile(lambda link: not link.is_reviewed, queries.links_after(alignment, area, margin))
        widened = [*reversed(list(before)), *links, *after]
        if not _has_at_most(alignment, area_of(widened), maximum):
            return None
        return cls(alignment, widened, read_numbered_texts(alignment, Link(**area_of(widened)._asdict())))

    def study(self, fixed: Sequence[LinkState], together: tuple[int, int] | None = None, count: int = 1) -> "Study":
        try:
            return engine.study_passage(
                self.bitext.source,
                self.bitext.target,
                memory=_memory(self.alignment.pk, self.alignment.aligned_at),
                fixed=[to_engine_link(link, self.bitext.numberings) for link in fixed],
                together=together,
                count=count,
            )
        except AlignmentError as error:
            raise Refused("cannot_align", str(error)) from error

    def place(self, link: NumberedLink) -> Area:
        return Area(**self.bitext.numberings.place(link))

    def realigned(self, fixed: Sequence[LinkState], together: tuple[int, int] | None = None) -> list[LinkState]:
        kept = {link.area: link for link in fixed}
        return [
            kept.get(area := self.place(link))
            or LinkState(area, AUTOMATIC, float(link.confidence), tuple(flag.value for flag in link.flags))
            for link in self.study(fixed, together).best
        ]


def _has_at_most(alignment: Alignment, area: Area, count: int) -> bool:
    return not any(sentences_in(alignment.edition(side), area.side(side))[count:].exists() for side in SIDES)


@lru_cache(maxsize=2)
def _memory(alignment_id: int, aligned_at: datetime | None) -> bytes:
    """The engine's stored cache of the book. It is megabytes long, and changes only with `aligned_at`."""
    return memory_of(Alignment(pk=alignment_id))
