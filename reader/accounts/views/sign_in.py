"""First-run set-up, signing in, and creating an account."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from reader.accounts import first_run, invitations, login_throttle
from reader.accounts.forms import AccountForm, SetupForm
from reader.accounts.models import Invitation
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


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if first_run.is_pending():
            return redirect("accounts:setup")
        self.extra_context = {"open_sign_up": settings.OPEN_SIGN_UP}
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        # Django leaves this to a scheduled command, which few hosts would set up.
        self.request.session.clear_expired()
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> HttpResponse:
        return add_retry_after(form, super().form_invalid(form))


@never_cache
def join(request: HttpRequest, code: str) -> HttpResponse:
    invitation = invitations.find_invitation(code)
    if invitation is None:
        return _closed(
            request, _("This invitation has been used, withdrawn or has expired. Ask an admin for a new one.")
        )
    return _make_account(request, invitation)


@never_cache
def sign_up(request: HttpRequest) -> HttpResponse:
    # The first account must be the admin's, which needs the set-up code.
    if not settings.OPEN_SIGN_UP or first_run.is_pending():
        return _closed(request, _("Accounts here are by invitation. Ask an admin for one."))
    return _make_account(request, None)


def add_retry_after(form: forms.BaseForm, response: HttpResponse) -> HttpResponse:
    """Sets status 429 and `Retry-After` if the form was refused for too many attempts."""
    for errors in form.errors.as_data().values():
        for error in errors:
            if error.code == login_throttle.TOO_MANY and error.params:
                response.status_code, response["Retry-After"] = 429, error.params["seconds"]
    return response


def _make_account(request: HttpRequest, invitation: Invitation | None) -> HttpResponse:
    form = AccountForm(request.POST or None)
    if form.is_valid():
        try:
            if invitation is None:
                # Every account gets its own storage quota, so open sign-up is throttled too.
                login_throttle.record_attempt(request, "")
            invitations.admit(new_user := form.save(commit=False), invitation)
        except forms.ValidationError as error:
            form.add_error(None, error)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            login(request, new_user)
            return redirect("library:index")
    return add_retry_after(form, render(request, "accounts/join.html", {"form": form, "invitation": invitation}))


def _closed(request: HttpRequest, cause: str) -> HttpResponse:
    return render(request, "accounts/closed.html", {"cause": cause}, status=404)
