"""Word links and phrases go from JSON to the compact form."""

import json
from typing import Any

from django.db import migrations, models

from reader.library.packing import PackedRowsField, pack

BATCH_SIZE = 2000


def pack_json(apps: Any, schema_editor: Any) -> None:
    last = 0
    with schema_editor.connection.cursor() as cursor:
        while True:
            cursor.execute(
                "SELECT id, words, phrases FROM library_link WHERE id > %s ORDER BY id LIMIT %s", [last, BATCH_SIZE]
            )
            if not (rows := cursor.fetchall()):
                return
            packed = [(*(text and pack(json.loads(text) or []) for text in texts), pk) for pk, *texts in rows]
            cursor.executemany("UPDATE library_link SET words = %s, phrases = %s WHERE id = %s", packed)
            last = rows[-1][0]


class Migration(migrations.Migration):
    dependencies = [("library", "0005_edition_credits")]
    operations = [
        migrations.AlterField("link", "words", PackedRowsField(editable=False, null=True)),
        migrations.AlterField("link", "phrases", PackedRowsField(editable=False, null=True)),
        migrations.AddIndex(
            "link",
            models.Index(fields=["alignment"], condition=models.Q(phrases__isnull=True), name="link_without_phrases"),
        ),
        migrations.RunPython(pack_json),
    ]
