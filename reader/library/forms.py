"""The form for a book's details."""

from typing import Any

from django import forms
from django.db import transaction
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from reader.languages import book_languages
from reader.library.models import Book
from reader.library.models.books import NAME_LENGTH
from reader.library.services import books


class LongSelect(forms.Select):
    """Django renders a template for each option, which for all languages took most of a book page's time."""

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        choices: Any = self.choices
        options = ((code, " selected" if code == value else "", label) for code, label in choices)
        html = format_html_join("", '<option value="{}"{}>{}</option>', options)
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(self.attrs | (attrs or {})), html)


def _name_field(label: str, initial: str, *, required: bool = False) -> forms.CharField:
    widget = forms.TextInput(attrs={"dir": "auto"})
    return forms.CharField(label=label, initial=initial, required=required, max_length=NAME_LENGTH, widget=widget)


class DetailsForm(forms.Form):
    def __init__(self, book: Book, data: Any = None) -> None:
        super().__init__(data)
        self.book = book
        self.editions = list(book.editions.all())
        self.fields["title"] = _name_field(_("Title"), book.title, required=True)
        self.fields["author"] = _name_field(_("Author"), book.author)
        known = book_languages()
        for number, edition in enumerate(self.editions):
            name = _("the original") if edition.is_original else _("the translation")
            if number and len(self.editions) > 2:
                name = _("translation %(number)s") % {"number": number}
            of = {"edition": name}
            languages = dict(known) | {edition.language: edition.language_name}
            self.fields[f"language_{edition.pk}"] = forms.ChoiceField(
                label=_("Language of %(edition)s") % of,
                choices=list(languages.items()),
                initial=edition.language,
                widget=LongSelect,
            )
            if not edition.is_original:
                self.fields[f"title_{edition.pk}"] = _name_field(_("Title of %(edition)s") % of, edition.title)
                self.fields[f"translator_{edition.pk}"] = _name_field(
                    _("Translator of %(edition)s") % of, edition.translator
                )
            self.fields[f"year_{edition.pk}"] = forms.IntegerField(
                label=_("Year of %(edition)s") % of, initial=edition.year, required=False, min_value=1, max_value=9999
            )
        self.fields["visibility"] = forms.ChoiceField(
            label=_("Who can read it"), choices=Book.Visibility.choices, initial=book.visibility
        )

    @transaction.atomic
    def save(self) -> None:
        given = self.cleaned_data
        books.update_book(self.book, title=given["title"], author=given["author"], visibility=given["visibility"])
        for edition in self.editions:
            if f"year_{edition.pk}" in self.data:
                translator = given.get(f"translator_{edition.pk}", edition.translator)
                books.update_credits(edition, translator=translator, year=given[f"year_{edition.pk}"])
        books.update_editions(
            self.book,
            languages={edition.pk: given[f"language_{edition.pk}"] for edition in self.editions},
            titles={edition.pk: given.get(f"title_{edition.pk}", edition.title) for edition in self.editions},
        )
