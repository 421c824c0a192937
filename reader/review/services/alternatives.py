"""Asks the engine for alternative alignments of a passage."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Alignment
from reader.library.services.links import require_links
from reader.library.services.locks import locked
from reader.review import nbest, queries
from reader.review.link_state import area_of
from reader.review.services.editor import check_area
from reader.review.services.regions import Region


@dataclass(frozen=True, slots=True)
class Alternative:
    links: list[Area]
    probability: float


@dataclass(frozen=True, slots=True)
class AreaStudy:
    alternatives: list[Alternative]  # best first, without the present alignment
    present_probability: float | None  # None when it is not among the best
    source_positions: Sequence[int]
    target_positions: Sequence[int]
    cells: list[list[float]]  # probability of being in one link, as [source sentence][target sentence]


def study_area(alignment: Alignment, area: Area) -> AreaStudy:
    """The next-best alignments of a passage, and the probability of each pair of its sentences."""
    check_area(require_links(alignment), area)
    with locked(alignment.book_id):
        focus = queries.links_of(alignment, area)
        if not focus:
            raise Refused("deleted", _("This translation has been deleted."))
        region = Region.around(alignment, focus, nbest.MARGIN, nbest.MAX_SENTENCES)
    if region is None:
        raise Refused(
            "too_long",
            _("Alternatives are worked out for passages of up to %(limit)s sentences.")
            % {"limit": nbest.MAX_SENTENCES},
        )
    # If every link is reviewed, none is fixed: there would be no alternative to show.
    fixed = [] if all(link.is_reviewed for link in focus) else [link for link in focus if link.is_reviewed]
    study = region.study(fixed, count=nbest.ALTERNATIVE_COUNT + 1)
    present = [link.area for link in region.links]
    ranked = [([region.place(link) for link in each.links], float(each.probability)) for each in study.alternatives]
    others = [
        Alternative(nbest.trim_unchanged(links, present, area_of(focus)), p)
        for links, p in ranked
        if not nbest.same_pairs(links, present)
    ]
    return AreaStudy(
        others[: nbest.ALTERNATIVE_COUNT],
        next((probability for links, probability in ranked if nbest.same_pairs(links, present)), None),
        region.bitext.numberings.source.bounds[:-1],
        region.bitext.numberings.target.bounds[:-1],
        study.cells().tolist(),
    )
