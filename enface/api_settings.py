"""Settings of the REST API and its schema."""

from typing import Any

from enface.environment import whole_number

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "reader.api.v1.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    # Rights to a book are checked in `reader.library.access`, as they are for the pages.
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "reader.api.v1.pagination.Pagination",
    "DEFAULT_SCHEMA_CLASS": "reader.api.v1.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {
        "user": f"{whole_number('ENFACE_API_REQUESTS_PER_MINUTE', 1200, minimum=1)}/minute",
        "files": f"{whole_number('ENFACE_API_FILES_PER_MINUTE', 30, minimum=1)}/minute",
    },
    # A client can forge X-Forwarded-For; `reader.middleware.proxies` applies it only for a trusted proxy.
    "NUM_PROXIES": 0,
    "EXCEPTION_HANDLER": "reader.api.v1.errors.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Enface API",
    "VERSION": "1",
    "DESCRIPTION": (
        "A **position** is a character index in an edition. It never changes, also when sentences are split or the "
        "book is aligned again. Ranges are half-open. **source** is the original and **target** the translation."
    ),
    "TAGS": [{"name": name} for name in ("books", "editions", "alignments", "jobs", "reading", "review", "exports")],
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    # Without the enum hook, choices stay inline, so a new enum never renames another in generated clients.
    "POSTPROCESSING_HOOKS": [],
}
