"""`enface backup` and `enface restore`, as real processes."""

import stat
from pathlib import Path

import pytest
from django.conf import settings
from django.db.migrations.loader import MigrationLoader

from reader.backups.dump import EXCLUDED_TABLES, save_site
from reader.library import migrations
from tests.client import Client
from tests.reader.backups import site_checks
from tests.reader.backups.site_data import populate

pytestmark = pytest.mark.processes

LATER_MIGRATION = """
from django.db import migrations, models
from django.db.models.functions import Upper

def shout(apps, editor):
    apps.get_model("library", "Book").objects.update(shouted=Upper("title"))

class Migration(migrations.Migration):
    dependencies = [{leaf!r}]
    operations = [
        migrations.AddField("book", "shouted", models.TextField(default="")),
        migrations.RunPython(shout),  # irreversible
        migrations.RenameField("book", "title", "name"),
    ]
"""
READ_LATER_COLUMNS = """
from django.db import connection
with connection.cursor() as cursor:
    cursor.execute("SELECT name, shouted FROM library_book")
    print(*cursor.fetchone())
"""


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "site.zip"


@pytest.fixture
def later_version(tmp_path):
    """The environment of an Enface that has one more migration."""
    (package := tmp_path / "later" / "later_migrations").mkdir(parents=True)
    (package / "__init__.py").write_text(f"__path__.append({str(Path(migrations.__file__).parent)!r})")
    [leaf] = MigrationLoader(None).graph.leaf_nodes("library")
    (package / "9999_later.py").write_text(LATER_MIGRATION.format(leaf=leaf))
    module = 'from enface.settings import *\nMIGRATION_MODULES = {"library": "later_migrations"}'
    (package.parent / "later_settings.py").write_text(module)
    return {"PYTHONPATH": str(package.parent), "DJANGO_SETTINGS_MODULE": "later_settings"}


def test_every_row_and_file_goes_to_postgresql_and_back_and_undo_still_works(transactional_db, archive, new_site):
    populate()
    before = site_checks.every_row()
    unfilled = {label for label, rows in before.items() if not rows} - EXCLUDED_TABLES
    assert unfilled <= {
        *("admin.logentry", "auth.group", "auth.group_permissions"),
        *("accounts.user_groups", "accounts.user_user_permissions"),
    }, "a new model needs rows in `populate`"
    save_site(archive)

    postgresql, sqlite = new_site("postgresql"), new_site("sqlite")
    assert "2 accounts, 2 books, 8 corrections" in postgresql.succeed("restore", archive)
    postgresql.succeed("backup", archive)
    sqlite.succeed("restore", archive)
    assert sqlite.evaluate("[site_checks.every_row(), site_checks.exercise_site()]") == [before, 4]
    for name in (row["file"] for row in (*before["library.volume"], *before["library.picture"])):
        assert (sqlite.folder / "files" / name).read_bytes() == (settings.MEDIA_ROOT / name).read_bytes()


def test_a_running_site_is_backed_up_and_its_waiting_job_runs_after_restoring(start_site, new_site, archive):
    running = start_site("--workers", "0")
    client = Client(running)
    alignment = client.upload()
    site = new_site(ENFACE_DATA_DIR=str(running.data_dir))
    assert "1 account, 1 book, 0 corrections" in site.succeed("backup", archive)
    assert stat.S_IMODE(archive.stat().st_mode) == 0o600
    assert "it has accounts" in site.refusal("restore", archive)
    running.stop()

    restored = new_site()
    restored.succeed("restore", archive)
    client.site = start_site(ENFACE_DATA_DIR=str(restored.folder), ENFACE_JOB_STALE_SECONDS="8")
    assert client.ended(alignment["job"])["state"] == "done"
    assert client.whole_links(alignment)


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_later_version_restores_an_archive_and_migrates_it(
    database, transactional_db, aligned, archive, new_site, later_version
):
    save_site(archive)
    later = new_site(database, **later_version)
    later.succeed("manage", "migrate")
    later.succeed("restore", archive)
    assert later.succeed("manage", "shell", "--no-imports", "-c", READ_LATER_COLUMNS) == "The Ferry THE FERRY\n"


def test_versions_that_differ_back_up_what_they_can_and_refuse_the_rest(
    transactional_db, aligned, archive, new_site, later_version
):
    save_site(archive)
    site = new_site()
    site.succeed("restore", archive)
    upgraded = new_site(ENFACE_DATA_DIR=str(site.folder), **later_version)
    assert "1 book" in upgraded.succeed("backup", archive), "the program is upgraded, and its database is not yet"
    upgraded.succeed("manage", "migrate")
    upgraded.succeed("backup", archive)
    assert "database is from a later Enface" in site.refusal("backup", archive)
    assert "made by a later Enface" in new_site().refusal("restore", archive)


def test_mistakes_are_refused_in_one_line(new_site, archive):
    site = new_site()
    assert "there is no site to back up" in site.refusal("backup", archive)
    assert "No such file" in site.refusal("restore", archive)
    assert "database cannot be used" in new_site(DATABASE_URL=f"sqlite:///{archive}/none").refusal("backup", archive)
