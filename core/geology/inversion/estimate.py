"""The density of the relief from gravity stations, as a smooth raster or by rock units."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from affine import Affine
from scipy.spatial import cKDTree

from ...gravity import Stations, Survey
from ...reference import STANDARD_DENSITY
from ...runtime import (
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    advance,
    announce,
    as_job,
    findings_apart,
    silent,
    stage,
)
from ...spatial import WGS84, Grid, empty_bands, no_overlap, output_grid, strips
from ...topography import USUAL_ERRORS, Ground, InputErrors, RockTable, RockUnit, sigma_at, void_notes
from .doubts import overall_notes
from .evidence import Outcome, fit_in_rounds, station_blocks
from .readings import Readings, read, survey_on_land, survey_radius
from .relief import Relief
from .results import ClassFit, DensityEstimate, StationFit
from .smooth_form import SmoothForm
from .unit_columns import class_columns
from .unit_form import UnitForm
from .unit_map import UnitMap

_BANDS = {"density": "kg/m3", "sigma": "kg/m3", "resolved": "1", "s_column": "kg/m3"}
_USUAL_CELLS, _MOST_NODES, _MOST_CLASSES = 2_000_000, 60_000, 2500
_LONGEST, _LEAST_MARGIN = 40e3, 8e3
"""The farthest (m) that a station speaks for the rock, and the least ground that is looked at around the stations."""
_LEAST_SIGMA = 8.0
"""A DEM's relief is seldom true to better than 0.3 %, and so neither is a density from it (kg/m³)."""
_UNSEEN_SIGMA, _UNSEEN_RADIUS = 30.0, 30e3
"""A field wider than the survey has a vertical gradient that the stations cannot show. 1 mGal/km passes for about
30 kg/m³; a survey of this radius (m) is taken to halve that."""

_Cells = Callable[[slice, Floats, Floats], tuple[Floats, Floats, Floats, Floats]]
"""From some rows of the output and their places to the density, its sigma, the share resolved and the prior's sigma."""


