"""A global model's functionals at points and on grids, with or without the residual terrain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_offsets, remark_on_ground
from ..files import world_relief
from ..models import (
    AT_HEIGHT,
    FUNCTIONALS,
    WITH_RELIEF,
    WITH_TERRAIN,
    Builtin,
    Functionals,
    ModelField,
    Parallels,
    ResidualTerrainModel,
    Sites,
    chosen_model,
    sigma_units,
    sites_at,
)
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Statuses,
    as_job,
    counted,
    findings,
    listed,
    silent,
    stage,
    warn,
)
from ..spatial import (
    IMPLAUSIBLE_HEIGHT,
    LOWEST_POINT,
    NO_DEM_HERE,
    NO_HEIGHT,
    THE_DEM,
    WGS84,
    Extent,
    Grid,
    GridResult,
    Points,
    empty_bands,
    geographic_grid,
    has_parallels,
    locate_points,
    no_overlap,
    output_grid,
    overlap,
    strips,
)
from ..topography import Ground, checked_dem

_HIGHEST = 3e7
"""The greatest height (m). It is short of the geostationary orbit, where gravity vanishes."""
_THICKEST_LAYER = 20_000.0
"""Points that reach higher (m) are not interpolated from a lattice, which would need too many levels."""
_USUAL_CELLS = 1_000_000
_ROUND_MINUTES = (0.25, 0.5, 1, 2, 2.5, 5, 10, 15, 30, 60, 120, 300)


@dataclass(frozen=True, eq=False)
class ModelValues:
    """The result of ``model_points``.

    Attributes:
        values: A column for each functional, with NaN where ``status`` says that it was not computed.
        units: The unit of each column.
        settings: The model, degrees, ellipsoid, tide system and zero-degree term.
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the values.
    """

    values: dict[str, Floats]
    units: dict[str, str]
    settings: dict[str, str]
    status: Statuses
    notes: list[Message]


@dataclass(frozen=True, eq=False)
class _Evaluation:
    """The functionals that one call asks for, at any number of sets of sites."""

    model: ModelField
    names: list[str]
    is_ellipsoidal: bool
    own_topography: bool
    terrain: Ground | None

    @cached_property
    def _residual_terrain(self) -> ResidualTerrainModel:
        return ResidualTerrainModel(self.model, self.terrain)

    @property
    def with_terrain(self) -> list[str]:
        return [name for name in self.names if self.terrain and name in WITH_TERRAIN]

    @property
    def with_height(self) -> list[str]:
        """The functionals that depend on the sites' heights."""
        return [name for name in self.names if name in AT_HEIGHT or (self.own_topography and name in WITH_RELIEF)]

    @property
    def units(self) -> dict[str, str]:
        return {name: FUNCTIONALS[name] for name in self.names} | sigma_units(self.with_terrain)

    @property
    def settings(self) -> dict[str, str]:
        return self._residual_terrain.settings if self.with_terrain else self.model.settings

    def at(self, sites: Sites, height: Floats, on_surface: bool) -> dict[str, Floats]:
        """Functionals that need a height are NaN where it is."""
        is_known = np.isfinite(height)
        height = np.where(is_known, height, np.median(height[is_known]) if is_known.any() else 0)
        values = {}
        if names := self.with_terrain:
            with stage(0, len(names), of=len(self.names)):
                values = self._residual_terrain.functionals(names, sites, height, self.is_ellipsoidal, on_surface)
        functional = Functionals(
            self.model, sites, height, self.is_ellipsoidal, height if self.own_topography else None
        )
        for done, name in enumerate([name for name in self.names if name not in names], len(names)):
            with stage(done, done + 1, of=len(self.names)):
                values[name] = functional(name)
        needs_height = {*self.with_height, "s_zeta", "s_gravity"}
        return {name: np.where(is_known | (name not in needs_height), values[name], np.nan) for name in self.units}

    def on_grid(self, layout: Grid, dem: Grid | None, height: float | None) -> dict[str, Grid]:
        """At one ``height``, or else on the ``dem``, or else on the world relief."""
        bands = empty_bands(layout, self.units, float)
        parallels = has_parallels(layout)
        for rows, longitude, latitude in strips(layout):
            on_earth = np.isfinite(longitude)
            if self.with_height and height is None:
                level = np.maximum((dem or world_relief()).sample(longitude, latitude), 0)
            else:
                level = np.full(longitude.shape, height or 0.0)
            sites: Sites = Parallels(longitude[0], latitude[:, 0])
            if not (parallels and on_earth.all()):
                sites = sites_at(longitude[on_earth], latitude[on_earth], self.model.degree)
            with stage(rows.start, rows.stop, of=layout.shape[0]):
                for name, values in self.at(sites, level[on_earth].reshape(sites.shape), height is None).items():
                    bands[name].values[rows][on_earth] = values.ravel()
        return bands

    def warn_of_terrain(self) -> None:
        if not self.terrain:
            return
        self.terrain.report_findings()
        if without := [name for name in self.names if name not in WITH_TERRAIN]:
            warn(
                Message(
                    "functionals_without_terrain",
                    "No terrain was added to {names}: only {possible} can have it.",
                    names=listed(without),
                    possible=", ".join(WITH_TERRAIN),
                )
            )

    def warn_of_world_relief(self, lacking: Message) -> None:
        if self.with_height:
            warn(
                Message(
                    "on_world_relief",
                    "Without {wanted}, {functionals} hold on the 5' world relief, which may be hundreds of metres off "
                    "in mountains.",
                    wanted=lacking,
                    functionals=listed(self.with_height),
                )
            )


