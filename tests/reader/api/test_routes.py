import json

import pytest

from reader.library.models import Book, Job, Passage
from tests import factories
from tests.reader.api.world import ENGLISH, FRENCH, TABLE, V1, make_world, refusal, upload

pytestmark = pytest.mark.slow


def send(api, path, **fields):
    return api.post(V1 + path, fields, format="multipart")


def texts(link):
    return [[sentence["text"] for sentence in link[f"{side}_sentences"]] for side in ("source", "target")]


def links_of(api, alignment, **query):
    return api.get(f"{V1}alignments/{alignment.pk}/links/", query).json()["results"]


def correct(api, alignment, **body):
    return api.post(f"{V1}alignments/{alignment.pk}/changes/", body)


def test_an_upload_of_volumes_is_stored_in_order_and_aligned_by_its_job(api):
    volumes = [upload("b.txt", ENGLISH), upload("a.txt", "There were eleven.")]
    response = send(api, "books/", original=volumes, translation=upload("fr.txt", FRENCH), translation_language="fr")
    (alignment,) = response.json()["alignments"]
    path = f"{V1}alignments/{alignment['id']}/"
    assert (response.status_code, alignment["ready"], alignment["job"]["state"]) == (201, False, "queued")
    assert refusal(api.get(path + "links/")) == refusal(api.get(path + "exports/tmx/")) == (409, "not_ready")

    factories.run_jobs()
    assert api.get(f"{V1}jobs/{alignment['job']['id']}/").json()["state"] == "done"
    source = [text for link in api.get(path + "links/").json()["results"] for text in texts(link)[0]]
    assert (source[0], source[-1]) == ("The ferry left at six.", "There were eleven.")


@pytest.mark.parametrize(
    ("fields", "expected", "cause"),
    [
        ({"original": b"\0\1\2\3\4\5" * 99}, (422, "unknown_format"), "original.bin"),
        ({"original": b""}, (400, "invalid"), "empty"),
        ({"original": b"\xe4\xe0."}, (422, "unsure_encoding"), "cp1252"),
    ],
)
def test_a_bad_upload_names_its_cause_and_stores_nothing(api, fields, expected, cause):
    response = send(api, "books/", original=upload("original.bin", fields["original"]), translation=upload("f", FRENCH))
    assert refusal(response) == expected
    assert cause in response.json()["error"]["message"]
    assert not Book.objects.exists()


def test_a_named_encoding_is_used(api):
    files = {"original": upload("a.txt", "Да.".encode("koi8-r")), "translation": upload("b.txt", "Yes.")}
    edition = send(api, "books/", **files, original_encoding="koi8-r").json()["alignments"][0]["original"]["id"]
    assert api.get(f"{V1}editions/{edition}/blocks/").json()["results"][0]["sentences"][0]["text"] == "Да."


def test_an_import_is_ready_at_once_with_its_gaps_flagged(api):
    (alignment,) = send(api, "imports/", file=upload("pairs.tsv", TABLE)).json()["alignments"]
    links = api.get(f"{V1}alignments/{alignment['id']}/links/").json()["results"]
    assert (alignment["ready"], alignment["job"]) == (True, None)
    assert [(texts(link), link["flags"]) for link in links] == [
        ([["The ferry left.", "Nobody waved."], ["Le bac partit sans un signe."]], []),
        ([["It rained."], []], ["source_only"]),
    ]


def test_books_are_searched_changed_and_deleted(api, aligned, owner):
    factories.make_story(owner, title="Été")
    path = f"{V1}books/{aligned.book_id}/"
    assert [book["title"] for book in api.get(V1 + "books/", {"q": "ete"}).json()["results"]] == ["Été"]
    changed = api.patch(path, {"visibility": "public", "author": ""}).json()
    assert (changed["title"], changed["author"], changed["visibility"]) == ("The Ferry", "", "public")
    assert api.patch(f"{V1}editions/{aligned.target_id}/", {"language": "he"}).json()["direction"] == "rtl"
    assert refusal(api.delete(f"{V1}alignments/{aligned.pk}/")) == (409, "only_translation")
    api.delete(path)
    assert refusal(api.get(path)) == (404, "not_found")


