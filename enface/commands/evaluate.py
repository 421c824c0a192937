"""`enface evaluate`: align gold bitexts and print how well the links agree with the gold."""

import sys
from argparse import ArgumentParser, Namespace
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from alignment import METHODS, AlignmentError, align
from alignment.methods.crf.weights import Weights, shipped_weights
from alignment.methods.request import MethodWeights
from alignment.training.corpora import coverage_notes, find_gold
from alignment.training.folds import split_into_folds
from alignment.training.gold import Gold, write_links
from alignment.training.scoring import Tally
from alignment.training.trainable import USES_WEIGHTS, read_weights, train_weights
from alignment.types import Progress
from enface.cli import Refusal
from enface.progress import progress_line


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("gold", type=Path, nargs="+", metavar="GOLD", help="a corpus, a folder inside it, or one bitext")
    add("--method", choices=METHODS, default="crf", metavar="M", help=f"{', '.join(METHODS)} (default: crf)")
    add("--no-vectors", dest="vectors", action="store_false", help="align without the multilingual word vectors")
    add("--paragraphs", action="store_true", help="let the aligner see the gold's paragraph starts")
    add("--predictions", type=Path, metavar="FOLDER", help="also write each bitext's links, as SET/NAME.txt")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--weights", type=Path, metavar="FILE", help="weights written by `enface train`")
    choice.add_argument("--cross-validate", action="store_true", help="train afresh, leaving out what is scored")


def run(arguments: Namespace) -> None:
    pooled: dict[str, Tally] = defaultdict(Tally)
    rows: dict[str, dict[str, dict[str, float]]] = defaultdict(dict)
    signatures = set()
    try:
        golds = find_gold(arguments.gold)
        for note in coverage_notes(golds):
            print("enface: note:", note, file=sys.stderr)
        with progress_line() as progress:
            for done, (gold, weights) in enumerate(_with_weights(golds, arguments, progress)):
                progress(f"Aligning {gold.name}", done / len(golds))
                given = gold if arguments.paragraphs or arguments.method == "paragraphs" else gold.without_paragraphs()
                found = align(
                    given.source, given.target, method=arguments.method, vectors=arguments.vectors, weights=weights
                )
                pooled[gold.set_name].add(gold.links, found.links)
                rows[gold.set_name][gold.name] = Tally().add(gold.links, found.links).figures()
                signatures.add(found.signature)
                if arguments.predictions:
                    path = arguments.predictions / gold.set_name / f"{gold.name}.txt"
                    write_links(path, gold.numbered_as_in_files(found.links))
    except AlignmentError as error:
        raise Refusal(str(error)) from None
    for name in sorted(rows):
        means = {key: mean(row[key] for row in rows[name].values()) for key in ("link_f", "sentence_f")}
        print(name)
        for label, figures in [*sorted(rows[name].items()), ("mean", means), ("pooled", pooled[name].figures())]:
            print(f"  {label:30}", "  ".join(f"{key} {value:5.1f}" for key, value in figures.items()))
    print(*sorted(signatures), sep="\n")


def _with_weights(
    golds: list[Gold], arguments: Namespace, progress: Progress
) -> Iterator[tuple[Gold, MethodWeights | None]]:
    """Each bitext with the weights to score it by. None stands for the shipped ones."""
    method = arguments.method
    if arguments.cross_validate and method in USES_WEIGHTS:
        for training, testing in split_into_folds(golds):
            trained = train_weights(method, training, progress)
            yield from ((gold, trained) for gold in testing)
        return
    weights = read_weights(method, arguments.weights) if arguments.weights else None
    if method in USES_WEIGHTS:
        # The shipped weights of both methods were trained on the same bitexts.
        trained_on = (weights if isinstance(weights, Weights) else shipped_weights()).trained_on.values()
        if names := ", ".join(gold.name for gold in golds if gold.fingerprint() in trained_on):
            warning = f"the weights were trained on {names}, so these figures flatter them. Use --cross-validate."
            print("enface: warning:", warning, file=sys.stderr)
    yield from ((gold, weights) for gold in golds)
