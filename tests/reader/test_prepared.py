from django.contrib.sessions.models import Session
from django.db.models import Q
from django.utils import timezone

from reader.library.models import Sentence
from reader.prepared import prepared
from reader.reading.joint_positions import within
from tests.factories import make_story


def test_a_query_is_built_once_for_each_shape_and_answers_as_the_orm_does(owner, aligned):
    built = []

    def build(order, *, editions, ranges, unlike):
        built.append(order)
        sentences = Sentence.objects.filter(within(ranges), edition__in=editions).select_related("edition")
        return sentences.filter(Q() if unlike is None else ~Q(text=unlike)).order_by(order, "pk")

    def told(rows):
        return [(row.pk, row.marks, row.edition.is_original) for row in rows]

    run, other, first = prepared(build), make_story(owner), aligned.source.sentences.first().text
    cases = [
        ("position", [aligned.source_id], [range(0, 90)], first),
        ("position", [aligned.target_id], [range(30, 10**30)], "'; %s --"),
        ("-position", [aligned.source_id], [range(0, 90)], first),
        ("position", [aligned.source_id, other.target_id], [range(0, 20), range(90, 200)], None),
    ]
    rows = [told(run(order, editions=editions, ranges=ranges, unlike=x)) for order, editions, ranges, x in cases]
    assert all(rows) and len(built) == 3
    assert rows == [told(build(order, editions=e, ranges=ranges, unlike=x)) for order, e, ranges, x in cases]
    assert run("position", editions=[], ranges=[range(90)], unlike=None) == []
    assert run("position", editions=[other.source_id], ranges=[], unlike=None) == []


def test_an_expired_session_is_signed_out(owner, client_for):
    client = client_for(owner)
    assert client.get("/account/").status_code == 200
    Session.objects.update(expire_date=timezone.now())
    assert client.get("/account/").status_code == 302
