"""Whether a file can be written and replaced, and which other files belong to it."""

from __future__ import annotations

import os
import sys
import uuid
from pathlib import Path

from .errors import OutputError
from .folders import try_writing
from .messages import Message

STYLE_SUFFIXES = (".qml", ".qmd")
"""QGIS looks for a file's style and metadata under its stem, so two files of one stem share them."""

_DERIVED = (".aux.xml", ".ovr", ".msk", "-wal", "-shm", "-journal")
_PARTS = {".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"), ".gml": (".xsd", ".gfs")}
_WRITE_BITS = 0o222


def side_files(path: Path) -> list[Path]:
    """The files that are replaced or removed with this one, whether they exist or not."""
    parts = [path.with_suffix(suffix) for suffix in _PARTS.get(path.suffix.lower(), ())]
    return [*parts, *(Path(f"{path}{ending}") for ending in _DERIVED)]


def style_files(path: Path) -> list[Path]:
    """A GeoPackage keeps them inside."""
    return [] if path.suffix.lower() == ".gpkg" else [path.with_suffix(suffix) for suffix in STYLE_SUFFIXES]


def new_folder(parent: Path, prefix: str = ".orthogeoid-") -> Path:
    """Not by ``tempfile``. On Windows that tries 2^31 names in a folder that cannot be written (cpython#66305), and
    gives its folders rights for the owner alone, which a file keeps when it is moved out (cpython#128038)."""
    folder = parent / f"{prefix}{uuid.uuid4().hex[:8]}"
    folder.mkdir()
    return folder


def check_writable(path: Path, *, in_place: bool = False) -> None:
    """Fail now, rather than after a long computation. A file that is changed ``in_place`` may be open elsewhere."""
    try:
        if path.exists() and not path.is_file():
            raise OutputError(
                Message("not_a_file", "'{path}' is a folder or a device. Give the name of a file.", path=str(path))
            )
        check_room_for(path)
        for file in filter(Path.is_file, (path, *side_files(path))):
            if _is_marked_read_only(file) or not os.access(file, os.W_OK):
                raise OutputError(
                    Message(
                        "read_only_file",
                        "'{path}' is read-only, so it is not replaced. Choose another name.",
                        path=str(file),
                    )
                )
            if not in_place:
                _check_not_held(file)
    except OSError as error:
        raise not_written(path, error) from error


def check_room_for(path: Path) -> None:
    """Its folder takes new files, or can be made."""
    try:
        folder = nearest_existing(path.absolute().parent)
        # Windows marks Documents and other customised folders read-only, and means nothing by it.
        if sys.platform != "win32" and folder.is_dir() and _is_marked_read_only(folder):
            raise OutputError(
                Message(
                    "read_only_folder",
                    "'{name}' could not be written: the folder '{folder}' is read-only. Choose another.",
                    name=path.name,
                    folder=str(folder),
                )
            )
        try_writing(folder)
    except OSError as error:
        raise not_written(path, error) from error


def nearest_existing(folder: Path) -> Path:
    """A drive that is not there has none, and is returned itself."""
    return next((one for one in (folder, *folder.parents) if one.exists()), folder)


def _is_marked_read_only(path: Path) -> bool:
    """The system would let root write it all the same."""
    return not path.stat().st_mode & _WRITE_BITS


def _check_not_held(file: Path) -> None:
    """Windows refuses to rename a file that is open, even to its own name. Elsewhere this does nothing."""
    try:
        file.replace(file)
    except PermissionError as error:
        raise OutputError(
            Message(
                "held_open",
                "'{path}' is open in QGIS or in another program, so it cannot be replaced. Remove its layer from the "
                "project, close it, or choose another name.",
                path=str(file),
            )
        ) from error


def not_written(path: Path, error: OSError) -> OutputError:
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
