"""Tests share the compiled kernels, and nothing else of the user's cache."""

import tempfile
from importlib import import_module
from pathlib import Path

import pytest

from orthogeoid import core

CORE = Path(core.__file__).parent


@pytest.fixture(scope="session")
def kernel_folders():
    """The cache's folder for each module that has kernels. Importing them here ties them to the shared cache."""
    from orthogeoid.core.runtime.compiled import cache_folder

    modules = [path for path in CORE.rglob("*.py") if b"\n@kernel" in path.read_bytes()]
    for path in modules:
        import_module(".".join([core.__name__, *path.relative_to(CORE).with_suffix("").parts]))
    return {path: folder for path in modules if (folder := cache_folder(path))}


@pytest.fixture(autouse=True)
def own_cache(kernel_folders, tmp_path_factory, monkeypatch):
    """So that no test, or process that it starts, resumes from the tiles that another left."""
    cache = Path(tempfile.mkdtemp(prefix="cache-", dir=tmp_path_factory.getbasetemp()))
    for folder in set(kernel_folders.values()):
        (cache / folder.name).symlink_to(folder.absolute())
    monkeypatch.setenv("ORTHOGEOID_CACHE", str(cache))
    return cache
