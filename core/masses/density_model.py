"""A lateral density model from geologists' polygons."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from affine import Affine
from shapely.ops import unary_union

from ..arrays import Floats
from ..earth.constants import RADIUS, STANDARD_DENSITY
from ..errors import InputError
from ..grids.coordinates import WGS84, Footprint, parse_crs
from ..grids.coverage import covered_cells
from ..grids.grid import Grid
from ..grids.layout import GridResult, output_grid
from ..grids.polygons import RingProjector, ground_area, polygons_in, valid_outline
from ..messages import Message, listed
from ..quadrature.frame import Frame
from ..runtime.progress import Progress, part, silent
from ..wording import area_text
from .densities import conversion_notes, density_in_kilograms
from .rocks import RockTable

_DEFAULT_SECONDS = (30, 15, 3, 1)
_WANTED_CELLS_A_SIDE = 300
_LARGEST_SIGMA = 2000.0
_SLIVER = 1.0
"""Overlaps and gaps below this area (m²) are the rounding of shared edges."""


@dataclass(frozen=True, eq=False)
class RockUnit:
    """A mapped unit. ``outline`` is a shapely polygon or multipolygon, WKB or WKT.

    Its ``density`` and ``sigma`` (kg/m³) win over those that the table gives for its ``rock``. None and NaN both mean
    "not given". ``name`` stands for the unit in messages.
    """

    outline: Any
    _: KW_ONLY
    rock: str | None = None
    density: float | None = None
    sigma: float | None = None
    name: str = ""


@dataclass(frozen=True, eq=False)
class _Piece:
    name: str
    outline: Any
    density: float
    sigma: float


def build_density_model(
    units: Sequence[RockUnit],
    *,
    crs: Any = WGS84,
    table: RockTable | None = None,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The bands density and sigma (kg/m³), each the mean over the cell by area, from units in ``crs``.

    The grid is in WGS 84, and ``extent`` (west, south, east, north) and ``resolution`` are in degrees. Where units
    overlap, the later one wins. Ground without a unit, or without a known density, counts as 2670 within a cell;
    a cell with nothing else is NaN. sigma is the mean over the units that have one.
    """
    projector = RingProjector(parse_crs(crs, "The polygon layer"))
    table = table or RockTable.read()
    notes = list(table.notes)
    pieces = _with_densities(units, table, projector, notes, part(progress, 0, 0.15))
    visible = _without_overlaps(pieces, projector, notes, part(progress, 0.15, 0.75))
    shapes = [projector.rings(piece.outline, piece.name) for piece in visible]
    middle = Frame.at_centre_of(
        Footprint.around(*np.concatenate([ring for rings in shapes for ring in rings]).T)
    ).longitude
    middle = middle if extent is None else (extent[0] + extent[2]) / 2
    for ring in (ring for rings in shapes for ring in rings):
        ring[:, 0] -= 360 * np.rint(((ring[:, 0].min() + ring[:, 0].max()) / 2 - middle) / 360)
    layout = _layout(shapes, extent, resolution, notes)

    mapped, known, density, with_sigma, sigma = sums = np.zeros((5, *layout.shape), np.float32)
    corner, cell = (
        np.array([layout.transform.c, layout.transform.f]),
        np.array([layout.transform.a, layout.transform.e]),
    )
    for done, (piece, rings) in enumerate(zip(visible, shapes, strict=True)):
        progress(0.8 + 0.2 * done / len(visible))
        window, shares = covered_cells([(ring - corner) / cell for ring in rings], layout.shape)
        has_density, has_sigma = math.isfinite(piece.density), math.isfinite(piece.sigma)
        factors = np.nan_to_num([1, has_density, piece.density - STANDARD_DENSITY, has_sigma, piece.sigma])
        for total, factor in zip(sums, factors, strict=True):
            total[window] += factor * shares
    if not known.any():
        raise InputError(
            "The extent (longitude {0:g} to {2:g}, latitude {1:g} to {3:g}) holds no polygon with a density.".format(
                *layout.bounds
            )
        )
    _note_gaps(layout, mapped, notes)
    bands = {
        "density": np.where(known > 0, STANDARD_DENSITY + density, np.nan),
        "sigma": np.where(with_sigma > 0, sigma / np.maximum(with_sigma, 1e-12), np.nan),
    }
    progress(1.0)
    return GridResult(
        {name: replace(layout, values=values, name=name) for name, values in bands.items()},
        notes,
        dict.fromkeys(bands, "kg/m3"),
    )


def _area(projector: RingProjector, geometry: Any, name: str) -> float:
    return ground_area(projector.rings(geometry, name))


def _with_areas(areas: dict[str, float]) -> str:
    return listed([f"{name} ({area_text(areas[name])})" for name in sorted(areas, key=lambda name: -areas[name])], 25)


