"""`enface manage`: Django's management commands, on this site's settings."""

import argparse

from django.core.management import execute_from_command_line

from enface.environment import prepare_for_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND", help="`help` lists the commands")


def run(arguments: argparse.Namespace) -> None:
    prepare_for_django()
    execute_from_command_line(["enface manage", *arguments.words])
