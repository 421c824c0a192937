"""Readers can look words up. A dictionary that is already stored gives its word pairs, in both directions."""

import json
import zlib
from typing import Any

from django.db import migrations, models

from alignment.dictionaries.listing import articles_of_pairs
from reader.dictionaries.shards import into_shards


def index_pairs(apps: Any, schema_editor: object) -> None:
    shards = apps.get_model("dictionaries", "Shard")
    for row in apps.get_model("dictionaries", "Dictionary").objects.iterator(1):
        pairs = json.loads(zlib.decompress(row.packed))
        for language, step in (row.source_language, 1), (row.target_language, -1):
            found = into_shards(articles_of_pairs(pair[::step] for pair in pairs), language)
            shards.objects.bulk_create(
                (shards(dictionary=row, language=language, number=n, content=content) for n, content in found), 200
            )


class Migration(migrations.Migration):
    dependencies = [("dictionaries", "0001_initial")]
    operations = [
        migrations.AddField("dictionary", "headword_language", models.CharField(blank=True, max_length=8)),
        migrations.CreateModel(
            "Shard",
            [
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("dictionary", models.ForeignKey("dictionaries.dictionary", models.CASCADE, related_name="shards")),
                ("language", models.CharField(max_length=8)),
                ("number", models.PositiveSmallIntegerField()),
                ("content", models.BinaryField()),
            ],
            {"indexes": [models.Index(fields=["language", "number"], name="shard_by_number")]},
        ),
        migrations.RunPython(index_pairs),
    ]
