"""The real engine on the sample, and what people do while it runs."""

import pytest

import alignment as engine
from reader.library import queries
from reader.library.folding import fold
from reader.library.models import Link, Passage
from reader.library.sample import create_sample
from reader.library.services import jobs
from reader.library.services.locks import editing
from reader.library.services.passages import report_link
from tests.factories import run_jobs, shapes_of


@pytest.fixture
def sample(owner):
    alignment = create_sample(owner)
    assert not alignment.is_ready and not alignment.links.exists()
    run_jobs()
    alignment.refresh_from_db()
    assert alignment.is_ready, queries.latest_job(alignment).error
    return alignment


@pytest.fixture
def realign_while(sample, monkeypatch):
    def realign(meanwhile):
        align = engine.align

        def interrupted(*texts, **options):
            result = align(*texts, **options)
            meanwhile()
            return result

        monkeypatch.setattr(engine, "align", interrupted)
        job = jobs.realign(sample)
        run_jobs()
        job.refresh_from_db()
        assert job.state == "done", job.error
        shapes_of(sample)

    return realign


def sentence(alignment, start):
    return alignment.source.sentences.get(text__startswith=start)


def link_of(alignment, start):
    return queries.link_at(alignment, "source", sentence(alignment, start).position)


def counterpart(alignment, start):
    return [each.text for each in queries.sentences_in(alignment.target, link_of(alignment, start).target)]


def merge_with_next(alignment, start):
    with editing(alignment):
        link = link_of(alignment, start)
        following = queries.link_at(alignment, "source", link.source_end)
        following.delete()
        link.source_end, link.target_end = following.source_end, following.target_end
        link.status, link.confidence = Link.Status.CORRECTED, 1
        link.save()
    return link


def assert_kept(link):
    stored = Link.objects.get(pk=link.pk)
    assert (stored.source, stored.target, stored.status) == (link.source, link.target, link.status)


def test_the_sample_shows_merged_sentences_and_a_cut(sample):
    assert (sample.book.title, sample.source.language, sample.target.language) == ("The Man Who Whistled", "en", "fr")
    assert counterpart(sample, "It began to rain") == ["Il se mit à pleuvoir."]
    assert counterpart(sample, "The sea went all") == ["L’île était petite et la mer en faisait tout le tour."]
    assert counterpart(sample, "Sailors believed") == []
    assert {(2, 1), (1, 2), (1, 0)} <= set(shapes_of(sample))
    cut = sentence(sample, "Sailors believed").position
    assert any(cut in passage.source for passage in sample.passages.all())
    assert sample.signature and queries.memory_of(sample)


def test_corrections_made_before_and_during_the_job_are_kept(sample, realign_while):
    made = [merge_with_next(sample, "The baker whistled")]
    realign_while(lambda: made.append(merge_with_next(sample, "Basile had stopped")))
    assert list(queries.reviewed_links(sample)) == made
    for link in made:
        assert_kept(link)


def test_a_correction_undone_during_the_job_is_not_passed_off_as_sure(sample, realign_while):
    link = merge_with_next(sample, "The baker whistled")
    realign_while(lambda: Link.objects.filter(pk=link.pk).update(status=Link.Status.AUTOMATIC))
    assert link_of(sample, "The baker whistled").flags == ["doubtful"]


def test_sentences_split_and_joined_during_the_job_stay_covered(sample, realign_while):
    def split_and_join():
        whole = sentence(sample, "The baker whistled")
        head, _, tail = whole.text.partition(" but ")
        sample.source.sentences.create(
            block=whole.block, position=whole.position + len(head) + 1, text=f"but {tail}", folded=fold(tail)
        )
        sample.source.sentences.filter(pk=whole.pk).update(text=head)
        first, second = sentence(sample, "He had not come down"), sentence(sample, "He was whistling")
        sample.source.sentences.filter(pk=first.pk).update(text=f"{first.text} {second.text}")
        second.delete()

    realign_while(split_and_join)
    assert link_of(sample, "The baker whistled") == link_of(sample, "but only before dawn")
    assert counterpart(sample, "It began to rain") == ["Il se mit à pleuvoir."]


def test_reports_and_skips_outlive_a_re_alignment(sample, realign_while, colleague):
    sample.passages.update(status=Passage.Status.SKIPPED)
    skipped = sample.passages.count()
    link = link_of(sample, "It began to rain")
    report = report_link(colleague, link, "Looks wrong")
    assert report_link(colleague, link) == report
    realign_while(lambda: None)
    assert list(sample.passages.filter(status=Passage.Status.OPEN)) == [report]
    assert sample.passages.filter(status=Passage.Status.SKIPPED).count() == skipped > 0
