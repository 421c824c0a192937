"""Small files that other readers and converters are known to misread. The answers in cases.jsonl are model-labelled."""

import json
from pathlib import Path

import pytest

from ebooks import read_path
from enface.cli import main

FOLDER = Path(__file__).with_name("cases")
CASES = [json.loads(line) for line in (FOLDER / "cases.jsonl").read_text().splitlines()]


def spaced(lines):
    return [" ".join(line.split()) for line in lines if line.strip()]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_is_read_rightly(case, capsys):
    if "chapters" in case:
        assert spaced(chapter.title for chapter in read_path(FOLDER / case["file"]).chapters) == case["chapters"]
        return
    main(["text", str(FOLDER / case["file"]), *case["args"]])
    lines, expected = spaced(capsys.readouterr().out.splitlines()), spaced(case.get("expected") or case["last"])
    assert (lines[-len(expected) :] if "last" in case else lines) == expected
