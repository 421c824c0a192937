"""The language of the interface. The browser's decides, unless the person chose one, which a cookie then holds."""

from functools import cache
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import translation
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.i18n import JavaScriptCatalog

import ebooks
from ebooks.translation import Catalog

YEAR_SECONDS = 365 * 24 * 3600


def language_choice(request: HttpRequest) -> dict[str, object]:
    return {
        "interface_languages": settings.LANGUAGES,
        "chosen_language": request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME),
    }


def book_languages() -> list[tuple[str, str]]:
    """The code and name of each language that a book can have, sorted by name."""
    return sorted(((code, translation.gettext(name)) for code, name in ebooks.LANGUAGES.items()), key=_by_name)


def active_catalog() -> Catalog:
    return _catalog_of(translation.get_language() or settings.LANGUAGE_CODE)


def script_catalog_url() -> str:
    """It changes with the translations, so browsers can keep what it answers."""
    return _script_catalog_url(active_catalog().language)


@require_safe
@cache_control(private=True, max_age=YEAR_SECONDS)
def send_script_catalog(request: HttpRequest, language: str) -> HttpResponse:
    """Defines `gettext`, `ngettext` and `interpolate` for the pages' scripts."""
    if language not in dict(settings.LANGUAGES):
        raise Http404
    with translation.override(language):
        # Naming an app with no catalog of its own leaves out the admin site's.
        response: HttpResponse = JavaScriptCatalog.as_view(packages=["reader.reading"])(request)  # type: ignore[assignment]
    return response


def _by_name(language: tuple[str, str]) -> str:
    return language[1].casefold()


@cache
def _catalog_of(language: str) -> Catalog:
    path = Path(settings.LOCALE_PATHS[0], translation.to_locale(language), "LC_MESSAGES", "django.mo")
    return Catalog(language, path) if path.is_file() else Catalog()


@cache
def _script_catalog_url(language: str) -> str:
    path = _catalog_of(language).path
    content = b"".join(each.read_bytes() for each in sorted(path.parent.glob("*.mo"))) if path else b""
    return reverse("translations", args=[language], query={"version": sha256(content).hexdigest()[:12]})
