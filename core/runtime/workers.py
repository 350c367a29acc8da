"""One job's tasks, done on this machine's threads or on a Dask cluster."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from .arrays import Floats
from .cache import core_checksum, fingerprint
from .errors import InputError, OrthoGeoidError
from .job import advance, current_job, job_with, stage
from .messages import Message

Task = dict[str, Any]
"""Keyword arguments. Those that are arrays have an entry for each point, and two of them are longitude and latitude."""
Results = dict[str, Floats]
Setup = Callable[[], Callable[..., Results]]
"""Can be pickled, and builds what takes a task."""

_CONNECT_SECONDS = 10
_DESERTED_SECONDS = 120
"""A cluster that has had no worker for so long has failed."""
_POLL_SECONDS = 0.1
_TASKS_A_THREAD = 3
_LEAST_POINTS_A_TASK = 200
_MOST_POINTS_A_TASK = 250_000

_prepared: dict[str, Callable[..., Results]] = {}
_preparing = threading.Lock()


def _work(key: str, setup: Setup, task: Task) -> Results:
    """Do one task on a worker. It keeps what the last job's ``setup`` built, which may be costly."""
    with _preparing:
        if key not in _prepared:
            _prepared.clear()
            _prepared[key] = setup()
        return _prepared[key](**task)


def _same(thing: Any) -> Any:
    return thing


@contextmanager
def on_cluster(scheduler: str | None) -> Iterator[None]:
    """Within it, ``Workers`` are those of Dask's scheduler at this address. Without one, Dask is not imported."""
    address = (scheduler or "").strip()
    with closing(_connected(address)) if address else nullcontext() as client, job_with(cluster=client):
        yield


class Workers:
    """The workers of one job: those of a Dask cluster, or else this machine."""

    def __init__(self, setup: Setup) -> None:
        self._setup, self._client = setup, current_job().cluster
        self._compute = None if self._client else setup()

    @classmethod
    def of(cls, compute: Callable[..., Results]) -> Workers:
        """Workers that call ``compute``, which must survive pickling and needs nothing built beforehand."""
        return cls(partial(_same, compute))

    def each(self, tasks: Iterable[Task], count: int) -> Iterator[tuple[int, Results]]:
        """The number and the results of each of ``count`` tasks, as it is finished."""
        if self._compute:
            for done, task in enumerate(tasks):
                with stage(done, done + 1, of=count):
                    found = self._compute(**task)
                yield done, found
            return
        try:
            yield from self._on_cluster(self._client, enumerate(tasks), count)
        except (OrthoGeoidError, MemoryError):
            raise
        except Exception as error:
            raise OrthoGeoidError(
                Message(
                    "cluster_failed",
                    "The Dask cluster at {address} failed: {cause}.",
                    address=self._client.scheduler.address,
                    cause=repr(error),
                )
            ) from error

    def at(self, task: Task) -> Results:
        """The results of one task, which a cluster gets split into compact areas."""
        if self._compute:
            return self._compute(**task)
        longitude, latitude = task["longitude"], task["latitude"]
        size = np.clip(len(longitude) / (8 * self._threads(self._client)), _LEAST_POINTS_A_TASK, _MOST_POINTS_A_TASK)
        side = max(int(np.sqrt(len(longitude) / size)), 1)
        pieces = [
            piece
            for strip in np.array_split(np.argsort(latitude, kind="stable"), side)
            for piece in np.array_split(strip[np.argsort(longitude[strip], kind="stable")], int(len(strip) / size) + 1)
        ]
        tasks = (
            {name: one[piece] if isinstance(one, np.ndarray) else one for name, one in task.items()} for piece in pieces
        )
        whole: Results = {}
        for number, found in self.each(tasks, len(pieces)):
            for name, values in found.items():
                whole.setdefault(name, np.empty(len(longitude)))[pieces[number]] = values
        return whole

    @staticmethod
    def _threads(client: Any) -> int:
        return max(int(sum(client.nthreads().values())), 1)

    @cached_property
    def _job(self) -> tuple[str, Any]:
        # As a task, not as scattered data, so that the scheduler can make it again if a worker is lost.
        return fingerprint(self._setup), self._client.submit(_same, self._setup, pure=False)

    def _on_cluster(self, client: Any, tasks: Iterator[tuple[int, Task]], count: int) -> Iterator[tuple[int, Results]]:
        running: dict[Any, int] = {}
        done, last_seen = 0, time.monotonic()
        while done < count:
            advance(done / count)
            if threads := sum(client.nthreads().values()):
                last_seen = time.monotonic()
            elif time.monotonic() > last_seen + _DESERTED_SECONDS:
                raise OrthoGeoidError(
                    Message(
                        "cluster_lost_workers",
                        "The Dask cluster at {address} has lost all its workers.",
                        address=self._client.scheduler.address,
                    )
                )
            for number, task in islice(tasks, max(_TASKS_A_THREAD * threads - len(running), 0)):
                running[client.submit(_work, *self._job, Packed(task), pure=False)] = number
            finished = [future for future in running if future.done()]
            time.sleep(0 if finished else _POLL_SECONDS)
            for future in finished:
                done += 1
                yield running.pop(future), future.result()


class Packed(dict[str, Any]):
    """Dask would search a plain dictionary for tasks."""


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            Message(
                "dask_missing",
                "A scheduler needs Dask's package 'distributed' in this Python. Install it, or give none.",
            )
        ) from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TimeoutError) as error:
        raise InputError(
            Message(
                "no_scheduler",
                "No Dask scheduler answers at '{address}' ({cause}). Its address is like tcp://host:8786.",
                address=address,
                cause=str(error),
            )
        ) from error
    try:
        checksums = set(client.run(core_checksum).values())
    except Exception as error:
        checksums = {repr(error)}
    if checksums != {core_checksum()}:
        client.close()
        found = Message("other_workers", "it has other ones") if checksums else Message("no_workers", "it has none")
        raise InputError(
            Message(
                "wrong_workers",
                "The Dask cluster at {address} needs workers, each with this very version of orthogeoid "
                "installed, and {found}.",
                address=address,
                found=found,
            )
        )
    return client
