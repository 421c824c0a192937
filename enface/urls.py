"""The site's addresses."""

from django.contrib import admin
from django.urls import include, path

from reader.health import report_health
from reader.languages import send_script_catalog
from reader.outages import show_bad_request, show_server_error

handler400 = show_bad_request
handler500 = show_server_error
urlpatterns = [
    path("healthz", report_health, name="health"),
    path("translations/<language>.js", send_script_catalog, name="translations"),
    path("", include("reader.accounts.urls")),
    path("", include("reader.library.urls")),
    path("", include("reader.reading.urls")),
    path("", include("reader.review.urls")),
    path("", include("reader.words.urls")),
    path("", include("reader.dictionaries.urls")),
    path("", include("reader.offline.urls")),
    path("", include("reader.api.urls")),
    path("admin/", admin.site.urls),
]
