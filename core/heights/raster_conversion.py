"""Converting a raster of heights to another height system, or from one geoid to another."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..files import HeightRaster
from ..reference import SYSTEMS, WORDS
from ..runtime import InputError, Message, Progress, alert, announce, as_job, require_choice, silent, stage
from ..spatial import Grid, checked_heights
from ..topography import check_height_raster
from .raster_datums import EGM2008, horizontal, other_datum, other_frame, with_heights
from .raster_steps import RasterSteps
from .routes import GEOID_SYSTEMS, REFINEMENTS

if TYPE_CHECKING:
    from ..models import ModelField


@dataclass(frozen=True, eq=False)
class HeightReference:
    """A geoid or quasigeoid, with the heights that it gives.

    Attributes:
        grid: Its heights above the ellipsoid (m), or a global model. None stands for the built-in one.
        system: What an ellipsoidal height minus the grid is: "helmert", "rigorous" or, for a quasigeoid, "normal".
        datum: The vertical datum of those heights, in words. A code in them, such as "EPSG:5703", gives a vertical CRS.
    """

    grid: Grid | ModelField | None = None
    system: str = "helmert"
    datum: str = ""


@dataclass(frozen=True, eq=False)
class ConvertedRaster:
    """A raster of heights that was written.

    Attributes:
        path: Where it is.
        notes: What to know before using it.
        settings: Its height system and vertical datum, and any global model that served. They are also its tags.
    """

    path: Path
    notes: list[Message]
    settings: dict[str, str]


@as_job
def convert_raster(
    dem: Grid,
    path: str | os.PathLike[str],
    source: str,
    target: str,
    geoid: HeightReference | None = None,
    *,
    target_geoid: HeightReference | None = None,
    datum: str = "",
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> ConvertedRaster:
    """Convert a raster of heights, and write it as a GeoTIFF with the same cells and voids, in metres.

    Args:
        dem: The heights (m, or feet if it says so). From ``open_dem``, it may be larger than memory.
        path: The file to write, with the extension .tif or .tiff.
        source: "ellipsoidal", "helmert", "normal" or "dynamic"; or "rigorous", with a geoid for those heights.
        target: The system wanted, of the same choices.
        geoid: Leads between ellipsoidal heights and the others. By default, the built-in EGM2008.
        target_geoid: With it, heights above ``geoid`` become heights above this one.
        datum: The vertical datum that the raster declares, to check against the geoid's.
        metadata: Further tags for the file.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The file, with notes on any cells that no geoid covers.
    """
    up, down = _references(source, target, geoid or HeightReference(), target_geoid)
    changes = _changes(source, target, up, down)
    notes: list[Message] = []
    dem = checked_heights(dem)
    check_height_raster(dem, source == "ellipsoidal")
    with stage(0, 0.1):
        steps = RasterSteps(replace(dem, crs=horizontal(dem.crs)))
    steps.add_change(*changes[0])
    start, end = dem, dem
    if up:
        start = steps.add_geoid(up.grid, up.system, 1)
        _doubt(other_datum(dem.name, datum, start.name, _datum(up)))
    if down:
        end = steps.add_geoid(down.grid, down.system, -1)
    steps.add_change(*changes[1])
    _doubt(other_frame(start, end))
    if not steps:
        notes.append(Message("same_system", "The two height systems are the same, so the heights were only copied."))
    # A vertical CRS has one kind of heights.
    datum = _datum(down) if down and down.system == target else "" if steps else datum
    settings = steps.settings | {"height_system": target} | ({"vertical_datum": datum} if datum else {})
    announce(Message("stage", "Converting the heights…"))
    wkt = with_heights(steps.dem.crs, target, datum).to_wkt()
    raster = HeightRaster(dem.shape, dem.transform, wkt, {**(metadata or {}), **settings})
    with stage(0.1, 1):
        raster.write(Path(path), steps.heights, steps.check_coverage)
    return ConvertedRaster(Path(path), notes, settings)


def _doubt(message: Message | None) -> None:
    if message:
        alert(message)


def _datum(reference: HeightReference) -> str:
    return reference.datum or (EGM2008 if reference.grid is None and reference.system != "normal" else "")


def _references(
    source: str, target: str, geoid: HeightReference, target_geoid: HeightReference | None
) -> tuple[HeightReference | None, HeightReference | None]:
    """The one that leads up to the ellipsoid, and the one that leads down from it."""
    for system in (source, target):
        require_choice(Message("height_system", "The height system"), system, SYSTEMS)
    for reference in filter(None, (geoid, target_geoid)):
        require_choice(Message("geoid_system", "The geoid's system"), reference.system, GEOID_SYSTEMS)
    if not target_geoid:
        differ = source != target
        return (
            geoid if differ and target == "ellipsoidal" else None,
            geoid if differ and source == "ellipsoidal" else None,
        )
    if "ellipsoidal" in (source, target):
        raise InputError(
            Message(
                "needless_geoid",
                "A second geoid is for heights above one geoid that are to become heights above another. To or from "
                "ellipsoidal heights, give only the first.",
            )
        )
    return geoid, target_geoid


def _changes(
    source: str, target: str, up: HeightReference | None, down: HeightReference | None
) -> list[tuple[str, str]]:
    """Between systems above sea level: the one before the geoids, and the one after."""
    middle = up.system if up else source if down else target
    changes = [(source, middle), (down.system if down else target, target)]
    for start, end in changes:
        if "geopotential" in (start, end) or (start != end and {start, end} & REFINEMENTS.keys()):
            raise InputError(
                Message(
                    "not_for_rasters",
                    "A raster cannot be converted from {start} to {end} here. 'Grid of height corrections' gives what "
                    "to add to Helmert heights for the refined kinds, and 'Convert between height systems' does all "
                    "conversions at points.",
                    start=WORDS[start],
                    end=WORDS[end],
                )
            )
    return changes
