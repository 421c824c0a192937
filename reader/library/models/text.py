"""An edition's text.

A *position* counts the characters of an edition's sentences, the spaces between them, and one more after each block.
Sentences are placed by position and not by number, so splitting or joining them moves no other row: a new sentence
takes the position of its first character, and every link of every translation still covers what it covered.
"""

from django.db import models

from ebooks.document import BlockKind, Mark, MarkKind
from reader.library.models.books import Edition


class Chapter(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="chapters")
    number = models.PositiveIntegerField()
    title = models.TextField(blank=True)
    level = models.PositiveSmallIntegerField(default=1)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return self.title


class Block(models.Model):
    """Notes, images and apparatus have `text` and no sentences; their position is that of the next sentence."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="blocks", db_index=False)
    chapter = models.ForeignKey(Chapter, models.CASCADE, related_name="blocks")
    number = models.PositiveIntegerField()
    position = models.PositiveIntegerField()
    kind = models.CharField(max_length=10, choices=[(kind.value, kind.value) for kind in BlockKind])
    text = models.TextField(blank=True)
    key = models.TextField(blank=True)
    label = models.TextField(blank=True)
    level = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["position", "number"]
        indexes = [models.Index(fields=["edition", "position", "number"], name="block_by_position")]

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"


class Sentence(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="sentences", db_index=False)
    block = models.ForeignKey(Block, models.CASCADE, related_name="sentences")
    position = models.PositiveIntegerField()
    text = models.TextField()
    space_after = models.TextField(blank=True)
    marks = models.JSONField(default=list, blank=True, help_text="[kind, start, end, value] for each mark.")
    folded = models.TextField(help_text="The text as search compares it.")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["edition", "position"], name="one_sentence_a_position")]

    def __str__(self) -> str:
        return self.text

    def read_marks(self) -> tuple[Mark, ...]:
        return tuple(Mark(MarkKind(kind), start, end, value) for kind, start, end, value in self.marks)
