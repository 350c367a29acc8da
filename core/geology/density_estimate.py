"""The density of the relief from gravity stations, as a smooth raster or by rock units, with its sigmas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from affine import Affine
from scipy.spatial import cKDTree

from ..gravity import CheckedStations, Stations
from ..runtime import Floats, InputError, Integers, Message, Progress, advance, as_job, findings, silent, stage, warn
from ..spatial import WGS84, Grid, GridResult, empty_bands, no_overlap, output_grid, strips
from ..topography import USUAL_ERRORS, Ground, InputErrors, RockTable, RockUnit, cell_values_or, resolve_units
from .class_density import ClassDesign, RockClasses, class_attractions, class_priors, rock_classes
from .inversion import Inversion, fit_in_rounds, warn_of_inseparable
from .regional import StationLayout, plane_positions, reduced_network, stations_to_fit, survey_radius
from .relief import SUSPECT, Relief, StationRelief, relief_around, station_relief, warn_of_bias
from .smooth_density import smooth_fields, solve_smooth_density

_BANDS = {"density": "kg/m3", "sigma": "kg/m3", "resolved": "1", "s_column": "kg/m3"}
_USUAL_CELLS = 2_000_000
_MOST_NODES = 60_000  # at which the smooth field is predicted
_MOST_CLASSES = 2500
_LONGEST_REACH = 40e3  # m, the farthest that a station speaks for the rock
_LEAST_MARGIN = 8e3  # m of ground that is looked at around the stations
_DEM_SCALE_SIGMA = 8.0  # kg/m³. A DEM's relief is seldom true to better than 0.3 %, and so neither is its density.
# A field wider than the survey has a vertical gradient that the stations cannot show, and that passes for density.
_UNSEEN_GRADIENT_SIGMA = 30.0  # kg/m³, which is about 1 mGal/km
_UNSEEN_GRADIENT_RADIUS = 30e3  # m, of a survey that halves it
_LIGHTEST_HILLS = 1500.0  # kg/m³
_HEAVIEST_HILLS = 3500.0  # kg/m³


@dataclass(frozen=True, eq=False)
class StationFit:
    """The stations that were used, for the report's plots.

    Attributes:
        longitude: In degrees.
        latitude: In degrees.
        positions: East and north (m) in the survey's plane.
        height: Above the geoid (m).
        free_air: The free-air anomaly (mGal).
        attraction: That of the topography at 1 kg/m³ (mGal).
        density: As fitted at the station (kg/m³).
        relief: The part of ``attraction`` that the neighbours do not predict (mGal).
        residual: The part of the anomaly that neither they nor the fitted density explain (mGal).
        information: The inverse variance of the density from this station alone.
        member: The class that the station stands on, in a fit by rock units.
    """

    longitude: Floats
    latitude: Floats
    positions: Floats
    height: Floats
    free_air: Floats
    attraction: Floats
    density: Floats
    relief: Floats
    residual: Floats
    information: Floats
    member: Integers | None = None


@dataclass(frozen=True, eq=False)
class ClassFit:
    """A row for each class of rock, with the ``columns`` of ``DensityEstimate``."""

    names: list[str]
    columns: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class DensityEstimate(GridResult):
    """The density of the relief, and what it rests on.

    Attributes:
        bands: "density" and its "sigma" (kg/m³), which are those of the relief; "resolved", the share from 0 to 1 of
            the prior's variance that gravity removes; and "s_column" (kg/m³), the sigma of the whole column from the
            geoid up. Heights and the geoid need the last, as the ``density_grid`` of ``InputErrors``.
        notes: What was assumed or left out, and what casts doubt on the result.
        units: The unit of each band.
        settings: What a file of it should record, in English.
        columns: A value for each rock unit, if there were any: "density", "sigma" (of the whole column, as
            ``build_density_model`` needs it), "s_relief" (of the relief), "prior" and "s_prior", all in kg/m³;
            "resolved"; and the number of "stations" on its class.
        stations: What the report plots of the stations.
        classes: What the report lists of the classes, or None without units.
    """

    columns: dict[str, Floats] = field(default_factory=dict)
    stations: StationFit | None = None
    classes: ClassFit | None = None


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
    layout = output_grid(ground.dem, extent, resolution, _USUAL_CELLS)
    bands = empty_bands(layout, _BANDS)
    if not any(ground.dem.covers(longitude, latitude).any() for _, longitude, latitude in strips(layout)):
        raise no_overlap(layout.bounds, ground.dem)
    survey = _survey(stations_to_fit(stations, ground), ground, errors)
    with stage(0.02, 0.92, Message("stage", "Fitting densities to the gravity stations…")):
        if units is None:
            fitted = _smooth_density(survey)
        else:
            resolved_units = resolve_units(units, table or RockTable.read())
            fitted = _class_densities(survey, rock_classes(resolved_units, classes, crs), layout)
    for rows, longitude, latitude in strips(layout):
        advance(0.92 + 0.08 * rows.start / layout.shape[0])
        density, sigma, resolved, prior_sigma = fitted.cells(rows, longitude, latitude)
        s_column = _column_sigma(sigma, prior_sigma, survey.relief.unsensed_share(longitude, latitude))
        for band, values in zip(bands.values(), (density, sigma, resolved, s_column), strict=True):
            band.values[rows] = values
    ground.report_findings()
    _warn_if_useless(fitted.stations, float(bands["resolved"].values.max()))
    settings = {"stations": str(len(fitted.stations.height)), **fitted.settings}
    return DensityEstimate(bands, findings(), dict(_BANDS), settings, fitted.columns, fitted.stations, fitted.classes)


@dataclass(frozen=True, eq=False)
class _Survey:
    """What both kinds of estimate start from.

    Attributes:
        reach: The farthest (m) that one of its stations speaks for the rock.
        least_sigma: The error of the density (kg/m³) that more stations would not lessen.
    """

    stations: CheckedStations
    ground: Ground
    errors: InputErrors
    relief: Relief
    reach: float
    least_sigma: float

    def prior(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """The density and its sigma (kg/m³) before gravity."""
        sigma = cell_values_or(self.errors.density_grid, self.errors.density, longitude, latitude)
        return self.ground.density_model.lateral_at(longitude, latitude), sigma

    def sigma(self, prior_sigma: Floats, resolved: Floats, bias: Floats) -> Floats:
        """The sigma (kg/m³) after gravity has removed the share ``resolved`` of the prior's variance."""
        least = np.minimum(self.least_sigma, prior_sigma)
        return np.sqrt(prior_sigma**2 * (1 - resolved) + least**2 * resolved + bias**2)


