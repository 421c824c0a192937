"""What the account page shows of the library."""

from django import template

from reader.library.quotas import storage_of

register = template.Library()
register.simple_tag(storage_of)
