"""How kernels are compiled, and where the machine code is kept."""

from __future__ import annotations

import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.registry import CPUDispatcher

from .folders import cache_root, module_digest, remove_unused, try_writing
from .kernel_files import KernelFiles

Function = TypeVar("Function", bound=Callable[..., Any])

# Reference counting is off, so kernels cannot allocate: in inner loops its atomic operations cost more than the sums.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}
_UNUSED_CACHE_DAYS = 30

_types_lock = threading.Lock()
# A call that goes as far as looking up its argument's type, and compiles nothing.
_look_up_type: Any = numba.njit(lambda argument: None)
_look_up_type._compile_for_args = lambda argument: _look_up_type.py_func


class _Kernel(CPUDispatcher):
    """numba's table of types has no lock. If two threads enter the same new type, Debian's build aborts the process."""

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        with _types_lock:
            for argument in (*arguments, *named.values()):
                _look_up_type(argument)
        return super().__call__(*arguments, **named)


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
        compiled._cache._cache_file = KernelFiles(folder, f"{module.stem}.{function.__name__}")
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a small function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def cache_folder(module: Path) -> Path | None:
    """A writable folder for the kernels of this very version of a module, or None to compile on every start.

    numba notices a change only in the file of the kernel itself, not in those of its callees and constants. Naming
    the folder after all that the module imports means that an upgrade never runs stale code.
    """
    version = f"{__name__} {numba.__version__} {numba.config.BOUNDSCHECK} {module_digest(module)}"
    try:
        folder = cache_root() / f"kernels-{hashlib.sha256(version.encode()).hexdigest()[:16]}"
        folder.mkdir(parents=True, exist_ok=True)
        try_writing(folder)
        os.utime(folder)
    except (OSError, RuntimeError):
        return None
    _remove_unused_once(folder.parent)
    return folder


@cache
def _remove_unused_once(root: Path) -> None:
    remove_unused(root, "kernels-*", _UNUSED_CACHE_DAYS)
