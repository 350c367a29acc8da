"""Input past each limit of the manual, given to qgis_process under a cap of 2 GB."""

import os
import resource
import subprocess
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import Any

from ..scripts.headless import start_qgis
from .measure import ROOT, report

CAP = 2_000_000_000


def _capped() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))


def _process(name: str, job: dict[str, Any]) -> tuple[str, float, float, float]:
    """What it printed, its seconds by the clock and on the processor, and its peak memory (GB)."""
    given = [(key, one) for key, value in job.items() for one in (value if isinstance(value, list) else [value])]
    command = [str(ROOT / "run"), "process", "run", f"orthogeoid:{name}", "--"]
    command += [f"{key}={value}" for key, value in given if value is not None]
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        child = subprocess.Popen(command, stdout=log, stderr=log, preexec_fn=_capped)  # noqa: PLW1509
        _, status, usage = os.wait4(child.pid, 0)
        log.seek(0)
        said = log.read() if status else ""
    return said, time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e9


def run() -> None:
    provider = start_qgis()[1].provider
    files, oversized = (import_module(f"..tests.{name}", __package__) for name in ("user_files", "oversized"))
    with tempfile.TemporaryDirectory() as place:
        files.write_inputs(folder := Path(place))
        # So that the one trial of compiled code is not counted.
        _process("importpoints", files.small_job(provider.algorithm("importpoints"), folder))
        for limit, (name, changes, refusal) in oversized.oversized_jobs(folder).items():
            said, clock, processor, peak = _process(name, files.small_job(provider.algorithm(name), folder) | changes)
            outcome = "refused" if refusal in said else "NOT REFUSED"
            report(f"{limit} ({name})", f"{outcome} in {clock:.1f} s ({processor:.1f} s of CPU), {peak:.2f} GB")
