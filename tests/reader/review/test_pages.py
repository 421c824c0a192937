"""The queue, the workbench's requests and the history, and who may use them."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reader.library.numbering import read_numberings
from reader.library.services.books import update_book
from reader.library.services.links import swap_links
from reader.library.services.passages import report_link
from reader.review import services, urls
from reader.review.actions import EDITS
from reader.review.queue import Queue
from tests.factories import STORY_SHAPES, make_alignment, make_result, make_story
from tests.reader.review.helpers import drawn, link_of, snapshot


def listed(client, query=""):
    return [(each.alignment.book.title, each.reason) for each in client.get(f"/review/{query}").context["passages"]]


def open_workbench(client, passage, query=""):
    return client.get(f"/review/{passage.alignment_id}/?passage={passage.pk}{query}").context["state"]


def act(client, state, action, **fields):
    return client.post(state["urls"]["act"], {"action": action, "revision": state["revision"], **fields})


def test_an_owner_sees_their_own_books_and_an_admin_all(owner, colleague, admin, aligned, client_for):
    make_story(colleague, title="Other", visibility="public")
    assert {title for title, _ in listed(client_for(owner))} == {"The Ferry"}
    assert {title for title, _ in listed(client_for(admin))} == {"The Ferry", "Other"}


def test_the_queue_is_sorted_and_filtered_and_remembers_how(owner, colleague, aligned, doubtful, client_for):
    other = make_story(owner, title="Other")
    report_link(colleague, link_of(aligned, "source", "A dog"), "<b>Wrong dog</b>")
    services.skip_passage(services.Editor(owner, aligned, passage=doubtful))
    client = client_for(owner)

    assert listed(client)[:2] == [("The Ferry", "reported"), ("Other", "doubtful")]
    in_order = [reason for _, reason in listed(client, f"?book={aligned.book_id}&order=book&status=all")]
    assert in_order == ["doubtful", "source_only", "reported", "target_only"]
    assert listed(client, "?status=skipped") == [("The Ferry", "doubtful")]
    assert listed(client, f"?book={other.book_id}&reason=source_only") == [("Other", "source_only")]
    assert listed(client) == [("Other", "source_only")]
    page = client.get("/review/?reason=reported").text
    assert "colleague says that this pair is wrong" in page
    assert "&lt;b&gt;Wrong dog" in page


@pytest.mark.parametrize("order", ["worst", "book"])
def test_going_on_visits_every_passage_once_and_starts_over(owner, aligned, order):
    make_story(owner)
    queue, visited = Queue(order=order), [None]
    for _ in range(7):
        visited.append(queue.after(owner, visited[-1]))
    assert visited[1:] == [*queue.passages(owner), visited[1]]


def test_decisions_lead_through_the_queue_and_undo_leads_back(owner, aligned, doubtful, client_for):
    client = client_for(owner)
    state = act(client, open_workbench(client, doubtful), "accept").json()["state"]
    assert state["passage"]["reason"] == "Not in the translation"
    state = act(client, state, "skip").json()["state"]
    assert state["progress"] == {"open": 1, "skipped": 1, "resolved": 1}
    state = act(client, state, "undo").json()["state"]
    assert (state["passage"]["reason"], state["passage"]["status"]) == ("Not in the translation", "open")
    state = act(client, state, "accept").json()["state"]
    assert act(client, state, "accept").json()["redirect"].startswith("/review/?")


def test_a_passage_that_realigning_replaced_keeps_its_reason_and_can_be_skipped(owner, aligned, doubtful, client_for):
    client = client_for(owner)
    address = open_workbench(client, doubtful)["urls"]["state"]
    swap_links(aligned, make_result(STORY_SHAPES), read_numberings(aligned), "crf")
    assert not aligned.passages.filter(pk=doubtful.pk).exists()
    state = client.get(address).json()["state"]
    assert state["passage"]["reason"] == "May be misaligned"
    act(client, state, "skip")
    assert aligned.passages.get(reason="doubtful").status == "skipped"


def test_accepting_after_an_edit_confirms_nothing_outside_the_passage(owner, aligned, doubtful, client_for):
    client = client_for(owner)
    state = act(client, open_workbench(client, doubtful), "merge", side="source", position=0, towards="next").json()[
        "state"
    ]
    act(client, state, "accept")
    assert drawn(aligned).startswith("3:2* 1:1 1:1 1:1+ 1:1 ")


def test_a_long_passage_is_folded_in_the_middle(owner, client_for):
    alignment = make_alignment(owner, [f"Line {n}." for n in range(101)], ["Ligne."], [(1, 0)] * 100 + [(1, 1)])
    address = f"/review/{alignment.pk}/state/?area=0,{alignment.links.last().source_start},0,0"
    state = client_for(owner).get(address).json()["state"]
    assert (state["folded"], len(state["links"]), len(state["source"]["sentences"])) == (50, 51, 51)
    assert client_for(owner).get(f"{address}&shown=200").json()["state"]["folded"] == 0


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"action": "erase"}, "no such action"),
        ({"action": "merge", "side": "source", "position": 0}, "towards"),
        ({"action": "merge", "side": "left"}, "side"),
        ({"action": "choose", "links": "1,2,x"}, "four whole numbers"),
        ({"action": "accept", "revision": 10**30}, "revision"),
        ({"action": "accept", "revision": 99}, "no revision 99"),
    ],
)
def test_a_bad_request_is_told_its_cause(owner, aligned, doubtful, client_for, fields, cause):
    client = client_for(owner)
    response = act(client, open_workbench(client, doubtful), **fields)
    assert (response.status_code, cause in response.json()["message"]) == (400, True)
    assert not aligned.changes.exists()


@pytest.mark.parametrize("query", ["passage=999999", "area=9,1,0,0", "area=x", "source=-1", ""])
def test_an_address_that_leads_nowhere_returns_to_the_queue_with_the_cause(owner, aligned, client_for, query):
    response = client_for(owner).get(f"/review/{aligned.pk}/?{query}", follow=True)
    assert response.redirect_chain == [("/review/", 302)]
    assert "notice warning" in response.text


def test_the_history_names_who_did_what_and_undoes_any_change(editor, admin, aligned, client_for):
    change, client = services.merge_links(editor, "source", 0, "next"), client_for(admin)
    page = client.post(reverse("review:undo", args=[change.pk]), follow=True).text
    assert "<bdi>owner</bdi> merged two links" in page
    assert "<bdi>admin</bdi> undid “merged two links”" in page
    assert drawn(aligned).startswith("1:1 2:1 ")
    client.post(reverse("review:redo", args=[change.pk]))
    assert drawn(aligned).startswith("3:2* ")


@pytest.mark.parametrize("visitor", ["colleague", "outsider"])
def test_a_reader_without_rights_can_do_none_of_it(request, visitor, editor, aligned, doubtful, client_for):
    update_book(aligned.book, visibility="public")
    change = services.merge_links(editor, "source", 0, "next")
    before, client = snapshot(aligned.book), client_for(request.getfixturevalue(visitor))
    query = f"?book={aligned.book_id}&passage={doubtful.pk}&side=source&near=0"
    fields = {"revision": aligned.revision, "side": "source", "position": 0, "towards": "next"}

    for pattern in (each for each in urls.urlpatterns if each.name):
        ids = {name: {"alignment_id": aligned.pk, "change_id": change.pk}[name] for name in pattern.pattern.converters}
        address = reverse(f"review:{pattern.name}", kwargs=ids) + query
        if pattern.name in {"act", "undo", "redo"}:
            responses = [client.post(address, {**fields, "action": action}) for action in [*EDITS, "accept", "undo"]]
        elif pattern.name == "accept_many":
            responses = [client.post(address, {"minor": ""})]
        else:
            responses = [client.get(address)]
        for response in responses:
            assert response.status_code == 404 if visitor == "colleague" else response.url.startswith("/sign-in/")

    assert snapshot(aligned.book) == before
    assert aligned.changes.count() == 1
    assert "/review/" + str(aligned.pk) not in client.get(aligned.book.get_absolute_url()).text


@pytest.mark.slow
@pytest.mark.parametrize(
    "address",
    ["/review/?status=all", "/review/history/", "/admin/library/book/", "/admin/library/job/", "/admin/accounts/user/"],
)
def test_lists_take_the_same_queries_however_large_the_library(admin, django_user_model, client_for, address):
    client, counts = client_for(admin), []
    for books in (1, 4):
        for number in range(books):
            alignment = make_story(django_user_model.objects.create_user(f"reader{books}-{number}"))
            alignment.jobs.create(kind="align", state="failed")
            report_link(alignment.book.owner, alignment.links.first())
            services.undo_change(admin, services.merge_links(services.Editor(admin, alignment), "source", 0, "next"))
        client.get(address)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
