"""The default broker."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from kombu import Connection

from enface.folder_queue import Transport


@contextmanager
def queue_in(folder):
    with Connection(transport=Transport, transport_options={"folder": folder}) as broker:
        yield broker.SimpleQueue("jobs", no_ack=True)


def drain(folder):
    taken = []
    with queue_in(folder) as queue, suppress(queue.Empty):
        while True:
            taken.append(queue.get_nowait().payload)
    return taken


def test_messages_come_in_order_and_a_damaged_one_is_passed_over(tmp_path):
    with queue_in(tmp_path) as queue:
        for number in range(4):
            queue.put(number)
        assert queue.qsize() == 4
    sorted(tmp_path.iterdir())[1].write_bytes(b"")
    assert drain(tmp_path) == [0, 2, 3]
    assert not list(tmp_path.iterdir())


def test_workers_that_read_while_it_is_written_get_each_message_once(tmp_path):
    def work():
        taken = []
        while not writing.done():
            taken += drain(tmp_path)
        return taken + drain(tmp_path)

    with ThreadPoolExecutor(4) as pool, queue_in(tmp_path) as queue:
        writing = pool.submit(lambda: [queue.put(number) for number in range(100)])
        workers = [pool.submit(work) for _ in range(3)]
        assert sorted(number for worker in workers for number in worker.result()) == list(range(100))


def test_a_folder_that_was_removed_is_made_again(tmp_path):
    assert drain(tmp_path / "gone") == []
    with queue_in(tmp_path / "gone") as queue:
        queue.put("again")
    assert drain(tmp_path / "gone") == ["again"]