def _checked_names(functionals: Sequence[str], model: ModelField) -> list[str]:
    names = list(dict.fromkeys([functionals] if isinstance(functionals, str) else functionals))
    if not names or set(names) - set(FUNCTIONALS):
        raise InputError(
            Message(
                "unknown_functional",
                "Choose one or more of the functionals {choices}; not {given}.",
                choices=", ".join(FUNCTIONALS),
                given=str(names),
            )
        )
    if any(name.endswith("_sigma") for name in names):
        # A model without sigmas is refused here, before the long work.
        _ = model.errors
    return names


@as_job
def model_points(
    field: ModelField,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike | None = None,
    *,
    functionals: Sequence[str] = ("geoid",),
    crs: Any = WGS84,
    ellipsoidal: bool = False,
    own_topography: bool = False,
    terrain: Ground | None = None,
    progress: Progress = silent,
) -> ModelValues:
    """Functionals of a global geopotential model at points.

    Args:
        field: The model, with its degrees, ellipsoid and tide system.
        x: Longitudes or eastings, in the units of ``crs``.
        y: Latitudes or northings.
        height: Heights (m) above the geoid. Without them, the points are on the ``terrain`` or the world relief.
        functionals: Their names, such as "geoid" or "anomaly". docs/models.md defines them.
        crs: That of the points, as anything that pyproj takes.
        ellipsoidal: Whether the heights are above the ellipsoid instead.
        own_topography: Whether the geoid and the Bouguer anomaly take their topography from the heights, and not from
            the world relief at the model's resolution.
        terrain: A ground whose relief is added as far as the model is too coarse to hold it. The sigmas s_geoid,
            s_zeta (m) and s_gravity (mGal) then follow their functionals. Points within 500 m of it are on the ground.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        A column for each functional, with its unit, and each point's status.
    """
    model, is_ellipsoidal = chosen_model(field), ellipsoidal and height is not None
    evaluation = _Evaluation(model, _checked_names(functionals, model), is_ellipsoidal, own_topography, terrain)
    points = locate_points(x, y, crs)
    longitude, latitude, _ = points.usable_points()
    if height is not None:
        level = _plausible_heights(points, height, bool(evaluation.with_height))
    elif terrain:
        level = terrain.surface.heights(longitude, latitude)
        level = np.where(np.isnan(level), world_relief().sample(longitude, latitude), level)
    else:
        evaluation.warn_of_world_relief(Message("heights", "heights"))
        level = world_relief().sample(longitude, latitude) if evaluation.with_height else np.zeros(len(longitude))
    if terrain:
        _check_on_terrain(points, terrain, None if ellipsoidal else level)
        evaluation.warn_of_terrain()
    sites = sites_at(longitude, latitude, model.degree if np.nanmax(level, initial=0) < _THICKEST_LAYER else 0)
    values = {name: points.for_all(column) for name, column in evaluation.at(sites, level, on_surface=True).items()}
    warn(*points.summary())
    return ModelValues(values, evaluation.units, evaluation.settings, points.status(), findings())


def _check_on_terrain(points: Points, terrain: Ground, height: Floats | None) -> None:
    """Points beyond the DEM get a remark. ``height`` (m) is that of the usable points above the geoid, if known."""
    surface = terrain.surface.heights(*points.usable_points()[:2])
    if len(surface) and np.isnan(surface).all():
        points.require_overlap(terrain.dem, THE_DEM)
    points.remark(points.for_all(np.isnan(surface)) == 1, NO_DEM_HERE)
    remark_on_ground(points, terrain)
    if height is not None:
        check_offsets(
            points, terrain, points.for_all(height), points.for_all(height - surface), np.zeros_like(points.usable)
        )


