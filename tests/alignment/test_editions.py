"""Parts in another order, title pages and numbered headings."""

import random

import pytest

from alignment.editions.matter import correct_links
from alignment.editions.order import find_order
from alignment.types import Link, Text, covers_in_order
from tests.anthologies import story


def anthology(numbers, language):
    stories = [story(number, language) for number in numbers]
    starts = [sum(map(len, stories[:n])) for n in range(len(stories))]
    return Text([line for each in stories for line in each], part_starts=starts)


def test_stories_are_put_in_order_and_one_that_the_original_lacks_is_kept():
    target = anthology([3, 9, 1, 2], "ru")
    runs = find_order(anthology([1, 2, 7, 3], "en"), target)
    assert [target.sentences[n] for run in runs for n in run] == anthology([1, 2, 3, 9], "ru").sentences


def test_a_book_in_order_is_left_alone_whatever_it_lacks():
    chance = random.Random(0)
    for _ in range(5):
        source, target = (sorted(chance.sample(range(8), 5)) for _ in range(2))
        assert find_order(anthology(source, "en"), anthology(target, "ru")) == []


def diagonal(count):
    return [Link(range(n, n + 1), range(n, n + 1), 0.6) for n in range(count)]


def pairs(links):
    return [(link.source.start, link.target.start) for link in links if link.is_pair]


def test_title_page_lines_pair_only_on_evidence_and_equal_numbers_are_sure():
    source = Text(["Roman", "Anne Morel", "I", "Il pleut."], labels={2: "1"}, body=range(2, 4))
    target = Text(["by", "Anne Morel", "Chapter One", "It rains."], labels={2: "1"}, body=range(2, 4))
    links = correct_links(diagonal(4), source, target)
    assert covers_in_order(links, 4, 4)
    assert pairs(links) == [(1, 1), (2, 2), (3, 3)]
    assert links[-2].confidence > 0.9
    assert correct_links(diagonal(4), source, target, fixed=diagonal(1))[0] == diagonal(1)[0]


def test_a_heading_is_taken_from_the_title_page_to_the_heading_that_it_faces():
    source = Text(["I", "Il pleut."], labels={0: "1"}, body=range(2))
    target = Text(["Anne Morel", "I", "It rains."], labels={1: "1"}, body=range(1, 3))
    links = [*diagonal(1), Link(range(1, 1), range(1, 2)), Link(range(1, 2), range(2, 3))]
    assert pairs(correct_links(links, source, target)) == [(0, 1), (1, 2)]


def test_short_sentences_of_a_translated_preface_stay_paired():
    chinese = ["这本书是在船上写成的，那年冬天雨下得很久。", "我没有改动一个字。", "一", "下雨了。"]
    english = [
        "This book was written on a boat, in a winter of long rain.",
        "I have not changed a word of it.",
        "I",
        "Rain.",
    ]
    source, target = (Text(lines, paragraph_starts=[0, 2, 3], body=range(2, 4)) for lines in (chinese, english))
    assert pairs(correct_links(diagonal(4), source, target)) == pairs(diagonal(4))


@pytest.mark.parametrize("border", [1, 2])
def test_a_title_in_two_lines_goes_whole_to_the_title_that_it_faces(border):
    source = Text(["第一回", "夜雨渡口　晨雾归舟", "下雨了。"], "zh", [0, 2], labels={0: "1"}, body=range(3))
    lines = ["CHAPTER I.", "Night rain at the ferry.", "A boat returns in the mist.", "It rained."]
    target = Text(lines, "en", [0, 1, 2, 3], labels={0: "1"}, body=range(4))
    links = [Link(range(1), range(border), 0.5), Link(range(1, 2), range(2, 3), 0.7), Link(range(2, 3), range(3, 4))]
    links[1:1] = [Link(range(1, 1), range(1, 2))] if border == 1 else []
    number, title, _ = correct_links(links, source, target)
    assert (number.target, number.confidence, title.target) == (range(1), 0.99, range(1, 3))
    assert correct_links(links, source, target, fixed=links[-2:-1])[1:] == links[1:]
