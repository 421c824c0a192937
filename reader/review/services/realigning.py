"""Edits that have the engine align again. It works outside the book's lock; the result is stored if nothing moved."""

from collections.abc import Sequence
from dataclasses import replace

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Alignment, Job
from reader.library.services.jobs import DEFAULT_METHOD, cancel_job, queue_job
from reader.review import queries, suggestions
from reader.review.link_state import LinkState, area_of
from reader.review.models import Change
from reader.review.services.editor import Editor
from reader.review.services.fitting import fitted
from reader.review.services.journal import Journal
from reader.review.services.passages import numbered
from reader.review.services.regions import Region

REALIGN_MARGIN = 12  # links on each side
# Sentences a side that are re-aligned while the reviewer waits. Pairing must be as quick as any other edit.
MOST_REALIGNED = 600
MOST_AROUND_A_PAIR = 250


def realign_area(editor: Editor, area: Area) -> Change:
    """Aligns a passage and its surroundings again, around the reviewed links in it."""
    with editor.working():
        focus = editor.links_of(area)
        region = Region.around(editor.alignment, focus, REALIGN_MARGIN, MOST_REALIGNED)
        if region is None:
            raise Refused("too_long", f"This passage has over {MOST_REALIGNED} sentences. Re-align the whole book.")
        editor = replace(editor, revision=editor.alignment.revision)
    after = region.realigned([link for link in region.links if link.is_reviewed])
    if suggestions.agree([link.area for link in after], [link.area for link in region.links]):
        raise Refused("unchanged", "Re-aligning gives the same links, so nothing was changed.")
    return _store(editor, Change.Action.REALIGN, area_of(focus), region.links, after)


def pair_sentences(editor: Editor, source: int, target: int, *, release: bool = False) -> Change:
    """Links the sentences at two positions and re-aligns what lies around them; a job does so if they are far apart.

    Reviewed links that this contradicts are given up only with `release`.
    """
    alignment = editor.alignment
    with editor.working():
        holders = editor.link_holding("source", source), editor.link_holding("target", target)
        source_end = queries.sentence_borders(alignment, "source", range(source, holders[0].area.source_end))[1]
        target_end = queries.sentence_borders(alignment, "target", range(target, holders[1].area.target_end))[1]
        pair = Area(source, source_end, target, target_end)
        crossed = editor.links_across(pair)
        if len(crossed) == 1 and crossed[0].is_reviewed:
            raise Refused("unchanged", "These two are in the same reviewed link already.")
        if (count := sum(link.is_reviewed for link in crossed)) and not release:
            links = "a reviewed link" if count == 1 else f"{count} reviewed links"
            raise Refused("crosses_reviewed", f"Pairing these two contradicts {links}.")
        # An alignment that is out by so many links has taken at least as many to get there and back.
        margin = min(REALIGN_MARGIN + 2 * (len(crossed) - 1), MOST_AROUND_A_PAIR)
        region = Region.around(alignment, crossed, margin, MOST_AROUND_A_PAIR)
        if region is None:
            change = _store(editor, Change.Action.PAIR, pair, crossed, fitted(alignment, [LinkState(pair)], crossed))
            restart_job(alignment, or_start=True)
            return change
        editor = replace(editor, revision=alignment.revision)
    numbers = numbered(LinkState(pair), region.bitext.numberings)
    after = region.realigned([], together=(numbers.source.start, numbers.target.start))
    paired = next(link.area for link in after if source in link.area.source)
    after = [LinkState(paired) if link.area == paired else link for link in after]
    return _store(editor, Change.Action.PAIR, paired, region.links, after)


def restart_job(alignment: Alignment, *, or_start: bool) -> None:
    """After a pair is made or undone. A job that is running began without knowing, and would undo its effect."""
    running = alignment.jobs.filter(kind=Job.Kind.ALIGN, state=Job.State.RUNNING).first()
    if running:
        cancel_job(running)
    if running or or_start:
        queue_job(alignment, Job.Kind.ALIGN, (running or alignment).method or DEFAULT_METHOD)


def withdraw_job(pair: Change) -> None:
    """After a pair is undone. An imported book keeps its links, unless another distant pair still awaits the job."""
    alignment = pair.alignment
    in_force = alignment.changes.filter(action=Change.Action.PAIR, is_undone=False)
    if alignment.is_imported and _is_distant(pair) and not any(map(_is_distant, in_force)):
        for job in alignment.jobs.filter(kind=Job.Kind.ALIGN, state__in=Job.ACTIVE):
            cancel_job(job)
    else:
        restart_job(alignment, or_start=False)


def _is_distant(pair: Change) -> bool:
    return any(LinkState.from_json(link).is_left_over for patch in pair.patches.all() for link in patch.after)


def _store(
    editor: Editor, action: Change.Action, area: Area, before: Sequence[LinkState], after: Sequence[LinkState]
) -> Change:
    with editor.working():
        editor.check_seen(area_of(before))
        journal = Journal(editor, action, area)
        journal.replace(editor.alignment, before, after)
        return journal.close()