def test_a_job_is_cancelled_once_and_tried_again(api, aligned):
    job = api.post(f"{V1}alignments/{aligned.pk}/jobs/", {}).json()
    path = f"{V1}jobs/{job['id']}/"
    assert refusal(api.post(path + "retry/")) == (409, "not_retriable")
    assert api.post(path + "cancel/").json()["state"] == "cancelled"
    assert refusal(api.post(path + "cancel/")) == (409, "not_running")
    assert Job.objects.get(pk=api.post(path + "retry/").json()["id"]).state == "queued"


@pytest.mark.parametrize("side", ["source", "target"])
def test_links_by_chapter_are_all_the_links_once(api, aligned, side):
    chapters = api.get(f"{V1}editions/{aligned.edition(side).pk}/chapters/").json()["results"]
    pieces = [links_of(api, aligned, side=side, start=each["start"], end=each["end"]) for each in chapters]
    assert [len(piece) for piece in pieces] == [5, 5]
    assert pieces[0] + pieces[1] == links_of(api, aligned)
    assert [tuple(map(len, texts(link))) for link in links_of(api, aligned)] == factories.shapes_of(aligned)


def test_pages_lead_through_a_list(api, aligned):
    found, address = [], f"{V1}alignments/{aligned.pk}/links/?limit=4"
    while address:
        page = api.get(address).json()
        found.append(page["results"])
        address = page["next"]
    assert ([len(each) for each in found], page["count"]) == ([4, 4, 2], 10)
    assert [link for each in found for link in each] == links_of(api, aligned)


@pytest.mark.parametrize(
    "path",
    [
        "books/",
        "passages/",
        "positions/",
        "editions/{edition_id}/blocks/",
        "alignments/{alignment_id}/links/",
        "alignments/{alignment_id}/words/",
        "alignments/{alignment_id}/phrases/",
        "alignments/{alignment_id}/changes/",
        "alignments/{alignment_id}/search/?q=e",
    ],
)
def test_a_longer_page_costs_no_more_queries(
    path, api, owner, django_assert_num_queries, django_assert_max_num_queries
):
    make_world(owner)
    address = V1 + path.format(**make_world(owner)) + ("&" if "?" in path else "?")
    api.get(address)
    with django_assert_max_num_queries(9) as one:
        api.get(address + "limit=1")
    with django_assert_num_queries(len(one)):
        assert len(api.get(address).json()["results"]) > 1


def test_word_links_appear_once_their_job_has_run(api, aligned):
    def marthes_link():
        return api.get(f"{V1}alignments/{aligned.pk}/words/").json()["results"][3]

    def word(link, found, side):
        (sentence,) = link[f"{side}_sentences"]
        return sentence["text"][
            found[f"{side}_start"] - sentence["position"] : found[f"{side}_end"] - sentence["position"]
        ]

    assert marthes_link()["words"] is None
    factories.run_jobs()
    link = marthes_link()
    sure = {(word(link, found, "source"), word(link, found, "target")) for found in link["words"] if found["sure"]}
    assert ("Marthe", "Marthe") in sure


def test_search_gives_the_match_and_its_counterpart(api, aligned):
    (hit,) = api.get(f"{V1}alignments/{aligned.pk}/search/", {"q": "REVERBERES", "side": "target"}).json()["results"]
    assert hit["spans"] == [[18, 28]]
    assert texts(hit["link"]) == [["Marthe counted the lamps on the quay."], ["Marthe compta les réverbères du quai."]]


