"""Splits and joins sentences. Translations share the original's sentences, so the links of each are updated."""

from typing import TypedDict

from django.utils.translation import gettext as _

import alignment as engine
from alignment.types import Link as NumberedLink
from reader.errors import Refused
from reader.library.areas import Area
from reader.library.folding import fold
from reader.library.models import Alignment, Sentence, Side
from reader.library.queries import link_at
from reader.review import queries, sentence_edits
from reader.review.link_state import AUTOMATIC, LinkState, area_of
from reader.review.models import Change
from reader.review.sentence_edits import SentenceContent
from reader.review.services import references
from reader.review.services.editor import Editor
from reader.review.services.journal import Journal


class Recut(TypedDict):
    """A split or a join, as `Change.recut` stores it. It holds both forms, so that undo restores the marks exactly."""

    side: Side
    position: int
    is_joined: bool
    whole: SentenceContent
    first: SentenceContent
    second: SentenceContent
    second_id: int | None
    moved: list[str]  # the rows that a join moved from the second sentence to the first


def split_sentence(editor: Editor, side: Side, position: int, offset: int) -> Change:
    """Cuts before the character at `offset`, counted in code points. Both parts stay in the sentence's link."""
    with editor.transaction():
        sentence, link = editor.locate(side, position)
        whole = sentence_edits.content_of(sentence)
        return _recut(editor, link.area, side, position, whole, *sentence_edits.split(whole, offset), is_joined=True)


def join_sentences(editor: Editor, side: Side, position: int) -> Change:
    """Joins a sentence with the next of its paragraph. Where they are in different links, those merge."""
    with editor.transaction():
        sentence, link = editor.locate(side, position)
        following = sentence.block.sentences.filter(position__gt=position).first()
        if following is None:
            raise Refused(
                "end_of_paragraph", _("This sentence ends its paragraph. Merge its link with the next instead.")
            )
        area = area_of([link, editor.link_containing(side, following.position)])
        editor.check_no_conflict(area)
        first, second = sentence_edits.content_of(sentence), sentence_edits.content_of(following)
        return _recut(editor, area, side, position, sentence_edits.join(first, second), first, second, is_joined=False)


def _recut(
    editor: Editor,
    area: Area,
    side: Side,
    position: int,
    whole: SentenceContent,
    first: SentenceContent,
    second: SentenceContent,
    *,
    is_joined: bool,
) -> Change:
    journal = Journal(editor, Change.Action.SPLIT_SENTENCE if is_joined else Change.Action.JOIN_SENTENCES, area)
    reverse_recut(journal, new_recut(side, position, whole, first, second, is_joined=is_joined))
    return journal.close()


def new_recut(
    side: Side,
    position: int,
    whole: SentenceContent,
    first: SentenceContent,
    second: SentenceContent,
    *,
    is_joined: bool,
) -> Recut:
    return Recut(
        side=side,
        position=position,
        is_joined=is_joined,
        whole=whole,
        first=first,
        second=second,
        second_id=None,
        moved=[],
    )


def reverse_recut(journal: Journal, recut: Recut) -> None:
    """Splits the sentence if `recut` says that it is joined, and joins the two otherwise."""
    alignment, side, position = journal.editor.alignment, recut["side"], recut["position"]
    expected = [recut["whole"]] if recut["is_joined"] else [recut["first"], recut["second"]]
    # Locked, so that nobody bookmarks a sentence after its references are moved and before it is deleted.
    rows = list(alignment.edition(side).sentences.select_for_update().filter(position__gte=position)[: len(expected)])
    if [row.text for row in rows] != [content["text"] for content in expected] or rows[0].position != position:
        raise Refused("superseded", _("This sentence has been split or joined again since. Undo that first."))
    sharing = [alignment]
    if side == "source":
        sharing += alignment.book.alignments.exclude(pk=alignment.pk).exclude(aligned_at=None)
    outcome = recut.copy()
    outcome["is_joined"] = not recut["is_joined"]
    if recut["is_joined"]:
        _save_content(rows[0], recut["first"])
        second = Sentence(pk=recut["second_id"], edition_id=rows[0].edition_id, block_id=rows[0].block_id)
        second.position = position + sentence_edits.width(recut["first"])
        _save_content(second, recut["second"])
        references.move_after_split(rows[0], second, recut["moved"])
    else:
        for each in sharing:
            _merge_links_across(journal, each, side, position, rows[1].position)
        outcome["second_id"], outcome["moved"] = rows[1].pk, references.move_for_join(rows[1], rows[0])
        rows[1].delete()
        _save_content(rows[0], recut["whole"])
    for each in sharing:
        journal.touch(each, _link_containing(each, side, position))
    journal.change.recut = outcome


def _merge_links_across(journal: Journal, alignment: Alignment, side: Side, first: int, second: int) -> None:
    area = Area.around(_link_containing(alignment, side, position).area for position in (first, second))
    links = queries.links_across(alignment, area)
    if len(links) == 1:
        return
    if not any(link.is_reviewed for link in links):
        merged = engine.flag_link(NumberedLink(area.source, area.target, min(link.confidence for link in links)))
        flags = tuple(flag.value for flag in merged.flags)
        journal.replace(alignment, links, [LinkState(area, AUTOMATIC, merged.confidence, flags)])
    elif journal.change.original:
        language = alignment.target.language_name
        raise Refused(
            "superseded",
            _("A reviewed link in %(language)s now parts these sentences. Undo that first.") % {"language": language},
        )
    else:
        journal.replace(alignment, links, [LinkState(area)])


def _link_containing(alignment: Alignment, side: Side, position: int) -> LinkState:
    link = link_at(alignment, side, position)
    assert link  # Links cover every sentence.
    return LinkState.of(link)


def _save_content(sentence: Sentence, content: SentenceContent) -> None:
    sentence.text, sentence.space_after, sentence.marks = content["text"], content["space_after"], content["marks"]
    sentence.folded = fold(sentence.text)
    sentence.save()
