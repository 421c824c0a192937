"""A book in which one phrase stands wherever text can, and which people have worked on."""

from ebooks.document import Block, BlockKind, BookFile, Mark, MarkKind, Picture, Sentence
from reader.library.models import Edition
from reader.library.services import books
from reader.library.services.passages import report_link
from reader.reading.bookmarks import set_note
from reader.reading.positions import save_position
from reader.review import services as review
from reader.words.saved_words import save_word, set_meaning
from tests.ebooks.builders import picture
from tests.factories import make_document, make_result, run_jobs


def make_book_of(phrase, owner, readers=()):
    uploads = []
    for language, noun in (("en", "ferry"), ("fr", "bac")):
        marks = (Mark(MarkKind.EMPHASIS, 0, 3), Mark(MarkKind.NOTE, 3, 3, phrase), Mark(MarkKind.RUBY, 4, 6, phrase))
        text = [
            f"# {phrase}",
            Block(BlockKind.PARAGRAPH, (Sentence(f"{noun} {phrase}", marks),)),
            Block(BlockKind.IMAGE, text=phrase, key=phrase),
            Block(BlockKind.NOTE, text=phrase, key=phrase, label=phrase),
            Block(BlockKind.APPARATUS, text=phrase),
            phrase,
            f"{noun} {phrase}",
        ]
        document = make_document(text, language, title=phrase, author=phrase)
        document.pictures[phrase] = Picture(picture(), "image/png", 20, 10)
        uploads.append(books.Upload(document, [BookFile(f"{phrase}\r\nX-Injected: 1.txt", phrase.encode())]))
    alignment = books.create_aligned_book(owner, *uploads, make_result([(1, 1), (1, 1), (1, 1, 0.3), (1, 1)]))
    Edition.objects.filter(pk=alignment.target_id).update(translator=phrase, warnings=[phrase])
    review.confirm_links(review.Editor(owner, alignment), alignment.links.first().area)
    run_jobs()
    sentence = alignment.source.sentences.last()
    for reader in (owner, *readers):
        save_position(reader, alignment, sentence)
        set_note(reader, alignment, sentence, phrase)
        set_meaning(save_word(reader, alignment, "source", sentence.position), phrase)
        report_link(reader, alignment.links.last(), phrase)
    return alignment