def test_a_position_is_saved_at_its_sentence(api, aligned):
    path, sentence = f"{V1}books/{aligned.book_id}/position/", aligned.target.sentences.all()[3]
    assert refusal(api.get(path)) == (404, "no_position")
    place = {"alignment": aligned.pk, "side": "target", "position": sentence.position + 2}
    api.put(path, place)
    assert api.get(path).json().items() >= (place | {"position": sentence.position}).items()
    assert refusal(api.put(path, place | {"position": aligned.target.length})) == (422, "bad_position")


def test_a_report_reaches_the_queue(api, aligned, owner):
    api.post(f"{V1}alignments/{aligned.pk}/reports/", {"side": "target", "position": 2, "comment": "Not so"})
    (passage,) = api.get(V1 + "passages/", {"reason": "reported", "book": aligned.book_id}).json()["results"]
    assert (passage["comment"], passage["source_start"]) == ("Not so", 0)
    assert Passage.objects.get(pk=passage["id"]).reporter == owner


def test_every_correction_can_be_made_undone_and_redone(api, aligned):
    links = links_of(api, aligned)
    ends = [f"{side}_{end}" for side in ("source", "target") for end in ("start", "end")]
    area, doubtful = ({end: links[index][end] for end in ends} for index in (1, 4))
    first, second = ({"side": "source", "position": each["position"]} for each in links[1]["source_sentences"])
    passage = aligned.passages.first().pk
    requests = {
        "accept": {"passage": passage},
        "skip": {"passage": passage},
        "confirm": {"area": area},
        "set_links": {"links": [area | {"source_start": 0, "target_start": 0}]},
        "merge": first | {"towards": "next"},
        "split_link": second,
        "move": second | {"towards": "next"},
        "unmatch": second,
        "split_sentence": first | {"offset": 10},
        "join_sentences": first,
        "pair": {"source": second["position"], "target": links[2]["target_start"]},
        "realign": {"area": doubtful},
    }
    schema = api.get(V1 + "schema/").json()["components"]["schemas"]
    # Mending needs phrases, and is tested with them in tests/reader/review/test_strays.py.
    assert {*requests, "mend_stray"} == set(schema["CorrectionRequest"]["discriminator"]["mapping"])

    def state():
        return links_of(api, aligned), api.get(V1 + "passages/").json()["count"]

    before = state()
    for action, body in requests.items():
        change = correct(api, aligned, action=action, **body).json()
        assert change.get("action") == action, change
        after = state()
        assert after != before, action
        for step, expected in (("undo", before), ("redo", after), ("undo", before)):
            assert api.post(f"{V1}changes/{change['id']}/{step}/").json()["original"] == change["id"]
            assert state()[0] == expected[0], (action, step)
        before = state()


def test_an_alternative_can_be_chosen(api, aligned):
    offer = api.get(f"{V1}passages/{aligned.passages.first().pk}/alternatives/").json()["alternatives"][0]
    assert correct(api, aligned, action="set_links", links=offer["links"]).status_code == 201
    assert all(aligned.links.filter(**link).exclude(status="automatic").exists() for link in offer["links"])


def test_a_stale_revision_is_a_conflict(api, aligned):
    merge = {"action": "merge", "side": "source", "position": 0, "towards": "next", "revision": aligned.revision}
    assert correct(api, aligned, **merge).status_code == 201
    assert refusal(correct(api, aligned, **merge)) == (409, "conflict")


def test_an_export_holds_the_corrections_and_obeys_the_filters(api, aligned):
    correct(api, aligned, action="merge", side="source", position=0, towards="next")
    response = api.get(f"{V1}alignments/{aligned.pk}/exports/json/?reviewed_only=true", HTTP_ACCEPT="text/plain")
    (link,) = json.loads(response.getvalue())["links"]
    assert (link["source"], link["status"]) == (["The ferry", "The ferry left at six.", "Nobody waved."], "corrected")
    assert refusal(api.get(f"{V1}alignments/{aligned.pk}/exports/epub/?nulls=false")) == (422, "bad_option")
    assert refusal(api.get(f"{V1}alignments/{aligned.pk}/exports/pdf/")) == (404, "not_found")
