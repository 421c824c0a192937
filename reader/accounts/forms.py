"""The form of the first run."""

from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm

from reader.accounts import first_run
from reader.accounts.models import User


class SetupForm(BaseUserCreationForm):  # type: ignore[type-arg]  # generic only in the stubs
    code = forms.CharField(
        label="Set-up code",
        help_text="It shows that this server is yours. It ends the address that the server printed when it started.",
        widget=forms.TextInput(attrs={"autocomplete": "off", "spellcheck": "false"}),
    )
    field_order = ["code"]

    class Meta(BaseUserCreationForm.Meta):
        model = User
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = "At least 8 characters."
        self.fields["password2"].label = "Password again"
        self.fields["password2"].help_text = ""
        if first_run.accepts(self["code"].value() or ""):
            self.fields["code"].widget = forms.HiddenInput()

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not first_run.accepts(code):
            raise forms.ValidationError("That is not this server's set-up code. Copy it from the server's output.")
        return code
