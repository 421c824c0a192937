"""Run the benchmarks that are named, or all of them, each in a process of its own."""

import subprocess
import sys

from benchmarks.data import SHARED

BENCHMARKS = (
    "accuracy",
    "prose",
    "landmarks",
    "speed",
    "methods",
    "method_extracts",
    "method_costs",
    "words",
    "phrases",
    "lookup",
    "importing",
    "library",
    "reading",
    "review",
    "exports",
    "backups",
    "load",
)


def main() -> str | None:
    names = sys.argv[1:] or BENCHMARKS
    if unknown := set(names) - set(BENCHMARKS):
        return f"No benchmark is called {', '.join(sorted(unknown))}. Choose from: {', '.join(BENCHMARKS)}."
    if not SHARED.is_dir():
        return f"The benchmarks need the gold data and books in {SHARED}: see docs/measurements.md."
    failed = []
    for name in names:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode:
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else None


sys.exit(main())
