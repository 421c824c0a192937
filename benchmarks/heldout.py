"""Each gold bitext with weights trained without it. The weights are cached in build/ until the engine changes."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

import alignment
from alignment.methods.crf.weights import Weights
from alignment.training.corpora import find_gold
from alignment.training.crf.train import CachingEncoder, train
from alignment.training.folds import split_into_folds
from alignment.training.gold import Gold
from benchmarks.data import SHARED

ENGINE = Path(alignment.__file__).parent
BUILD = Path(__file__).resolve().parents[1] / "build"


def cache_folder(name: str, unrelated: set[str]) -> Path:
    """A new one whenever the engine changes outside the `unrelated` folders."""
    sources = sorted(path for path in ENGINE.rglob("*.py") if unrelated.isdisjoint(path.relative_to(ENGINE).parts))
    folder = BUILD / name / hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def held_out() -> Iterator[tuple[Gold, Weights]]:
    """The bitexts come with their paragraph starts, which `Gold.without_paragraphs` removes."""
    encoder, folder = CachingEncoder(), cache_folder("folds", {"words", "phrases"})
    for number, (training, testing) in enumerate(split_into_folds(find_gold([SHARED / "gold" / "sentences"]))):
        path = folder / f"{number}.json"
        if not path.exists():
            path.write_text(train(training, encoder).to_text())
        weights = Weights.read(path)
        yield from ((gold, weights) for gold in testing)
