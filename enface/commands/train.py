"""`enface train`: gold alignments in, a weights file out."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from alignment.training.corpora import coverage_notes, find_gold
from alignment.training.phrases.train import train_phrases
from alignment.training.trainable import TRAINABLE, train_weights
from alignment.training.words.gold import read_gold
from alignment.training.words.train import train_words
from alignment.types import AlignmentError
from enface.cli import Refusal
from enface.progress import progress_line


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("gold", type=Path, nargs="+", metavar="GOLD", help="a corpus, a folder inside it, or one bitext")
    add("-o", "--output", type=Path, metavar="FILE", help="where to write (default: standard output)")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--method", choices=TRAINABLE, default="crf", help="whose weights to train (default: crf)")
    choice.add_argument("--words", action="store_true", help="train the word aligner, on gold word links")
    choice.add_argument("--phrases", action="store_true", help="train the phrase aligner, on word and sentence gold")


def run(arguments: Namespace) -> None:
    output = arguments.output
    if output and (output.is_dir() or not output.parent.is_dir()):
        raise Refusal(f"{output}: name a file in a folder that exists.")
    try:
        if arguments.words or arguments.phrases:
            train = train_words if arguments.words else train_phrases
            text = train([text for path in arguments.gold for text in read_gold(path)]).to_text()
        else:
            golds = find_gold(arguments.gold)
            for note in coverage_notes(golds):
                print("enface: note:", note, file=sys.stderr)
            with progress_line() as progress:
                text = train_weights(arguments.method, golds, progress).to_text()
    except AlignmentError as error:
        raise Refusal(str(error)) from None
    if output:
        output.write_text(text, encoding="utf-8")
    else:
        sys.stdout.write(text)
