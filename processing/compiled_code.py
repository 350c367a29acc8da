"""Whether this QGIS may run compiled code. That is tried once for each installation, and first outside QGIS."""

from __future__ import annotations

import hashlib
import os
import platform
import sys
import threading
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt.QtCore import QProcess

from .. import core
from ..core.runtime import locked, trial
from .text import tr

_MOST_MILLISECONDS = 120_000
_passed: set[Path] = set()
_trying = threading.Lock()


def require_compiled_code(python: Path, folder: Path) -> None:
    """Call it before importing numba. ``python`` is QGIS's interpreter; the outcome is remembered in ``folder``."""
    if os.environ.get("ORTHOGEOID_SKIP_TRIAL") or not (numba := _numba_file()):
        return
    record = folder / f"trial-{_installation(numba)}.txt"
    with _trying:
        if record in _passed or _state(record) == trial.PASSED:
            return
        outcome = _in_child(python)
        if outcome in (trial.TRYING, trial.REFUSED):
            raise _forbidden()
        # On macOS the application and its Python are signed with different rights.
        if outcome != trial.PASSED or sys.platform == "darwin":
            _in_this_process(record)
        else:
            _note(record, trial.PASSED)
        _passed.add(record)


def _numba_file() -> Path | None:
    with suppress(ImportError, ValueError):
        if (spec := find_spec("numba")) and spec.origin:
            return Path(spec.origin)
    return None


def _installation(numba: Path) -> str:
    """It changes with the system, QGIS, Python and numba."""
    files = [(str(file), file.stat().st_mtime_ns) for file in (numba, Path(sys.executable)) if file.is_file()]
    return hashlib.sha256(repr((platform.release(), Qgis.version(), sys.version, files)).encode()).hexdigest()[:16]


def _in_child(python: Path) -> str:
    """The last step that the trial reached. It is empty if that could not be started, or did not end."""
    process = QProcess()
    process.start(str(python), [trial.__file__, platform.python_version(), *map(str, sys.path)])
    if not process.waitForFinished(_MOST_MILLISECONDS):
        process.kill()
        process.waitForFinished()
        return ""
    return _last_word(bytes(process.readAllStandardOutput()).decode(errors="replace"))


def _in_this_process(record: Path) -> None:
    """If that ends QGIS, the record shows it at the next start, and it is not tried again."""
    with ExitStack() as held:
        try:
            record.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(locked(record.with_suffix(".lock")))
        except OSError:
            # Another QGIS is trying just now, or nothing can be remembered here.
            return
        if _state(record) == trial.TRYING:
            raise _forbidden(tr("The last attempt ended QGIS. To try again, delete '{}'.").format(record))
        _note(record, trial.TRYING)
        outcome = trial.UNDECIDED
        with suppress(Exception):
            trial.run_one_kernel()
            outcome = trial.PASSED
        _note(record, outcome)


def _state(record: Path) -> str:
    with suppress(OSError):
        return _last_word(record.read_text(encoding="ascii", errors="replace"))
    return ""


def _last_word(text: str) -> str:
    return (text.split() or [""])[-1]


def _note(record: Path, state: str) -> None:
    with suppress(OSError):
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(state, encoding="ascii")


def _forbidden(remedy: str = "") -> core.OrthoGeoidError:
    cause = tr(
        "This system does not let QGIS run the machine code that OrthoGeoid compiles, so it cannot compute here. On "
        "macOS, try the QGIS of conda-forge. Elsewhere, ask your administrator to allow it."
    )
    remedy = remedy or tr(
        "To try regardless, which may end QGIS, set the environment variable ORTHOGEOID_SKIP_TRIAL to 1."
    )
    return core.OrthoGeoidError(f"{cause} {remedy}")
