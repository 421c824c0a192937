"""The colour theme, kept in a cookie so that a page is sent in it and never flashes."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

THEMES = {"auto": _("Auto"), "light": _("Light"), "sepia": _("Sepia"), "dark": _("Dark")}


def theme(request: HttpRequest) -> dict[str, object]:
    chosen = request.COOKIES.get("enface_theme")
    return {"theme": chosen if chosen in THEMES else "auto", "themes": THEMES}
