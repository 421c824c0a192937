"""The WSGI application."""

import gc
from importlib import import_module

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from enface.environment import prepare_for_django

prepare_for_django()
application = get_wsgi_application()
# Each process would otherwise import the views at its first request, and the engine at its first review.
get_resolver().url_patterns  # noqa: B018
import_module("alignment.nbest")
# Imported objects are never freed, so scanning them at every full garbage collection would only delay requests.
gc.freeze()
