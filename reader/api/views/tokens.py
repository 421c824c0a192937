"""A user's own API tokens. They are managed only here, so that a leaked token cannot make more."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from reader.accounts.requests import SignedInRequest
from reader.api.forms import TokenForm
from reader.api.models import Token
from reader.api.tokens import create_token
from reader.errors import Refused


@login_required
@never_cache
def manage_tokens(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(request.POST) if request.method == "POST" else TokenForm()
    secret = ""
    if form.is_valid():
        try:
            # Shown in this response and not after a redirect, which would have to store it somewhere.
            secret, form = create_token(request.user, form.cleaned_data["name"]), TokenForm()
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "secret": secret, "tokens": Token.objects.filter(user=request.user)}
    return render(request, "api/tokens.html", context, status=422 if form.errors else 200)


@login_required
@require_POST
def revoke_token(request: SignedInRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=token_id, user=request.user)
    token.delete()
    messages.success(request, _("“%(name)s” no longer works.") % {"name": token.name})
    return redirect("api:tokens")
