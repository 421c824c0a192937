"""Fills a site with some of everything that it can store, through the product's own services."""

import base64
from dataclasses import replace

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from ebooks import BookFile
from reader.accounts.invitations import invite
from reader.accounts.models import User
from reader.api.tokens import create_token
from reader.dictionaries.services import add_dictionary
from reader.library import sharing
from reader.library.sample import sample_file
from reader.library.services import books, jobs
from reader.library.services.files import FileBatch
from reader.library.services.passages import report_link
from reader.reading.bookmarks import add_bookmark, set_note
from reader.reading.positions import save_position
from reader.review import services as review
from reader.transfer.importer import import_book
from reader.words.saved_words import save_word, set_meaning
from tests.ebooks.builders import picture
from tests.factories import PASSWORD, run_jobs
from tests.reader.api.world import upload

PREFACE = "<p>Cette édition est dédiée aux facteurs des îles. Elle fut imprimée à cent exemplaires.</p>"
TABLE = "en\tja\nThe old ferry left. Nobody waved.\t古い船が出たが、誰も手を振らなかった。\nIt rained.\t\n"
HEBREW = "המעבורת הישנה יצאה. איש לא נופף.\n\nירד גשם כל היום.\n"


def populate():
    """Returns the secrets that the site keeps only as digests."""
    # One round, since this password guards nothing.
    password = PBKDF2PasswordHasher().encode(PASSWORD, "a salt that is long enough", iterations=1)
    odile = User.objects.create(username="odile", password=password, is_staff=True, is_superuser=True)
    basile = User.objects.create(username="basile", password=password, storage_limit=50, job_limit=3)
    add_dictionary({"words.tsv": b"letter\tlettre\nlighthouse\tphare\n"}, "en", "fr")

    story = books.create_book(odile, *_story())
    books.update_book(story.book, visibility="site")
    imported = import_book(basile, upload("ferry.tsv", TABLE))
    run_jobs()
    story.refresh_from_db()
    sharing.share(story.book)
    story.book.refresh_from_db()
    sharing.admit(basile, [story.book.share_code])
    _read(story, basile)
    _correct(story, odile)
    run_jobs()

    hebrew = books.add_translation(imported.book, books.read_upload([BookFile("מעבורת.txt", HEBREW.encode())], "he"))
    jobs.cancel_job(hebrew.jobs.get())
    jobs.realign(hebrew)
    FileBatch().save([b"An upload that is under way."])
    return {"token": create_token(odile, "A script"), "invitation": invite(odile, "Anselme", places=3)}


def _story():
    """The sample, with a picture in the original and a preface in the translation."""
    image = f'<p><img alt="The envelope" src="data:image/png;base64,{base64.b64encode(picture()).decode()}"></p>'
    additions = {"en": ("<h2>II.", image), "fr": ("<h2>I.", PREFACE)}
    for language, (site, added) in additions.items():
        file = sample_file(language)
        yield books.read_upload([replace(file, content=file.content.replace(site.encode(), (added + site).encode()))])


def _read(story, reader):
    baker = story.source.sentences.get(text__startswith="The baker whistled")
    save_position(reader, story, baker)
    add_bookmark(reader, story, story.target.sentences.last())
    add_bookmark(reader, story, story.source.sentences.get(text="She frowned."))
    set_note(reader, story, story.target.sentences.last(), "Ask about this tense.")
    set_meaning(save_word(reader, story, "source", baker.position + len("The ")), "one who makes bread")
    save_word(reader, story, "source", baker.position, phrase=True)
    report_link(reader, story.links.last(), "Is the last line right?")


def _correct(story, reviewer):
    def at(opening):
        return "source", story.source.sentences.get(text__startswith=opening).position

    editor = review.Editor(reviewer, story)
    review.accept_passage(replace(editor, passage=story.passages.first()))
    review.merge_links(editor, *at("By noon"), "next")
    review.mark_unmatched(editor, *at("“You could open it"))
    review.undo_change(reviewer, review.move_sentence(editor, *at("He read the letter standing"), "next"))
    review.join_sentences(editor, *at("The schoolmistress played"))
    # The newest sentence is then deleted again, so the history names an id above every row's.
    review.undo_change(reviewer, review.split_sentence(editor, *at("The baker whistled"), len("The baker whistled, ")))
