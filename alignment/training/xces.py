from pathlib import Path


def find_xces(path: Path) -> list:
    return []
