"""Headers for every response."""

from django.http import HttpRequest, HttpResponse
from django.utils import translation

from reader.middleware import View

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",
        "font-src 'self'",
        "connect-src 'self'",
        "manifest-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)


def content_security_policy(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def private_by_default(get_response: View) -> View:
    """No shared cache may keep a page: a book that is public now may be private in a minute."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "private")
        return response

    return middleware


def keep_api_in_english(get_response: View) -> View:
    """Programs get the same answer whatever Accept-Language their HTTP library sends."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/api/v1/") and request.path != "/api/v1/docs/":
            translation.activate("en")
        return get_response(request)

    return middleware


def drop_unstorable_cookies(get_response: View) -> View:
    """PostgreSQL refuses to look up a session key that holds a NUL."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.COOKIES = {name: value for name, value in request.COOKIES.items() if "\0" not in value}
        return get_response(request)

    return middleware
