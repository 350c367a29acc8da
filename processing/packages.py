"""The Python packages that the core needs and that QGIS may lack, and whether the system lets numba run."""

from __future__ import annotations

import hashlib
import os
import platform
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module, invalidate_caches
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication
from qgis.PyQt.QtCore import QProcess

from .. import core
from ..core.runtime import PASSED, REFUSED, TRIAL_PROGRAM, TRYING, UNDECIDED, locked, run_one_kernel
from .text import tr

_FOR_EVERY_JOB = ("numba", "rasterio", "pyproj")
REQUIRED = (*_FOR_EVERY_JOB, "scipy", "shapely", "contourpy", "matplotlib", "requests", "charset_normalizer")
_CERTIFICATES = "GDAL_CURL_CA_BUNDLE"
_MOST_MILLISECONDS = 120_000
_importing = threading.Lock()
_passed: set[Path] = set()
_trying = threading.Lock()


def package_folder() -> Path:
    """Where the plugin installs them. Builds for one Python and numpy do not suit the next."""
    numpy = ".".join(import_module("numpy").__version__.split(".")[:2])
    name = f"python{sys.version_info.major}.{sys.version_info.minor}-numpy{numpy}"
    return Path(QgsApplication.qgisSettingsDirPath()) / "orthogeoid" / "packages" / name


def missing_packages(thorough: bool = True) -> dict[str, str]:
    """The packages that do not load, each with the reason. Call it on a Python thread: it imports pyproj.

    Unless ``thorough``, those that only some jobs need are looked for, and left to these jobs to import.

    It raises an ``OrthoGeoidError`` if the system forbids compiled code.
    """
    folder, missing = package_folder(), {}
    if folder.is_dir() and str(folder) not in sys.path:
        # At the end, so that whatever QGIS has itself wins.
        sys.path.append(str(folder))
        invalidate_caches()
    require_compiled_code(python_program(), folder.parents[1])
    for name in REQUIRED:
        try:
            if name == "rasterio":
                with _importing:
                    _import_rasterio()
            elif thorough or name in _FOR_EVERY_JOB or not find_spec(name):
                import_module(name)
        # A package built for another numpy fails in many ways besides ImportError.
        except Exception as error:
            missing[name] = str(error) or type(error).__name__
    return missing


@cache
def _import_rasterio() -> None:
    """A wheel has a GDAL and a PROJ inside it, which need their own data: QGIS's proj.db may not suit them."""
    with _keeping_qgis_settings():
        environment: Any = import_module("rasterio._env")
        if (data := Path(environment.__file__).with_name("proj_data")).is_dir():
            environment.set_proj_data_search_path(str(data))
            if certificates := os.environ.get(_CERTIFICATES):
                environment.set_gdal_config(_CERTIFICATES, certificates)
        # Opening a file would set the path again.
        environment.set_proj_data_search_path = lambda _: None


@contextmanager
def _keeping_qgis_settings() -> Iterator[None]:
    """Restore what importing rasterio changes. Even a wheel's calls may reach the GDAL that QGIS has loaded.

    With another search path, that would no longer find the grids of the datums, and leave heights unconverted.
    """
    from osgeo import gdal, osr

    paths = osr.GetPROJSearchPaths()
    options = {name: gdal.GetConfigOption(name) for name in ("GDAL_DATA", _CERTIFICATES)}
    unset = {_CERTIFICATES, "PROJ_CURL_CA_BUNDLE"} - os.environ.keys()
    try:
        yield
    finally:
        for name in unset:
            os.environ.pop(name, None)
        for name, value in options.items():
            gdal.SetConfigOption(name, None if value == os.environ.get(name) else value)
        if osr.GetPROJSearchPaths() != paths:
            osr.SetPROJSearchPaths(paths)


