"""Stores an uploaded dictionary."""

import hashlib
from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

import ebooks
from alignment.dictionaries import DictionaryError
from alignment.dictionaries.listing import articles_of_pairs
from alignment.dictionaries.reading import parse_with_articles
from reader.dictionaries.models import NAME_LENGTH, Dictionary, Shard
from reader.dictionaries.shards import into_shards
from reader.errors import Refused


def add_dictionary(files: Mapping[str, bytes], source_language: str, target_language: str) -> Dictionary:
    """With the same language twice, it is a monolingual dictionary, which serves readers but not the aligners."""
    try:
        words, articles, is_reversed = parse_with_articles(files, source_language, target_language, ebooks.decode_text)
        language, other = (target_language, source_language) if is_reversed else (source_language, target_language)
        shards = [Shard(language=language, number=n, content=content) for n, content in into_shards(articles, language)]
    except (DictionaryError, ebooks.BookError) as error:
        raise Refused("bad_dictionary", str(error)) from error
    if not shards:
        raise Refused("bad_dictionary", _("%(name)s: it holds no word with a meaning.") % {"name": min(files)})
    packed = Dictionary.pack(words)
    content = packed if words.entries else b"".join(shard.content for shard in shards)
    backwards = articles_of_pairs((words if is_reversed else words.reversed()).entries)
    shards += [Shard(language=other, number=n, content=content) for n, content in into_shards(backwards, other)]

    with transaction.atomic():
        dictionary, _created = Dictionary.objects.get_or_create(
            digest=hashlib.sha256(f"{source_language} {target_language} ".encode() + content).hexdigest(),
            defaults={
                "name": min(files)[:NAME_LENGTH],
                "source_language": source_language,
                "target_language": target_language,
                "size": len(words.entries),
                "packed": packed,
            },
        )
        # One that was stored with its word pairs alone gets its full entries by being uploaded again.
        if not Dictionary.objects.filter(pk=dictionary.pk, headword_language="").update(headword_language=language):
            raise Refused(
                "duplicate_dictionary",
                _("This dictionary is already here, as “%(dictionary)s”.") % {"dictionary": dictionary},
            )
        dictionary.shards.all().delete()
        for shard in shards:
            shard.dictionary = dictionary
        Shard.objects.bulk_create(shards, 200)
    return dictionary
