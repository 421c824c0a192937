"""`enface backup`: the whole site in one archive, while it runs."""

import argparse
from pathlib import Path

from enface.archiving import django_command, report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("archive", type=Path, metavar="FILE", help="the ZIP file to write; replaces an earlier backup")


def run(arguments: argparse.Namespace) -> None:
    with django_command(f"cannot write {arguments.archive}"):
        from reader.backups.dump import save_site

        manifest = save_site(arguments.archive)
    report(f"Wrote {arguments.archive}", manifest)
