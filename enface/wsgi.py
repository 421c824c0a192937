"""The WSGI application."""

import gc

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from enface.environment import choose_settings

choose_settings()
application = get_wsgi_application()
# Django would import the views, and the engine with them, during each process's first request.
get_resolver().url_patterns  # noqa: B018
# Imported objects are never freed, so scanning them at every full garbage collection would only delay requests.
gc.freeze()
# A request makes thousands of short-lived objects. Collecting during it would move them to an older generation.
gc.set_threshold(20_000)
