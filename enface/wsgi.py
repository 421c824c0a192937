"""The WSGI application."""

import gc

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from enface.environment import choose_settings

choose_settings()
application = get_wsgi_application()
# Django would import the views, and the engine with them, during each process's first request.
get_resolver().url_patterns  # noqa: B018
# What has been imported stays for good, and walking it would hold up a request at every full collection.
gc.freeze()
# A page makes thousands of objects that die with it, and collecting in mid-request would only make them old.
gc.set_threshold(20_000)
