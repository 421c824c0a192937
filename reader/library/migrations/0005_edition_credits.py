from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("library", "0004_phrases")]

    operations = [
        migrations.AddField(
            "edition", "translator", models.CharField(blank=True, db_default="", default="", max_length=300)
        ),
        migrations.AddField("edition", "year", models.PositiveSmallIntegerField(blank=True, null=True)),
        migrations.AddField(
            "edition",
            "is_reordered",
            models.BooleanField(
                db_default=False, default=False, help_text="Its parts were put in the original's order."
            ),
        ),
    ]
