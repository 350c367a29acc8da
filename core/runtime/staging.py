"""Files that appear whole or not at all."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import OutputError
from ..messages import Message

_SPARE_BYTES = 1 << 16
_DERIVED = (".aux.xml", ".ovr", "-wal", "-shm")
"""Statistics, overviews and journals of an earlier file, which would falsify the new one."""


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A draft path to write to. If the block ends well, the draft and its side files take the place of ``path``."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".orthogeoid-", dir=path.parent, ignore_cleanup_errors=True) as folder:
            yield Path(folder) / path.name
            for written in Path(folder).iterdir():
                _secure(written)
            for leftover in (*(Path(f"{path}{suffix}") for suffix in _DERIVED), *_shapefile_index(path)):
                leftover.unlink(missing_ok=True)
            for written in sorted(Path(folder).iterdir(), key=lambda file: file.name == path.name):
                written.replace(path.parent / written.name)
    except OSError as error:
        raise _not_written(path, error) from error


def _secure(draft: Path) -> None:
    """Put a file on the disk. Some of GDAL's drivers end quietly when that is full, so there must be room to spare."""
    with draft.open("r+b") as file:
        size = file.seek(0, os.SEEK_END)
        file.write(bytes(_SPARE_BYTES))
        file.flush()
        os.fsync(file.fileno())
        file.truncate(size)


def _shapefile_index(path: Path) -> list[Path]:
    return [path.with_suffix(".qix")] if path.suffix.lower() == ".shp" else []


def check_writable(path: Path) -> None:
    """Fail now, rather than after a long computation."""
    folder = next(folder for folder in path.absolute().parents if folder.exists())
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _not_written(path, error) from error


def _not_written(path: Path, error: OSError) -> OutputError:
    return OutputError(
        Message(
            "not_written",
            "'{path}' could not be written: {cause}. Check that the folder is writable and has room, and "
            "that no other program has the file open.",
            path=str(path),
            cause=str(error.strerror or error),
        )
    )


def check_raster_name(path: Path) -> None:
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise OutputError(
            Message(
                "not_a_geotiff_name",
                "'{name}' is not a GeoTIFF name. Other formats lose band names and units: save the grid as "
                ".tif, and convert it afterwards if you need to.",
                name=path.name,
            )
        )
