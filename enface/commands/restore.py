"""`enface restore`: an archive of this or any earlier version, into an empty site."""

import argparse
from pathlib import Path

from enface.archiving import django_command, report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("archive", type=Path, metavar="FILE", help="what `enface backup` wrote")


def run(arguments: argparse.Namespace) -> None:
    with django_command(f"cannot restore {arguments.archive}"):
        from reader.backups.restore import restore_site

        manifest = restore_site(arguments.archive)
    report(f"Restored {arguments.archive}", manifest)
