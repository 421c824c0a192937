from django import template

from reader.languages import script_catalog_url

register = template.Library()
register.simple_tag(script_catalog_url)
