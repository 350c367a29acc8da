"""A room's face is its ``__init__.py``: the names that it offers to others, each imported on first use.

So QGIS loads the plugin quickly, and even where numba is missing. A face lists its names once, as ordinary imports
under ``if TYPE_CHECKING:``. None of them may also be the name of a module beside the face, which would hide it.
"""

import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

_OFFERED = re.compile(r"^    from \.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def offered_names(face: Path) -> dict[str, str]:
    """The module of each name, relative to the face."""
    imports = _OFFERED.findall(face.read_text(encoding="utf-8"))
    return {name: module for module, names in imports for name in re.findall(r"\w+", names)}


def lazy_names(package: str, face: str) -> tuple[list[str], Callable[[str], Any]]:
    """The ``__all__`` and the ``__getattr__`` of a face."""
    modules = offered_names(Path(face))

    def import_name(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f".{modules[name]}", package), name)

    return sorted(modules), import_name
