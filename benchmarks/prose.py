"""Short prose and verse in many languages from raw files, judged by the independent scorer of passage borders.

The warning of unrelated texts is counted both ways: on these translations, and on texts taken from different works.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from alignment import Text, align
from alignment.types import Caution
from benchmarks.data import SHARED
from ebooks import read_edition
from ebooks.volumes import read_files
from reader.library.engine_text import text_of_document

PROSE = SHARED / "gold" / "prose"
UNRELATED_SIZES = (30, 60, 120)  # sentences a side; equal sizes are the hard case


def read(path: Path) -> Text:
    return text_of_document(read_edition(read_files(path, ""), ""))


def opening(text: Text, count: int) -> Text:
    return Text(text.sentences[:count], text.language, [start for start in text.paragraph_starts if start < count])


def work_of(name: str) -> str:
    return name.rsplit("-", 2)[0]


def main() -> None:
    bitexts = {path.name: (read(path / "source.txt"), read(path / "target.txt")) for path in sorted(PROSE.iterdir())}
    warned = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, (source, target) in bitexts.items():
            result = align(source, target)
            warned += Caution.UNRELATED in result.cautions
            links = [
                {
                    "source": [source.sentences[i] for i in link.source],
                    "target": [target.sentences[j] for j in link.target],
                    "flags": link.flags,
                }
                for link in result.links
            ]
            Path(folder, f"{name}.json").write_text(json.dumps({"links": links}))
        subprocess.run([sys.executable, SHARED / "tools" / "borders", PROSE, folder], check=True)
    print(f"\nCalled unrelated: {warned} of {len(bitexts)} translations")

    names = list(bitexts)
    for size in UNRELATED_SIZES:
        warned = 0
        for number, name in enumerate(names):
            others = [other for other in names if work_of(other) != work_of(name)]
            source, target = bitexts[name][0], bitexts[others[(number + size) % len(others)]][1]
            count = min(size, len(source.sentences), len(target.sentences))
            warned += Caution.UNRELATED in align(opening(source, count), opening(target, count)).cautions
        print(f"Called unrelated: {warned} of {len(names)} pairs from different works, of up to {size} sentences")


if __name__ == "__main__":
    main()
