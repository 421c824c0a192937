"""Writes the catalogue's XML."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from lxml import etree
from lxml.builder import ElementMaker

from ebooks.exports import Layout
from reader.library.models import Alignment

ATOM, TERMS, SEARCH = "http://www.w3.org/2005/Atom", "http://purl.org/dc/terms/", "http://a9.com/-/spec/opensearch/1.1/"
FEED_TYPE = "application/atom+xml;profile=opds-catalog;kind=acquisition"
SEARCH_TYPE = "application/opensearchdescription+xml"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

atom = ElementMaker(namespace=ATOM, nsmap={None: ATOM, "dc": TERMS})
terms = ElementMaker(namespace=TERMS)
search = ElementMaker(namespace=SEARCH, nsmap={None: SEARCH})


def write_feed(alignments: Sequence[Alignment], pages: Mapping[str, str], absolute: Callable[[str], str]) -> bytes:
    """`pages` has an address for each relation, such as "self" and "next"."""
    feed = atom.feed(
        atom.id(absolute(reverse("api:opds"))),
        atom.title("Enface"),
        atom.author(atom.name("Enface")),
        atom.updated(max(map(_updated, alignments), default=timezone.now()).isoformat()),
        atom.link(rel="search", type=SEARCH_TYPE, href=absolute(reverse("api:opds_search"))),
        *(atom.link(rel=relation, type=FEED_TYPE, href=absolute(address)) for relation, address in pages.items()),
    )
    for alignment in alignments:
        book = alignment.book
        entry = atom.entry(
            atom.id(absolute(alignment.get_absolute_url())),
            atom.title(NOT_IN_XML.sub("", f"{book.title} ({alignment.target.label})")),
            atom.updated(_updated(alignment).isoformat()),
            *(terms.language(edition.language) for edition in (alignment.source, alignment.target)),
        )
        if book.author:
            entry.append(atom.author(atom.name(NOT_IN_XML.sub("", book.author))))
        for layout in Layout:
            href = absolute(reverse("api:opds_epub", args=[alignment.pk], query={"layout": layout.value}))
            relation = "http://opds-spec.org/acquisition"
            entry.append(atom.link(rel=relation, type="application/epub+zip", title=layout.value, href=href))
        if book.cover:
            href = absolute(reverse("api:opds_cover", args=[book.cover.pk]))
            for relation in "http://opds-spec.org/image", "http://opds-spec.org/image/thumbnail":
                entry.append(atom.link(rel=relation, type=book.cover.media_type, href=href))
        feed.append(entry)
    return etree.tostring(feed, encoding="utf-8", xml_declaration=True)


def write_search_description(feed_url: str) -> bytes:
    description = search.OpenSearchDescription(
        search.ShortName("Enface"),
        search.Description(_("Search by title or author")),
        search.Url(type=FEED_TYPE, template=feed_url + "?q={searchTerms}"),
    )
    return etree.tostring(description, encoding="utf-8", xml_declaration=True)


def _updated(alignment: Alignment) -> datetime:
    return alignment.aligned_at or alignment.book.created_at
