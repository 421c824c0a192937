"""Validates the queue's filters and the workbench's requests."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Passage
from reader.review.queue import ANY_STATUS, ORDERS, Queue

MAX_INTEGER = 2**31 - 1
MAX_CONTEXT = 200
MAX_SHOWN = 20_000
MAX_QUERY_LENGTH = 200


def integer_field(*, required: bool = False, minimum: int = 0, maximum: int = MAX_INTEGER) -> forms.IntegerField:
    return forms.IntegerField(required=required, min_value=minimum, max_value=maximum)


def choice_field(*values: str, required: bool = False) -> forms.ChoiceField:
    return forms.ChoiceField(required=required, choices=[(value, value) for value in values])


def parse_area(text: str) -> Area:
    try:
        return Area(*map(int, text.split(",")))
    except (TypeError, ValueError):
        raise forms.ValidationError(_("Give four whole numbers, separated by commas.")) from None


class AreaField(forms.Field):
    def to_python(self, value: str | None) -> Area | None:
        return parse_area(value) if value else None


class AreasField(forms.Field):
    def to_python(self, value: str | None) -> list[Area] | None:
        return [parse_area(area) for area in (value or "").split()] or None


class ParameterForm(forms.Form):
    def filled_values(self) -> dict[str, Any]:
        """The values that were filled in. Raises `Refused` for the first invalid field."""
        for name, errors in self.errors.items():
            raise Refused("invalid", _("“%(name)s” is not valid. %(cause)s") % {"name": name, "cause": errors[0]})
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}


class QueueForm(ParameterForm):
    book = integer_field()
    reason = choice_field(*Passage.Reason.values)
    status = choice_field(*Passage.Status.values, ANY_STATUS)
    order = choice_field(*ORDERS)

    def queue(self) -> Queue:
        return Queue(**self.filled_values())


class LocationForm(ParameterForm):
    passage = integer_field()
    area = AreaField(required=False)
    source = integer_field()
    target = integer_field()
    queued = forms.BooleanField(required=False)
    context = integer_field(maximum=MAX_CONTEXT)
    shown = integer_field(minimum=2, maximum=MAX_SHOWN)


class ActionForm(ParameterForm):
    """The arguments of all actions. `actions.EDITS` says which action takes which."""

    action = forms.CharField()
    revision = integer_field(required=True)
    side = choice_field("source", "target")
    towards = choice_field("previous", "next")
    position = integer_field()
    other = integer_field()
    last = integer_field()
    offset = integer_field()
    source = integer_field()
    target = integer_field()
    release = forms.BooleanField(required=False)
    links = AreasField(required=False)
    area = AreaField(required=False)


class SearchForm(ParameterForm):
    side = choice_field("source", "target", required=True)
    near = integer_field(required=True)
    words = forms.CharField(required=False, max_length=MAX_QUERY_LENGTH)
