"""Puts a new translation's stories or chapters in the original's order."""

from collections import defaultdict

from ebooks import document as parsed
from ebooks.structure.reordering import reorder
from reader.library.bulk import delete_rows
from reader.library.engine_text import find_order
from reader.library.models import Alignment, Block, Edition, Sentence
from reader.library.numbering import read_numbered_texts
from reader.library.services.editions import prepare_edition, save_text
from reader.library.services.files import all_or_no_files
from reader.library.services.locks import locked
from reader.snapshots import snapshot


def put_in_order(alignment: Alignment) -> None:
    """Acts only before the first links exist: from then on, positions are addresses that must not move."""
    waiting = Alignment.objects.filter(pk=alignment.pk, aligned_at=None, target__is_reordered=False)
    if not waiting.exists():
        return
    edition = alignment.target
    with snapshot():
        texts = read_numbered_texts(alignment)
    if not (runs := find_order(texts.source, texts.target)):
        return
    with all_or_no_files() as batch, locked(alignment.book_id):
        if not waiting.exists():
            return
        prepared = prepare_edition(reorder(_read_document(edition), runs), (), batch)
        delete_rows(Sentence, "edition_id", edition.pk)
        delete_rows(Block, "edition_id", edition.pk)
        edition.chapters.all().delete()
        save_text(edition, prepared)
        edition.is_reordered = True
        edition.save(update_fields=["is_reordered"])


def _read_document(edition: Edition) -> parsed.Document:
    """The text alone. Pictures are found by their keys, so their rows need not change."""
    sentences, blocks = defaultdict(list), defaultdict(list)
    for row in edition.sentences.all():
        sentences[row.block_id].append(parsed.Sentence(row.text, row.read_marks(), row.space_after))
    for block in edition.blocks.all():
        kind, content = parsed.BlockKind(block.kind), tuple(sentences[block.pk])
        blocks[block.chapter_id].append(parsed.Block(kind, content, block.text, block.key, block.label, block.level))
    chapters = [parsed.Chapter(each.title, tuple(blocks[each.pk]), each.level) for each in edition.chapters.all()]
    return parsed.Document(edition.title, "", edition.language, tuple(each for each in chapters if each.blocks))
