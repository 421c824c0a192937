from django.urls import path

from reader.review.views import admin, bench, gold, history, queue

app_name = "review"
urlpatterns = [
    path("review/", queue.show_queue, name="queue"),
    path("review/history/", history.show_history, name="history"),
    path("review/history/<int:change_id>/undo/", history.reverse_change, {"undoing": True}, name="undo"),
    path("review/history/<int:change_id>/redo/", history.reverse_change, {"undoing": False}, name="redo"),
    path("review/<int:alignment_id>/", bench.show_bench, name="bench"),
    path("review/<int:alignment_id>/state/", bench.show_state, name="state"),
    path("review/<int:alignment_id>/act/", bench.act, name="act"),
    path("review/<int:alignment_id>/study/", bench.study, name="study"),
    path("review/<int:alignment_id>/search/", bench.search, name="search"),
    path("review/<int:alignment_id>/gold.zip", gold.download_gold, name="gold"),
    path("admin/login/", admin.sign_in_for_admin),
]
