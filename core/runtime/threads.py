"""The thread pool."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import cache
from typing import TypeVar

from .errors import InputError
from .job import advance, current_job, silent
from .messages import Message

Task = TypeVar("Task")
Result = TypeVar("Result")

_POLL_SECONDS = 0.1
_POOL_NAME = "orthogeoid-pool"


def thread_count() -> int:
    """All cores that the process may use, or the environment variable ORTHOGEOID_THREADS."""
    wanted = os.environ.get("ORTHOGEOID_THREADS", "").strip()
    if not wanted:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not wanted.isdecimal() or int(wanted) < 1:
        raise InputError(
            Message(
                "bad_thread_setting",
                "ORTHOGEOID_THREADS is '{given}'. Set it to a number of threads, or unset it.",
                given=wanted,
            )
        )
    return int(wanted)


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    # Kept alive, because pyproj rebuilds its transformers on every new thread.
    return ThreadPoolExecutor(threads, thread_name_prefix=_POOL_NAME)


def run_tasks(work: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    """``work(task)`` for every task, on all cores. Called from within a task, it stays on that task's thread.

    Cancelling does not wait for running tasks, since one of them may be compiling.
    """
    if threading.current_thread().name.startswith(_POOL_NAME):
        return [work(task) for task in tasks]
    pool = _pool(thread_count())
    job = replace(current_job(), progress=silent, on_stage=silent)

    def within_job(task: Task) -> Result:
        with job.running():
            return work(task)

    futures = [pool.submit(within_job, task) for task in tasks]
    pending = set(futures)
    try:
        while pending:
            advance(1 - len(pending) / len(futures))
            finished, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in finished:
                future.result()
    finally:
        for future in pending:
            future.cancel()
    return [future.result() for future in futures]
