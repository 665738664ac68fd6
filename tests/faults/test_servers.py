"""Redis and PostgreSQL go away and come back. The same web server, worker and beat run throughout."""

import signal

from tests.faults.plant import TAGS
from tests.fixtures.processes import wait_for


def read_at_once(plant, tags, times):
    """From four clients, which is as many as the web server has threads. All must be accepted."""
    clients = [plant.threads.submit(lambda: [plant.read(tag).status for tag in tags * times]) for _ in range(4)]
    assert {status for client in clients for status in client.result()} == {201}


def test_redis_is_stopped_frozen_and_flushed_while_readings_arrive(grown):
    grown.grow()

    flushing = grown.threads.submit(read_at_once, grown, TAGS[:3], 3)
    wait_for(lambda: grown.redis.flush() or flushing.done(), pause=0.01)
    flushing.result()
    grown.check_figures()

    # It stays frozen until every request has been answered: one that waited for it would never end.
    grown.redis.freeze()
    read_at_once(grown, TAGS[3:6], 3)
    assert 1 <= grown.site.output.count("Could not wake") < 18, "most of the 36 requests should not even try"
    wait_for(lambda: "Error" in grown.clock.output, "beat to miss the broker")
    grown.redis.thaw()
    grown.check_figures()

    grown.redis.kill()
    read_at_once(grown, TAGS[6:], 3)
    grown.redis.start()
    grown.check_recovery(alerted=TAGS)
    assert all(process.running for process in grown.processes)


def test_postgresql_crashes_under_a_write_and_a_batch_and_is_restarted(grown):
    postgres = grown.cluster
    grown.grow()
    with grown.holding("scheduling_alert"):
        assert grown.read("P-01").status == 201
        grown.wait_until_blocked(1)
        with grown.holding("fleet_reading"):
            cut_off = grown.threads.submit(grown.read, "P-02")
            grown.wait_until_blocked(2)
            postgres.popen.send_signal(signal.SIGQUIT)  # No checkpoint: the next start replays the log.
            postgres.popen.wait(120)
    for refused in (cut_off.result(), grown.read("P-03")):
        assert (refused.status, refused.json["detail"]) == (503, "The database cannot be reached.")

    postgres.start()
    assert "automatic recovery" in postgres.output
    assert grown.count("scheduling_alert") == 0
    read_at_once(grown, ["P-01", "P-04"], 1)
    grown.check_figures()

    # An orderly restart that no request sees leaves every thread with a dead connection.
    postgres.stop()
    postgres.start()
    read_at_once(grown, ["P-05"], 2)
    grown.check_recovery(alerted=["P-01", "P-04", "P-05"])
    assert all(process.running for process in grown.processes)
    assert "Traceback" not in grown.site.output
