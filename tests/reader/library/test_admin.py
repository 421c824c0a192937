import pytest
from playwright.sync_api import expect

from reader.library.models import Book, Sentence
from reader.review import services


@pytest.fixture
def staff(django_user_model):
    """An admin who is not a superuser."""
    return django_user_model.objects.create_user("staff", is_staff=True)


def test_only_admins_get_in_and_by_the_sites_own_sign_in(admin, owner, outsider, client_for):
    assert client_for(owner).get("/admin/library/book/", follow=True).status_code == 404
    assert client_for(outsider).get("/admin/", follow=True).redirect_chain[-1][0] == "/sign-in/?next=/admin/"


def test_only_a_superuser_manages_accounts(staff, client_for):
    assert client_for(staff).get(f"/admin/accounts/user/{staff.pk}/change/").status_code == 403


def test_a_failed_job_is_retried_and_a_finished_one_is_not(staff, aligned, client_for):
    jobs = [aligned.jobs.create(kind="align", method="crf", state=state) for state in ("failed", "done")]
    fields = {"action": "retry", "_selected_action": [job.pk for job in jobs]}
    page = client_for(staff).post("/admin/library/job/", fields, follow=True).text
    assert aligned.jobs.filter(kind="align", state="queued").count() == 1
    assert f"Job {jobs[1].pk}: Only a job that failed" in page


def test_a_book_is_renamed_and_handed_over_and_stays_searchable(staff, colleague, aligned, client_for):
    fields = {"title": "Été", "author": "", "owner": colleague.pk, "visibility": "site"}
    client_for(staff).post(f"/admin/library/book/{aligned.book_id}/change/", fields)
    book = Book.objects.get(folded__contains="ete")
    assert (book.title, book.owner, book.visibility) == ("Été", colleague, "site")


def test_a_corrected_book_is_deleted_without_listing_its_sentences(staff, owner, aligned, client_for):
    editor = services.Editor(owner, aligned)
    services.undo_change(staff, services.merge_links(editor, "source", 0, "next"))
    client, address = client_for(staff), f"/admin/library/book/{aligned.book_id}/delete/"
    assert "Nobody waved" not in client.get(address).text
    client.post(address, {"post": "yes"})
    assert not Sentence.objects.exists()


@pytest.mark.browser
def test_the_admin_site_works_under_the_content_security_policy(open_page, admin, aligned):
    job = aligned.jobs.create(kind="align", method="crf", state="failed")
    page = open_page(admin)
    for path in ["", "accounts/user/", "accounts/user/add/", f"accounts/user/{admin.pk}/change/",
                 f"accounts/user/{admin.pk}/password/", f"library/job/{job.pk}/change/",
                 f"library/book/{aligned.book_id}/change/", f"library/book/{aligned.book_id}/delete/"]:  # fmt: skip
        assert page.goto(f"/admin/{path}").ok

    page.goto("/admin/library/job/?state__exact=failed")
    page.locator("#action-toggle").check()
    page.locator("select[name=action]").select_option("retry")
    page.get_by_role("button", name="Go").click()
    expect(page.locator(".messagelist")).to_contain_text("Queued again: 1.")

    page.goto("/admin/accounts/user/")
    page.get_by_role("link", name="1", exact=True).click()
    page.get_by_role("link", name="3 open").click()
    expect(page.locator(".entry")).to_have_count(3)
