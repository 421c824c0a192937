"""The way into the admin site."""

from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse


def sign_in_for_admin(request: HttpRequest) -> HttpResponse:
    """Stands in for Django's own form, so that the site has one sign-in page to guard."""
    if not request.user.is_authenticated:
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
    if not request.user.is_staff:
        raise Http404
    return redirect("admin:index")
