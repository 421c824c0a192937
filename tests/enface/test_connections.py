"""Mistyped settings."""

import pytest

from enface.cli import Refusal
from enface.connections import read_broker_url, read_database
from enface.environment import read_secret_key


@pytest.mark.parametrize("url", ["redsi://:secret@host/0", "redis://:secret@host:port/0", "redis://:secret@host/one"])
def test_a_mistyped_broker_is_refused_by_name(monkeypatch, url):
    monkeypatch.setenv("CELERY_BROKER_URL", url)
    with pytest.raises(Refusal, match="CELERY_BROKER_URL") as refusal:
        read_broker_url()
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("url", ["redis://host", "redis+socket:///run/redis.sock", "amqp://a:b@one//;amqp://two//"])
def test_other_brokers_are_accepted(monkeypatch, url):
    monkeypatch.setenv("CELERY_BROKER_URL", url)
    assert read_broker_url() == url


@pytest.mark.parametrize("url", ["postgres://host", "postgres://host/", "postgres://host:port/enface", "mysql://h/e"])
def test_a_mistyped_database_is_refused_by_name(monkeypatch, tmp_path, url):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(Refusal, match="DATABASE_URL"):
        read_database(tmp_path)


@pytest.mark.parametrize(("key", "warns"), [("k" * 49, True), ("k" * 50, False)])
def test_a_short_secret_key_is_used_with_a_warning(monkeypatch, tmp_path, capsys, key, warns):
    monkeypatch.setenv("ENFACE_SECRET_KEY", key)
    assert read_secret_key(tmp_path) == key
    assert ("ENFACE_SECRET_KEY" in capsys.readouterr().err) == warns
