from django.urls import path

from reader.review.views import gold, history, queue, workbench

app_name = "review"
urlpatterns = [
    path("review/", queue.show_queue, name="queue"),
    path("review/accept/", queue.accept_many, name="accept_many"),
    path("review/history/", history.show_history, name="history"),
    path("review/history/<int:change_id>/undo/", history.reverse_change, {"undoing": True}, name="undo"),
    path("review/history/<int:change_id>/redo/", history.reverse_change, {"undoing": False}, name="redo"),
    path("review/<int:alignment_id>/", workbench.show_workbench, name="workbench"),
    path("review/<int:alignment_id>/state/", workbench.show_state, name="state"),
    path("review/<int:alignment_id>/act/", workbench.act, name="act"),
    path("review/<int:alignment_id>/study/", workbench.study, name="study"),
    path("review/<int:alignment_id>/search/", workbench.search, name="search"),
    path("review/<int:alignment_id>/gold.zip", gold.download_gold, name="gold"),
]
