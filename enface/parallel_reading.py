"""Reads large books in child processes, so that the command can load the engine meanwhile."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor

from ebooks import BookFile, Document

MIN_BYTES = 400_000  # of both books; smaller ones are read sooner than a process is started

Reader = Callable[[Sequence[BookFile], str], Document]


def read_books(
    read: Reader, books: Sequence[tuple[Sequence[BookFile], str]], meanwhile: Callable[[], None]
) -> list[Document]:
    """`books` has each one's files and language."""
    # A fork saves the children their imports, but is safe only while there is one thread.
    if sum(len(file.content) for files, _ in books for file in files) < MIN_BYTES or threading.active_count() > 1:
        meanwhile()
        return [read(*book) for book in books]
    with ProcessPoolExecutor(len(books), multiprocessing.get_context("fork"), _start_child) as pool:
        documents = [pool.submit(read, *book) for book in books]
        meanwhile()
        return [document.result() for document in documents]


def _start_child() -> None:
    os.nice(5)  # loading the engine usually takes longer, so it goes first
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C then prints no traceback
