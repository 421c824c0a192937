"""Turns a parsed document into rows, and removes them."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import models

from ebooks.document import BookFile, Document, Picture as ParsedPicture
from ebooks.structure.title_page import read_credits
from reader.library.bulk import delete_rows, insert_rows
from reader.library.folding import fold
from reader.library.models import Block, Book, Chapter, Edition, Picture, Sentence, Volume
from reader.library.models.books import NAME_LENGTH
from reader.library.quotas import BYTES_PER_CHARACTER
from reader.library.services.files import FileBatch, keep_files, release_files

BLOCK_COLUMNS = ("edition_id", "chapter_id", "number", "position", "kind", "text", "key", "label", "level")
SENTENCE_COLUMNS = ("edition_id", "block_id", "position", "text", "space_after", "marks", "folded")


@dataclass(frozen=True, slots=True)
class PreparedEdition:
    """An edition's unsaved rows. Its files are already stored, so the transaction that saves it only inserts."""

    edition: Edition
    chapters: list[Chapter]
    blocks: list[tuple[int, tuple[object, ...]]]  # the chapter's number, and the other columns
    sentences: list[tuple[int, tuple[object, ...]]]  # the block's number, and the other columns
    volumes: list[Volume]
    pictures: list[Picture]
    cover: Picture | None


def as_name(text: str) -> str:
    """One line that fits its column, without the characters that a database or a header would refuse."""
    kept = (" " if c.isspace() else c for c in text if c.isspace() or unicodedata.category(c) not in {"Cc", "Cs"})
    return " ".join("".join(kept).split())[:NAME_LENGTH]


def prepare_edition(document: Document, files: Sequence[BookFile], batch: FileBatch) -> PreparedEdition:
    chapters: list[Chapter] = []
    blocks: list[tuple[int, tuple[object, ...]]] = []
    sentences: list[tuple[int, tuple[object, ...]]] = []
    position = 0
    for number, chapter in enumerate(document.chapters):
        start = position
        for block in chapter.blocks:
            index = len(blocks)
            blocks.append(
                (number, (index, position, block.kind.value, block.text, block.key, block.label, block.level))
            )
            for sentence in block.sentences:
                marks = json.dumps([(m.kind, m.start, m.end, m.value) for m in sentence.marks])
                sentences.append((index, (position, sentence.text, sentence.space_after, marks, fold(sentence.text))))
                position += max(1, len(sentence.text) + len(sentence.space_after))
            position += bool(block.sentences)
        chapters.append(Chapter(number=number, title=chapter.title, level=chapter.level, start=start, end=position))

    parsed = [*document.pictures.items(), *([("", document.cover)] if document.cover else [])]
    names = iter(batch.save([*(file.content for file in files), *(picture.content for _, picture in parsed)]))
    volumes = [Volume(name=as_name(file.name), file=next(names), size=len(file.content)) for file in files]
    for volume, read in zip(volumes, document.volumes, strict=False):
        volume.format, volume.encoding = read.format, read.encoding
    pictures = [_prepare_picture(key, picture, next(names)) for key, picture in parsed]
    cover = pictures[-1] if document.cover else None
    characters = position + sum(len(block.text) for block in document.blocks())
    size = sum(each.size for each in volumes) + sum(each.size for each in pictures) + BYTES_PER_CHARACTER * characters
    edition = Edition(title=as_name(document.title), language=document.language, length=position, size=size)
    edition.warnings = [as_name(f"{each.name[-80:]}: {text}") for each in document.volumes for text in each.warnings]
    title_page = read_credits(document)
    edition.translator, edition.year = as_name(title_page.translator), title_page.year
    return PreparedEdition(edition, chapters, blocks, sentences, volumes, pictures, cover)


def save_edition(book: Book, prepared: PreparedEdition, *, is_original: bool) -> Edition:
    edition = prepared.edition
    edition.book, edition.is_original = book, is_original
    edition.save()
    parts: list[Volume | Picture] = [*prepared.volumes, *prepared.pictures]
    for part in parts:
        part.edition = edition
    keep_files([part.file.name or "" for part in parts])
    Volume.objects.bulk_create(prepared.volumes)
    Picture.objects.bulk_create(prepared.pictures)
    save_text(edition, prepared)
    return edition


def save_text(edition: Edition, prepared: PreparedEdition) -> None:
    for chapter in prepared.chapters:
        chapter.edition = edition
    chapter_ids = [chapter.pk for chapter in Chapter.objects.bulk_create(prepared.chapters)]
    edition_id = edition.pk
    insert_rows(Block, BLOCK_COLUMNS, ((edition_id, chapter_ids[chapter], *rest) for chapter, rest in prepared.blocks))
    block_ids = list(edition.blocks.values_list("pk", flat=True))
    insert_rows(
        Sentence, SENTENCE_COLUMNS, ((edition_id, block_ids[block], *rest) for block, rest in prepared.sentences)
    )


def delete_edition(edition: Edition) -> None:
    names = [*edition.volumes.values_list("file", flat=True), *edition.pictures.values_list("file", flat=True)]
    release_files(names)
    # Django's own cascade would look for bookmarks and the like a few hundred sentences at a time.
    for relation in Sentence._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel):
            relation.field.model._base_manager.filter(**{f"{relation.field.name}__edition": edition}).delete()
    delete_rows(Sentence, "edition_id", edition.pk)
    delete_rows(Block, "edition_id", edition.pk)
    edition.delete()


def _prepare_picture(key: str, picture: ParsedPicture, name: str) -> Picture:
    return Picture(
        key=key,
        file=name,
        size=len(picture.content),
        media_type=picture.media_type,
        width=picture.width,
        height=picture.height,
    )
