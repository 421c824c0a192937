"""Review: how long a reviewer waits on Monte-Cristo, and how much reviewing gains against the gold."""

import argparse
import sys

from benchmarks.sites import temporary_site

PARTS = ("times", "simulation")


def main(parts: tuple[str, ...] = PARTS) -> str | None:
    with temporary_site():
        from benchmarks import review_simulation, review_times

        missed = review_times.report() if "times" in parts else []
        if "simulation" in parts:
            review_simulation.report()
    return "\n".join(missed) or None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS)
    part = parser.parse_args().part
    sys.exit(main((part,) if part else PARTS))
