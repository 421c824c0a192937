"""The schema is valid, and the API keeps to it."""

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, settings, strategies as st
from playwright.sync_api import expect
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from reader.api.tokens import create_token
from tests.reader.api.world import make_world, undone_afterwards

pytestmark = pytest.mark.slow

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
EXAMPLES = 3


def test_the_schema_is_valid_and_made_without_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/books/{book_id}/:" in (tmp_path / "schema.yml").read_text()


@pytest.fixture
def one_connection():
    """As Django's own test client does, so that each request can be rolled back."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", schemathesis.GenerationMode, ids=lambda mode: mode.value)
def test_schemathesis_finds_no_server_error_or_mismatch(mode, owner, one_connection):
    world, headers = make_world(owner), {"Authorization": f"Bearer {create_token(owner, 'test')}"}
    schema = schemathesis.openapi.from_dict(SchemaGenerator().get_schema(public=True))
    schema.app = WSGIHandler()
    operations = [found.ok() for found in schema.get_all_operations()]
    succeeded = set()

    for operation in operations:

        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode), st.just(operation.label))
        def run(case, label):
            # Random ids would test little but the 404.
            case.path_parameters.update({name: world[name] for name in case.path_parameters if name.endswith("_id")})
            with undone_afterwards():
                if case.call_and_validate(headers=headers, checks=CHECKS).status_code < 300:
                    succeeded.add(label)

        run()
    assert len(succeeded) > len(operations) / 3


@pytest.mark.browser
def test_the_docs_are_served_from_here_and_can_call_the_api(open_page, owner, aligned):
    page = open_page(owner)
    page.goto("/api/v1/docs/")
    page.get_by_text("Delete a book with its files").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_placeholder("book_id").fill(str(aligned.book_id))
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("204")
    assert not owner.books.exists()
