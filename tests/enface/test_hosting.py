"""The environment's settings, and the real server with and without a proxy."""

import http.client
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest
import requests

from enface import environment, hosting
from enface.cli import Refusal
from reader.accounts.login_throttle import MAX_PER_CLIENT
from reader.middleware.body_limits import MAX_UPLOAD_BYTES
from tests.client import FILES, MAKE_ADMIN
from tests.factories import PASSWORD
from tests.reader.backups.offline_site import OfflineSite
from tests.servers import Nginx, free_port
from tests.sites import TIMEOUT_SECONDS

ROOT = Path(__file__).parents[2]
HTTPS = {"ENFACE_URL": "https://books.example", "ENFACE_TRUSTED_PROXIES": "127.0.0.1"}
PROXIED = {"Host": "books.example", "X-Forwarded-Proto": "https"}
MAKE_ACCOUNT = f"from reader.accounts.models import User; User.objects.create_user('odile', password={PASSWORD!r})"


def send(site, method, path, headers, body=None):
    with closing(http.client.HTTPConnection(urlsplit(site.url).netloc, timeout=TIMEOUT_SECONDS)) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def sign_in(site, password, headers):
    token = "x" * 32
    form = {"Content-Type": "application/x-www-form-urlencoded", "Cookie": f"enface_csrf={token}", "X-CSRFToken": token}
    return send(site, "POST", "/sign-in/", form | headers, urlencode({"username": "odile", "password": password}))


def test_the_manual_lists_exactly_the_variables_that_are_read():
    source = "".join(path.read_text() for package in ("enface", "reader") for path in (ROOT / package).rglob("*.py"))
    read = set(re.findall(r"""["'](ENFACE_[A-Z_]+|DATABASE_URL|CELERY_BROKER_URL)["']""", source))
    assert set(re.findall(r"(?m)^\| `([A-Z_]+)`", (ROOT / "docs/settings.md").read_text())) == read


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("https://Books.Example:443/", "https://books.example"),
        ("http://[::1]:8000", "http://[::1]:8000"),
        ("https://bücher.example", "https://xn--bcher-kva.example"),
    ],
)
def test_the_public_address_is_read_as_a_browser_writes_it(given, origin, monkeypatch):
    monkeypatch.setenv("ENFACE_URL", given)
    assert hosting.read_site_url() == origin
    assert hosting.allowed_hosts(origin)[-1] == re.sub(r"^\w+://|:\d+$", "", origin)


@pytest.mark.parametrize(
    ("variable", "values", "read"),
    [
        ("ENFACE_URL", ["books.example", "https://a.example/books", "https://a.example:x"], hosting.read_site_url),
        ("ENFACE_TRUSTED_PROXIES", ["", "*", "proxy"], lambda: hosting.read_trusted_proxies(required=True)),
        ("NUMBER", ["0", "-1", "2.5", "5 GB"], lambda: environment.whole_number("NUMBER", 1, minimum=1)),
        ("SECONDS", ["0", "nan", "inf", "1h"], lambda: environment.seconds("SECONDS", 1)),
        ("SWITCH", ["maybe"], lambda: environment.switch("SWITCH")),
    ],
)
def test_a_wrong_value_is_refused_by_name(variable, values, read, monkeypatch):
    for value in values:
        monkeypatch.setenv(variable, value)
        with pytest.raises(Refusal, match=variable):
            read()


@pytest.mark.processes
def test_a_wrong_database_url_is_refused_in_one_line_without_its_password(tmp_path):
    cause = OfflineSite(tmp_path, DATABASE_URL="mysql://odile:herring@localhost/enface").refusal("serve", "--port", "0")
    assert "DATABASE_URL" in cause and "herring" not in cause


@pytest.mark.processes
def test_a_command_of_the_site_starts_without_the_engine(tmp_path):
    code = "import sys, enface.urls; print({'numba', 'scipy'} & set(sys.modules))"
    assert OfflineSite(tmp_path).succeed("manage", "shell", "--no-imports", "-c", code) == "set()\n"


@pytest.mark.processes
def test_djangos_deployment_check_is_clean_behind_https_and_only_there(tmp_path):
    check = ("manage", "check", "--deploy", "--fail-level", "WARNING")
    assert "no issues" in OfflineSite(tmp_path, **HTTPS).succeed(*check)
    assert "SECURE_SSL_REDIRECT" in OfflineSite(tmp_path).run(*check).stderr


