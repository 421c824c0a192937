import random

import pytest
from django.urls import reverse

from reader.reading import chunks
from reader.reading.locations import locations_of
from tests.factories import make_alignment
from tests.reader.reading.books import fetch, make_long_book, numbered, shown


def make_ragged_book(owner, seed):
    """Every shape of link, runs of null links short and long, and chapters and paragraphs that disagree."""
    rng = random.Random(seed)
    shapes = []
    for _ in range(40):
        shapes += rng.choice([[(1, 1)] * 3, [(2, 1)], [(1, 3)], [(2, 2, 0.2)], [(1, 0)], [(0, 1)] * 2, [(1, 1)]])
        if rng.random() < 0.12:
            shapes += rng.choice([[(1, 0)] * 30, [(0, 1)] * 16, [(1, 0), (0, 1)] * 9, [(40, 0)]])
    texts = []
    for index, word in enumerate(("Source", "Cible")):
        sentences, text = numbered(word, range(sum(shape[index] for shape in shapes))), []
        while sentences:
            size = rng.choice([1, 1, 2, 3, 9])
            text.append(f"# {sentences[0]}" if size == 1 and rng.random() < 0.2 else sentences[:size])
            del sentences[:size]
        texts.append(text)
    return make_alignment(owner, *texts, shapes)


def load_everything(client, page):
    while rests := page.find_class("rest"):
        if url := rests[0].get("data-url"):
            rests[0].addnext(fetch(client, url))
        rests[0].drop_tree()
    return page


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_pages_and_chunks_show_every_sentence_once_wherever_they_are_opened(client_for, owner, monkeypatch, seed):
    monkeypatch.setattr(chunks, "CHUNK_CHARACTERS", 2500)
    monkeypatch.setattr(chunks, "LOOK_BACK_CHARACTERS", 500)
    alignment, client, rng = make_ragged_book(owner, seed), client_for(owner), random.Random(seed)
    seen = {"source": [], "target": []}
    start, end = 0, alignment.source.length + alignment.target.length
    while start < end:
        turns = fetch(client, f"{alignment.reading_url()}&at={start}").xpath("//a[@rel='next']/@href")
        stop = int(turns[0].split("=")[-1]) if turns else end
        page = load_everything(client, fetch(client, f"{alignment.reading_url()}&at={rng.randrange(start, stop)}"))
        for side, sentences in seen.items():
            sentences += shown(page, side)
        start = stop
    assert seen == {side: [each.text for each in alignment.edition(side).sentences.all()] for side in seen}


def test_a_book_without_chapters_can_be_read_through_by_plain_links(client_for, owner):
    alignment, client = make_long_book(owner), client_for(owner)
    pages = [fetch(client, alignment.reading_url())]
    while onward := pages[-1].xpath("//a[.='Read on']/@href"):
        pages.append(fetch(client, onward[0]))
    assert len(pages) > 2
    assert {each for page in pages for each in shown(page, "source")} == set(numbered("Source", range(900)))
    earlier = fetch(client, pages[-1].xpath("//a[.='Read what comes before']/@href")[0])
    numbers = [int(each.split()[1]) for each in shown(earlier, "source")]
    assert numbers[0] < int(shown(pages[-1], "source")[0].split()[1]) <= numbers[-1] + 1


def test_a_chunk_whose_border_was_corrected_away_asks_for_a_reload(client_for, owner, aligned):
    inside_a_link = locations_of(aligned.links.all()[1]).start + 5
    url = reverse("reading:chunk", args=[aligned.pk], query={"start": inside_a_link, "stop": 10**6})
    response = client_for(owner).get(url)
    assert (response.status_code, "Reload" in response.text) == (409, True)


def spreads_of(client, alignment):
    spreads = fetch(client, alignment.reading_url()).find_class("spread")
    return [tuple(len(side.find_class("sentence")) for side in spread) for spread in spreads]


def test_short_paragraphs_that_break_differently_share_a_spread(client_for, owner):
    alignment = make_alignment(owner, [["A.", "B."], "C."], ["A.", "B.", "C."])
    assert spreads_of(client_for(owner), alignment) == [(2, 2), (1, 1)]


def test_a_long_paragraph_is_levelled_at_the_other_editions_breaks(client_for, owner):
    target = numbered("Cible", range(10))
    alignment = make_alignment(owner, [numbered("Source", range(10))], [target[:5], target[5:]])
    assert spreads_of(client_for(owner), alignment) == [(5, 5), (5, 5)]
    paragraphs = fetch(client_for(owner), alignment.reading_url()).xpath("//*[@class='side source']/p/@class")
    assert paragraphs == ["paragraph", "paragraph continued"]


def test_two_endless_paragraphs_are_levelled_now_and_then(client_for, owner):
    alignment = make_alignment(owner, [numbered("Source", range(100))], [numbered("Cible", range(100))])
    spreads = spreads_of(client_for(owner), alignment)
    assert 3 <= len(spreads) <= 5
    assert all(source == target for source, target in spreads)


def test_the_pair_after_a_cut_inside_a_paragraph_starts_level(client_for, owner):
    shapes = [(1, 1), (1, 0), (1, 0), (1, 0), (1, 1), (1, 1)]
    alignment = make_alignment(owner, [numbered("Source", range(6))], [numbered("Cible", range(3))], shapes)
    assert spreads_of(client_for(owner), alignment) == [(4, 1), (2, 2)]
