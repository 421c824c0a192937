"""What `enface backup` and `enface restore` share: starting Django, one-line errors, and the summary."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error
from django.template.defaultfilters import pluralize

from enface.cli import Refusal
from enface.startup import start_django
from reader.backups.archive import Manifest
from reader.errors import Refused


@contextmanager
def django_command(failure: str) -> Iterator[None]:
    """Starts Django, and turns an expected error into the one-line message "`failure`: cause"."""
    start_django()
    # SIGTERM raises SystemExit, so that clean-up code removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    except Refused as refusal:
        raise Refusal(f"{failure}: {refusal}") from refusal
    except Error as error:
        raise Refusal(f"{failure}: the database cannot be used: {error}") from error
    except OSError as error:
        raise Refusal(f"{failure}: {error.strerror or error}") from error


def report(done: str, manifest: Manifest) -> None:
    labels = {"account": "accounts.user", "book": "library.book", "correction": "review.change"}
    counts = {noun: manifest.count(label) for noun, label in labels.items()}
    print(f"{done}: {', '.join(f'{count:,} {noun}{pluralize(count)}' for noun, count in counts.items())}.")
    for name in manifest.missing_files:
        print(f"enface: warning: the stored file {name} was missing when the backup was made", file=sys.stderr)