def _survey(stations: CheckedStations, ground: Ground, errors: InputErrors) -> _Survey:
    longitude, latitude, _ = stations.points.usable_points()
    radius = survey_radius(longitude, latitude)
    reach = float(np.clip(radius, 100, _LONGEST_REACH))
    relief = relief_around(ground.dem, longitude, latitude, max(1.5 * reach, _LEAST_MARGIN), errors.dem)
    least_sigma = np.hypot(_DEM_SCALE_SIGMA, _UNSEEN_GRADIENT_SIGMA / (1 + radius / _UNSEEN_GRADIENT_RADIUS))
    return _Survey(stations, ground, errors, relief, reach, float(least_sigma))


_Cells = tuple[Floats, Floats, Floats, Floats]
"""The density, its sigma, the share resolved, and the prior's sigma."""


@dataclass(frozen=True, eq=False)
class _Fitted:
    """``cells`` takes some rows of the output with their longitudes and latitudes."""

    cells: Callable[[slice, Floats, Floats], _Cells]
    stations: StationFit
    settings: dict[str, str]
    columns: dict[str, Floats] = field(default_factory=dict)
    classes: ClassFit | None = None


def _smooth_density(survey: _Survey) -> _Fitted:
    with stage(0, 0.45):
        network = reduced_network(survey.stations, survey.ground)
    with stage(0.45, 0.55):
        relief = station_relief(survey.relief, network, survey.ground)
    prior, prior_sigma = survey.prior(network.stations.longitude, network.stations.latitude)
    with stage(0.55, 0.95):
        found = fit_in_rounds(
            partial(solve_smooth_density, network, relief, prior_sigma, survey.reach), network, relief
        )
    warn_of_bias(found.bias, network)

    nodes = _coarser(survey.relief.floor, relief.squares.size / 3)
    positions = np.nan_to_num(plane_positions(network.frame, *(axis.ravel() for axis in nodes.centres())), nan=1e8)
    nearness = np.exp(-((cKDTree(network.positions).query(positions)[0] / (0.85 * survey.reach)) ** 4))
    fields = nearness, *smooth_fields(found.solution, positions, found.bias.sigma)
    grids = [replace(nodes, values=values.reshape(nodes.shape)) for values in fields]

    def cells(_: slice, longitude: Floats, latitude: Floats) -> _Cells:
        near, change, gradient_error, resolved, bias = (np.nan_to_num(one.sample(longitude, latitude)) for one in grids)
        # A plain is seldom made of the rock of the hills beside it, so it keeps the prior.
        weight = near * survey.relief.ruggedness_at(longitude, latitude)
        density, sigma = survey.prior(longitude, latitude)
        resolved, bias = weight**2 * resolved, weight * np.hypot(bias, sigma * gradient_error)
        return density + weight * sigma * change, survey.sigma(sigma, resolved, bias), resolved, sigma

    length, size = found.solution.smoothing.length, relief.squares.size
    settings = {"smoothing_length": f"{length:.0f} m", "block_size": f"{size:.0f} m"}
    return _Fitted(cells, _station_fit(network, relief, found, prior + found.solution.contrast), settings)


