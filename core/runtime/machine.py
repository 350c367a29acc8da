"""What a job may use of this machine: its memory, and its cores through a pool of threads."""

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

MEGABYTE = 1 << 20  # bytes
_POLL_SECONDS = 0.1
POOL_NAME = "orthogeoid-pool"
"""On a thread whose name starts so, ``run_tasks`` does its tasks itself."""


def setting(variable: str, usual: int, least: int) -> int:
    """A whole number from an environment variable, or the ``usual`` one if that is not set."""
    given = os.environ.get(variable, "").strip() or str(usual)
    if not given.isdecimal() or int(given) < least:
        raise InputError(
            Message(
                "bad_setting",
                "{variable} is '{given}'. Set it to {least} or more, or unset it.",
                variable=variable,
                given=given,
                least=least,
            )
        )
    return int(given)


def budget() -> int:
    """The memory (bytes) from which the sizes of windows and tiles follow: 1 GB, or ORTHOGEOID_MEMORY_MB."""
    return setting("ORTHOGEOID_MEMORY_MB", 1024, least=16) * MEGABYTE


def cells_held_whole() -> int:
    """The size of the largest DEM, or output, that is worked on in one piece. A cell takes some 20 bytes in all."""
    return budget() // 64


def thread_count() -> int:
    """All cores that the process may use, or the environment variable ORTHOGEOID_THREADS."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return setting("ORTHOGEOID_THREADS", cores, least=1)


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    # Kept alive, because pyproj rebuilds its transformers on every new thread.
    return ThreadPoolExecutor(threads, thread_name_prefix=POOL_NAME)


def run_tasks(work: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    """``work(task)`` for every task, on all cores. Called from within a task, it stays on that task's thread.

    Cancelling does not wait for running tasks, since one of them may be compiling.
    """
    if threading.current_thread().name.startswith(POOL_NAME):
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
