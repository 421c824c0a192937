import pytest

from tests.sites import wait_until

pytestmark = pytest.mark.processes

MAKE_BOOK = """
from reader.accounts.models import User
from reader.library.sample import create_sample
create_sample(User.objects.create_user("owner"))
"""
LOOK_UP = """
from reader.library.models import Alignment, Job
from reader.words.glossary import entry_for
if Job.objects.filter(kind="words").exclude(state__in=Job.ACTIVE):
    print([each.text for each in entry_for(Alignment.objects.get(), "source", "island").renderings])
"""


def test_a_real_worker_links_the_words_after_the_sentences(start_site):
    site = start_site()
    site.run_python(MAKE_BOOK)
    assert wait_until(lambda: site.run_python(LOOK_UP), lambda: site.output) == "['île']\n"
    assert "Traceback" not in site.output
