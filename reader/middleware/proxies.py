"""Takes the client's address and scheme from the X-Forwarded headers, if they come from a trusted proxy."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from reader.middleware import View

Address = IPv4Address | IPv6Address


def parse_address(text: str) -> Address | None:
    try:
        address = ip_address(text.strip())
    except ValueError:
        return None
    # A socket that listens on both families writes IPv4 peers as IPv6.
    return address.ipv4_mapped or address if isinstance(address, IPv6Address) else address


def apply_proxy_headers(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        meta = request.META
        peer = parse_address(meta.get("REMOTE_ADDR", ""))
        if peer is not None and _is_trusted(peer):
            meta["REMOTE_ADDR"] = str(_client_address(peer, meta.get("HTTP_X_FORWARDED_FOR", "")))
            if meta.get("HTTP_X_FORWARDED_PROTO", "").rpartition(",")[2].strip().lower() == "https":
                meta["wsgi.url_scheme"] = "https"
        return get_response(request)

    return middleware


def _client_address(peer: Address, forwarded_for: str) -> Address:
    """The last untrusted address. Each proxy appends its peer, so entries left of that one can be forged."""
    for hop in map(parse_address, reversed(forwarded_for.split(","))):
        if hop is None or not _is_trusted(peer):
            break
        peer = hop
    return peer


def _is_trusted(address: Address) -> bool:
    return any(address in network for network in settings.TRUSTED_PROXIES)