def _plausible_heights(points: Points, height: ArrayLike, are_needed: bool) -> Floats:
    """The usable points' heights (m). Implausible ones become NaN, and get a remark if heights ``are_needed``."""
    given = points.column(height, "height")
    is_wrong = (given < LOWEST_POINT) | (given > _HIGHEST) | np.isin(given, (9999, -999))
    if are_needed:
        points.remark(points.usable & np.isnan(given), NO_HEIGHT)
        points.remark(points.usable & is_wrong, IMPLAUSIBLE_HEIGHT, given)
    return np.where(is_wrong, np.nan, given)[points.usable]


@as_job
def model_grid(
    field: ModelField | Builtin = "builtin",
    *,
    functionals: Sequence[str] = ("geoid",),
    dem: Grid | None = None,
    height: float | None = None,
    own_topography: bool = False,
    extent: Extent | None = None,
    resolution: float | None = None,
    terrain: Ground | None = None,
    add_terrain: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Functionals of a global geopotential model on a grid, on the ground or at one height.

    Args:
        field: The model, with its degrees, ellipsoid and tide system.
        functionals: Their names, such as "geoid" or "anomaly". docs/models.md defines them.
        dem: The ground (m above the geoid); by default the world relief. With a DEM the grid has its CRS, and without
            one it is in degrees.
        height: One height (m) above the ellipsoid, in place of the ground.
        own_topography: Whether the geoid and the Bouguer anomaly take their topography from the ground as it is, and
            not from the world relief at the model's resolution.
        extent: West, south, east and north, in the grid's CRS; by default the DEM's, or else the whole Earth.
        resolution: The cell size, in the units of the grid's CRS; by default the DEM's, or one that suits the degree.
        terrain: A ground whose relief is added, as in ``model_points``. Its DEM takes the place of ``dem``.
        add_terrain: Whether the relief of ``dem`` is added likewise. Otherwise it gives only the heights.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        A band for each functional, with its unit.
    """
    model = chosen_model(field)
    if height is not None and (own_topography or not LOWEST_POINT <= height <= _HIGHEST):
        raise InputError(
            Message(
                "bad_grid_height",
                "The height is {height:g}. It must lie between {lowest:g} and {highest:.0f} m, and cannot serve "
                "as the topography.",
                height=height,
                lowest=LOWEST_POINT,
                highest=_HIGHEST,
            )
        )
    terrain = terrain or (Ground(dem) if dem and add_terrain else None)
    evaluation = _Evaluation(model, _checked_names(functionals, model), height is not None, own_topography, terrain)
    evaluation.warn_of_terrain()
    with_height = evaluation.with_height
    if dem := terrain.dem if terrain else dem and checked_dem(dem).grid:
        layout = output_grid(dem, extent, resolution, _USUAL_CELLS)
        if (terrain or (with_height and height is None)) and not overlap(layout, dem):
            raise no_overlap(layout.bounds, dem)
    else:
        extent = extent or (-180, -90, 180, 90)
        layout = geographic_grid(extent, resolution or _usual_resolution(extent, model.degree))
        if height is None:
            evaluation.warn_of_world_relief(Message("dem_or_height", "a DEM or a height"))
    bands = evaluation.on_grid(layout, dem, height)
    if dem and with_height and (voids := np.isnan(bands[with_height[0]].values).sum()):
        warn(
            counted(
                voids,
                "cells_without_height",
                "The DEM has no height for {count} cell, which lacks {functionals}.",
                "The DEM has no height for {count} cells, which lack {functionals}.",
                functionals=listed(with_height),
            )
        )
    place = "the ground" if height is None else f"{height:g} m above the ellipsoid"
    settings = evaluation.settings | ({"height": place} if with_height else {})
    return GridResult(bands, findings(), evaluation.units, settings)


def _usual_resolution(extent: Extent, degree: int) -> float:
    """A round cell size that shows the shortest wavelengths, and a small area smoothly, without making a huge grid."""
    width, height = (extent[2] - extent[0]) % 360 or 360, abs(extent[3] - extent[1])
    wanted = max(min(90 / max(degree, 1), max(width, height) / 100), (width * height / (4 * _USUAL_CELLS)) ** 0.5)
    return min(max((minutes for minutes in _ROUND_MINUTES if minutes <= 60 * wanted), default=15 * wanted) / 60, width)
