"""What the queue's filters and the workbench's requests may hold."""

from typing import Any

from django import forms

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Passage
from reader.review.queue import ANY_STATUS, ORDERS, Queue

LARGEST_NUMBER = 2**31 - 1
MOST_CONTEXT = 200
MOST_SHOWN = 20_000
MOST_QUERY_LENGTH = 200


def number(*, required: bool = False, least: int = 0, most: int = LARGEST_NUMBER) -> forms.IntegerField:
    return forms.IntegerField(required=required, min_value=least, max_value=most)


def choice(*values: str, required: bool = False) -> forms.ChoiceField:
    return forms.ChoiceField(required=required, choices=[(value, value) for value in values])


def parse_area(text: str) -> Area:
    try:
        return Area(*map(int, text.split(",")))
    except (TypeError, ValueError):
        raise forms.ValidationError("Give four whole numbers, separated by commas.") from None


class AreaField(forms.Field):
    def to_python(self, value: str | None) -> Area | None:
        return parse_area(value) if value else None


class AreasField(forms.Field):
    def to_python(self, value: str | None) -> list[Area] | None:
        return [parse_area(area) for area in (value or "").split()] or None


class Parameters(forms.Form):
    def given(self) -> dict[str, Any]:
        """The values that were filled in. Refuses, naming the first that is wrong."""
        for name, errors in self.errors.items():
            raise Refused("invalid", f"“{name}” is not valid. {errors[0]}")
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}


class QueueForm(Parameters):
    book = number()
    reason = choice(*Passage.Reason.values)
    status = choice(*Passage.Status.values, ANY_STATUS)
    order = choice(*ORDERS)

    def queue(self) -> Queue:
        return Queue(**self.given())


class PlaceForm(Parameters):
    passage = number()
    area = AreaField(required=False)
    source = number()
    target = number()
    queued = forms.BooleanField(required=False)
    context = number(most=MOST_CONTEXT)
    shown = number(least=2, most=MOST_SHOWN)


class ActionForm(Parameters):
    """Every argument of every action; each action takes its own from these."""

    action = forms.CharField()
    revision = number(required=True)
    side = choice("source", "target")
    towards = choice("previous", "next")
    position = number()
    other = number()
    last = number()
    offset = number()
    source = number()
    target = number()
    release = forms.BooleanField(required=False)
    links = AreasField(required=False)
    area = AreaField(required=False)


class SearchForm(Parameters):
    side = choice("source", "target", required=True)
    near = number(required=True)
    words = forms.CharField(required=False, max_length=MOST_QUERY_LENGTH)
