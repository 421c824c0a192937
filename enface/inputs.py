"""What the commands that read books share: checking a language, and warning of a guessed encoding."""

import sys

from ebooks import Document
from ebooks.language.names import UNKNOWN, language_code
from enface.cli import Refusal


def check_language(given: str, option: str) -> None:
    if given not in {"", UNKNOWN} and not language_code(given):
        raise Refusal(f"{option}: {given!r} is not a language code, such as en or fr.")


def print_warnings(document: Document, option: str) -> None:
    for volume in document.volumes:
        if others := ", ".join(choice.encoding for choice in volume.encoding_choices[1:]):
            advice = f"if letters look wrong, try {option} with one of {others}"
            warn(f"{volume.name}: read as {volume.encoding}, which is a guess; {advice}")
        for warning in volume.warnings:
            warn(f"{volume.name}: {warning}")


def warn(message: str) -> None:
    print("enface: warning:", message, file=sys.stderr)
