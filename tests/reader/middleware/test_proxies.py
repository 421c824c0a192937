from ipaddress import ip_network

import pytest

from reader.middleware.proxies import apply_proxy_headers


@pytest.mark.parametrize(
    ("trusted", "peer", "forwarded_for", "visitor", "is_secure"),
    [
        ([], "127.0.0.1", "203.0.113.9", "127.0.0.1", False),
        (["10.0.0.0/8"], "198.51.100.1", "203.0.113.9", "198.51.100.1", False),
        (["10.0.0.0/8"], "10.0.0.2", "203.0.113.9", "203.0.113.9", True),
        (["10.0.0.0/8"], "::ffff:10.0.0.2", "2001:db8::1", "2001:db8::1", True),
        (["10.0.0.0/8"], "10.0.0.2", "10.0.0.7, 198.51.100.1, 203.0.113.9, 10.0.0.3", "203.0.113.9", True),
        (["10.0.0.0/8"], "10.0.0.2", "203.0.113.9, nonsense", "10.0.0.2", True),
        (["10.0.0.0/8"], "10.0.0.2", "", "10.0.0.2", True),
        (["10.0.0.0/8"], "", "203.0.113.9", "", False),
    ],
)
def test_headers_are_believed_only_as_far_as_trusted_proxies_wrote_them(
    trusted, peer, forwarded_for, visitor, is_secure, rf, settings
):
    settings.TRUSTED_PROXIES = [ip_network(each) for each in trusted]
    headers = {"X-Forwarded-For": forwarded_for, "X-Forwarded-Proto": "https", "X-Forwarded-Host": "other.example"}
    headers["Host"] = "testserver"
    request = apply_proxy_headers(lambda request: request)(rf.get("/", REMOTE_ADDR=peer, headers=headers))
    assert (request.META["REMOTE_ADDR"], request.is_secure(), request.get_host()) == (visitor, is_secure, "testserver")


def test_a_scheme_that_the_visitor_put_before_the_proxys_is_not_believed(rf, settings):
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.1")]
    request = rf.get("/", headers={"X-Forwarded-Proto": "https, http"})
    assert not apply_proxy_headers(lambda request: request)(request).is_secure()
