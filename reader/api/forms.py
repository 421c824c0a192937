"""The forms of the export, import and token pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _, gettext_lazy

from ebooks.exports import FORMATS, Layout, Options
from reader.api.models import NAME_LENGTH
from reader.languages import book_languages


def _languages() -> list[tuple[str, str]]:
    return [("", _("As the file says, or detected")), *book_languages()]


class ExportForm(forms.Form):
    format = forms.ChoiceField(choices=[(name, format_.label) for name, format_ in FORMATS.items()])
    layout = forms.ChoiceField(choices=[(layout.value, layout.value) for layout in Layout], required=False)
    # Unlike `layout`, other formats ignore it: the book's page has one form for the EPUB and the web page.
    epub_layout = forms.ChoiceField(choices=[(layout.value, layout.value) for layout in Layout], required=False)
    min_confidence = forms.FloatField(label=gettext_lazy("Least confidence"), min_value=0, max_value=1, required=False)
    reviewed_only = forms.BooleanField(required=False)
    nulls = forms.NullBooleanField(required=False)
    phrases = forms.BooleanField(required=False)

    def options(self) -> Options:
        given: dict[str, Any] = self.cleaned_data
        name = given["layout"] or (given["epub_layout"] if given["format"] == "epub" else "")
        layout = Layout(name) if name else None
        return Options(layout, given["min_confidence"] or 0.0, given["reviewed_only"], given["nulls"], given["phrases"])


class ImportForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("File"),
        help_text=gettext_lazy(
            "TMX, or a TSV or CSV table with the original in the first column and the translation in the second."
        ),
        widget=forms.FileInput(attrs={"accept": ".tmx,.xml,.tsv,.tab,.txt,.csv"}),
    )
    source_language = forms.ChoiceField(
        label=gettext_lazy("Language of the original"), choices=_languages, required=False
    )
    target_language = forms.ChoiceField(
        label=gettext_lazy("Language of the translation"), choices=_languages, required=False
    )
    encoding = forms.CharField(
        label=gettext_lazy("Encoding"),
        max_length=40,
        required=False,
        help_text=gettext_lazy("Leave it empty unless you are asked for it."),
    )


class TokenForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("What is it for?"), max_length=NAME_LENGTH)
