"""The row for each linked word gives way to the compact index, and saved words gain phrases and meanings.

The index holds only the surely linked words at first. The words job adds the others when it finds the book's phrases.
"""

from typing import Any

from django.db import migrations, models

from reader.words.buckets import Occurrence, compress, into_buckets


def index_renderings(apps: Any, schema_editor: object) -> None:
    renderings, buckets = (apps.get_model("words", name) for name in ("Rendering", "IndexBucket"))
    for pk, *languages in list(
        apps.get_model("library", "Alignment").objects.values_list("pk", "source__language", "target__language")
    ):
        for side, language in zip(("source", "target"), languages, strict=True):
            rows = renderings.objects.filter(alignment=pk, side=side).order_by("position")
            found = into_buckets(map(Occurrence._make, rows.values_list("position", "word", "counterpart")), language)
            buckets.objects.bulk_create(
                buckets(alignment_id=pk, side=side, number=number, content=compress(bucket))
                for number, bucket in found.items()
            )


class Migration(migrations.Migration):
    dependencies = [("words", "0001_initial"), ("library", "0006_packed_words")]
    operations = [
        migrations.AddField("savedword", "meaning", models.CharField(blank=True, max_length=300)),
        migrations.RemoveConstraint("savedword", "word_saved_once"),
        migrations.AddConstraint(
            "savedword",
            models.UniqueConstraint(fields=("user", "alignment", "sentence", "start", "end"), name="words_saved_once"),
        ),
        migrations.CreateModel(
            "IndexBucket",
            [
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "alignment",
                    models.ForeignKey(
                        "library.alignment", models.CASCADE, db_index=False, related_name="index_buckets"
                    ),
                ),
                ("side", models.CharField(max_length=6)),
                ("number", models.PositiveSmallIntegerField()),
                ("content", models.BinaryField()),
            ],
            {
                "constraints": [
                    models.UniqueConstraint(fields=("alignment", "side", "number"), name="one_bucket_a_number")
                ]
            },
        ),
        migrations.RunPython(index_renderings),
        migrations.DeleteModel("Rendering"),
    ]
