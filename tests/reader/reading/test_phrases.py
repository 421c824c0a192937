"""Phrases in the page's HTML."""

from collections import defaultdict
from itertools import pairwise

import lxml.etree
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import given, settings, strategies as st

from ebooks.document import MarkKind
from reader.library import models
from reader.library.sql import SentenceRow
from reader.reading.inline import render_sentence
from reader.reading.locations import locations_of
from reader.reading.phrases import PhraseSide, spans_in
from tests.factories import make_alignment
from tests.reader.reading.books import block, fetch, own_text, shown
from tests.reader.reading.phrased import DOUBTFUL_STRAY, ENGLISH, FRENCH, PHRASES, cut_book, make_phrased_book

TEXT = "a <b> & 𝄞 end of it"
BORDERS = st.integers(0, len(TEXT) + 1)


def phrases_in(*pages):
    found = defaultdict(list)
    for phrase in (each for page in pages for each in page.find_class("phrase")):
        found[phrase.get("data-phrase")].append(own_text(phrase))
    return list(found.values())


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(list(MarkKind)), BORDERS, BORDERS), max_size=6), st.sets(BORDERS, max_size=4))
def test_any_cuts_and_marks_give_well_formed_html_with_every_word_in_a_phrase(marks, cuts):
    row = SentenceRow(1, 0, TEXT, "", [(kind, *sorted(ends), "n") for kind, *ends in marks], 0, "paragraph", 0)
    borders = sorted({0, *cuts, len(TEXT)})
    phrases = [PhraseSide(start, stop, f"s{start}") for start, stop in pairwise(borders)]
    html = render_sentence(row, {"n": models.Block(pk=1, label="1")}, spans_in(row, phrases))
    strict = html.replace("<br>", "<br/>").replace("data-extra", 'data-extra=""')
    sentence = lxml.etree.fromstring(f"<span>{strict}</span>")
    assert own_text(sentence) == TEXT
    assert all(each.getparent() is sentence for each in sentence.xpath("//*[@data-phrase]"))
    if not any(kind == MarkKind.RUBY for kind, _, _ in marks):
        assert not "".join(sentence.xpath("//text()[not(ancestor::*[@data-phrase or @data-extra])]")).strip()


def test_phrases_change_neither_the_text_nor_the_number_of_queries(client_for, owner):
    client, alignment = client_for(owner), make_alignment(owner, ENGLISH, FRENCH, DOUBTFUL_STRAY)

    def read():
        with CaptureQueriesContext(connection) as queries:
            page = fetch(client, alignment.reading_url())
        return page, (shown(page, "source"), shown(page, "target"), len(queries))

    read()  # works out the book's outline
    plain, before = read()
    cut_book(alignment, PHRASES)
    phrased, after = read()
    assert before == after
    assert not phrases_in(plain)
    assert ["When the ferry had left the harbour,", "Quand le bac eut quitté le port,"] in phrases_in(phrased)
    assert [len(page.xpath("//*[@data-flag='doubtful']")) for page in (plain, phrased)] == [4, 0]


def test_a_stray_is_paired_across_two_chunks(client_for, owner):
    alignment = make_phrased_book(owner)
    chunks = [
        fetch(
            client_for(owner), reverse("reading:chunk", args=[alignment.pk], query={"start": x.start, "stop": x.stop})
        )
        for x in map(locations_of, list(alignment.links.all())[-2:])
    ]
    assert ["and then she waited.", "Puis elle attendit,"] in phrases_in(*chunks)


def test_a_sentence_whose_counterpart_is_a_stray_is_not_called_added(client_for, owner):
    alignment = make_alignment(owner, ["She rang, and waited."], [["Elle sonna.", "Elle attendit."]], [(1, 1), (0, 1)])
    cut_book(alignment, [("She", "Elle sonna"), ("and", "Elle attendit")])
    page = fetch(client_for(owner), alignment.reading_url())
    assert phrases_in(page) == [["She rang,", "Elle sonna."], ["and waited.", "Elle attendit."]]
    assert not page.xpath("//*[@data-flag]")


def test_a_dash_goes_with_its_speech_and_emphasis_crosses_a_cut(client_for, owner):
    source = [block("He said: come here, at once.", (MarkKind.EMPHASIS, 14, 22))]
    alignment = make_alignment(owner, source, ["Il dit :", "— Viens ici, tout de suite."], [(1, 2)])
    cut_book(alignment, [("He", "Il"), ("come", "Viens"), ("at once", "tout")])
    page = fetch(client_for(owner), alignment.reading_url())
    assert phrases_in(page)[:2] == [["He said:", "Il dit :"], ["come here,", "— Viens ici,"]]
    assert "".join(page.xpath("//em/text()")) == "here, at"
