"""Gravity, the geoid and the no-topography field at points. Every job on heights takes them from here.

Each comes from the best source that there is for the point:

    gravity              observed, else a grid of anomalies, else the global model, else normal gravity
    the (quasi)geoid     its grid, or without one the global model
    no-topography field  Poisson's integral of its grid, else the global model

The global model always comes with the residual terrain of the ground.
"""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, cached_property
from math import ceil, floor
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from ..checks import (
    NORMAL_GRAVITY_USED,
    check_disturbance,
    checked_anomalies,
    observed_gravity,
    remark_on_alerts,
    required_undulations,
)
from ..files import world_relief
from ..models import ModelField, NoTopographyGravity, ResidualTerrainModel
from ..numerics import Covariance, Targets, fit_collocation, on_sphere
from ..reference import BOUGUER_GRADIENT, GRS80, MGAL, ROUGH_GRAVITY, expected_nt_term
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Message,
    Phrase,
    announce,
    counted,
    findings,
    findings_apart,
    joined,
    length_text,
    require_choice,
    stage,
    warn,
)
from ..spatial import Extent, Grid, Points, bilinear, in_milligals, require_overlap, sample_at, within
from ..topography import USUAL_ERRORS, Ground, InputErrors, cell_values_or
from .model_values import model_grid
from .poisson import PoissonIntegrator

USUAL_MISFIT_COVARIANCE = Covariance(np.array([5e3, 30e3]), np.array([6.0, 4.0]), 1.0)
"""Of observed minus predicted gravity, where the values are too few to fit one: 3 mGal, from geology and the model."""

_ANOMALY_KINDS = ("free_air", "bouguer")
_FUNCTIONAL_OF_KIND = {"geoid": "geoid", "quasigeoid": "zeta"}
_MODEL_USES = ("gravity", "the geoid", "the quasigeoid", "c_nt")
_BLUNDER_SIGMAS = 5.0
_COMMON_ANOMALY = 50.0  # mGal
_LARGEST_DISTURBANCE = 2000.0  # mGal
_SMALLEST_DISTURBANCE = 0.01  # mGal
_SAMPLES_A_CELL_SIDE = 12
_NODE_MINUTES = (1.0, 2.5)
"""The spacings of NGA's own two grids of EGM2008. The wider serves where the narrower would give too many nodes."""
_MOST_NODES = 1_000_000


def gravity_from_anomaly(latitude: Floats, anomaly: Floats, anomaly_height: Floats | float, height: Floats) -> Floats:
    """Gravity (m/s²) on the ground at the ``height`` H (m), from an ``anomaly`` Δg (mGal).

        g = γ(H) + Δg + 2πGρ (H - H₀)

    That is the anomaly's definition, with a Bouguer plate from the ``anomaly_height`` H₀ (m) for which it holds.
    """
    return GRS80.normal_gravity(latitude, height) + anomaly * MGAL + BOUGUER_GRADIENT * (height - anomaly_height)


@dataclass(frozen=True, eq=False)
class SurfaceGravity:
    """Gravity at points whose heights are not yet known exactly. NaN marks what a point lacks.

    Attributes:
        latitude: In degrees.
        observed: In m/s².
        anomaly: In mGal, from a grid or a global model.
        anomaly_height: The height H₀ (m) of the ground for which the anomaly holds; 0 for a Bouguer anomaly.
    """

    latitude: Floats
    observed: Floats
    anomaly: Floats
    anomaly_height: Floats

    @property
    def source(self) -> Floats:
        """For each point, "observed", "predicted" or "normal"."""
        return np.select([np.isfinite(self.observed), np.isfinite(self.anomaly)], ["observed", "predicted"], "normal")

    def at(self, height: Floats) -> Floats:
        """Gravity (m/s²) if the points have these orthometric heights (m)."""
        plate_from = np.where(np.isnan(self.anomaly_height), height, self.anomaly_height)
        predicted = gravity_from_anomaly(self.latitude, np.nan_to_num(self.anomaly), plate_from, height)
        return np.where(np.isfinite(self.observed), self.observed, predicted)

    def warn_of_sources(self, used: Flags, height: Floats | None) -> None:
        """Say which gravity the ``used`` points had, and what its lack can do to any ``height`` that depends on it."""
        observed, predicted, normal = (used & (self.source == name) for name in ("observed", "predicted", "normal"))
        counts = [
            counted(observed.sum(), "observed_at", "observed at {count} point", "observed at {count} points"),
            counted(predicted.sum(), "predicted_at", "predicted at {count} point", "predicted at {count} points"),
            counted(normal.sum(), "normal_at", "normal at {count} point", "normal at {count} points"),
        ]
        sources = joined((one for one in counts if one.arguments["count"]), ", ")
        warn(Message("gravity_sources", "Gravity is {sources}.", sources=sources))
        if (predicted & np.isnan(self.anomaly_height)).any():
            warn(
                Message(
                    "anomalies_without_dem",
                    "Free-air anomalies were not carried to the points' heights with a DEM, which is rough in "
                    "mountains.",
                )
            )
        if normal.any() and height is not None:
            highest = float(np.nanmax(np.abs(height[normal]), initial=0))
            warn(
                Message(
                    "normal_gravity_is_rough",
                    "Normal gravity is only a rough stand-in: at {height:.0f} m, an anomaly of {anomaly:g} mGal moves "
                    "a height by {length}. Use the built-in model, or give observed gravity or anomalies.",
                    height=highest,
                    anomaly=_COMMON_ANOMALY,
                    length=length_text(highest * _COMMON_ANOMALY * MGAL / ROUGH_GRAVITY),
                )
            )


