"""Each gold bitext with weights that never saw it. They are kept in build/ until the engine's code changes."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

import alignment
from alignment.methods.crf.weights import Weights
from alignment.training.corpora import find_gold
from alignment.training.crf.train import RememberingEncoder, train
from alignment.training.folds import split_into_folds
from alignment.training.gold import Gold
from benchmarks.data import SHARED

ENGINE = Path(alignment.__file__).parent
BUILD = Path(__file__).resolve().parents[1] / "build"
_PACKAGES = ("", "crf", "evidence", "search", "training")


def _code_digest() -> str:
    sources = sorted(path for package in _PACKAGES for path in (ENGINE / package).glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def held_out() -> Iterator[tuple[Gold, Weights]]:
    """The bitexts come with their paragraph starts, which `Gold.without_paragraphs` removes."""
    encoder, folder = RememberingEncoder(), BUILD / "folds" / _code_digest()
    folder.mkdir(parents=True, exist_ok=True)
    for number, (seen, held) in enumerate(split_into_folds(find_gold([SHARED / "gold" / "sentences"]))):
        path = folder / f"{number}.json"
        if not path.exists():
            path.write_text(train(seen, encoder).to_text())
        weights = Weights.read(path)
        yield from ((gold, weights) for gold in held)
