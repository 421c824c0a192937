from django import template

from ebooks.exports import FORMATS, Format

register = template.Library()


@register.simple_tag
def data_formats() -> dict[str, Format]:
    """The formats for programs; those for reading have buttons of their own."""
    return {name: format_ for name, format_ in FORMATS.items() if name not in {"epub", "html"}}
