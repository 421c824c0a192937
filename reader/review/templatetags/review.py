"""Template tags that show review progress and reasons on any page."""

from django import template

from reader.library.models import Alignment
from reader.review.queue import Progress
from reader.review.reasons import explain

register = template.Library()
register.filter("explanation", explain)


@register.simple_tag
def review_progress(alignment: Alignment) -> Progress:
    return Progress.of(alignment.passages.all())
