"""The history of corrections. It holds positions, never links, so it outlives any re-alignment."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy as _

from reader.library.models import Alignment, AreaModel, Passage


class Change(AreaModel):
    """One action by a user. An undo or a redo is a change too: it reverses the previous step of its `original`."""

    class Action(models.TextChoices):
        ACCEPT = "accept", _("accepted a passage")
        ACCEPT_MANY = "accept_many", _("accepted several passages")
        SKIP = "skip", _("skipped a passage")
        CONFIRM = "confirm", _("confirmed links")
        SET_LINKS = "set_links", _("chose another alignment")
        MERGE = "merge", _("merged two links")
        SPLIT_LINK = "split_link", _("split a link")
        MOVE = "move", _("moved a sentence")
        MEND_STRAY = "mend_stray", _("mended a stray clause")
        UNMATCH = "unmatch", _("marked text as having no counterpart")
        SPLIT_SENTENCE = "split_sentence", _("split a sentence")
        JOIN_SENTENCES = "join_sentences", _("joined two sentences")
        PAIR = "pair", _("paired two sentences")
        REALIGN = "realign", _("re-aligned a passage")
        UNDO = "undo", _("undid")
        REDO = "redo", _("redid")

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
        return gettext("%(author)s %(did)s") % {"author": self.author, "did": self.description}

    def get_absolute_url(self) -> str:
        area = f"{self.source_start},{self.source_end},{self.target_start},{self.target_end}"
        return reverse("review:workbench", args=[self.alignment_id], query={"area": area})

    @property
    def author(self) -> str:
        return self.user.username if self.user else gettext("Someone whose account is gone")

    @property
    def description(self) -> str:
        if self.original:
            parts = {"undid": self.get_action_display(), "did": self.original.get_action_display()}
            return gettext("%(undid)s “%(did)s”") % parts
        return self.get_action_display()

    @property
    def confirmation(self) -> str:
        """What its author is told."""
        return gettext("You %(did)s.") % {"did": self.description}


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
