from tests.factories import make_story


def test_page_links_use_the_public_address_whatever_the_proxy_passes(api, owner, settings):
    settings.SITE_URL = "https://books.example.org:8443"
    for _ in range(3):
        make_story(owner)
    page = api.get("/api/v1/books/?limit=1&offset=1").json()
    assert page["next"] == "https://books.example.org:8443/api/v1/books/?limit=1&offset=2"
    assert page["previous"] == "https://books.example.org:8443/api/v1/books/?limit=1"