@as_job
def estimate_density(
    stations: Stations,
    ground: Ground,
    *,
    units: Sequence[RockUnit] | None = None,
    classes: Sequence[str | None] | None = None,
    crs: Any = WGS84,
    table: RockTable | None = None,
    errors: InputErrors = USUAL_ERRORS,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> DensityEstimate:
    """The density of the relief from gravity, after Nettleton and Parasnis, beside a smooth regional field.

    A wrong density leaves a likeness of the relief in the Bouguer anomalies. Flat ground shows none, and keeps the
    prior.

    Args:
        stations: Gravity on the ground. Those outside the DEM, below sea level or in the air are left out.
        ground: Its lateral density is the prior, or else 2670 kg/m³. Its bodies are taken as known.
        units: Rock units, to get one density for each instead of a smooth field. A unit's own density and sigma are its
            prior, or else its rock's, or else the ground's. Where they overlap, the later one wins.
        classes: A label for each unit. Units with the same label share one density.
        crs: That of the units' outlines. Anything that pyproj takes.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        errors: The sigma of the prior (kg/m³), and that of the DEM (m), against which ground counts as flat.
        extent: West, south, east and north, in the DEM's CRS; by default, that of the DEM.
        resolution: The cell size, in the unit of that CRS; by default the DEM's, or as much coarser as gives two
            million cells.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The bands, and with ``units`` their columns.
    """
    with findings_apart():
        layout = output_grid(ground.dem, extent, resolution, _USUAL_CELLS)
    bands = empty_bands(layout, _BANDS)
    if not any(ground.dem.covers(longitude, latitude).any() for _, longitude, latitude in strips(layout)):
        raise no_overlap(layout, ground.dem)
    announce(Message("stage", "Fitting densities to the gravity stations…"))
    job = _Job(survey_on_land(stations, ground.dem), ground, errors)
    if units is None:
        with stage(0.02, 0.92):
            fitted = _smooth(job)
    else:
        unit_map = UnitMap(units, classes, crs)
        with stage(0.02, 0.92):
            fitted = _by_units(job, unit_map, table or RockTable.read(), layout)
    for rows, longitude, latitude in strips(layout):
        advance(0.92 + 0.08 * rows.start / layout.shape[0])
        density, sigma, resolved, prior_sigma = fitted.cells(rows, longitude, latitude)
        column = _column_sigma(sigma, prior_sigma, job.relief.unsensed_share(longitude, latitude))
        for band, values in zip(bands.values(), (density, sigma, resolved, column), strict=True):
            band.values[rows] = values
    notes = [*ground.notes, *void_notes(ground), *job.survey.notes, *fitted.notes]
    notes += overall_notes(fitted.stations, float(bands["resolved"].values.max()))
    settings = {"stations": str(len(fitted.stations.height)), **fitted.settings}
    return DensityEstimate(bands, notes, dict(_BANDS), settings, fitted.columns, fitted.stations, fitted.classes)


class _Job:
    """What both forms start from."""

    def __init__(self, survey: Survey, ground: Ground, errors: InputErrors) -> None:
        self.survey, self.ground, self._errors = survey, ground, errors
        place = survey.usable_points()[:2]
        radius = survey_radius(*place)
        self.longest = float(np.clip(radius, 100, _LONGEST))
        self.relief = Relief(ground.dem, *place, max(1.5 * self.longest, _LEAST_MARGIN), errors.dem)
        self.least_sigma = float(np.hypot(_LEAST_SIGMA, _UNSEEN_SIGMA / (1 + radius / _UNSEEN_RADIUS)))

    def prior(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        return (
            sigma_at(self.ground.density, STANDARD_DENSITY, longitude, latitude),
            sigma_at(self._errors.density_grid, self._errors.density, longitude, latitude),
        )

    def sigma(self, prior_sigma: Floats, resolved: Floats, doubt: Floats) -> Floats:
        """What is left of the prior's, with the errors that more stations would not lessen."""
        least = np.minimum(self.least_sigma, prior_sigma)
        return np.sqrt(prior_sigma**2 * (1 - resolved) + least**2 * resolved + doubt**2)


@dataclass(frozen=True, eq=False)
class _Fitted:
    cells: _Cells
    stations: StationFit
    notes: list[Message]
    settings: dict[str, str]
    columns: dict[str, Floats]
    classes: ClassFit | None = None


def _column_sigma(sigma: Floats, prior_sigma: Floats, unsensed: Floats) -> Floats:
    """The two parts' errors are added in full, since one rock may fill both."""
    return (1 - unsensed) * sigma + unsensed * np.maximum(prior_sigma, sigma)


def _station_fit(readings: Readings, outcome: Outcome, density: Floats, member: Integers | None = None) -> StationFit:
    explained, sigma = outcome.explained, outcome.evidence.regional.sigma
    return StationFit(
        *(readings.longitude, readings.latitude, readings.positions, readings.height),
        *(readings.free_air, readings.attraction, density, explained.relief * sigma, explained.residual * sigma),
        outcome.evidence.weight * explained.relief**2,
        member,
    )


def _smooth(job: _Job) -> _Fitted:
    with stage(0, 0.55):
        readings = read(job.survey, job.ground)
    blocks, (prior, prior_sigma) = station_blocks(readings), job.prior(readings.longitude, readings.latitude)
    form = SmoothForm(readings, blocks, prior_sigma, job.longest)
    with stage(0.55, 0.95):
        outcome = fit_in_rounds(form, readings, job.relief, blocks)
    nodes = _nodes(job.relief.heights, blocks.size / 3)
    positions = readings.positions_of(*(axis.ravel() for axis in nodes.centres()))
    positions = np.nan_to_num(positions, nan=1e8)
    fade = np.exp(-((cKDTree(readings.positions).query(positions)[0] / (0.85 * job.longest)) ** 4))
    fields = [
        replace(nodes, values=values.reshape(nodes.shape))
        for values in (fade, *form.at(positions, outcome.doubts.sigma))
    ]

    def cells(_: slice, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        near, contrast, gradient, resolved, doubt = (np.nan_to_num(one.sample(longitude, latitude)) for one in fields)
        # A plain is seldom made of the rock of the hills beside it.
        kinship = near * job.relief.ruggedness(longitude, latitude)
        density, sigma = job.prior(longitude, latitude)
        resolved, doubt = kinship**2 * resolved, kinship * np.hypot(doubt, sigma * gradient)
        return density + kinship * sigma * contrast, job.sigma(sigma, resolved, doubt), resolved, sigma

    settings = {"smoothing_length": f"{form.smoothing.length:.0f} m", "block_size": f"{blocks.size:.0f} m"}
    stations = _station_fit(readings, outcome, prior + form.contrast)
    return _Fitted(cells, stations, outcome.doubts.notes(readings), settings, {})


def _nodes(grid: Grid, spacing: float) -> Grid:
    """A coarser grid over the same ground, with cells of about this ``spacing`` (m) unless that makes too many."""
    lengths = np.multiply(grid.cell_sides, grid.shape[::-1])
    columns, rows = np.ceil(lengths / max(spacing, np.sqrt(lengths.prod() / _MOST_NODES))).astype(int)
    transform = grid.transform * Affine.scale(grid.shape[1] / columns, grid.shape[0] / rows)
    return Grid(np.zeros((rows, columns)), transform, grid.crs)


def _by_units(job: _Job, unit_map: UnitMap, table: RockTable, layout: Grid) -> _Fitted:
    notes: list[Message] = []
    grid, count = job.relief.floor, unit_map.count
    units = unit_map.units_on(grid)
    classes = unit_map.classes_of(units)
    class_grid = replace(grid, values=classes)
    _require_stations_on_units(class_grid.cell_values(*job.survey.usable_points()[:2]), count)
    prior, prior_sigma = unit_map.priors(grid, units, table, job.prior)
    ground = copy(job.ground)
    ground.density = unit_map.prior_grid(grid, classes, prior, job.prior)
    with stage(0, 0.3):
        readings = read(job.survey, ground)
    member = class_grid.cell_values(readings.longitude, readings.latitude).astype(np.int64)
    with stage(0.3, 0.8):
        columns = class_columns(job.ground, grid, classes, count + 1, readings)
    blocks = station_blocks(readings)
    rugged = job.relief.ruggedness(readings.longitude, readings.latitude)
    form = UnitForm(readings, blocks, columns, member, prior_sigma, rugged)
    with stage(0.8, 1):
        outcome = fit_in_rounds(form, readings, job.relief, blocks)
    density, resolved = prior + form.found.change[: count + 1], form.found.resolved[: count + 1]
    stations = _station_fit(readings, outcome, density[member], member)
    total, doubt = (np.bincount(member, stations.information * one, count + 1) for one in (1, outcome.doubts.sigma))
    sigma = job.sigma(prior_sigma, resolved, resolved * doubt / np.maximum(total, 1e-30))
    found = {
        "density": density,
        "sigma": _column_sigma(sigma, prior_sigma, _unsensed_shares(job.relief, classes, count + 1)),
        "s_relief": sigma,
        "resolved": resolved,
        "prior": prior,
        "s_prior": prior_sigma,
        "stations": np.bincount(member, minlength=count + 1).astype(float),
    }
    notes += outcome.doubts.notes(readings) + form.found.confusion_notes(unit_map.names)
    return _Fitted(
        _class_cells(job, unit_map.classes_of(unit_map.units_on(layout)), found),
        stations,
        notes,
        {"classes": str(count)},
        {name: values[unit_map.class_of] for name, values in found.items()},
        ClassFit(unit_map.names, {name: values[:count] for name, values in found.items()}),
    )


def _unsensed_shares(relief: Relief, classes: Integers, count: int) -> Floats:
    """The mean over each class; 1 for a class that is not on the relief's grid."""
    area = np.bincount(classes.ravel(), minlength=count)
    total = np.bincount(classes.ravel(), relief.unsensed_share(*relief.floor.centres()).ravel(), count)
    return np.where(area > 0, total / np.maximum(area, 1), 1)


def _class_cells(job: _Job, classes: Integers, found: dict[str, Floats]) -> _Cells:
    """``classes`` lie on the output's grid. The last, which is the ground outside the units, keeps the prior."""

    def cells(rows: slice, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        own, (density, sigma) = classes[rows], job.prior(longitude, latitude)
        is_mapped = own < len(found["density"]) - 1
        return (
            np.where(is_mapped, found["density"][own], density),
            np.where(is_mapped, found["s_relief"][own], sigma),
            np.where(is_mapped, found["resolved"][own], 0),
            np.where(is_mapped, found["s_prior"][own], sigma),
        )

    return cells


def _require_stations_on_units(member: Floats, count: int) -> None:
    if not (member < count).any():
        raise InputError(
            Message("no_station_on_units", "No station lies on a rock unit. Check that both have the right CRS.")
        )
    if count > _MOST_CLASSES:
        raise InputError(
            Message(
                "too_many_classes",
                "There are {count} densities to fit, and the limit is {most}. Group the polygons by a field of "
                "classes, or clip them to the survey.",
                count=count,
                most=_MOST_CLASSES,
            )
        )
