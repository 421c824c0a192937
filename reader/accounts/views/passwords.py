"""The account page, and changing or resetting a password."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _, gettext_lazy
from django.views.decorators.cache import never_cache

from reader.accounts.forms import PasswordChangeForm, PasswordResetForm
from reader.accounts.models import User
from reader.accounts.requests import SignedInRequest
from reader.accounts.views.sign_in import add_retry_after

CHANGED = gettext_lazy("Your password is changed, and every other browser is signed out.")


@login_required
@never_cache
def show_account(request: SignedInRequest) -> HttpResponse:
    form = PasswordChangeForm(request, request.user, request.POST or None)
    if form.is_valid():
        form.save()
        update_session_auth_hash(request, request.user)
        messages.success(request, CHANGED)
        return redirect("accounts:account")
    return add_retry_after(form, render(request, "accounts/account.html", {"form": form}))


class Reset(PasswordResetConfirmView):
    form_class = PasswordResetForm
    template_name = "accounts/reset.html"
    post_reset_login = True
    success_url = reverse_lazy("library:index")

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        messages.success(self.request, CHANGED)
        return response

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if context["validlink"]:
            return super().render_to_response(context | {"account": self.user}, **options)
        cause = _("This link has been used or has expired. Ask an admin for a new one.")
        return render(self.request, "accounts/closed.html", {"cause": cause}, status=404)
