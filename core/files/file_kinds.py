"""Which reader a file is for, by its content: the same endings serve many formats. It needs no rasterio."""

from __future__ import annotations

import os
import re
from pathlib import Path

from .tables.delimited_text import is_text, wide_encoding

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


def _head(path: str | os.PathLike[str]) -> str | None:
    """The text at the start of a file, or None if it is no text file."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as file:
            start = file.read(_HEAD_BYTES)
    except (OSError, ValueError):
        return None
    text = start.decode(wide_encoding(start) or "utf-8-sig", "replace").replace("\r", "\n")
    return text if is_text(start[:4096]) else None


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
    """What the header of an ISG or ICGEM grid says that it holds, as a key of ``quantities.WORDS``; or empty."""
    head, end, _ = (_head(path) or "").partition("end_of_head")
    if end and (stated := _ISG_TYPE.search(head.rpartition("begin_of_head")[2])):
        return "geoid" if stated[1].lower() == "geoid" else "quasigeoid"
    functional = stated[1] if end and (stated := _FUNCTIONAL.search(head)) else ""
    return next((quantity for start, quantity in _FUNCTIONALS.items() if functional.startswith(start)), "")
