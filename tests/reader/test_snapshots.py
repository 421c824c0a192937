from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from reader.accounts.models import User
from reader.snapshots import snapshot


@pytest.mark.django_db(transaction=True)
def test_a_snapshot_neither_holds_up_a_writer_nor_sees_its_work(owner):
    def write():
        User.objects.create(username="latecomer")
        connection.close()

    with ThreadPoolExecutor() as pool, snapshot():
        assert User.objects.count() == 1
        pool.submit(write).result(timeout=20)
        assert User.objects.count() == 1
    assert User.objects.count() == 2
