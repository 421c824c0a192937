"""Each published method's time and memory on a novel, and on texts that give it one huge block and no anchor."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate

from alignment import METHODS, Text, align
from benchmarks.data import SHARED
from ebooks import read_path


def madame_bovary() -> list[Text]:
    texts = []
    for document in (read_path(SHARED / "books/madame-bovary" / name) for name in ("fr.txt", "en.txt")):
        sizes = [len(block.sentences) for block in document.blocks() if block.sentences]
        sentences = [sentence.text for sentence in document.sentences()]
        texts.append(Text(sentences, document.language, list(accumulate(sizes[:-1], initial=0))))
    return texts


def one_huge_block() -> list[Text]:
    return [Text(["Yes it is."] * 10_000, "en"), Text(["Mais si, enfin."] * 9_000, "fr")]


def cost(read: Callable[[], list[Text]], method: str) -> str:
    source, target = read()
    started = time.process_time()
    align(source, target, method=method)
    seconds = time.process_time() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    size = f"{len(source.sentences)} x {len(target.sentences)}"
    return f"{read.__name__.replace('_', ' '):17}{method:12}{size:>14}{seconds:8.1f}{megabytes:9.0f}"


def main() -> None:
    print(f"{'text':17}{'method':12}{'sentences':>14}{'CPU s':>8}{'peak MB':>9}")
    runs = [(madame_bovary, method) for method in METHODS if method != "crf"]
    runs += [(one_huge_block, method) for method in ("maxent", "crf-lbp")]
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for read, method in runs:
            print(pool.submit(cost, read, method).result(), flush=True)


if __name__ == "__main__":
    main()
