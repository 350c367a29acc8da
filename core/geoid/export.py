"""Writing a geoid in the formats that PROJ, receivers and the International Service for the Geoid take."""

from __future__ import annotations

import os
import struct
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import numpy as np
import rasterio

from ..checks import check_geoid
from ..files import staged_raster
from ..reference import LARGEST_UNDULATION
from ..runtime import InputError, Message, OutputError, as_job, findings, require_choice
from ..spatial import Grid, as_geographic, axes, checked_lengths

_GTX_VOID = -88.8888
_TIFF_VOID = -32768.0
_ISG_VOID = -9999.0


@as_job
def export_geoid(
    grid: Grid,
    path: str | os.PathLike[str],
    *,
    name: str = "",
    kind: str = "geoid",
    settings: Mapping[str, str] | None = None,
) -> list[Message]:
    """Write a geoid or quasigeoid in a format that PROJ, receivers or the International Service for the Geoid take.

    Args:
        grid: Heights above the ellipsoid (m, or feet if its unit says so). The nodes are its cell centres. A grid
            that is not geographic is resampled.
        path: The file. Its extension chooses the format: PROJ GeoTIFF (.tif), GTX (.gtx) or ISG 2.0 (.isg).
        name: The model's name in the header; by default, the file's.
        kind: "geoid" or "quasigeoid".
        settings: Those of the result. The ellipsoid and the tide system are recorded where the format has room.

    Returns:
        Notes on anything that was converted.
    """
    path = Path(path)
    writers = {".tif": _write_geotiff, ".tiff": _write_geotiff, ".gtx": _write_gtx, ".isg": _write_isg}
    if path.suffix.lower() not in writers:
        raise OutputError(
            Message(
                "unknown_extension",
                "'{name}' must end in .tif, .gtx or .isg, which chooses the format.",
                name=path.name,
            )
        )
    require_choice(Message("the_kind", "The kind"), kind, ("geoid", "quasigeoid"))
    grid = _checked_geoid(grid)
    label = " ".join((name or path.stem).split())
    with staged_raster(path) as draft:
        writers[path.suffix.lower()](as_geographic(grid), draft, {**(settings or {}), "name": label, "kind": kind})
    return findings()


def _checked_geoid(grid: Grid) -> Grid:
    grid, lowest, highest = checked_lengths(grid)
    if max(-lowest, highest) > LARGEST_UNDULATION or "gal" in grid.unit.lower() or min(grid.shape) < 2:
        raise InputError(
            Message(
                "not_a_geoid",
                "'{name}' runs from {lowest:g} to {highest}. A geoid is in metres, stays within ±{largest:g}, and has "
                "at least 2 x 2 cells.",
                name=grid.name,
                lowest=lowest,
                highest=f"{highest:g} {grid.unit}".strip(),
                largest=LARGEST_UNDULATION,
            )
        )
    check_geoid(grid)
    return grid


def _write_geotiff(grid: Grid, path: Path, about: Mapping[str, str]) -> None:
    rows, columns = grid.shape
    with rasterio.open(
        path,
        "w",
        driver="GTiff",
        width=columns,
        height=rows,
        count=1,
        dtype="float32",
        crs="EPSG:4326",
        transform=grid.transform,
        nodata=_TIFF_VOID,
        tiled=max(grid.shape) > 256,
        compress="deflate",
        predictor=3,
    ) as raster:
        raster.update_tags(
            AREA_OR_POINT="Point",
            TYPE="VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL",
            TIFFTAG_IMAGEDESCRIPTION=f"{about['name']}: heights of the {about['kind']} above the ellipsoid",
            **{
                key: about[key]
                for key in ("ellipsoid", "tide_system", "model", "w0", "height_system", "vertical_datum")
                if key in about
            },
        )
        if notices := about.get("credits") or about.get("TIFFTAG_COPYRIGHT"):
            raster.update_tags(TIFFTAG_COPYRIGHT=notices)
        raster.update_tags(1, quantity=about["kind"])
        raster.descriptions, raster.units = ("geoid_undulation",), ("metre",)
        raster.write(np.nan_to_num(grid.values, nan=_TIFF_VOID).astype(np.float32), 1)
    # GDAL only logs a full disk when it closes a file.
    with rasterio.open(path) as raster:
        raster.read(1)


def _write_gtx(grid: Grid, path: Path, _: Mapping[str, str]) -> None:
    longitude, latitude = axes(grid)
    header = struct.pack(">4d2i", latitude[-1], longitude[0], -grid.transform.e, grid.transform.a, *grid.shape)
    path.write_bytes(header + np.nan_to_num(grid.values[::-1], nan=_GTX_VOID).astype(">f4").tobytes())


def _write_isg(grid: Grid, path: Path, about: Mapping[str, str]) -> None:
    with path.open("wb") as file:
        file.write(_isg_header(grid, about).encode("ascii"))
        np.savetxt(file, np.nan_to_num(grid.values, nan=_ISG_VOID), "%10.4f")


def _isg_header(grid: Grid, about: Mapping[str, str]) -> str:
    """The limits are the outer nodes, the only kind that ISG's own reader takes in version 2.0."""
    longitude, latitude = axes(grid)
    west, east, north, south = *longitude[[0, -1]], *latitude[[0, -1]]
    tides = {"tide_free": "tide-free", "zero_tide": "zero-tide", "mean_tide": "mean-tide"}
    texts = {
        "model name": about["name"].encode("ascii", "replace").decode(),
        "model year": date.today().year,
        "model type": "hybrid" if "corrector_surface" in about else "gravimetric" if "kernel" in about else "---",
        "data type": "geoid" if about["kind"] == "geoid" else "quasi-geoid",
        "data units": "meters",
        "data format": "grid",
        "data ordering": "N-to-S, W-to-E",
        "ref ellipsoid": about.get("ellipsoid", "---"),
        "ref frame": "---",
        "height datum": " ".join(about.get("vertical_datum", "---").encode("ascii", "replace").decode().split()),
        "tide system": tides.get(about.get("tide_system", ""), "---"),
        "coord type": "geodetic",
        "coord units": "deg",
        "map projection": "---",
        "EPSG code": "---",
    }
    # The usual six decimals would leave cells of 1' out of step with their own bounds.
    angles = {"lat min": south, "lat max": north, "lon min": west, "lon max": east}
    angles |= {"delta lat": -grid.transform.e, "delta lon": grid.transform.a}
    numbers = {key: np.format_float_positional(value, min_digits=6) for key, value in angles.items()}
    numbers |= {"nrows": str(grid.shape[0]), "ncols": str(grid.shape[1]), "nodata": f"{_ISG_VOID:.4f}"}
    numbers |= {"creation date": f"{date.today():%d/%m/%Y}", "ISG format": "2.0"}
    lines = [f"{key:<15}: {value}" for key, value in texts.items()]
    lines += [f"{key:<15}= {value:>11}" for key, value in numbers.items()]
    return "\n".join(["begin_of_head " + "=" * 48, *lines, "end_of_head " + "=" * 50, ""])
