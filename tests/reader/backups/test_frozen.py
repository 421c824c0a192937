"""Data made by each release. When one of these fails, mend the migration or the code, never the data."""

import json
from zipfile import ZipFile

import pytest

from tests.reader.backups.offline_site import FROZEN

pytestmark = pytest.mark.processes


def within(found, expected):
    """What was found, without the keys that a later version has added."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return {key: within(found[key], expected[key]) for key in expected if key in found}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(within, found, expected))
    return found


def test_the_first_data_set_is_still_there():
    assert (FROZEN / "0.1.0" / "backup.zip").is_file()


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
@pytest.mark.parametrize("release", sorted(folder.name for folder in FROZEN.iterdir()))
def test_a_releases_data_reads_whole_and_can_be_worked_on(release, database, new_site):
    expected = json.loads(ZipFile(FROZEN / release / "expected.zip").read("expected.json"))
    site = new_site(database)
    site.succeed("restore", FROZEN / release / "backup.zip")
    rows, seen, undone = site.evaluate(
        f"[site_checks.every_row(), site_checks.as_people_see_it({expected['secrets']!r}), site_checks.exercise_site()]"
    )
    assert rows["accounts.invitation"] and rows["library.memory"]
    assert within(seen, expected["seen"]) == expected["seen"]
    assert undone == 4
