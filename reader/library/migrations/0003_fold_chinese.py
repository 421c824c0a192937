"""Search compares traditional Chinese characters as simplified ones."""

from typing import Any

from django.db import migrations

from reader.library.folding import HAN, fold


def fold_again(apps: Any, schema_editor: object) -> None:
    for name, column in (("Book", "folded"), ("Sentence", "text")):
        rows = apps.get_model("library", name).objects
        for pk, text in rows.filter(folded__regex=HAN.pattern).order_by().values_list("pk", column).iterator():
            rows.filter(pk=pk).update(folded=fold(text))


class Migration(migrations.Migration):
    dependencies = [("library", "0002_offsets_and_loose_files")]
    operations = [migrations.RunPython(fold_again, migrations.RunPython.noop)]
