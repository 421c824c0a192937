from django.urls import path

from reader.dictionaries import views

app_name = "dictionaries"
urlpatterns = [
    path("dictionaries/", views.manage_dictionaries, name="index"),
    path("dictionaries/<int:dictionary_id>/remove/", views.remove_dictionary, name="remove"),
]
