"""Background work. A job's state is kept in its row; the broker only wakes a worker."""

from django.db import models
from django.utils import timezone

from reader.library.models.alignments import Alignment
from reader.outages import disk_is_full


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
            return "Held up, because the server’s disk is full"
        return self.stage or "Waiting for its turn"

    @property
    def percent(self) -> int:
        return int(self.progress * 100)
