"""Whole books from their raw files, judged by the independent landmark checker, beside Gale and Church."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.data import SHARED
from benchmarks.peers import gale_church

MAX_PEER_CELLS = 50_000_000  # galechurch's own limit: it fills the whole grid


def check(marks: Path, alignment: Path) -> str:
    done = subprocess.run(
        [sys.executable, SHARED / "tools" / "landmarks", marks, alignment], capture_output=True, text=True
    )
    return f"{done.stdout.splitlines()[-1]}, {'FAILS' if done.returncode else 'passes'}"


def main() -> None:
    print(f"{'book':18}{'enface':38}{'doubtful':10}galechurch")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "links.json")
        for marks in sorted(
            [*SHARED.glob("books/*/landmarks.json"), *SHARED.glob("gold/anthologies/*/landmarks.json")]
        ):
            files = [marks.parent / json.loads(marks.read_text())[side] for side in ("source", "target")]
            subprocess.run([sys.executable, "-m", "enface", "align", *map(str, files), "-o", str(output)], check=True)
            ours, links = check(marks, output), json.loads(output.read_text())["links"]
            doubtful = sum("doubtful" in link["flags"] for link in links) / len(links)

            source, target = ([line for link in links for line in link[side]] for side in ("source", "target"))
            theirs = "too large"
            if len(source) * len(target) <= MAX_PEER_CELLS:
                beads = [
                    {"source": [source[i] for i in link.source], "target": [target[j] for j in link.target]}
                    for link in gale_church(source, target)
                ]
                output.write_text(json.dumps({"links": beads}))
                theirs = check(marks, output)
            print(f"{marks.parent.name:18}{ours:38}{doubtful:<10.1%}{theirs}", flush=True)


if __name__ == "__main__":
    main()
