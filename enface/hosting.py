"""The settings that follow from where the site is reached: its names, its proxy, and HTTPS."""

import ipaddress
import os
from urllib.parse import urlsplit

from enface.cli import Refusal
from enface.environment import listed

LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"]


def read_site_url() -> str:
    """The public address in the form of a browser's `Origin` header, or "" if none is set."""
    given = os.environ.get("ENFACE_URL", "").strip()
    if not given:
        return ""
    problem = Refusal(f"ENFACE_URL must be an address with no path, such as https://books.example.org, not “{given}”")
    try:
        url = urlsplit(given)
        name, port = (url.hostname or "").encode("idna").decode(), url.port
    except ValueError:
        raise problem from None
    if url.scheme not in {"http", "https"} or not name or url.path.strip("/") or url.query or url.username:
        raise problem
    host = f"[{name}]" if ":" in name else name
    is_usual_port = port in {None, 443 if url.scheme == "https" else 80}
    return f"{url.scheme}://{host}" + ("" if is_usual_port else f":{port}")


def allowed_hosts(site_url: str) -> list[str]:
    name = urlsplit(site_url).hostname
    own = [f"[{name}]" if ":" in name else name] if name else []
    return [*LOOPBACK_NAMES, *own, *listed("ENFACE_ALLOWED_HOSTS")]


def read_trusted_proxies(*, required: bool) -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        networks = [ipaddress.ip_network(each, strict=False) for each in listed("ENFACE_TRUSTED_PROXIES")]
    except ValueError as error:
        raise Refusal(f"ENFACE_TRUSTED_PROXIES takes addresses and networks, such as 10.0.0.0/8: {error}") from None
    if required and not networks:
        # Without a trusted proxy no request counts as HTTPS, so each would be redirected in a loop.
        raise Refusal("ENFACE_URL is https, so give the address of the proxy that serves it in ENFACE_TRUSTED_PROXIES")
    return networks
