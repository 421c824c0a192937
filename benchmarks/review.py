"""Review: how long a reviewer waits on Monte-Cristo, and how much reviewing gains against the gold."""

import argparse

from benchmarks.sites import temporary_site

PARTS = ("times", "simulation")


def main(parts: tuple[str, ...] = PARTS) -> None:
    with temporary_site():
        from benchmarks import review_simulation, review_times

        if "times" in parts:
            review_times.report()
        if "simulation" in parts:
            review_simulation.report()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS)
    part = parser.parse_args().part
    main((part,) if part else PARTS)