@pytest.mark.processes
def test_with_no_proxy_configured_headers_are_ignored_and_limits_hold_across_processes(start_site):
    first = start_site("--workers", "0")
    second = start_site("--workers", "0", ENFACE_WEB_PROCESSES="1")
    first.run_python(MAKE_ACCOUNT)

    # If the forwarded scheme were trusted, a form with no Origin or Referer would be refused.
    claims = {"X-Forwarded-Proto": "https", "X-Forwarded-Ssl": "on", "SCRIPT_NAME": "/sign-in"}
    assert sign_in(first, PASSWORD, claims).getheader("Location") == "/"

    def guess(number):
        return sign_in((first, second)[number % 2], "no", {"X-Forwarded-For": f"203.0.113.{number}"}).status

    assert [guess(number) for number in range(MAX_PER_CLIENT + 2)] == [200] * MAX_PER_CLIENT + [429, 429]

    # The body is never sent, so an answer shows that the server did not wait for it.
    upload = {"Content-Type": "multipart/form-data; boundary=x", "Content-Length": str(MAX_UPLOAD_BYTES + 1)}
    response = send(first, "POST", "/books/new/", upload)
    assert response.status == 413 and "limit of 100 MB" in response.text


@pytest.mark.processes
def test_behind_a_proxy_that_serves_https(start_site):
    site = start_site("--workers", "0", **HTTPS)
    site.run_python(MAKE_ACCOUNT)
    assert send(site, "GET", "/healthz", {}).status == 200
    assert send(site, "GET", "/words/", {}).getheader("Location") == "https://books.example/words/"
    assert send(site, "GET", "/", PROXIED | {"Host": "other.example"}).status == 400

    visitor = PROXIED | {"Origin": "https://books.example", "X-Forwarded-For": "203.0.113.1"}
    assert sign_in(site, PASSWORD, visitor | {"Origin": "https://other.example"}).status == 403
    assert [sign_in(site, "no", visitor).status for _ in range(MAX_PER_CLIENT + 1)][-2:] == [200, 429]
    response = sign_in(site, PASSWORD, visitor | {"X-Forwarded-For": "203.0.113.2"})
    assert response.status == 302 and "max-age=31536000" in response.getheader("Strict-Transport-Security")
    cookies = response.headers.get_all("Set-Cookie")
    assert len(cookies) == 2 and all("; Secure" in cookie for cookie in cookies)


@pytest.mark.processes
def test_the_manuals_nginx_block_keeps_a_port_in_every_address(start_site, tmp_path):
    port = free_port()
    origin = f"https://localhost:{port}"
    site = start_site("--workers", "0", **HTTPS | {"ENFACE_URL": origin})
    token = site.run_python(MAKE_ADMIN).split()[0]
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    printed = re.search(r"(?s)```nginx(.*?)```", (ROOT / "docs/settings.md").read_text())[1]
    secure = f"listen 127.0.0.1:{port} ssl; ssl_certificate {certificate}; ssl_certificate_key {key};"
    block = f"server {{ {secure} {printed.replace('http://127.0.0.1:8000', site.url)} }}"

    with Nginx(tmp_path, port, block), requests.Session() as client:
        client.trust_env, client.verify, client.headers["Authorization"] = False, str(certificate), f"Bearer {token}"
        for _ in range(2):
            assert client.post(f"{origin}/api/v1/books/", files=FILES).status_code == 201
        following = client.get(f"{origin}/api/v1/books/?limit=1").json()["next"]
        assert following.startswith(f"{origin}/") and client.get(following).json()["results"]


def test_the_secret_key_is_made_once_and_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.delenv("ENFACE_SECRET_KEY", raising=False)
    monkeypatch.delattr("os.link")
    with ThreadPoolExecutor(8) as pool:
        [key] = set(pool.map(environment.read_secret_key, [tmp_path] * 8))
    assert len(key) >= environment.MIN_KEY_LENGTH and (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("installed", "answer"),
    [
        ({"python3": "3.15 Linux x86_64", "python3.12": "3.12 Linux x86_64"}, "python3.12"),
        ({"python3": "3.15 Linux x86_64"}, "needs one of these Pythons: 3.11 3.12"),
        ({"python3": "3.12 Darwin x86_64"}, "no builds for Intel Macs"),
    ],
)
def test_make_run_finds_a_supported_python_or_says_what_to_install(installed, answer, tmp_path):
    for name, description in installed.items():
        (tmp_path / name).write_text(f"#!/bin/sh\necho {description}\n")
        (tmp_path / name).chmod(0o755)
    command = ["/bin/sh", ROOT / ".ci/find-python", "3.11", "3.12"]
    found = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert answer in (found.stderr if found.returncode else found.stdout)
