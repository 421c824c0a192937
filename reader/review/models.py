"""The history of corrections. It holds positions, never links, so it outlives any re-alignment."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from reader.library.models import Alignment, AreaModel, Passage


class Change(AreaModel):
    """One action by a user. An undo or a redo is a change too: it reverses the previous step of its `original`."""

    class Action(models.TextChoices):
        ACCEPT = "accept", "accepted a passage"
        ACCEPT_MANY = "accept_many", "accepted several passages"
        SKIP = "skip", "skipped a passage"
        CONFIRM = "confirm", "confirmed links"
        SET_LINKS = "set_links", "chose another alignment"
        MERGE = "merge", "merged two links"
        SPLIT_LINK = "split_link", "split a link"
        MOVE = "move", "moved a sentence"
        MEND_STRAY = "mend_stray", "mended a stray clause"
        UNMATCH = "unmatch", "marked text as having no counterpart"
        SPLIT_SENTENCE = "split_sentence", "split a sentence"
        JOIN_SENTENCES = "join_sentences", "joined two sentences"
        PAIR = "pair", "paired two sentences"
        REALIGN = "realign", "re-aligned a passage"
        UNDO = "undo", "undid"
        REDO = "redo", "redid"

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="changes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    action = models.CharField(max_length=16, choices=Action)
    passage = models.ForeignKey(Passage, models.SET_NULL, null=True, blank=True, related_name="+")
    original = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="reversals")
    is_undone = models.BooleanField(default=False)
    excerpt = models.TextField(blank=True)
    recut = models.JSONField(null=True, blank=True, help_text="The sentence that was split or joined.")
    statuses = models.JSONField(default=list, blank=True, help_text="The passages whose status it changed.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.author} {self.description}"

    def get_absolute_url(self) -> str:
        area = f"{self.source_start},{self.source_end},{self.target_start},{self.target_end}"
        return reverse("review:workbench", args=[self.alignment_id], query={"area": area})

    @property
    def author(self) -> str:
        return self.user.username if self.user else "Someone whose account is gone"

    @property
    def description(self) -> str:
        if self.original:
            return f"{self.get_action_display()} “{self.original.get_action_display()}”"
        return self.get_action_display()


class Patch(AreaModel):
    """The links of one area before and after a change.

    Splitting or joining a sentence of the original makes a patch for every translation.
    """

    change = models.ForeignKey(Change, models.CASCADE, related_name="patches")
    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="patches", db_index=False)
    revision = models.PositiveIntegerField(help_text="The alignment's revision that it made.")
    before = models.JSONField()
    after = models.JSONField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["alignment", "revision"], name="one_patch_a_revision")]
