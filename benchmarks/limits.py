"""Input past each limit of the manual, given to qgis_process under a cap of 2 GB."""

import os
import resource
import subprocess
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from ..scripts.headless import start_qgis
from .measure import ROOT, report

CAP = 2_000_000_000


def _capped() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))


def _process(name: str, job: dict[str, Any]) -> tuple[str, str]:
    """What it printed if it failed, and how long it took, with the start of QGIS."""
    given = [(key, one) for key, value in job.items() for one in (value if isinstance(value, list) else [value])]
    command = [str(ROOT / "run"), "process", "run", f"orthogeoid:{name}", "--"]
    command += [f"{key}={value}" for key, value in given if value is not None]
    before = os.times()
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=_capped, check=False)
    _, _, user, system, clock = (end - start for start, end in zip(before, os.times(), strict=True))
    return done.stderr if done.returncode else "", f"{clock:.1f} s ({user + system:.1f} s of CPU)"


def run() -> None:
    provider = start_qgis()[1].provider
    files, oversized = (import_module(f"..tests.{name}", __package__) for name in ("user_files", "oversized"))
    with tempfile.TemporaryDirectory() as place:
        files.write_inputs(folder := Path(place))
        # Twice, so that the one trial of compiled code is not counted.
        times = [
            _process("importpoints", files.small_job(provider.algorithm("importpoints"), folder))[1] for _ in range(2)
        ]
        report("for comparison, importing one point", times[1])
        for limit, (name, changes, refusal) in oversized.oversized_jobs(folder).items():
            said, taken = _process(name, files.small_job(provider.algorithm(name), folder) | changes)
            report(f"{limit} ({name})", f"{'refused' if refusal in said else 'NOT REFUSED'} in {taken}")
