"""Adds to each operation the errors that it can answer with."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

from reader.api.v1.errors import ErrorSerializer

ERRORS = {
    "400": "A parameter or the body is malformed.",
    "401": "The token is missing or not known.",
    "404": "There is no such thing, or it is not yours to see or change.",
    "409": "It cannot be done in the book's present state.",
    "422": "The request is well-formed, but its content cannot be used.",
    "429": "Too many requests; wait for `Retry-After` seconds.",
    "503": "The database does not answer.",
}
WRITE_ERRORS = {
    "403": "A request with a session cookie lacks its CSRF token.",
    "411": "The request does not state its length.",
    "413": "The request or a file is too large, or the account's storage is used up.",
    "415": "The body is of another media type.",
    "507": "The server could not store the files.",
}


class Schema(AutoSchema):
    def get_operation(self, *arguments: Any, **options: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*arguments, **options)
        if operation:
            body = {"application/json": {"schema": self.resolve_serializer(ErrorSerializer(), "response").ref}}
            for status, meaning in (ERRORS if self.method == "GET" else ERRORS | WRITE_ERRORS).items():
                operation["responses"][status] = {"description": meaning, "content": body}
            operation["responses"] = dict(sorted(operation["responses"].items()))
            if operation["operationId"] == "correct":
                # drf-spectacular does not look for required fields inside a polymorphic body.
                operation["requestBody"]["required"] = True
            # A docstring's first line is the summary.
            operation["summary"], _, rest = operation.pop("description", "").partition("\n")
            if rest:
                operation["description"] = rest.strip()
        return operation
