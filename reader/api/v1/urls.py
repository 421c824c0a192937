from django.urls import path, re_path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularJSONAPIView

from reader.api.v1 import alignments, books, changes, editions, errors, exports, links, lookup, passages, reading, words

ALIGNMENT = "alignments/<int:alignment_id>/"

urlpatterns = [
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", TemplateView.as_view(template_name="api/docs.html"), name="docs"),
    path("books/", books.Books.as_view()),
    path("books/<int:book_id>/", books.OneBook.as_view()),
    path("books/<int:book_id>/translations/", books.Translations.as_view()),
    path("books/<int:book_id>/position/", reading.OnePosition.as_view()),
    path("imports/", books.Imports.as_view()),
    path("positions/", reading.Positions.as_view()),
    path("editions/<int:edition_id>/", editions.OneEdition.as_view()),
    path("editions/<int:edition_id>/chapters/", editions.Chapters.as_view()),
    path("editions/<int:edition_id>/blocks/", editions.Blocks.as_view()),
    path(ALIGNMENT, alignments.OneAlignment.as_view()),
    path(ALIGNMENT + "jobs/", alignments.Jobs.as_view()),
    path(ALIGNMENT + "links/", links.Links.as_view()),
    path(ALIGNMENT + "words/", words.Words.as_view()),
    path(ALIGNMENT + "phrases/", words.Phrases.as_view()),
    path(ALIGNMENT + "lookup/", lookup.Lookup.as_view()),
    path(ALIGNMENT + "search/", reading.Search.as_view()),
    path(ALIGNMENT + "exports/<str:file_format>/", exports.Export.as_view()),
    path(ALIGNMENT + "reports/", passages.Reports.as_view()),
    path(ALIGNMENT + "changes/", changes.Changes.as_view()),
    path("changes/<int:change_id>/undo/", changes.Undo.as_view()),
    path("changes/<int:change_id>/redo/", changes.Redo.as_view()),
    path("passages/", passages.Passages.as_view()),
    path("passages/<int:passage_id>/", passages.OnePassage.as_view()),
    path("passages/<int:passage_id>/alternatives/", passages.Alternatives.as_view()),
    path("jobs/<int:job_id>/", alignments.OneJob.as_view()),
    path("jobs/<int:job_id>/cancel/", alignments.CancelJob.as_view()),
    path("jobs/<int:job_id>/retry/", alignments.RetryJob.as_view()),
    re_path("", errors.unknown_route),
]
