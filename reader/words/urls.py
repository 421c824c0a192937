from django.urls import path

from reader.words.views import book, saved

app_name = "words"
urlpatterns = [
    path("translations/<int:alignment_id>/words/", book.show_word, name="word"),
    path("translations/<int:alignment_id>/words/links/", book.send_links, name="links"),
    path("translations/<int:alignment_id>/words/card/", book.show_card, name="card"),
    path("translations/<int:alignment_id>/words/glossary/", book.download_glossary, name="glossary"),
    path("words/", saved.list_saved, name="saved"),
    path("words/anki/", saved.download_for_anki, name="anki"),
    path("words/<int:saved_word_id>/remove/", saved.remove_saved, name="remove"),
    path("words/<int:saved_word_id>/meaning/", saved.change_meaning, name="meaning"),
]
