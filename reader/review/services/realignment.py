"""Edits that re-align. The engine runs outside the book's lock, and its result is stored unless there is a conflict."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _, ngettext

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Alignment, Job
from reader.library.services.jobs import DEFAULT_METHOD, cancel_job, queue_job
from reader.review import nbest, queries
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor
from reader.review.services.journal import Journal
from reader.review.services.leftovers import with_leftovers
from reader.review.services.passages import to_engine_link
from reader.review.services.regions import Region

REALIGN_MARGIN = 12  # links on each side
# Limits on the sentences per side that are re-aligned during a request. Pairing must be as quick as any other edit.
MAX_REALIGNED_SENTENCES = 600
MAX_SENTENCES_AROUND_PAIR = 250


def realign_area(editor: Editor, area: Area) -> Change:
    """Aligns a passage and its surroundings again, around the reviewed links in it."""
    with editor.transaction():
        focus = editor.links_of(area)
        region = Region.around(editor.alignment, focus, REALIGN_MARGIN, MAX_REALIGNED_SENTENCES)
        if region is None:
            raise Refused(
                "too_long",
                _("This passage has over %(limit)s sentences. Re-align the whole book.")
                % {"limit": MAX_REALIGNED_SENTENCES},
            )
        editor = replace(editor, revision=editor.alignment.revision)
    after = region.realigned([link for link in region.links if link.is_reviewed])
    if nbest.same_pairs([link.area for link in after], [link.area for link in region.links]):
        raise Refused("unchanged", _("Re-aligning gives the same links, so nothing was changed."))
    return _store(editor, Change.Action.REALIGN, area_of(focus), region.links, after)


def pair_sentences(editor: Editor, source: int, target: int, *, release: bool = False) -> Change:
    """Links the sentences at two positions and re-aligns what lies around them; a job does so if they are far apart.

    Reviewed links that this contradicts are given up only with `release`.
    """
    alignment = editor.alignment
    with editor.transaction():
        holders = editor.link_containing("source", source), editor.link_containing("target", target)
        source_end = queries.sentence_borders(alignment, "source", range(source, holders[0].area.source_end))[1]
        target_end = queries.sentence_borders(alignment, "target", range(target, holders[1].area.target_end))[1]
        pair = Area(source, source_end, target, target_end)
        crossed = editor.links_across(pair)
        if len(crossed) == 1 and crossed[0].is_reviewed:
            raise Refused("unchanged", _("These two are in the same reviewed link already."))
        if (count := sum(link.is_reviewed for link in crossed)) and not release:
            message = ngettext(
                "Pairing these two contradicts a reviewed link.",
                "Pairing these two contradicts %(count)s reviewed links.",
                count,
            )
            raise Refused("crosses_reviewed", message % {"count": count})
        # If the alignment is off by n links here, at least n links on each side are wrong too.
        margin = min(REALIGN_MARGIN + 2 * (len(crossed) - 1), MAX_SENTENCES_AROUND_PAIR)
        region = Region.around(alignment, crossed, margin, MAX_SENTENCES_AROUND_PAIR)
        if region is None:
            change = _store(
                editor, Change.Action.PAIR, pair, crossed, with_leftovers(alignment, [LinkState(pair)], crossed)
            )
            restart_job(alignment, or_start=True)
            return change
        editor = replace(editor, revision=alignment.revision)
    numbers = to_engine_link(LinkState(pair), region.bitext.numberings)
    after = region.realigned([], together=(numbers.source.start, numbers.target.start))
    paired = next(link.area for link in after if source in link.area.source)
    after = [LinkState(paired) if link.area == paired else link for link in after]
    return _store(editor, Change.Action.PAIR, paired, region.links, after)


def restart_job(alignment: Alignment, *, or_start: bool) -> None:
    """Call it after a pair is made or undone: a running job does not know of that, and would overwrite it."""
    # The lock keeps a worker from claiming a waiting job until the pair is committed, and can be read.
    active = alignment.jobs.select_for_update().filter(kind=Job.Kind.ALIGN, state__in=Job.ACTIVE).first()
    running = active if active and active.state == Job.State.RUNNING else None
    if running:
        cancel_job(running)
    if running or or_start:
        queue_job(alignment, Job.Kind.ALIGN, (running or alignment).method or DEFAULT_METHOD)


def cancel_pair_job(pair: Change) -> None:
    """Call it after a pair is undone. An imported book keeps its links, unless another distant pair needs the job."""
    alignment = pair.alignment
    active_pairs = alignment.changes.filter(action=Change.Action.PAIR, is_undone=False)
    if alignment.is_imported and _is_distant(pair) and not any(map(_is_distant, active_pairs)):
        for job in alignment.jobs.filter(kind=Job.Kind.ALIGN, state__in=Job.ACTIVE):
            cancel_job(job)
    else:
        restart_job(alignment, or_start=False)


def _is_distant(pair: Change) -> bool:
    """Whether the two sentences were so far apart that re-aligning was left to a job."""
    return any(LinkState.from_json(link).is_leftover for patch in pair.patches.all() for link in patch.after)


def _store(
    editor: Editor, action: Change.Action, area: Area, before: Sequence[LinkState], after: Sequence[LinkState]
) -> Change:
    with editor.transaction():
        editor.check_no_conflict(area_of(before))
        journal = Journal(editor, action, area)
        journal.replace(editor.alignment, before, after)
        return journal.close()
