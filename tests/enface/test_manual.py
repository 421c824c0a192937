import pkgutil
import re
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

from enface import commands

MANUAL = (Path(__file__).parents[2] / "docs/command-line.md").read_text()


@pytest.mark.parametrize("name", [module.name for module in pkgutil.iter_modules(commands.__path__)])
def test_the_manual_lists_each_command_with_exactly_its_options(name):
    parser = ArgumentParser(add_help=False)
    import_module(f"enface.commands.{name}").add_arguments(parser)
    section = MANUAL.partition(f"## enface {name}\n")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"(?m)^\| ([^|]*)", section))
    assert section
    assert set(re.findall(r"--[\w-]+", first_cells)) == set(
        re.findall(r"--[\w-]+", " ".join(parser._option_string_actions))
    )
