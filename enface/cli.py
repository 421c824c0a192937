"""The `enface` command. Only the chosen subcommand is imported, so `align` starts without Django."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

COMMANDS = {
    "serve": "run the site and its worker",
    "worker": "run a worker alone",
    "align": "align a book with its translation",
    "text": "print the sentences that would be aligned",
    "words": "link the words of line-parallel text",
    "evaluate": "score an aligner against gold alignments",
    "train": "train weights on gold alignments",
    "backup": "write the whole site to one archive",
    "restore": "load a backup into an empty site",
    "manage": "run a Django management command",
}


class Refusal(Exception):
    """Ends the command with one line that names the cause."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = Parser(prog="enface", description="Align a novel with its translation and read them side by side.")
    parser.add_argument("--version", action="version", version=f"enface {version('enface')}")
    choices = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        choices.add_parser(name, help=summary)
    name = parser.parse_args(words[:1]).command

    command = import_module(f"enface.commands.{name}")
    options = Parser(prog=f"enface {name}", description=COMMANDS[name].capitalize() + ".")
    command.add_arguments(options)
    try:
        return int(command.run(options.parse_args(words[1:])) or 0)
    except Refusal as refusal:
        return refuse(str(refusal))
    except BrokenPipeError:
        # Python flushes stdout again at exit, which would raise a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        return refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return 130


def refuse(cause: str) -> int:
    print("enface:", " ".join(cause.split()), file=sys.stderr)
    return 1
