"""`enface words`: link the words or phrases of line-parallel, space-tokenised text."""

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from alignment.dictionaries import read_dictionary
from alignment.phrases.aligner import align_token_phrases
from alignment.types import AlignmentError, Phrase
from alignment.words import SYMMETRISATIONS, WordLink, WordWeights, align_words
from ebooks import BookError, decode_text, detect_language
from ebooks.language.names import UNKNOWN, language_code
from enface.cli import Refusal
from enface.inputs import check_language
from enface.progress import progress_line

SIDES = ("source", "target")
# Not `str.split`, which also breaks at a no-break space and would shift the index of every later word.
TOKEN = re.compile(r"[^ \t]+")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="SOURCE", help="a sentence a line, with spaces between its words")
    add("target", type=Path, metavar="TARGET", help="its translation, line for line")
    for side in SIDES:
        add(f"--{side}-language", default="", metavar="xx", help="its language code (default: detected)")
    add("--dictionary", type=Path, metavar="FILE", help="a bilingual word list to use as further evidence")
    add("--no-vectors", dest="vectors", action="store_false", help="link without the multilingual word vectors")
    add("--symmetrisation", choices=SYMMETRISATIONS, default="posterior", help="how the two directions are combined")
    add("--phrases", action="store_true", help="write phrase pairs, such as 0-4:0-5, in place of word links")
    add("--probabilities", action="store_true", help="add each link's probability, as in 0-0:0.97")
    add("--weights", type=Path, metavar="FILE", help="word weights written by `enface train --words`")


def run(arguments: Namespace) -> None:
    try:
        (source, source_language), (target, target_language) = (_read(arguments, side) for side in SIDES)
        if len(source) != len(target):
            counts = f"{arguments.source} has {len(source)} lines and {arguments.target} has {len(target)}"
            raise Refusal(f"{counts}. They must be equal: pair the sentences first with `enface align`.")
        languages = source_language, target_language
        path = arguments.dictionary
        dictionary = read_dictionary(path, *languages, decode=decode_text) if path else None
        weights = WordWeights.read(arguments.weights) if arguments.weights else None
        with progress_line() as progress:
            options = {"dictionary": dictionary, "vectors": arguments.vectors, "progress": progress}
            lines: Sequence[Sequence[WordLink | Phrase]] = (
                align_token_phrases(source, target, languages, word_weights=weights, **options)
                if arguments.phrases
                else align_words(
                    source, target, languages, symmetrisation=arguments.symmetrisation, weights=weights, **options
                )
            )
    except (BookError, AlignmentError) as error:
        raise Refusal(str(error)) from None
    sys.stdout.writelines(
        " ".join(_format_link(link, arguments.probabilities) for link in links) + "\n" for links in lines
    )
    sys.stdout.flush()


def _read(arguments: Namespace, side: str) -> tuple[list[list[str]], str]:
    path, declared = {
        "source": (arguments.source, arguments.source_language),
        "target": (arguments.target, arguments.target_language),
    }[side]
    language = UNKNOWN if declared == UNKNOWN else language_code(declared)
    check_language(declared, f"--{side}-language")
    content = path.read_bytes()
    if not content:
        raise Refusal(f"{path} is empty. Give a text file with a sentence a line.")
    text = decode_text(content, str(path))
    return [TOKEN.findall(line) for line in text.removesuffix("\n").split("\n")], language or detect_language(text)


def _format_link(link: WordLink | Phrase, with_probability: bool) -> str:
    if isinstance(link, Phrase):
        text = f"{link.source.start}-{link.source.stop}:{link.target.start}-{link.target.stop}"
        probability = link.confidence
    else:
        text, probability = f"{link.source}-{link.target}", link.probability
    return f"{text}:{probability:.2f}" if with_probability else text