def _coarser(grid: Grid, spacing: float) -> Grid:
    """A grid over the same ground, with cells of about this ``spacing`` (m) unless that makes too many."""
    lengths = np.multiply(grid.cell_sides, grid.shape[::-1])
    columns, rows = np.ceil(lengths / max(spacing, np.sqrt(lengths.prod() / _MOST_NODES))).astype(int)
    transform = grid.transform * Affine.scale(grid.shape[1] / columns, grid.shape[0] / rows)
    return Grid(np.zeros((rows, columns)), transform, grid.crs)


def _class_densities(survey: _Survey, classes: RockClasses, layout: Grid) -> _Fitted:
    # The last class is the ground outside the units.
    floor, count = survey.relief.floor, classes.count + 1
    units = classes.units_on(floor)
    in_cells = classes.classes_of(units)
    class_grid = replace(floor, values=in_cells)
    _require_fittable(class_grid.cell_values(*survey.stations.points.usable_points()[:2]), classes.count)
    prior, prior_sigma = class_priors(classes, floor, units, survey.prior)
    lateral = np.where(in_cells < classes.count, prior[in_cells], survey.prior(*floor.centres())[0])
    model = replace(survey.ground.density_model, lateral=replace(floor, values=lateral.astype(np.float32)))
    ground = survey.ground.with_density_model(model)

    with stage(0, 0.25):
        network = reduced_network(survey.stations, ground)
    with stage(0.25, 0.3):
        relief = station_relief(survey.relief, network, ground)
    with stage(0.3, 0.8):
        attractions = class_attractions(ground, floor, in_cells, count, network)
    member = class_grid.cell_values(network.stations.longitude, network.stations.latitude).astype(np.int64)
    with stage(0.8, 1):
        found = fit_in_rounds(ClassDesign(network, relief, *attractions, member, prior_sigma).solve, network, relief)
    warn_of_bias(found.bias, network)
    warn_of_inseparable(found.solution.fit, classes.names)

    density, resolved = prior + found.solution.fit.change[:count], found.solution.fit.resolved[:count]
    stations = _station_fit(network, relief, found, density[member], member)
    information = np.maximum(np.bincount(member, stations.information, count), 1e-30)
    bias = np.bincount(member, stations.information * found.bias.sigma, count) / information
    sigma = survey.sigma(prior_sigma, resolved, resolved * bias)
    columns = {
        "density": density,
        "sigma": _column_sigma(sigma, prior_sigma, _mean_unsensed_share(survey.relief, in_cells, count)),
        "s_relief": sigma,
        "resolved": resolved,
        "prior": prior,
        "s_prior": prior_sigma,
        "stations": np.bincount(member, minlength=count).astype(float),
    }
    output_classes = classes.classes_of(classes.units_on(layout))

    def cells(rows: slice, longitude: Floats, latitude: Floats) -> _Cells:
        own, (unmapped, unmapped_sigma) = output_classes[rows], survey.prior(longitude, latitude)
        is_mapped = own < classes.count
        return (
            np.where(is_mapped, density[own], unmapped),
            np.where(is_mapped, sigma[own], unmapped_sigma),
            np.where(is_mapped, resolved[own], 0),
            np.where(is_mapped, prior_sigma[own], unmapped_sigma),
        )

    by_unit = {name: values[classes.class_of] for name, values in columns.items()}
    by_class = ClassFit(classes.names, {name: values[:-1] for name, values in columns.items()})
    return _Fitted(cells, stations, {"classes": str(classes.count)}, by_unit, by_class)


