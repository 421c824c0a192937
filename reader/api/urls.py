from django.urls import include, path

from reader.api.opds import views as opds
from reader.api.views import files, tokens

app_name = "api"
urlpatterns = [
    path("books/import/", files.import_book, name="import"),
    path("translations/<int:alignment_id>/export/", files.export_book, name="export"),
    path("tokens/", tokens.manage_tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke_token, name="revoke_token"),
    path("opds/", opds.Feed.as_view(), name="opds"),
    path("opds/search.xml", opds.SearchDescription.as_view(), name="opds_search"),
    path("opds/<int:alignment_id>.epub", opds.Epub.as_view(), name="opds_epub"),
    path("opds/covers/<int:picture_id>/", opds.Cover.as_view(), name="opds_cover"),
    path("api/v1/", include("reader.api.v1.urls")),
]
