"""The admins' page of dictionaries."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reader.accounts.access import require_admin
from reader.accounts.requests import SignedInRequest
from reader.dictionaries.forms import DictionaryForm
from reader.dictionaries.models import Dictionary
from reader.dictionaries.services import add_dictionary
from reader.errors import Refused


def _managed(request: SignedInRequest) -> QuerySet[Dictionary]:
    require_admin(request.user)
    return Dictionary.objects.defer("packed")


@login_required
def manage_dictionaries(request: SignedInRequest) -> HttpResponse:
    dictionaries = _managed(request)
    form = DictionaryForm(request.POST, request.FILES) if request.method == "POST" else DictionaryForm()
    if form.is_valid():
        given = form.cleaned_data
        try:
            added = add_dictionary(given["upload"], given["source_language"], given["target_language"])
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(
                request, _("Added. Word cards in %(languages)s show it now.") % {"languages": added.languages}
            )
            return redirect("dictionaries:index")
    context = {"form": form, "dictionaries": dictionaries}
    return render(request, "dictionaries/index.html", context, status=422 if form.errors else 200)


@login_required
@require_POST
def remove_dictionary(request: SignedInRequest, dictionary_id: int) -> HttpResponse:
    dictionary = get_object_or_404(_managed(request), pk=dictionary_id)
    dictionary.delete()
    messages.success(
        request,
        _("“%(dictionary)s” is removed. Books that are already aligned stay as they are.") % {"dictionary": dictionary},
    )
    return redirect("dictionaries:index")
