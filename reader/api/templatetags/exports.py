from django import template
from django.utils.translation import gettext as _

from ebooks.exports import FORMATS

register = template.Library()


@register.simple_tag
def data_formats() -> list[tuple[str, str, bool]]:
    """Name, label and whether it is always whole. The formats for reading have buttons of their own."""
    return [(name, _(each.label), each.is_whole) for name, each in FORMATS.items() if name not in {"epub", "html"}]
