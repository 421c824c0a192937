"""What the book's page and the reading page need to know about words."""

from django import template

from reader.library.models import Alignment, Job
from reader.library.queries import latest_job
from reader.words.views.book import BATCH_LENGTH

register = template.Library()


@register.simple_tag
def words_job(alignment: Alignment) -> Job | None:
    return latest_job(alignment, Job.Kind.WORDS)


@register.simple_tag
def words_batch_length() -> int:
    return BATCH_LENGTH
