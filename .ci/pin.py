"""Write requirements.txt and requirements-dev.txt from what is installed and what pyproject.toml declares."""

from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def needed(name: str, extras: set[str], seen: set[tuple[str, str]]) -> set[str]:
    for extra in {"", *extras}:
        if (key := (canonicalize_name(name), extra)) not in seen:
            seen.add(key)
            for requirement in map(Requirement, distribution(name).requires or []):
                if not requirement.marker or requirement.marker.evaluate({"extra": extra}):
                    needed(requirement.name, requirement.extras, seen)
    return {found for found, _ in seen} - {"enface"}


def write(path: str, names: set[str], head: str = "") -> None:
    pins = "".join(f"{name}=={distribution(name).version}\n" for name in sorted(names))
    Path(path).write_text(f"# Written by `make lock`. Dependencies are declared in pyproject.toml.\n{head}{pins}")


running = needed("enface", set(), set())
write("requirements.txt", running)
write("requirements-dev.txt", needed("enface", {"dev", "bench"}, set()) - running, "--constraint requirements.txt\n")
