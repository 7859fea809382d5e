import queue
import threading

from rfaudit.batch.arrivals import Arrivals

FOR_EVER_SECONDS = 600


def test_it_waits_for_as_many_as_were_asked():
    arrivals, taken = Arrivals(), queue.SimpleQueue()
    arrivals.put("a")
    threading.Timer(0.05, arrivals.put, ["b"]).start()
    threading.Thread(
        target=lambda: taken.put(arrivals.take_all(2, FOR_EVER_SECONDS)), daemon=True
    ).start()
    assert taken.get(timeout=FOR_EVER_SECONDS / 20) == ["a", "b"]  # so it was woken
    assert arrivals.take_all(0, FOR_EVER_SECONDS) == []


def test_fewer_are_handed_over_when_the_time_is_up():
    arrivals = Arrivals()
    arrivals.put("a")
    assert arrivals.take_all(5, 0.01) == ["a"]
