"""Absolute addresses of this site."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest


def absolute_url(request: HttpRequest, address: str) -> str:
    """Prefers the site's public address, since a proxy or a tunnel may change the request's host or port."""
    if not settings.SITE_URL:
        return request.build_absolute_uri(address)
    parts = urlsplit(address)
    return f"{settings.SITE_URL}{parts.path}{'?' if parts.query else ''}{parts.query}"
