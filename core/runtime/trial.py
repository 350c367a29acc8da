"""Running a little machine code, as a program of its own: a system that forbids it ends the process that tries.

Its arguments are the version of Python that it must be, and the folders to import from. The last word that it
prints tells how far it came.
"""

import ctypes
import mmap
import platform
import sys

TRIAL_PROGRAM = __file__
TRYING, UNDECIDED, REFUSED, PASSED = "trying", "undecided", "refused", "passed"

_RETURN = {"x86_64": "c3", "arm64": "c0035fd6", "aarch64": "c0035fd6"}


def run_one_instruction() -> None:
    """As LLVM does it: write a page, make it executable, and call it. It needs no package that might not load."""
    if sys.platform == "win32" or platform.machine() not in _RETURN:
        return
    page = mmap.mmap(-1, mmap.PAGESIZE, flags=mmap.MAP_PRIVATE)
    page.write(bytes.fromhex(_RETURN[platform.machine()]))
    address = ctypes.addressof(ctypes.c_char.from_buffer(page))
    protect = ctypes.CDLL(None, use_errno=True).mprotect
    if protect(ctypes.c_void_p(address), ctypes.c_size_t(mmap.PAGESIZE), mmap.PROT_READ | mmap.PROT_EXEC):
        raise PermissionError(ctypes.get_errno(), "memory cannot be made executable")
    ctypes.CFUNCTYPE(None)(address)()


def run_one_kernel() -> None:
    import numba

    numba.njit(lambda value: value + 1)(1)


def main(version: str, *folders: str) -> None:
    if version != platform.python_version():
        return
    sys.path[:] = folders
    try:
        print(TRYING, flush=True)
        run_one_instruction()
    except PermissionError:
        print(REFUSED, flush=True)
        return
    try:
        run_one_kernel()
    # A package that does not load is for the check of the packages to name.
    except Exception:
        print(UNDECIDED, flush=True)
    else:
        print(PASSED, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
