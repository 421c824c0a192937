"""The admins' page of people: invitations, and links that reset a password."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.tokens import default_token_generator
from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from reader.accounts import access, invitations
from reader.accounts.forms import InvitationForm
from reader.accounts.models import User
from reader.accounts.requests import SignedInRequest
from reader.addresses import absolute_url

PEOPLE_PER_PAGE = 50


@login_required
@never_cache
def show_people(request: SignedInRequest) -> HttpResponse:
    access.require_admin(request.user)
    form = InvitationForm(request.POST or None)
    if not form.is_valid():
        return _render_people(request, form)
    note = form.cleaned_data["note"]
    places, days = form.cleaned_data["places"] or 1, form.cleaned_data["days"] or invitations.DEFAULT_DAYS
    link = absolute_url(request, invitations.invite(request.user, note, places, days))
    return _render_people(request, InvitationForm(), link=link, invited=note, places=places, days=days)


@login_required
@require_POST
def withdraw_invitation(request: SignedInRequest, invitation_id: int) -> HttpResponse:
    access.require_admin(request.user)
    get_object_or_404(invitations.open_invitations(), pk=invitation_id).delete()
    messages.success(request, _("The invitation is withdrawn."))
    return redirect("accounts:people")


@login_required
@require_POST
@never_cache
def make_reset_link(request: SignedInRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(access.resettable_users(request.user), pk=user_id)
    parts = [urlsafe_base64_encode(str(person.pk).encode()), default_token_generator.make_token(person)]
    link = absolute_url(request, reverse("accounts:reset", args=parts))
    return _render_people(request, InvitationForm(), link=link, reset_user=person)


def _render_people(request: SignedInRequest, form: InvitationForm, **made: object) -> HttpResponse:
    """A new link is shown directly, without a redirect, so that it never has to be stored."""
    people = User.objects.annotate(used=Sum("books__editions__size", default=0)).order_by("username")
    page = Paginator(people, PEOPLE_PER_PAGE).get_page(request.GET.get("page"))
    resettable = access.resettable_users(request.user).filter(pk__in=[person.pk for person in page])
    context = {"form": form, "invitations": invitations.open_invitations(), "page": page, "resettable": set(resettable)}
    return render(request, "accounts/people.html", context | made)
