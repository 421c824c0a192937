from django.urls import path

from reader.reading.views import actions, contents, page, search

app_name = "reading"
urlpatterns = [
    path("books/<int:book_id>/read/", page.show_page, name="read"),
    path("read/<int:alignment_id>/text/", page.show_chunk, name="chunk"),
    path("read/<int:alignment_id>/contents/", contents.show_contents, name="contents"),
    path("read/<int:alignment_id>/search/", search.show_concordance, name="search"),
    path("read/<int:alignment_id>/position/", actions.reading_position, name="position"),
    path("read/<int:alignment_id>/bookmarks/", actions.set_bookmark, name="bookmark"),
    path("read/<int:alignment_id>/reports/", actions.report_pair, name="report"),
]
