from itertools import pairwise

from reader.library.chart import SEGMENTS, Tone, chart_of
from reader.library.services.books import update_book
from reader.library.services.locks import editing
from tests.factories import make_alignment


def make_long(owner, shapes):
    source, target = (["Nine char"] * sum(shape[side] for shape in shapes) for side in (0, 1))
    return make_alignment(owner, source, target, shapes)


def test_a_long_book_is_one_unbroken_path_of_few_segments_in_which_cuts_and_doubt_show(owner):
    sure = [(1, 1)] * 400
    alignment = make_long(owner, [*[(0, 1)] * 40, *sure, (1, 0), *sure, *[(1, 0)] * 60, *[(1, 1, 0.2)] * 40, *sure])
    chart = chart_of(alignment)
    ends = [segment.points.split() for segment in chart.segments]
    assert (ends[0][0], ends[-1][1]) == ("0.0,0.0", "1000.0,1000.0")
    assert all(before[1] == after[0] for before, after in pairwise(ends))
    assert len(ends) < 1.1 * SEGMENTS
    assert [(cut.tone, cut.url) for cut in chart.longest_cuts] == [
        (Tone.SOURCE_ONLY, alignment.reading_url(8010)),
        (Tone.TARGET_ONLY, alignment.reading_url(0, "target")),
    ]
    assert Tone.DOUBTFUL in dict(chart.legend)
    assert (chart.original_paired, chart.translation_paired) == (95, 96)


def test_what_a_method_left_undecided_is_not_drawn_as_a_cut(owner):
    alignment = make_long(owner, [(1, 1), (1, 0), (1, 1)])
    assert chart_of(alignment).longest_cuts
    with editing(alignment):
        alignment.links.filter(source_start=10).update(flags=["undecided"])
    assert [segment.tone for segment in chart_of(alignment).segments] == [Tone.SURE, Tone.DOUBTFUL, Tone.SURE]


def test_the_cached_map_and_shelf_follow_a_change(owner, client_for):
    alignment, client = make_long(owner, [(1, 1), (1, 0), (1, 1)]), client_for(owner)
    assert "tone source-only" in client.get(alignment.get_absolute_url()).text
    assert "Renamed" not in client.get("/").text
    with editing(alignment):
        alignment.links.filter(source_start=10).update(flags=["undecided"])
    update_book(alignment.book, title="Renamed")
    assert "tone source-only" not in client.get(alignment.get_absolute_url()).text
    assert "Renamed" in client.get("/").text
