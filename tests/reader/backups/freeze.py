"""`python -m tests.reader.backups.freeze` adds this version's data set to `frozen/`. Run it once for each release."""

import json
import shutil
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from tests.reader.backups.offline_site import FROZEN, OfflineSite


def main():
    folder = FROZEN / version("enface")
    if folder.exists():
        sys.exit(f"{folder} exists. A frozen data set is never made again: raise the version first.")
    with tempfile.TemporaryDirectory() as scratch:
        site = OfflineSite(Path(scratch))
        site.succeed("manage", "migrate")
        secrets = site.evaluate("site_data.populate()")
        site.succeed("backup", archive := Path(scratch) / "backup.zip")
        expected = {"secrets": secrets, "seen": site.evaluate(f"site_checks.as_people_see_it({secrets!r})")}
        folder.mkdir(parents=True)
        shutil.copyfile(archive, folder / archive.name)
    with ZipFile(folder / "expected.zip", "w", ZIP_DEFLATED) as packed:
        packed.writestr("expected.json", json.dumps(expected, ensure_ascii=False))


if __name__ == "__main__":
    main()
