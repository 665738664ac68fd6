"""A Celery worker and beat as threads of this process, on the broker in memory."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from threading import Thread
from typing import Any

from celery.beat import EmbeddedService
from celery.concurrency.base import BasePool, apply_target
from celery.concurrency.thread import ApplyResult
from celery.worker import state

from bearinglife.celery import app

THREADS_PER_LANE = 2


class Lanes(BasePool):
    """Celery's thread pool with a lane for each task, so that a long import or a slow mail server holds up no other."""

    body_can_be_buffer = True
    signal_safe = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lanes: dict[str, ThreadPoolExecutor] = defaultdict(lambda: ThreadPoolExecutor(THREADS_PER_LANE))

    def on_apply(
        self, target: Any, args: Any, kwargs: Any = None, callback: Any = None, accept_callback: Any = None, **_: Any
    ) -> ApplyResult:
        lane = self.lanes[args[0]]  # The tracer's first argument is the task's name.
        return ApplyResult(lane.submit(apply_target, target, args, kwargs, callback, accept_callback))

    def on_stop(self) -> None:
        for lane in self.lanes.values():
            lane.shutdown(wait=False, cancel_futures=True)
        for lane in self.lanes.values():
            lane.shutdown()


class Background:
    def __init__(self) -> None:
        app.set_default()
        # No limit on prefetching: messages that wait in one lane would use it up for all.
        self.worker = app.WorkController(
            pool_cls=Lanes, prefetch_multiplier=0, without_heartbeat=True, without_mingle=True, without_gossip=True
        )
        self.consumer = Thread(target=self.worker.start, name="Worker", daemon=True)
        self.beat = EmbeddedService(app, thread=True, scheduler_cls=app.conf.beat_scheduler)

    def start(self) -> None:
        self.consumer.start()
        self.beat.start()
        # Beat waits one period before its first tick, and work may be left from before this start.
        for entry in app.conf.beat_schedule.values():
            app.send_task(entry["task"], entry.get("args"), entry.get("kwargs"))

    def alive(self) -> bool:
        return self.consumer.is_alive() and self.beat.is_alive()

    def stop(self) -> None:
        """Take no more tasks."""
        self.beat.service.stop()
        state.should_stop = 0  # An exit code, as Celery's own handler of SIGTERM sets it.

    def busy(self) -> bool:
        return bool(state.active_requests)
