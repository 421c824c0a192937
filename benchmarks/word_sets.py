"""The gold word sets, the book that each is linked with, and word weights that did not see each text."""

from functools import cache
from pathlib import Path

from alignment.training.gold import read_lines
from alignment.training.words.gold import GoldPair, GoldText, read_gold
from alignment.training.words.train import held_out_weights
from benchmarks.data import SHARED
from benchmarks.heldout import cache_folder

GOLD = SHARED / "gold"
TRAINING_SETS = ("words/tales-fr-en", "words/hansards-en-fr", "more-words/news-zh-en", "more-words/kyoto-ja-en")
# For measuring only: their licence allows no more.
XLWA_SETS = tuple(f"more-words/xlwa-en-{code}" for code in ("bg", "da", "es", "et", "hu", "it", "nl", "pt", "ru", "sl"))


def book_for(set_name: str, text: GoldText) -> list[GoldPair]:
    """More pairs to learn from: the set's own, or the English and French novels."""
    more = [GOLD / set_name / text.name / f"more-{side}.txt" for side in ("source", "target")]
    if more[0].exists():
        return [GoldPair(source.split(), target.split()) for source, target in zip(*map(read_lines, more), strict=True)]
    books = (book.oriented(text.languages) for book in read_gold(GOLD / "sentences/novels-en-fr"))
    return [pair for book in books if book for pair in book.pairs]


@cache
def held_out_word_weights() -> dict[str, Path]:
    """A file for each training text. The shipped weights serve the other sets."""
    texts = [text for name in (*TRAINING_SETS, "sentences/novels-en-fr") for text in read_gold(GOLD / name)]
    folder = cache_folder("word-folds", {"methods", "phrases", "crf", "dictionaries"})
    paths = {text.name: folder / f"{text.name}.json" for text in texts if text.has_word_links}
    if not all(map(Path.exists, paths.values())):
        for text, weights in held_out_weights(texts):
            paths[text.name].write_text(weights.to_text())
    return paths