def _require_fittable(member: Floats, count: int) -> None:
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


def _mean_unsensed_share(relief: Relief, classes: Integers, count: int) -> Floats:
    """The mean over each class, or 1 for a class that is not on the relief's grid."""
    area = np.bincount(classes.ravel(), minlength=count)
    total = np.bincount(classes.ravel(), relief.unsensed_share(*relief.floor.centres()).ravel(), count)
    return np.where(area > 0, total / np.maximum(area, 1), 1)


def _column_sigma(sigma: Floats, prior_sigma: Floats, unsensed: Floats) -> Floats:
    """The sigma (kg/m³) of the whole column, of which a share is ``unsensed`` and keeps the prior's.

    The errors of the two parts are added in full, since one rock may fill both.
    """
    return (1 - unsensed) * sigma + unsensed * np.maximum(prior_sigma, sigma)


def _station_fit(
    network: StationLayout,
    relief: StationRelief,
    found: Inversion[Any],
    density: Floats,
    member: Integers | None = None,
) -> StationFit:
    stations, solution, sigma = network.stations, found.solution, found.round.regional.sigma
    return StationFit(
        longitude=stations.longitude,
        latitude=stations.latitude,
        positions=network.positions,
        height=stations.height,
        free_air=stations.free_air,
        attraction=relief.attraction,
        density=density,
        relief=solution.sensitivity * sigma,
        residual=solution.residual * sigma,
        information=found.round.weight * solution.sensitivity**2,
        member=member,
    )


def _warn_if_useless(stations: StationFit, most_resolved: float) -> None:
    """The density that the stations give without any prior shows up values that are not free-air anomalies."""
    used = stations.information > 0
    information = float(stations.information.sum())
    slopes = stations.density[used] + stations.residual[used] / stations.relief[used]
    density = float(stations.information[used] @ slopes) / information if information else _LIGHTEST_HILLS
    if abs(density - np.clip(density, _LIGHTEST_HILLS, _HEAVIEST_HILLS)) * information**0.5 > SUSPECT:
        warn(
            Message(
                "not_a_density",
                "On their own, the stations give a density of {density:.0f} kg/m3, which no hills have. Do not use the "
                "result. Check that the values are observed gravity or free-air anomalies in mGal, and not Bouguer "
                "anomalies.",
                density=density,
            )
        )
    elif most_resolved < 0.5:
        warn(
            Message(
                "nothing_resolved",
                "Gravity says little of the density anywhere in the grid, so the result is mostly the prior. That "
                "takes stations at different heights, close together, on hills well above the DEM's errors.",
            )
        )
