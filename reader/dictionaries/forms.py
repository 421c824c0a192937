"""The form for a new dictionary."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _, gettext_lazy

import ebooks
from reader.languages import book_languages


def _languages() -> list[tuple[str, str]]:
    return [("", _("Choose a language")), *book_languages()]


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> dict[str, bytes]:
        clean_one = super().clean
        files = [clean_one(file) for file in data or [None]]
        if sum(file.size or 0 for file in files) > ebooks.MAX_UPLOAD_BYTES:
            raise forms.ValidationError(
                _("It is larger than the limit of %(limit)s MB.") % {"limit": ebooks.MAX_UPLOAD_BYTES // 2**20}
            )
        return {file.name or "": file.read() for file in files}


class DictionaryForm(forms.Form):
    source_language = forms.ChoiceField(label=gettext_lazy("From"), choices=_languages)
    target_language = forms.ChoiceField(
        label=gettext_lazy("To"), choices=_languages, help_text=gettext_lazy("The same, for a monolingual one.")
    )
    upload = _FilesField(
        label=gettext_lazy("File"),
        help_text=gettext_lazy(
            "A FreeDict download (the archive, the .tei file, or the .index and .dict.dz files together), "
            "StarDict (the archive, or its files together), a TSV or CSV file with two columns, or a hunalign list."
        ),
    )
