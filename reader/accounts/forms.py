"""The forms that make an account, set its password and invite someone."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.http import HttpRequest
from django.utils.translation import gettext as _, gettext_lazy

from reader.accounts import first_run, login_throttle
from reader.accounts.invitations import DEFAULT_DAYS, MAX_DAYS, MAX_PLACES
from reader.accounts.models import MAX_NOTE_LENGTH, User


def _simplify_labels(password: forms.Field, repetition: forms.Field) -> None:
    password.help_text = _("At least 8 characters.")
    repetition.label, repetition.help_text = _("%(password)s again") % {"password": password.label}, ""


class AccountForm(auth_forms.UserCreationForm):  # type: ignore[type-arg]  # generic only in the stubs
    class Meta(auth_forms.UserCreationForm.Meta):
        model = User
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _simplify_labels(self.fields["password1"], self.fields["password2"])


class SetupForm(AccountForm):
    code = forms.CharField(
        label=gettext_lazy("Set-up code"),
        help_text=gettext_lazy(
            "It shows that this server is yours. It ends the address that the server printed when it started."
        ),
        widget=forms.TextInput(attrs={"autocomplete": "off", "spellcheck": "false"}),
    )
    field_order = ["code"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if first_run.accepts(self["code"].value() or ""):
            self.fields["code"].widget = forms.HiddenInput()

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not first_run.accepts(code):
            raise forms.ValidationError(_("That is not this server's set-up code. Copy it from the server's output."))
        return code


class PasswordResetForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _simplify_labels(self.fields["new_password1"], self.fields["new_password2"])

    def save(self, commit: bool = True) -> Any:
        login_throttle.clear_account_attempts(self.user.get_username())
        return super().save(commit)


class PasswordChangeForm(auth_forms.PasswordChangeForm):
    def __init__(self, request: HttpRequest, user: User, data: Any) -> None:
        super().__init__(user, data)
        self._request = request
        self.fields["old_password"].label = _("Present password")
        self.fields["old_password"].widget.attrs.pop("autofocus")
        _simplify_labels(self.fields["new_password1"], self.fields["new_password2"])

    def clean_old_password(self) -> str:
        """Throttled like signing in. Otherwise anyone at a signed-in browser could guess the password without limit."""
        login_throttle.record_attempt(self._request, self.user.get_username())
        password = super().clean_old_password()
        login_throttle.clear_attempts(self._request, self.user.get_username())
        return password


class InvitationForm(forms.Form):
    note = forms.CharField(
        label=gettext_lazy("Who is it for?"),
        max_length=MAX_NOTE_LENGTH,
        help_text=gettext_lazy("Only admins see this."),
        widget=forms.TextInput(attrs={"dir": "auto"}),
    )
    places = forms.IntegerField(
        label=gettext_lazy("How many people?"), initial=1, min_value=1, max_value=MAX_PLACES, required=False
    )
    days = forms.IntegerField(
        label=gettext_lazy("For how many days?"), initial=DEFAULT_DAYS, min_value=1, max_value=MAX_DAYS, required=False
    )
