"""Background work. A job's state is kept in its row; the broker only wakes a worker."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _, gettext_noop

from reader.library.models.alignments import Alignment
from reader.outages import disk_is_full

# A worker does not know who will read an error, so it stores it in English, and `Job.failure` translates it.
TOO_SLOW = gettext_noop("It took longer than the limit of %s seconds.")
WORKER_STOPPED = gettext_noop("The worker stopped %s times during this job. It may be short of memory.")
UNEXPECTED = gettext_noop("Something unexpected went wrong (%s).")


class Job(models.Model):
    class Kind(models.TextChoices):
        ALIGN = "align"
        WORDS = "words"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    ACTIVE = (State.QUEUED, State.RUNNING)

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=10, choices=Kind)
    method = models.CharField(max_length=20, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    stage = models.TextField(blank=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    heartbeat_at = models.DateTimeField(default=timezone.now, help_text="Last sent to, or heard from, a worker.")
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["alignment", "kind"],
                condition=models.Q(state__in=["queued", "running"]),
                name="one_active_job_a_kind",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def doing(self) -> str:
        # On a full disk, a worker cannot store a stage that says so.
        if self.is_active and disk_is_full():
            return _("Held up, because the server’s disk is full")
        return _(self.stage) if self.stage else _("Waiting for its turn")

    @property
    def failure(self) -> str:
        for template in TOO_SLOW, WORKER_STOPPED, UNEXPECTED:
            before, after = template.split("%s")
            if self.error.startswith(before) and self.error.endswith(after):
                return _(template) % self.error[len(before) : -len(after)]
        return self.error and _(self.error)

    @property
    def percent(self) -> int:
        return int(self.progress * 100)