@dataclass(frozen=True, eq=False)
class GravityField:
    """All that a job knows of the Earth's gravity field. Grids are checked, and integrators prepared, on first use.

    Attributes:
        ground: The topography.
        model: The global model.
        anomaly: Gravity anomalies (mGal).
        anomaly_kind: "free_air", or "bouguer" for simple Bouguer anomalies.
        geoid: The heights of a geoid or quasigeoid above the ellipsoid (m).
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal). It needs the ground.
        errors: Those of the inputs, of which the disturbance's are used here.
    """

    ground: Ground | None
    model: ModelField | None
    _: KW_ONLY
    anomaly: Grid | None = None
    anomaly_kind: str = "free_air"
    geoid: Grid | None = None
    nt_disturbance: Grid | None = None
    errors: InputErrors = USUAL_ERRORS
    _model_uses: list[str] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        require_choice(Message("the_anomaly_kind", "The anomaly kind"), self.anomaly_kind, _ANOMALY_KINDS)

    @cached_property
    def residual_terrain(self) -> ResidualTerrainModel | None:
        return ResidualTerrainModel(self.model, self.ground) if self.model else None

    @property
    def settings(self) -> dict[str, str]:
        """What an output records of the global model, if that has served for anything so far."""
        uses = ", ".join(use for use in _MODEL_USES if use in self._model_uses)
        return self.residual_terrain.settings | {"model_used_for": uses} if self.residual_terrain and uses else {}

    def _record_use(self, use: str) -> None:
        if use not in self._model_uses:
            self._model_uses.append(use)

    # Gravity

    def gravity(
        self, points: Points, height: Floats, observed: ArrayLike | None = None, on_surface: bool = True
    ) -> SurfaceGravity:
        """Gravity at points that lie within a metre or so of these orthometric heights (m).

        ``observed`` is in mGal, with NaN where there is none. A point that lacks it, or an anomaly, gets a remark.
        """
        gravity = SurfaceGravity(points.latitude, *np.full((3, len(height)), np.nan))
        if observed is not None:
            instead = Message("predicted", "predicted") if self.anomaly or self.model else NORMAL_GRAVITY_USED
            gravity = replace(gravity, observed=observed_gravity(points, observed, instead))
        if self.anomaly:
            gravity = self._with_grid(gravity, points, checked_anomalies(self.anomaly, [self.anomaly_kind]))
        if self.residual_terrain and (points.usable & (gravity.source == "normal")).any():
            self._record_use("gravity")
            gravity = _with_model(gravity, points, self.residual_terrain, height, on_surface)
        if self.anomaly:
            remark = Message("no_anomaly_here", "no anomaly here: normal gravity used")
            points.remark(points.usable & (gravity.source == "normal"), remark)
        return gravity

    def _with_grid(self, gravity: SurfaceGravity, points: Points, grid: Grid) -> SurfaceGravity:
        """A free-air anomaly holds for the mean height of its cell, which a DEM gives."""
        anomaly, anomaly_height = sample_at(grid, points), np.full(len(points), np.nan)
        rows = np.isnan(gravity.observed) & np.isfinite(anomaly)
        remark_on_alerts(points, findings(), rows)
        if self.anomaly_kind == "bouguer":
            anomaly_height[rows] = 0
        elif self.ground:
            anomaly_height[rows] = _cell_heights(grid, self.ground.dem, points.longitude[rows], points.latitude[rows])
        return replace(gravity, anomaly=anomaly, anomaly_height=anomaly_height)

    def bouguer_grid(self, extent: Extent) -> Grid:
        """The model's simple Bouguer anomalies (mGal) over an extent in degrees, without the local relief.

        They hold on the ground. On the geoid, far below it, their short wavelengths would be too strong.
        """
        free_air = self._model_grid("anomaly", extent)
        surface = np.maximum(world_relief().sample(*free_air.centres()), 0)
        return replace(free_air, values=free_air.values - BOUGUER_GRADIENT * surface / MGAL)

    # The geoid

    def undulations(self, points: Points, kind: str, height: Floats, is_ellipsoidal: bool = False) -> Floats:
        """The height (m) of the "geoid" or "quasigeoid" above the ellipsoid. Points without one are excluded.

        A model's quasigeoid holds at each point's ``height`` (m), or on the ground where that is NaN.
        """
        if self.geoid:
            return required_undulations(self.geoid, points)
        if not self.residual_terrain:
            raise InputError(
                Message(
                    "needs_geoid",
                    "Ellipsoidal heights need a geoid or quasigeoid. Give one, or use the built-in model.",
                )
            )
        self._record_use(f"the {kind}")
        undulation, sigma = np.full((2, len(height)), np.nan)
        for rows in (points.usable & np.isfinite(height), points.usable & np.isnan(height)):
            level = height[rows] if np.isfinite(height[rows]).all() else None
            place = points.longitude[rows], points.latitude[rows]
            found = self.residual_terrain.predict(*place, level, ellipsoidal=is_ellipsoidal)
            undulation[rows], sigma[rows] = (
                (found.geoid, found.s_geoid) if kind == "geoid" else (found.zeta, found.s_zeta)
            )
        if points.usable.any():
            warn(
                Message(
                    "geoid_from_model",
                    "Sea level is that of {name}, with a sigma of {sigma} as a mean over the Earth. It is a global "
                    "vertical datum: a national one can lie a metre or more off it.",
                    name=self.residual_terrain.model.name,
                    sigma=length_text(float(np.nanmedian(sigma))),
                )
            )
        return undulation

    def geoid_grid(self, kind: str, extent: Extent, step: float | None = None) -> Grid:
        """The "geoid" or "quasigeoid" as a grid (m): the given one, or else the model's, without the local relief."""
        return self.geoid or replace(self._model_grid(_FUNCTIONAL_OF_KIND[kind], extent, step), unit="m")

    def _model_grid(self, functional: str, extent: Extent, step: float | None = None) -> Grid:
        """On nodes ``step`` degrees apart, which reach beyond the extent."""
        west, south, east, north = extent
        model = cast(ModelField, self.model)
        if not step:
            announce(Message("stage", "Computing the global model…"))
            step = _NODE_MINUTES[(east - west) * (north - south) * 3600 > _MOST_NODES] / 60
        edges = floor(west / step) - 1.5, floor(south / step) - 1.5, ceil(east / step) + 1.5, ceil(north / step) + 1.5
        west, south, east, north = (step * edge for edge in edges)
        extent = (west, max(south, -90 - step / 2), min(east, west + 360), min(north, 90 + step / 2))
        with findings_apart():
            bands = model_grid(model, functionals=[functional], extent=extent, resolution=step).bands
        return replace(bands[functional], name=model.name)

    # The no-topography field

    @cached_property
    def checked_nt_disturbance(self) -> Grid | None:
        return (
            _checked_disturbance(self.nt_disturbance, self.ground.dem) if self.nt_disturbance and self.ground else None
        )

    @property
    def has_no_topography(self) -> bool:
        return bool(self.checked_nt_disturbance or self.model)

    def no_topography(self, longitude: Floats, latitude: Floats, height: Floats) -> NoTopographyGravity:
        """The no-topography gravity disturbance (m/s²) at orthometric heights (m), and its mean below them.

        Where neither the grid nor a model gives it, it is NaN, and the sigma is the expected size of what is lacking.
        """
        mean, at_point, sigma = np.full((3, len(height)), np.nan)
        grid = self.checked_nt_disturbance
        on_grid = grid.has_data(longitude, latitude) if grid else np.zeros(len(height), bool)
        share = float(on_grid.mean()) if len(on_grid) else 0.0
        if on_grid.any():
            with stage(0, share):
                found = self._from_disturbance(longitude[on_grid], latitude[on_grid], height[on_grid])
            mean[on_grid], at_point[on_grid], sigma[on_grid] = found
        if (rest := ~on_grid).any() and self.residual_terrain:
            self._record_use("c_nt")
            with stage(share, 1):
                found = self.residual_terrain.no_topography(longitude[rest], latitude[rest], height[rest])
            mean[rest], at_point[rest], sigma[rest] = found
        elif rest.any():
            sigma[rest] = expected_nt_term(height[rest])
        return NoTopographyGravity(mean, at_point, sigma)

    @cached_property
    def _poisson(self) -> PoissonIntegrator:
        return PoissonIntegrator(cast(Grid, self.checked_nt_disturbance))

    @cached_property
    def _disturbance_sigmas(self) -> Grid | None:
        with findings_apart():
            return in_milligals(self.errors.disturbance_grid)[0] if self.errors.disturbance_grid else None

    def _from_disturbance(self, longitude: Floats, latitude: Floats, height: Floats) -> NoTopographyGravity:
        """By Poisson's integral. For cells of the side d (m) with the sigma σδg, the sigma is

            σ = σδg · F(H / d)

        F is ``_noise_response``.
        """
        mean, at_point = self._poisson.continue_upward(longitude, latitude, height)
        cell_sigma = cell_values_or(self._disturbance_sigmas, self.errors.disturbance, longitude, latitude)
        in_cells = np.maximum(height, 0) / np.sqrt(np.prod(cast(Grid, self.checked_nt_disturbance).cell_sides))
        sigma = cell_sigma * np.interp(in_cells, *_noise_response())
        return NoTopographyGravity(mean * MGAL, at_point * MGAL, sigma * MGAL)


