"""What a file or another source is: its name, how to open it, and which reader its content is for.

The dialogs ask this too, so it needs neither numba nor rasterio.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from urllib.parse import unquote, urlparse

from .text import detected_encoding, is_binary

_ADDRESS = re.compile(r'(?:\w+:"?|/vsi\w+/+\{?)*?((?:https?|ftps?|file)://[^"}|]*)', re.IGNORECASE)
_DRIVER = re.compile(r'(\w{2,}):(?:\d+:)?"?((?:[A-Za-z]:)?[^:"?|]*)')
_PATH = re.compile(r"[^<{?|=]+(?=$|[?|])")

_HEAD_BYTES = 1 << 16
_TEXT_ENDINGS = (".isg", ".gdf", ".gri", ".grd", ".xyz", ".txt", ".dat", ".csv", ".tsv", ".llv", ".asc")
_GDAL_ENDINGS = (".dem", ".gxf", ".vrt", ".hdr", ".ers", ".lbl")
_FOR_GDAL = re.compile(
    r"\s{0,99}(dsaa|(ncols|nrows|[xy]llc\w+)[ \t]+[-\d]|north:|<|\{|(!.*\s+){0,99}@.*\bgrid\b)", re.IGNORECASE
)
"""Surfer's, Esri's and GRASS's grids, XML, JSON and ZMap."""
_NUMBERS = re.compile(r"^[ \t]*(?:[-+]?[\d.]+[ \t,;]+){2}[-+]?\d|end_of_head", re.MULTILINE)
_COEFFICIENT = re.compile(r"^[ \t]*(gfct?[ \t]+\d+[ \t]+\d|\w*gravity_constant[ \t]+[\d.])", re.MULTILINE)
_ISG_TYPE = re.compile(r"^[ \t]*data type[ \t]*[:=].{0,40}?(quasi|height anomal|geoid)", re.IGNORECASE | re.MULTILINE)
_FUNCTIONAL = re.compile(r"^[ \t]*functional[ \t]+(\w+)", re.MULTILINE)
_FUNCTIONALS = {
    "geoid": "geoid",
    "height_anomaly_ell": "on_ellipsoid",
    "height_anomaly": "quasigeoid",
    "gravity_anomaly_bg": "bouguer",
    "gravity_anomaly": "anomaly",
    "gravity_disturbance": "disturbance",
    "gravit": "gravity",
}
"""By the start of ICGEM's name."""


class RasterPath(str):
    """A path, with GDAL's open ``options``, and whether the file's own nodata value marks voids."""

    options: dict[str, str]
    uses_nodata: bool

    def __new__(cls, path: str, options: Mapping[str, str] | None = None, uses_nodata: bool = True) -> RasterPath:
        self = super().__new__(cls, path)
        self.options, self.uses_nodata = dict(options or {}), uses_nodata
        return self


def file_name(source: str | os.PathLike[str]) -> str:
    """The name by which an output may speak of an input. Outputs get published, so it has no folder and no login.

    For a path, a web address or one of GDAL's subdatasets it is the file's name. For a database it is the driver's
    name, and for anything else it is empty.
    """
    text = os.fspath(source)
    if _exists(text):
        return PurePath(text).name
    if address := _ADDRESS.match(text):
        with suppress(ValueError):
            # Without an extension, the end of an address may be a key and not a file.
            if (file := PurePath(unquote(urlparse(address[1]).path))).suffix:
                return file.name
        return ""
    if driver := _DRIVER.match(text):
        return PurePath(driver[2]).name if _exists(driver[2]) else driver[1]
    path = _PATH.match(re.sub(r"^/vsi\w+/\{([^}]*)\}", r"\1", text))
    return PurePath(path[0]).name if path else ""


def _exists(path: str) -> bool:
    """``Path.exists`` raises for a text that is too long to be a path."""
    return os.path.exists(path)  # noqa: PTH110


def _head(path: str | os.PathLike[str]) -> str | None:
    """The text at the start of a file, or None if it is no text file."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as file:
            start = file.read(_HEAD_BYTES)
    except (OSError, ValueError):
        return None
    text = start.decode(detected_encoding(start) or "utf_8", "replace")
    return None if is_binary(text) else text.removeprefix("\ufeff").replace("\r", "\n")


def is_text_grid_file(path: str | os.PathLike[str]) -> bool:
    """Whether it is a grid that GDAL does not read, or may misread."""
    ending = Path(path).suffix.lower()
    if ending in _GDAL_ENDINGS or (head := _head(path)) is None or _FOR_GDAL.match(head):
        return False
    return ending in _TEXT_ENDINGS or bool(_NUMBERS.search(head))


def is_model_file(path: str | os.PathLike[str]) -> bool:
    """Whether it holds spherical harmonics in ICGEM's format, packed or not."""
    if re.search(r"\.gfc(\.gz|\.bz2|\.zip)?$", Path(path).name.lower()):
        return Path(path).is_file()
    return bool(_COEFFICIENT.search(_head(path) or ""))


def stated_quantity(path: str | os.PathLike[str]) -> str:
    """What the header of an ISG or ICGEM grid says that it holds, as a key of ``quantities.KINDS``; or empty."""
    head, end, _ = (_head(path) or "").partition("end_of_head")
    if end and (stated := _ISG_TYPE.search(head.rpartition("begin_of_head")[2])):
        return "geoid" if stated[1].lower() == "geoid" else "quasigeoid"
    functional = stated[1] if end and (stated := _FUNCTIONAL.search(head)) else ""
    return next((quantity for start, quantity in _FUNCTIONALS.items() if functional.startswith(start)), "")
