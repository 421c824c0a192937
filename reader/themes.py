"""The colour theme, kept in a cookie so that a page is sent in it and never flashes."""

from django.http import HttpRequest

THEMES = ("auto", "light", "sepia", "dark")


def theme(request: HttpRequest) -> dict[str, object]:
    chosen = request.COOKIES.get("enface_theme")
    return {"theme": chosen if chosen in THEMES else "auto", "themes": THEMES}