def manual_step(names: Iterable[str], platform: str = sys.platform) -> str:
    """How to install them on this system."""
    if platform == "win32":
        step = tr("Open the OSGeo4W Shell from QGIS's folder in the Start menu, and run:\n{}")
        command = "python -m pip install --user"
    elif platform == "darwin":
        step, command = tr("In the Terminal, run:\n{}"), f'"{python_program()}" -m pip install --user'
    elif (Path(sys.prefix) / "conda-meta").is_dir():
        return tr("In a terminal, run:\n{}").format(" ".join(["conda install -c conda-forge", *names]))
    elif Path("/.flatpak-info").exists():
        step, command = tr("In a terminal, run:\n{}"), "flatpak run --command=pip3 org.qgis.qgis install --user"
    else:
        manager = "apt install" if Path("/etc/debian_version").exists() else "dnf install"
        command = " ".join(["sudo", manager, *(f"python3-{name.replace('_', '-')}" for name in names)])
        return tr("Install your system's packages of them. In a terminal, run:\n{}").format(command)
    return step.format(" ".join([command, *names, f"numpy=={import_module('numpy').__version__}"]))


def python_program() -> Path:
    """The interpreter of the Python in QGIS. ``sys.executable`` may be QGIS itself."""
    prefix, beside, version = Path(sys.exec_prefix), Path(sys.executable).parent, sys.version_info
    name = f"python{version.major}.{version.minor}"
    # In the macOS application, only the wrapper "python" tells the interpreter beside it where its library is.
    wrappers = [folder / "python" for folder in (beside, prefix.parent / "MacOS") if folder.name == "MacOS"]
    places = (
        *wrappers,
        prefix / "python.exe",
        prefix / "bin" / name,
        beside / "bin" / name,
        beside / name,
        beside / "python",
    )
    return next((place for place in places if place.is_file()), Path("python3"))


def require_packages(thorough: bool = True) -> None:
    if missing := missing_packages(thorough):
        reasons = "; ".join(f"{name}: {reason}" for name, reason in missing.items())
        advice = tr(
            "OrthoGeoid cannot load Python packages that it needs ({}). Choose Plugins > OrthoGeoid > Python packages "
            "to install them, or do it by hand and restart QGIS."
        )
        raise core.OrthoGeoidError(f"{advice.format(reasons)} {manual_step(missing)}")


@contextmanager
def naming_broken_packages() -> Iterator[None]:
    """A package that is there but does not load shows only when a job imports it, and then in many ways."""
    try:
        yield
    except (ImportError, AttributeError, ValueError, OSError) as error:
        if not isinstance(error, core.OrthoGeoidError):
            require_packages()
        raise


# Whether this QGIS may run compiled code. That is tried once for each installation, and first outside QGIS.


def require_compiled_code(python: Path, folder: Path) -> None:
    """Call it before importing numba. ``python`` is QGIS's interpreter; the outcome is recorded in ``folder``."""
    if os.environ.get("ORTHOGEOID_SKIP_TRIAL") or not (numba := _numba_file()):
        return
    record = folder / f"trial-{_installation(numba)}.txt"
    with _trying:
        if record in _passed or _state(record) == PASSED:
            return
        outcome = _in_child(python)
        if outcome in (TRYING, REFUSED):
            raise _forbidden()
        # On macOS the application and its Python are signed with different rights.
        if outcome != PASSED or sys.platform == "darwin":
            _in_this_process(record)
        else:
            _note(record, PASSED)
        _passed.add(record)


def _numba_file() -> Path | None:
    with suppress(ImportError, ValueError):
        if (spec := find_spec("numba")) and spec.origin:
            return Path(spec.origin)
    return None


def _installation(numba: Path) -> str:
    """A key that changes with the system, QGIS, Python and numba."""
    files = [(str(file), file.stat().st_mtime_ns) for file in (numba, Path(sys.executable)) if file.is_file()]
    return hashlib.sha256(repr((platform.release(), Qgis.version(), sys.version, files)).encode()).hexdigest()[:16]


def _in_child(python: Path) -> str:
    """The last step that the trial reached. It is empty if that could not be started, or did not end."""
    process = QProcess()
    process.start(str(python), [TRIAL_PROGRAM, platform.python_version(), *map(str, sys.path)])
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
            # Another QGIS is trying just now, or nothing can be recorded here.
            return
        if _state(record) == TRYING:
            raise _forbidden(tr("The last attempt ended QGIS. To try again, delete '{}'.").format(record))
        _note(record, TRYING)
        outcome = UNDECIDED
        with suppress(Exception):
            run_one_kernel()
            outcome = PASSED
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
