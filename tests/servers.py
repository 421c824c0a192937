"""Databases, brokers and disks of a test's own, which it may stop, empty or fill."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest
import redis

from tests.sites import TIMEOUT_SECONDS, descendants, wait_until


def skip_without(what):
    """Skips the test for lack of a tool. In CI, which must have every tool, fails it."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {what}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def new_database():
    """The URL of an empty database on the server of DATABASE_URL, or else on the local PostgreSQL."""
    given = os.environ.get("DATABASE_URL", "")
    server = urlsplit(given if given.startswith("postgres") else "postgres://")
    name = f"enface_test_{uuid4().hex}"

    def url_of(database):
        return f"postgres://{server.netloc}/{database}?{server.query}".removesuffix("?")

    try:
        admin = psycopg.connect(url_of("postgres"), autocommit=True, connect_timeout=10)
        admin.execute(f"CREATE DATABASE {name}")
    except psycopg.Error as error:
        skip_without(f"a PostgreSQL on which to create a database: {error}")
    with admin:
        try:
            yield url_of(name)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Server:
    """Runs inside a `with` block. It comes back on the same port after `crash` and `start`."""

    crash_signal = signal.SIGKILL
    options = {}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.crash()

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, **self.options)
        wait_until(lambda: self.process.poll() is not None or self.answers())
        assert self.process.poll() is None, f"{self.command[0]} did not start"

    def crash(self):
        self.process.send_signal(self.crash_signal)
        self.process.wait(TIMEOUT_SECONDS)


class Redis(Server):
    def __init__(self):
        program = shutil.which("redis-server") or skip_without("redis-server on the PATH")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.command = [program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def ask(self, *command):
        with redis.Redis.from_url(self.url) as client:
            return client.execute_command(*command)

    def answers(self):
        with suppress(redis.ConnectionError):
            return self.ask("PING")


class Nginx(Server):
    crash_signal = signal.SIGTERM

    def __init__(self, folder, port, server_block):
        program = shutil.which("nginx") or skip_without("nginx on the PATH")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {folder};" for kind in kinds)
        settings = f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}"
        (folder / "nginx.conf").write_text(f"{settings} http {{ access_log off; {paths} {server_block} }}")
        self.port, self.command = port, [program, "-e", "stderr", "-c", folder / "nginx.conf"]

    def answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True


class PostgreSQL(Server):
    # PostgreSQL's immediate shutdown, which ends every backend and needs crash recovery afterwards.
    crash_signal = signal.SIGQUIT

    def __init__(self, tables, journal):
        """`journal` holds the write-ahead log. It is on another disk, since PostgreSQL stops when that one is full."""
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        initdb = Path(found or skip_without("PostgreSQL's initdb on the PATH")).resolve()
        # It refuses to run as root.
        self.options = {"cwd": "/", "user": "nobody" if os.geteuid() == 0 else None}
        for folder in (tables, journal):
            folder.mkdir(mode=0o700)
            shutil.chown(folder, self.options["user"] or os.geteuid())
        cluster = ["--pgdata", tables, "--waldir", journal, "--username=enface", "--auth=trust", "--no-sync"]
        subprocess.run(
            [initdb, *cluster, "--encoding=UTF8", "--locale=C"], check=True, stdout=subprocess.DEVNULL, **self.options
        )
        port = free_port()
        self.url = f"postgres://enface@127.0.0.1:{port}/postgres"
        self.command = [initdb.with_name("postgres"), "-D", tables, "-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        # Vacuuming would make room inside the tables of a disk that is meant to be full.
        self.command.append("--autovacuum=off")

    def answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self.url):
            return True

    @contextmanager
    def frozen(self):
        os.kill(self.process.pid, signal.SIGSTOP)
        backends = descendants(self.process.pid)
        try:
            for backend in backends:
                os.kill(backend, signal.SIGSTOP)
            yield
        finally:
            for each in (*backends, self.process.pid):
                os.kill(each, signal.SIGCONT)


class SmallDisk:
    """A small tmpfs. Without the right to mount one, it is a plain folder that cannot be filled."""

    def __enter__(self):
        # Not under pytest's folder, which other users, such as PostgreSQL's, may not enter.
        self.outside = Path(tempfile.mkdtemp(prefix="enface-disk-"))
        self.outside.chmod(0o755)
        self.path = self.outside / "disk"
        self.path.mkdir()
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=128m", "tmpfs", self.path], capture_output=True)
        return self

    def __exit__(self, *exception):
        if self.path.is_mount():
            subprocess.run(["umount", "--lazy", self.path], check=True)
        shutil.rmtree(self.outside)

    @contextmanager
    def full(self):
        assert self.path.is_mount()
        filler = self.path / "filler"
        try:
            with filler.open("wb", buffering=0) as file, suppress(OSError):
                while True:
                    file.write(bytes(2**20))
            yield
        finally:
            filler.unlink()
