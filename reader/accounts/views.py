"""Set-up and sign-in pages."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from reader.accounts import first_run
from reader.accounts.forms import SetupForm
from reader.errors import Refused


@never_cache
def set_up(request: HttpRequest) -> HttpResponse:
    if not first_run.is_pending():
        return redirect("library:index")
    form = SetupForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    try:
        login(request, first_run.create_first_admin(form.cleaned_data["username"], form.cleaned_data["password1"]))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("library:index")


def sign_in(request: HttpRequest) -> HttpResponseBase:
    if first_run.is_pending():
        return redirect("accounts:setup")
    return LoginView.as_view(template_name="accounts/sign_in.html")(request)
