from django.urls import path

from reader.library.views import book, files, shelf

app_name = "library"
urlpatterns = [
    path("", shelf.show_library, name="index"),
    path("books/<int:book_id>/", book.show_book, name="book"),
    path("pictures/<int:picture_id>/", files.show_picture, name="picture"),
    path("volumes/<int:volume_id>/", files.download_volume, name="volume"),
]
