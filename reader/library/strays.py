"""Tells a doubt that is only a stray clause, which the phrases show rightly, from one about whole sentences."""

from bisect import bisect_left

from alignment.types import Flag
from reader.library.models import Alignment, Link, Passage
from reader.library.phrases import phrases_of, shares_stray


def is_only_stray(link: Link) -> bool:
    """Whether a doubtful pair has a stray clause, and everything else in it has its counterpart in the link."""
    # A confidence of 0 marks what an edit left over, which no aligner has paired.
    if link.status != Link.Status.AUTOMATIC or list(link.flags) != [Flag.DOUBTFUL] or not link.confidence:
        return False
    own = [phrase for phrase in phrases_of(link) if not phrase.stray]
    return bool(own) and all(phrase.source and phrase.target for phrase in own) and shares_stray(link)


def rank_stray_passages(alignment: Alignment) -> None:
    """Sets `is_only_stray` of the passages to review. Call it under the book's lock, once phrases are stored."""
    passages = alignment.passages.filter(reason=Passage.Reason.DOUBTFUL).exclude(status=Passage.Status.RESOLVED)
    flagged = list(alignment.links.filter(status=Link.Status.AUTOMATIC).exclude(flags=[]).defer("words"))
    starts = [link.area.start for link in flagged]
    changed = []
    for passage in passages:
        links = flagged[bisect_left(starts, passage.area.start) : bisect_left(starts, passage.area.end)]
        only_stray = bool(links) and all(is_only_stray(link) or _is_all_stray(link) for link in links)
        if passage.is_only_stray != only_stray:
            passage.is_only_stray = only_stray
            changed.append(passage)
    Passage.objects.bulk_update(changed, ["is_only_stray"], batch_size=500)


def _is_all_stray(link: Link) -> bool:
    """A sentence that seemed to have no counterpart, but is a clause of the link next to it."""
    return not link.is_pair and link.phrases is not None and all(phrase.stray for phrase in phrases_of(link))
