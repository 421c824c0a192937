from django.urls import path

from reader.reading.views import actions, comparison, contents, page, search

app_name = "reading"
urlpatterns = [
    path("books/<int:book_id>/read/", page.show_page, name="read"),
    path("read/<int:alignment_id>/text/", page.show_chunk, name="chunk"),
    path("read/<int:alignment_id>/contents/", contents.show_contents, name="contents"),
    path("read/<int:alignment_id>/search/", search.show_concordance, name="search"),
    path("read/<int:alignment_id>/position/", actions.reading_position, name="position"),
    path("read/<int:alignment_id>/bookmarks/", actions.set_bookmark, name="bookmark"),
    path("read/<int:alignment_id>/bookmarks.tsv", contents.download_bookmarks, name="export_bookmarks"),
    path("read/<int:alignment_id>/others/", comparison.show_other_renderings, name="others"),
    path("read/<int:alignment_id>/reports/", actions.report_pair, name="report"),
]
