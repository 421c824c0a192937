"""`enface manage`: Django's management commands, on this site's settings."""

import argparse

from django.core.management import execute_from_command_line

from enface.environment import choose_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND", help="`help` lists the commands")


def run(arguments: argparse.Namespace) -> None:
    choose_settings()
    execute_from_command_line(["enface manage", *arguments.words])
