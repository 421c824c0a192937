"""The download of a corrected book as training data."""

import io

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.library.access import editable_alignment
from reader.review.gold import gold_archive, gold_name


@login_required
@require_safe
def download_gold(request: SignedInRequest, alignment_id: int) -> HttpResponseBase:
    alignment = editable_alignment(request.user, alignment_id)
    try:
        content = gold_archive(alignment)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(alignment.book)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=f"{gold_name(alignment)}.zip")
