"""Stores word links and phrases, unless their link was edited while they were being found."""

from collections.abc import Sequence

from django.db import connection

from reader.library.areas import Area
from reader.library.models import Alignment, Link
from reader.library.packing import pack
from reader.library.phrases import shares_stray
from reader.library.services.locks import locked


def stray_groups(links: Sequence[Link]) -> list[list[Link]]:
    """Runs of links that may share strays. Most are one link."""
    groups: list[list[Link]] = []
    for link in links:
        if groups and shares_stray(link) and shares_stray(groups[-1][-1]):
            groups[-1].append(link)
        else:
            groups.append([link])
    return groups


def store_words(alignment: Alignment, groups: Sequence[Sequence[Link]]) -> None:
    """Stores `words` and `phrases` of groups of links, in order. A group with an edited link waits for the next job."""
    # Computed before taking the lock, since on SQLite the lock blocks every writer of the site.
    links = [link for group in groups for link in group]
    values = {x.area: [None if rows is None else pack(rows) for rows in (x.words, x.phrases)] for x in links}
    near = alignment.links.filter(source_start__range=(links[0].source_start, links[-1].source_start))
    with locked(alignment.book_id), connection.cursor() as cursor:
        ids = {Area(*row[1:]): row[0] for row in near.values_list("pk", *Area._fields)}
        unchanged = [link.area for group in groups if all(link.area in ids for link in group) for link in group]
        update = "UPDATE library_link SET words = %s, phrases = %s WHERE id = %s"
        cursor.executemany(update, [(*values[area], ids[area]) for area in unchanged])
