from django.urls import path

from reader.offline import views

app_name = "offline"
urlpatterns = [
    path("service-worker.js", views.send_service_worker, name="worker"),
    path("offline/", views.show_shelf, name="shelf"),
    path("offline/<int:alignment_id>/", views.send_packing_list, name="list"),
]