def _with_densities(
    units: Sequence[RockUnit], table: RockTable, projector: RingProjector, notes: list[Message], progress: Progress
) -> list[_Piece]:
    """Valid outlines, with NaN for a density that is not known."""
    pieces, empty = [], []
    converted: list[str] = []
    repaired, unmatched, loose, blank = (defaultdict[str, float](float) for _ in range(4))
    matches = {text: table.match(text) for text in {unit.rock for unit in units} if text and text.strip()}
    for number, unit in enumerate(units, 1):
        progress(number / len(units))
        name = unit.name or f"unit {number}"
        outline, was_broken = valid_outline(unit.outline, name)
        if outline.is_empty:
            empty.append(name)
            continue
        density, sigma = (math.nan if value is None else value for value in (unit.density, unit.sigma))
        if sigma < 0 or sigma > _LARGEST_SIGMA:
            raise InputError(f"The sigma of {name} is {sigma:g}. It must lie between 0 and {_LARGEST_SIGMA:g} kg/m3.")
        if 0 < sigma < 1:
            converted.append(f"the sigma of {name} ({sigma:g})")
            sigma *= 1000
        rock, is_exact = matches.get(unit.rock or "", (None, False))
        remarks = [(repaired, name)] if was_broken else []
        if not math.isnan(density):
            density = density_in_kilograms(density, name, converted)
        elif rock:
            density = rock.density
            remarks += [] if is_exact else [(loose, f"'{unit.rock}' as {rock.name}")]
        else:
            remarks.append((unmatched, f"'{unit.rock}'") if unit.rock in matches else (blank, name))
        for tally, key in remarks:
            tally[key] += _area(projector, outline, name)
        sigma = rock.sigma if rock and math.isnan(sigma) else sigma
        pieces.append(_Piece(name, outline, density, math.nan if math.isnan(density) else sigma))

    reports = (
        (unmatched, "These rock names match no rock of the table, or several, and count as 2670 kg/m3: {}."),
        (blank, "These have neither a density nor a rock, and count as 2670 kg/m3: {}."),
        (loose, "These rock names were matched by a part of their text: {}."),
        (repaired, "These outlines were not valid, and were repaired with all their parts kept: {}."),
    )
    if not any(math.isfinite(piece.density) for piece in pieces):
        found = f" These rock names are not in the table: {_with_areas(unmatched)}." if unmatched else ""
        raise InputError(f"No polygon has a density, or a rock of the table.{found}")
    notes += conversion_notes(converted) + [text.format(_with_areas(tally)) for tally, text in reports if tally]
    notes += [f"These have no outline with an area, and were left out: {listed(empty)}."] if empty else []
    return pieces


def _without_overlaps(
    pieces: list[_Piece], projector: RingProjector, notes: list[Message], progress: Progress
) -> list[_Piece]:
    """What shows of each piece when later ones lie on top."""
    bounds = np.array([piece.outline.bounds for piece in pieces])
    visible, hidden = [], {}
    for index, piece in enumerate(pieces):
        progress(index / len(pieces))
        later = bounds[index + 1 :]
        near = np.flatnonzero(((later[:, :2] < bounds[index, 2:]) & (later[:, 2:] > bounds[index, :2])).all(axis=1))
        others = [pieces[index + 1 + other].outline for other in near]
        above = [other for other in others if piece.outline.relate_pattern(other, "2********")]
        rest = piece.outline.difference(unary_union(above)) if above else piece.outline
        if (
            above
            and (lost := _area(projector, piece.outline, piece.name) - _area(projector, rest, piece.name)) > _SLIVER
        ):
            hidden[piece.name] = lost
        if polygons_in(rest):
            visible.append(replace(piece, outline=rest))
    if hidden:
        notes.append(
            f"Polygons overlap by {area_text(sum(hidden.values()))}. The later one wins, as it is drawn on top. "
            f"Hidden are parts of {_with_areas(hidden)}."
        )
    return visible


def _layout(
    shapes: list[list[Floats]],
    extent: tuple[float, float, float, float] | None,
    resolution: float | None,
    notes: list[Message],
) -> Grid:
    corners = np.concatenate([ring for rings in shapes for ring in rings])
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    west, south, east, north = extent = extent or (west, south, east, north)
    if south < -90.001 or north > 90.001:
        raise InputError(f"The extent (y {south:g} to {north:g}) is not in degrees. Give it with its CRS.")
    side = 3600 * max(east - west, north - south)
    cell = (
        next((seconds for seconds in _DEFAULT_SECONDS if side / seconds >= _WANTED_CELLS_A_SIDE), _DEFAULT_SECONDS[-1])
        / 3600
    )
    return output_grid(
        Grid(np.zeros((1, 1)), Affine.scale(cell, -cell), WGS84, "the density model"), extent, resolution, notes
    )


def _note_gaps(layout: Grid, mapped: Floats, notes: list[Message]) -> None:
    _, latitude = layout.coordinates(np.zeros(layout.shape[0]), np.arange(layout.shape[0]))
    cell_area = (RADIUS * np.radians(layout.transform.a)) ** 2 * np.cos(np.radians(latitude))
    gaps = np.where(mapped < 1 - 1e-5, 1 - mapped, 0).sum(axis=1, dtype=float) @ cell_area
    if gaps > _SLIVER:
        share = 100 * gaps / (cell_area.sum() * layout.shape[1])
        notes.append(
            f"Gaps without a polygon take up {area_text(gaps)}, {share:.2g} % of the grid. They count as 2670 kg/m3."
        )
