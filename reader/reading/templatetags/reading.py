"""Template tags with which other apps' pages show reading progress."""

from django import template

from reader.accounts.models import Visitor
from reader.reading.models import Position
from reader.reading.positions import positions_for

register = template.Library()
RECENT_BOOKS = 3


@register.simple_tag
def recent_positions(user: Visitor) -> list[Position]:
    return list(positions_for(user).select_related("sentence__edition")[:RECENT_BOOKS])
