"""Word cards: how many long words get a short counterpart, how fast, and what a book and a large dictionary store."""

import time
from collections import Counter
from random import Random
from statistics import median
from typing import TYPE_CHECKING

from benchmarks.data import SHARED
from benchmarks.sites import database_size, run_queued_jobs, temporary_site
from ebooks.volumes import read_files

if TYPE_CHECKING:
    from django.test import Client

    from reader.library.models import Alignment

BOOKS = ("madame-bovary", "terre-a-la-lune")
LONG_WORD, SHORT_COUNTERPART = 7, 12  # letters; words
SAMPLE, CARDS, HEADWORDS = 4000, 200, 500_000


def add_book(name: str) -> "Alignment":
    from reader.accounts.models import User
    from reader.library.services import books

    original, translation = (books.read_upload(read_files(SHARED / "books" / name / f)) for f in ("fr.txt", "en.txt"))
    alignment = books.create_book(User.objects.get(), original, translation)
    run_queued_jobs()
    alignment.refresh_from_db()
    return alignment


def measure_cards(name: str, alignment: "Alignment", client: "Client") -> None:
    from reader.words.examples import examples_of
    from reader.words.index import all_occurrences

    words, rng = sorted(all_occurrences(alignment, "source")), Random(0)
    long = sorted(rng.sample([each for each in words if len(each.word) >= LONG_WORD], SAMPLE))
    paired = [each for each in examples_of(alignment, "source", [word.positions for word in long]) if each.other.runs]
    kinds = Counter(each.kind or "none" for each in paired if len(each.other.words.split()) <= SHORT_COUNTERPART)
    shares = ", ".join(f"{kind} {100 * count / len(paired):.1f}" for kind, count in kinds.most_common())
    answered = 100 * (kinds.total() - kinds["none"]) / len(paired)
    print(f"{name}: {answered:.1f}% of long words in paired text get a short counterpart ({shares}).")
    times = []
    for word in rng.sample(words, CARDS):
        started = time.process_time()
        client.get(f"/translations/{alignment.pk}/words/card/", {"position": word.position})
        times.append(1000 * (time.process_time() - started))
    print(f"  A card takes {median(times):.0f} ms of CPU, and {max(times):.0f} at worst.", flush=True)


def measure_dictionary() -> None:
    from reader.dictionaries.queries import definitions
    from reader.dictionaries.services import add_dictionary

    rng = Random(0)
    words = ["".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=9)) for _ in range(HEADWORDS)]
    table = "source\ttarget\n" + "".join(f"{word}\t{rng.choice(words)}, {rng.choice(words)}\n" for word in words)
    started = time.perf_counter()
    add_dictionary({"large.tsv": table.encode()}, "fr", "en")
    added, times = time.perf_counter() - started, []
    for word in rng.sample(words, CARDS):
        started = time.perf_counter()
        if not definitions([word], "fr", "en"):
            raise RuntimeError(f"{word} was not found")
        times.append(1000 * (time.perf_counter() - started))
    print(f"{HEADWORDS:,} headwords are added in {added:.0f} s.")
    print(f"A look-up takes {median(times):.1f} ms, and {max(times):.1f} at worst.")


def main() -> None:
    with temporary_site():
        from django.db import connection
        from django.test import Client

        from reader.accounts.models import User

        client = Client()
        client.force_login(User.objects.create_user("owner"))
        for name in BOOKS:
            before = database_size()
            alignment = add_book(name)
            print(f"{name} takes {(database_size() - before) / 1e6:.1f} MB of {connection.display_name}.")
            measure_cards(name, alignment, client)
        measure_dictionary()


if __name__ == "__main__":
    main()
