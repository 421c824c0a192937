"""Following, starting and stopping an alignment."""

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reader.library import access, queries
from reader.library.services import jobs
from reader.library.views.refusals import showing_refusal


@require_safe
@never_cache
def show_progress(request: HttpRequest, alignment_id: int) -> HttpResponse:
    job = queries.latest_job(access.readable_alignment(request.user, alignment_id))
    if job is None:
        raise Http404
    return JsonResponse({"active": job.is_active, "state": job.state, "doing": job.doing, "percent": job.percent})


@require_POST
def realign(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = access.editable_alignment(request.user, alignment_id)
    with showing_refusal(request):
        jobs.realign(alignment, request.POST.get("method") or jobs.DEFAULT_METHOD)
    return redirect(alignment)


@require_POST
def cancel_job(request: HttpRequest, job_id: int) -> HttpResponse:
    job = access.editable_job(request.user, job_id)
    with showing_refusal(request):
        jobs.cancel_job(job)
    return redirect(job.alignment)


@require_POST
def retry_job(request: HttpRequest, job_id: int) -> HttpResponse:
    job = access.editable_job(request.user, job_id)
    with showing_refusal(request):
        jobs.retry_job(job)
    return redirect(job.alignment)