def _cell_heights(anomaly: Grid, dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """The DEM's mean (m) over each cell of anomalies, interpolated to points as the anomalies are. NaN off the DEM."""
    column, row = anomaly.pixels(longitude, latitude)
    corners = [(np.floor(column) + right, np.floor(row) + down) for down in (0, 1) for right in (0, 1)]
    cells, which = np.unique(np.concatenate([x + 1j * y for x, y in corners]), return_inverse=True)
    sums, counts = np.zeros(len(cells)), np.zeros(len(cells))
    steps = (np.arange(_SAMPLES_A_CELL_SIDE) + 0.5) / _SAMPLES_A_CELL_SIDE - 0.5
    for down in steps:
        places = anomaly.lonlat(*np.broadcast_arrays(cells.real[:, None] + steps, cells.imag[:, None] + down))
        heights = dem.sample(*places)
        sums, counts = sums + np.nansum(np.maximum(heights, 0), axis=1), counts + np.isfinite(heights).sum(axis=1)
    north_west, north_east, south_west, south_east = (sums / np.where(counts, counts, np.nan))[which].reshape(4, -1)
    return bilinear(north_west, north_east, south_west, south_east, column % 1, row % 1)


def _with_model(
    gravity: SurfaceGravity, points: Points, terrain_model: ResidualTerrainModel, height: Floats, on_surface: bool
) -> SurfaceGravity:
    """Predict gravity where there is none yet. The misfits at the observed points improve the prediction near them."""
    is_known = points.usable & np.isfinite(height)
    wanted, is_observed = is_known & (gravity.source == "normal"), is_known & (gravity.source == "observed")
    if not wanted.any():
        return gravity
    predicted, sigma, coverage = np.full((3, len(height)), np.nan)
    rows = wanted | is_observed
    with stage(0, 0.9):
        found = terrain_model.predict(
            points.longitude[rows], points.latitude[rows], height[rows], on_surface=on_surface
        )
    predicted[rows], sigma[rows], coverage[rows] = found.gravity, found.s_gravity, found.coverage
    _warn_of_prediction(terrain_model.model.name, height[wanted], sigma[wanted], coverage[wanted])

    misfit = (gravity.observed - predicted) / MGAL
    is_blunder = is_observed & (np.abs(misfit) * MGAL > _BLUNDER_SIGMAS * sigma)
    remark = Phrase("gravity_off_model", "gravity is {value:+.0f} mGal off the model plus terrain")
    points.remark(is_blunder, remark, misfit)
    anomaly = (predicted - GRS80.normal_gravity(points.latitude, height)) / MGAL
    if (is_used := is_observed & ~is_blunder).any():
        with stage(0.9, 1):
            anomaly[wanted] += _collocated_misfit(points, misfit, is_used, wanted)
    return replace(
        gravity,
        anomaly=np.where(wanted, anomaly, gravity.anomaly),
        anomaly_height=np.where(wanted, height, gravity.anomaly_height),
    )


def _warn_of_prediction(model_name: str, height: Floats, sigma: Floats, coverage: Floats) -> None:
    warn(
        counted(
            len(height),
            "gravity_from_model",
            "Gravity at {count} point is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to "
            "{length} in an orthometric height.",
            "Gravity at {count} points is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to "
            "{length} in an orthometric height.",
            name=model_name,
            sigma=float(np.median(sigma)) / MGAL,
            length=length_text(float(np.max(np.abs(height) * sigma)) / ROUGH_GRAVITY),
        )
    )
    if without_dem := np.count_nonzero(coverage == 0):
        warn(
            counted(
                without_dem,
                "predicted_without_dem",
                "There is no DEM at {count} point, so its gravity lacks the terrain around it. In mountains a DEM "
                "halves the error.",
                "There is no DEM at {count} points, so their gravity lacks the terrain around them. In mountains a DEM "
                "halves the error.",
            )
        )


def _collocated_misfit(points: Points, misfit: Floats, is_used: Flags, wanted: Flags) -> Floats:
    """The ``misfit`` (mGal) carried to the ``wanted`` points. Far from all observed gravity it returns to 0."""
    known = misfit[is_used]
    warn(
        counted(
            len(known),
            "misfits_collocated",
            "The {count} observed value is {mean:+.1f} mGal off the prediction, which was corrected near it.",
            "The {count} observed values are {mean:+.1f} mGal off the prediction on average, with an rms of {rms:.1f}. "
            "It was corrected near them.",
            mean=float(known.mean()),
            rms=float(np.sqrt(np.mean(known**2))),
        )
    )
    positions = on_sphere(points.longitude, points.latitude)
    collocation = fit_collocation(positions[is_used], known, prior=USUAL_MISFIT_COVARIANCE)
    return collocation.predict(Targets.at(positions[wanted]))[0]


def _checked_disturbance(grid: Grid, dem: Grid) -> Grid:
    """The grid in mGal. It is refused if it is not a disturbance, or not where the DEM is."""
    grid, lowest, highest = in_milligals(grid)
    largest = max(-lowest, highest)
    if largest > _LARGEST_DISTURBANCE:
        raise InputError(
            Message(
                "not_a_disturbance",
                "The disturbance '{name}' runs from {lowest:g} to {highest:g}. It must be gravity minus normal "
                "gravity in mGal, which stays within ±{limit:g}.",
                name=grid.name,
                lowest=lowest,
                highest=highest,
                limit=_LARGEST_DISTURBANCE,
            )
        )
    if 0 < largest < _SMALLEST_DISTURBANCE:
        raise InputError(
            Message(
                "disturbance_unit",
                "The disturbance '{name}' stays within ±{largest:.2g}, so it seems to be in m/s2. "
                "Multiply it by 100000 to get mGal.",
                name=grid.name,
                largest=largest,
            )
        )
    require_overlap(grid, dem)
    check_disturbance(grid)
    overview = grid.overview.values
    if voids := round(np.count_nonzero(np.isnan(overview)) * grid.values.size / overview.size):
        warn(
            counted(
                voids,
                "disturbance_voids",
                "The disturbance '{name}' has {count} void cell. In the integral it takes the nearest value.",
                "The disturbance '{name}' has {count} void cells. In the integral they take the nearest value.",
                name=grid.name,
            )
        )
    return within(grid, -_LARGEST_DISTURBANCE, _LARGEST_DISTURBANCE)


@cache
def _noise_response() -> tuple[Floats, Floats]:
    """Heights z in cells, and what independent cells of sigma 1 give the plumbline's mean minus the value at its top.

        F(z)² = ∬ B(u)² B(v)² ((1 - exp(-k z)) / (k z) - exp(-k z))² du dv        k = 2π √(u² + v²)
        B(u) = sinc⁴(u) · 3 / (2 + cos 2πu)

    u and v are in cycles a cell, and B is the spectrum of the cubic spline that joins the cells.
    """
    cycles = (np.arange(120) + 0.5) / 80
    spline = np.sinc(cycles) ** 4 * 3 / (2 + np.cos(2 * np.pi * cycles))
    weights = 4 * np.outer(spline, spline) ** 2 / 80**2
    k = 2 * np.pi * np.hypot(cycles[:, None], cycles)
    heights = np.geomspace(1e-3, 100, 60)
    sigmas = [np.sqrt(np.sum(weights * (-np.expm1(-k * z) / (k * z) - np.exp(-k * z)) ** 2)) for z in heights]
    return np.append(0, heights), np.append(0, sigmas)
