"""Tests share the compiled kernels, and nothing else of the user's cache."""

import fcntl
import hashlib
import os
import shutil
import tempfile
from importlib import import_module
from pathlib import Path

import pytest

from orthogeoid import core
from orthogeoid.core.runtime.folders import cache_root

CORE = Path(core.__file__).parent


@pytest.fixture(scope="session")
def kernel_folders():
    """The cache's folder for each module that has kernels. Importing them here ties them to the shared cache."""
    from orthogeoid.core.runtime.compiled import cache_folder

    modules = [path for path in CORE.rglob("*.py") if b"\n@kernel" in path.read_bytes()]
    for path in modules:
        import_module(".".join([core.__name__, *path.relative_to(CORE).with_suffix("").parts]))
    return {path: folder for path in modules if (folder := cache_folder(path))}


@pytest.fixture(scope="session", autouse=True)
def one_writer_at_a_time():
    """numba writes a kernel's index and then its code, and two workers must not interleave those."""
    from numba.core.caching import IndexDataCacheFile

    save, root = IndexDataCacheFile.save, cache_root()
    root.mkdir(parents=True, exist_ok=True)

    def locked_save(*arguments):
        with (root / "tests.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            save(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "save", locked_save)
        yield


@pytest.fixture(autouse=True)
def own_cache(kernel_folders, tmp_path_factory, monkeypatch):
    """So that no test, or process that it starts, resumes from the tiles that another left."""
    cache = Path(tempfile.mkdtemp(prefix="cache-", dir=tmp_path_factory.getbasetemp()))
    for folder in set(kernel_folders.values()):
        (cache / folder.name).symlink_to(folder.absolute())
    monkeypatch.setenv("ORTHOGEOID_CACHE", str(cache))
    return cache


def _numbas_folder(module):
    return f"{module.parent.name}_{hashlib.sha1(str(module.parent).encode()).hexdigest()}"


@pytest.fixture
def lend_kernels(kernel_folders, own_cache):
    """Spares an unpacked copy of the package its compiling: numba knows a file by its folder and its time."""

    drafts = shutil.ignore_patterns("*.tmp.*", "tmp*")

    def lend(package):
        for module, folder in kernel_folders.items():
            copy, stamp = package / "core" / module.relative_to(CORE), module.stat()
            assert copy.read_bytes() == module.read_bytes()
            os.utime(copy, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
            if (own := own_cache / folder.name).is_symlink():
                own.unlink()
            shutil.copytree(
                folder / _numbas_folder(module), own / _numbas_folder(copy), dirs_exist_ok=True, ignore=drafts
            )

    return lend
