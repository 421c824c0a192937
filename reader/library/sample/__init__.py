"""A short story in English and French, for trying the site without files of one's own."""

from importlib.resources import files

from ebooks.document import BookFile
from reader.accounts.models import User
from reader.library.models import Alignment
from reader.library.services import books


def sample_file(language: str) -> BookFile:
    name = f"{language}.html"
    return BookFile(name, (files(__name__) / name).read_bytes())


def create_sample(owner: User) -> Alignment:
    """It is read and aligned like any upload."""
    return books.create_book(owner, books.read_upload([sample_file("en")]), books.read_upload([sample_file("fr")]))
