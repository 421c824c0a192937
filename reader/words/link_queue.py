"""Queues the job that finds word links and phrases. The job itself is apart, since the engine is slow to import."""

from django.db.models import Q

from reader.library.job_runner import Attempt
from reader.library.models import Alignment, Job
from reader.library.services.jobs import queue_job

WAITING = Q(words__isnull=True) | Q(phrases__isnull=True)


def request_word_links(alignment: Alignment) -> None:
    if alignment.links.filter(WAITING).exists():
        queue_job(alignment, Job.Kind.WORDS)


def run_link_job(attempt: Attempt) -> None:
    from reader.words.link_job import link_words

    link_words(attempt)
