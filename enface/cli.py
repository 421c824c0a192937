"""The `enface` command. Only the chosen subcommand is imported, so `align` starts without Django."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NamedTuple, NoReturn


class Command(NamedTuple):
    module: str
    summary: str


COMMANDS = {
    "serve": Command("enface.commands.serve", "run the site and its worker"),
    "worker": Command("enface.commands.worker", "run a worker alone"),
    "align": Command("enface.commands.align", "align a book with its translation"),
    "text": Command("enface.commands.text", "print the sentences that would be aligned"),
    "words": Command("enface.commands.words", "link the words of line-parallel text"),
    "evaluate": Command("enface.commands.evaluate", "score an aligner against gold alignments"),
    "train": Command("enface.commands.train", "train weights on gold alignments"),
    "backup": Command("enface.commands.backup", "write the whole site to one archive"),
    "restore": Command("enface.commands.restore", "load a backup into an empty site"),
    "manage": Command("enface.commands.manage", "run a Django management command"),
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
    for name, listed in COMMANDS.items():
        choices.add_parser(name, help=listed.summary)
    name = parser.parse_args(words[:1]).command

    command = import_module(COMMANDS[name].module)
    options = Parser(prog=f"enface {name}", description=COMMANDS[name].summary.capitalize() + ".")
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
