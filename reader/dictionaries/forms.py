"""The form for a new dictionary."""

from typing import Any

from django import forms

import ebooks

_LANGUAGES = [("", "Choose a language"), *ebooks.LANGUAGES.items()]


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> dict[str, bytes]:
        clean_one = super().clean
        files = [clean_one(file) for file in data or [None]]
        if sum(file.size or 0 for file in files) > ebooks.MAX_UPLOAD_BYTES:
            raise forms.ValidationError(f"It is larger than the limit of {ebooks.MAX_UPLOAD_BYTES // 2**20} MB.")
        return {file.name or "": file.read() for file in files}


class DictionaryForm(forms.Form):
    source_language = forms.ChoiceField(label="From", choices=_LANGUAGES)
    target_language = forms.ChoiceField(label="To", choices=_LANGUAGES, help_text="The same, for a monolingual one.")
    upload = _FilesField(
        label="File",
        help_text="A FreeDict download (the archive, the .tei file, or the .index and .dict.dz files together), "
        "StarDict (the archive, or its files together), a TSV or CSV file with two columns, or a hunalign list.",
    )
