"""A translation's alignment, and the jobs that make it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment import METHODS
from reader.api.v1.endpoint import Endpoint, PublicEndpoint
from reader.api.v1.serializers import AlignmentSerializer, JobSerializer
from reader.library import access, queries
from reader.library.models import Alignment
from reader.library.services import books, jobs
from reader.library.shelf import Translation


class MethodSerializer(serializers.Serializer[Any]):
    method = serializers.ChoiceField(list(METHODS), default=jobs.DEFAULT_METHOD, help_text="The aligner to use.")


def with_job(alignment: Alignment) -> Translation:
    return Translation(alignment, queries.latest_job(alignment))


@extend_schema(tags=["alignments"])
class OneAlignment(PublicEndpoint):
    @extend_schema(operation_id="get_alignment", responses=AlignmentSerializer)
    def get(self, request: Request, alignment_id: int) -> Response:
        """Get an alignment and how far its job has come"""
        return self.respond(AlignmentSerializer, with_job(access.readable_alignment(self.visitor, alignment_id)))

    @extend_schema(operation_id="delete_translation", responses={204: None})
    def delete(self, request: Request, alignment_id: int) -> Response:
        """Delete one of several translations, with its alignment"""
        books.delete_translation(access.editable_alignment(self.user, alignment_id))
        return Response(status=204)


@extend_schema(tags=["jobs"])
class Jobs(Endpoint):
    @extend_schema(operation_id="list_jobs", responses=JobSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """List an alignment's jobs, newest first"""
        return self.respond_with_page(JobSerializer, access.editable_alignment(self.user, alignment_id).jobs.all())

    @extend_schema(operation_id="realign", request=MethodSerializer, responses={202: JobSerializer})
    def post(self, request: Request, alignment_id: int) -> Response:
        """Align again

        Confirmed and corrected links stay. If this method is already at work, its job is returned.
        """
        alignment = access.editable_alignment(self.user, alignment_id)
        return self.respond(JobSerializer, jobs.realign(alignment, self.body(MethodSerializer)["method"]), 202)


@extend_schema(tags=["jobs"])
class OneJob(Endpoint):
    @extend_schema(operation_id="get_job", responses=JobSerializer)
    def get(self, request: Request, job_id: int) -> Response:
        """Get a job's state, and its error if it failed"""
        return self.respond(JobSerializer, access.editable_job(self.user, job_id))


@extend_schema(tags=["jobs"])
class CancelJob(Endpoint):
    @extend_schema(operation_id="cancel_job", request=None, responses=JobSerializer)
    def post(self, request: Request, job_id: int) -> Response:
        """Cancel a job that is waiting or running"""
        job = access.editable_job(self.user, job_id)
        jobs.cancel_job(job)
        return self.respond(JobSerializer, job)


@extend_schema(tags=["jobs"])
class RetryJob(Endpoint):
    @extend_schema(operation_id="retry_job", request=None, responses={202: JobSerializer})
    def post(self, request: Request, job_id: int) -> Response:
        """Start a new job like one that failed or was cancelled"""
        return self.respond(JobSerializer, jobs.retry_job(access.editable_job(self.user, job_id)), 202)
