"""An uploaded dictionary, kept as its pairs of words for the aligners, and as whole entries for readers."""

import json
import zlib

from django.db import models
from django.utils.translation import gettext as _

import alignment as engine
import ebooks

NAME_LENGTH = 200


class Dictionary(models.Model):
    name = models.CharField(max_length=NAME_LENGTH)
    source_language = models.CharField(max_length=8)
    target_language = models.CharField(max_length=8)
    headword_language = models.CharField(max_length=8, blank=True)  # of its whole entries; empty if it has none
    size = models.PositiveIntegerField()
    packed = models.BinaryField()  # one value, since it is only ever read whole
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["source_language", "target_language", "pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def languages(self) -> str:
        first, second = map(ebooks.language_name, (self.source_language, self.target_language))
        return first if first == second else _("%(first)s and %(second)s") % {"first": first, "second": second}

    @staticmethod
    def pack(words: engine.Dictionary) -> bytes:
        return zlib.compress(json.dumps(words.entries, ensure_ascii=False).encode())

    def unpack(self) -> engine.Dictionary:
        return engine.Dictionary(tuple((source, target) for source, target in json.loads(zlib.decompress(self.packed))))


class Shard(models.Model):
    """Some of a dictionary's entries: see `shards`. Those in its second language are its word pairs, reversed."""

    dictionary = models.ForeignKey(Dictionary, models.CASCADE, related_name="shards")
    language = models.CharField(max_length=8)  # of the headwords
    number = models.PositiveSmallIntegerField()
    content = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["language", "number"], name="shard_by_number")]

    def __str__(self) -> str:
        return f"part {self.number} of dictionary {self.dictionary_id}"
