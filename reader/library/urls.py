from django.urls import path

from reader.library.views import book, files, jobs, sharing, shelf, upload

app_name = "library"
urlpatterns = [
    path("", shelf.show_library, name="index"),
    path("books/new/", upload.upload_book, name="upload"),
    path("books/sample/", upload.add_sample, name="sample"),
    path("books/<int:book_id>/", book.show_book, name="book"),
    path("books/<int:book_id>/details/", book.edit_book, name="edit"),
    path("books/<int:book_id>/share/", sharing.share_book, name="share"),
    path("shared/<str:code>/", sharing.open_link, name="shared"),
    path("books/<int:book_id>/delete/", book.delete_book, name="delete"),
    path("books/<int:book_id>/translations/new/", upload.upload_translation, name="add_translation"),
    path("translations/<int:alignment_id>/progress/", jobs.show_progress, name="progress"),
    path("translations/<int:alignment_id>/align/", jobs.realign, name="realign"),
    path("translations/<int:alignment_id>/delete/", book.delete_translation, name="delete_translation"),
    path("jobs/<int:job_id>/cancel/", jobs.cancel_job, name="cancel"),
    path("jobs/<int:job_id>/retry/", jobs.retry_job, name="retry"),
    path("pictures/<int:picture_id>/", files.show_picture, name="picture"),
    path("volumes/<int:volume_id>/", files.download_volume, name="volume"),
]
