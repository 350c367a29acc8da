"""How kernels are compiled, and how their machine code is cached."""

from __future__ import annotations

import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.registry import CPUDispatcher
from numba.core.serialize import dumps, loads

from .cache import checksum, keyed_folder, read_entry, source_checksum, source_of, write_entry
from .faces import offered_names

Function = TypeVar("Function", bound=Callable[..., Any])

# Reference counting is off, so kernels cannot allocate: in inner loops its atomic operations cost more than the sums.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}

_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_RUNTIME = Path(__file__).parent
_RUNTIME_IN_KERNELS = ("compiled", "lanes")
"""The other modules of this room hold nothing that a kernel can use."""

_types_lock = threading.Lock()
# A call that goes as far as looking up its argument's type, and compiles nothing.
_look_up_type: Any = numba.njit(lambda argument: None)
_look_up_type._compile_for_args = lambda argument: _look_up_type.py_func


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    module = Path(function.__code__.co_filename)
    folder = cache_folder(module)
    # numba reads the setting while it decorates; other plugins keep theirs.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        compiled = numba.njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = previous
    if isinstance(compiled, CPUDispatcher):
        compiled.__class__ = _Kernel
    if folder is not None and hasattr(compiled, "_cache"):
        compiled._cache._cache_file = _KernelEntries(folder, f"{module.stem}.{function.__name__}")
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a small function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


class _Kernel(CPUDispatcher):
    """numba's table of types has no lock. If two threads enter the same new type, Debian's build aborts the process."""

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        with _types_lock:
            for argument in (*arguments, *named.values()):
                _look_up_type(argument)
        return super().__call__(*arguments, **named)


@cache
def cache_folder(module: Path) -> Path | None:
    """The cache's folder for the kernels of this very version of a module, or None to compile on every start.

    numba notices a change only in the file of the kernel itself, not in those of its callees and constants. So the
    folder is named after all that the module imports, directly or not, and an upgrade never runs stale code.
    """
    sources, waiting = {module}, [module]
    while waiting:
        new = _imported_by(waiting.pop()) - sources
        sources |= new
        waiting += new
    version = f"{__name__} {numba.__version__} {numba.config.BOUNDSCHECK} {source_checksum(sources)}"
    return keyed_folder("kernels", checksum(version.encode())[:16])


@cache
def _imported_by(module: Path) -> frozenset[Path]:
    """The files of the relative imports at a module's top. A room's face stands for the modules of its names."""
    places = []
    for dots, dotted, names in _RELATIVE_IMPORT.findall(source_of(module)):
        base = module.parents[len(dots) - 1].joinpath(*dotted.decode().split("."))
        if not base.is_dir():
            places.append(base)
            continue
        offered = offered_names(base / "__init__.py")
        places += [base.joinpath(*offered.get(name, name).split(".")) for name in re.findall(r"\w+", names.decode())]
    files = (place.with_suffix(".py") for place in places)
    return frozenset(file for file in files if file.is_file() and _can_reach_kernels(file))


def _can_reach_kernels(module: Path) -> bool:
    return module.parent != _RUNTIME or module.stem in _RUNTIME_IN_KERNELS


class _KernelEntries:
    """Replaces numba's index and data files, which have no checksum: running damaged code would end the program.

    One entry holds one signature for one processor. The folder is named after the source, so no time stamp is needed.
    """

    def __init__(self, folder: Path, kernel_name: str) -> None:
        self._folder, self._kernel_name = folder, kernel_name

    def _path(self, key: Any) -> Path:
        return self._folder / f"{self._kernel_name}-{checksum(f'{sys.version} {key}'.encode())[:16]}.kernel"

    def load(self, key: Any) -> Any:
        """The machine code, or None if it is missing or damaged, which has numba compile it."""
        if (stored := read_entry(self._path(key))) is None:
            return None
        saved_key, code = loads(stored)
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        with suppress(OSError):
            write_entry(self._path(key), dumps((key, code)))

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._kernel_name}-*.kernel"):
            path.unlink(missing_ok=True)
