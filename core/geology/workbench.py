"""The geologist's workbench: a density model that is being edited, over a terrain that is not.

``Workbench.curves`` is quick, and gives what is known so far. The effect on the geoid and c_nt take seconds, so the
caller computes them on another thread, and then asks for the curves again.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np
from affine import Affine
from shapely.geometry import box

from ..gravity import GravityField, PoissonIntegrator, Stations
from ..heights import HelmertCorrector, nt_correction
from ..models import ModelField, builtin_field, sites_at
from ..numerics import Steps, VolumeLattice
from ..reference import GRS80
from ..runtime import Floats, InputError, Message, findings_apart, joined, stage, warn
from ..spatial import WGS84, Grid, GridResult, Points, locate_points, output_grid
from ..topography import USUAL_ERRORS, Body, Ground, RockErrors, RockTable, RockUnit, checked_density_model
from .model_fit import DensityFit, fit_model
from .pieces import Columns, PieceMaker, PieceSum, Splitter, on_all, overlapping_groups
from .rock_map import RockMap, build_rock_map

_UNITS = {"c_density": "m", "n_density": "m", "g_density": "mGal"}
_MAP_CELLS = 10_000
_MAP_MARGIN = 0.25  # of the longer side of what differs
_MOST_GROUPS_APART = 12
_CENTIMETRE = 0.01  # m


@dataclass(frozen=True, eq=False)
class ModelState:
    """One state of the density model.

    Attributes:
        ground: The terrain with that model.
        rocks: The units that its lateral density is made from, if it is.
        lateral: The pieces of the lateral model.
        buried: Those of the bodies.
    """

    ground: Ground
    rocks: RockMap | None
    lateral: PieceSum
    buried: PieceSum

    @cached_property
    def pieces(self) -> PieceSum:
        return self.lateral + self.buried


@dataclass(frozen=True, eq=False)
class _NoTopography:
    """The field that gives c_nt, the model with which it was made, and its results so far."""

    gravity_field: GravityField
    pieces: PieceSum | None = None
    known: WeakKeyDictionary[Points, tuple[Floats, Floats]] = field(default_factory=WeakKeyDictionary)

    def correction(self, points: Points, height: Floats) -> tuple[Floats, Floats]:
        """c_nt and its sigma (m)."""
        if points not in self.known:
            gravity = GRS80.normal_gravity(points.latitude, height)
            self.known[points] = nt_correction(self.gravity_field, points.longitude, points.latitude, height, gravity)
        return self.known[points]


@dataclass(frozen=True, eq=False)
class _Lateral:
    """The last density raster, which is checked only once however the bodies change."""

    given: Grid | None = None
    checked: Grid | None = None
    findings: Sequence[Message] = ()


def open_workbench(ground: Ground, nt_disturbance: Grid | None = None, model: ModelField | None = None) -> Workbench:
    """A workbench on a ground's surface.

    c_nt comes from the ``nt_disturbance`` (mGal) where that has data, and else from the global ``model``.
    """
    ground.report_findings()
    terrain = ground.bare()
    return Workbench(terrain, GravityField(terrain, None, nt_disturbance=nt_disturbance).checked_nt_disturbance, model)


class Workbench:
    """A ``terrain`` without a density model, and all that can be reused from one edit to the next."""

    def __init__(self, terrain: Ground, nt_disturbance: Grid | None, model: ModelField | None) -> None:
        self.terrain, self._nt_disturbance, self._global_model = terrain, nt_disturbance, model
        self._maker = PieceMaker(terrain)
        self._splitter = Splitter(self._maker)
        self._corrector = HelmertCorrector(GravityField(terrain, None), USUAL_ERRORS)
        self._of_terrain: WeakKeyDictionary[Points, Columns] = WeakKeyDictionary()
        self._no_topography = _NoTopography(GravityField(terrain, None, nt_disturbance=nt_disturbance))
        self._lateral = _Lateral()
        self._rock_errors = lru_cache(1)(RockErrors)

    def state(self, lateral: Grid | RockMap | None, bodies: Sequence[Body]) -> ModelState:
        """Check a model, and split it into pieces. Nothing is integrated yet."""
        rocks, raster = (lateral, lateral.grid) if isinstance(lateral, RockMap) else (None, lateral)
        if raster is not self._lateral.given:
            with findings_apart() as found:
                self._lateral = _Lateral(
                    raster, checked_density_model(self.terrain.surface, lateral=raster).lateral, found
                )
        warn(*self._lateral.findings)
        model = replace(checked_density_model(self.terrain.surface, bodies=bodies), lateral=self._lateral.checked)
        return ModelState(self.terrain.with_density_model(model), rocks, *self._splitter.split(model))

    def curves(self, state: ModelState, points: Points) -> Columns:
        """The "height", and the curves that ``CrossSection`` has, at points on the DEM.

        n_density is NaN until each piece has its geoid. c_nt is that of the last state given to ``update_nt``.
        """
        bare = self._terrain_corrections(points)
        curves = {name: bare[name] for name in ("c_terrain", "c_normal", "c_shell")}
        curves["c_nt"], _ = self._no_topography.correction(points, bare["surface"])
        for name, values in state.pieces.curves(points).items():
            curves[name] = values if state.ground.has_density else np.nan * values
        total = np.nansum([values for name, values in curves.items() if name.startswith("c_")], axis=0)
        return curves | {"c_total": total, "height": bare["surface"]}

    def sigma(self, state: ModelState, points: Points) -> Floats:
        """s_total (m), for the usual errors of the inputs."""
        bare = self._terrain_corrections(points)
        rock_errors = self._rock_errors(state.ground.density_model.lateral, USUAL_ERRORS)
        rock_sigma = rock_errors.effective_sigma(points.longitude, points.latitude, bare["surface"])
        s_density = bare["s_density"] * rock_sigma / USUAL_ERRORS.density
        _, s_nt = self._no_topography.correction(points, bare["surface"])
        return np.sqrt(bare["s_terrain"] ** 2 + s_density**2 + s_nt**2)

    def _terrain_corrections(self, points: Points) -> Columns:
        if points not in self._of_terrain:
            self._of_terrain[points] = self._corrector.correct(points.longitude, points.latitude)
        return self._of_terrain[points]

    def warn_of_edge(self, points: Points) -> None:
        surface, place = self.terrain.surface, (points.longitude, points.latitude)
        surface.warn_of_edge(surface.count_near_edge(*place, surface.heights(*place)))

    @property
    def has_modelled_nt(self) -> bool:
        return self._no_topography.pieces is not None

    def is_nt_current(self, state: ModelState) -> bool:
        known = self._no_topography.pieces
        return self._global_model is None or (known is not None and not state.pieces - known)

    def update_nt(self, state: ModelState, points: Points) -> None:
        """What a global model leaves to the masses below the geoid depends on the density above it."""
        if not self.is_nt_current(state):
            gravity_field = GravityField(state.ground, self._global_model, nt_disturbance=self._nt_disturbance)
            updated = _NoTopography(gravity_field, state.pieces)
            updated.correction(points, self._terrain_corrections(points)["surface"])
            self._no_topography = updated

    def fit(
        self, state: ModelState, stations: Stations, bodies: Sequence[int], classes: Sequence[str], regional: str
    ) -> DensityFit:
        """As ``fit_densities``."""
        return fit_model(stations, state.ground, state.rocks, bodies, classes, regional, self._maker)

    def difference(self, pieces: PieceSum) -> ModelDifference:
        """Map the effects of the difference of two models, on the DEM's ground around it."""
        layout = _map_layout(self.terrain.dem, pieces)
        cells = np.array([axis.ravel() for axis in layout.centres()])
        found = self._effects(pieces, *np.hstack([cells, _over(pieces)]))
        bands = {
            name: replace(layout, values=values[: cells.shape[1]].reshape(layout.shape), name=name)
            for name, values in found.items()
        }
        return ModelDifference(GridResult(bands, [], dict(_UNITS)), _largest(found))

    def need_of_3d(self, state: ModelState) -> tuple[ModelDifference, Message]:
        """Kingdon's question, whether a lateral model will do: the map of what the bodies add, and the answer in words.

        The answer also has what they add to the mean of each column, which is the best that a lateral model can do.
        """
        if not state.buried:
            raise InputError(
                Message("no_bodies", "The model has no body with any effect, so it is a lateral one already.")
            )
        model = state.ground.density_model
        with stage(0, 0.35):
            without = self.difference(state.buried)
        groups = overlapping_groups(model.bodies)
        groups = groups if len(groups) <= _MOST_GROUPS_APART else [tuple(model.bodies)]
        beyond_mean = PieceSum({self._maker.piece(model.lateral, group, "column_mean"): 1.0 for group in groups})
        with stage(0.35, 1):
            spread = _largest(self._effects(beyond_mean, *_over(beyond_mean)))
        return without, _verdict_on_3d(without.largest, spread)

    def _effects(self, pieces: PieceSum, longitude: Floats, latitude: Floats) -> Columns:
        """All the curves of some pieces, with NaN off the DEM."""
        on_dem = self.terrain.dem.has_data(longitude, latitude)
        with stage(0, 0.7):
            pieces.integrate_geoid()
        with stage(0.7, 1):
            curves = pieces.curves(locate_points(longitude[on_dem], latitude[on_dem], WGS84))
        return on_all(on_dem, curves)


@dataclass(frozen=True, eq=False)
class ModelDifference:
    """The ``grids`` of its effects, and the ``largest`` size of each: there, or over a piece smaller than a cell."""

    grids: GridResult
    largest: dict[str, float]


def _over(pieces: PieceSum) -> Floats:
    """Rows of longitudes and latitudes that cover each piece."""
    return np.hstack([[piece.footprint.longitude, piece.footprint.latitude] for piece in pieces])


def _largest(effects: Columns) -> dict[str, float]:
    return {name: float(np.abs(np.nan_to_num(values)).max()) for name, values in effects.items()}


def _map_layout(dem: Grid, pieces: PieceSum) -> Grid:
    if not pieces:
        raise InputError(Message("no_difference", "The two models have the same density everywhere."))
    corners = np.array([[np.nanmin(axis), np.nanmax(axis)] for axis in dem.pixels(*_over(pieces))])
    corners += _MAP_MARGIN * np.ptp(corners, axis=1).max() * np.array([-1, 1])
    corners = np.clip(corners, -0.5, np.array(dem.shape[::-1])[:, None] - 0.5)
    if not np.ptp(corners, axis=1).all():
        raise InputError(Message("difference_off_dem", "The two models differ only outside the DEM."))
    x, y = dem.coordinates(*np.meshgrid(*corners))
    cell = float(np.sqrt(np.ptp(x) * np.ptp(y) / _MAP_CELLS))
    with findings_apart():
        return output_grid(dem, (x.min(), y.min(), x.max(), y.max()), cell)


def _verdict_on_3d(without: dict[str, float], spread: dict[str, float]) -> Message:
    """From the largest errors (m) of a model without the bodies, and of one with their mass spread up each column."""
    if max(without["c_density"], without["n_density"]) < _CENTIMETRE:
        verdict = Message("lateral_will_do", "To the centimetre, a lateral model will do.")
    elif max(spread["c_density"], spread["n_density"]) < _CENTIMETRE:
        verdict = Message(
            "column_mean_will_do", "To the centimetre the bodies matter, but a lateral model can hold them."
        )
    else:
        verdict = Message("needs_3d", "To the centimetre, density is needed in 3D.")
    figures = Message(
        "need_of_3d",
        "Without the bodies, heights are off by up to {heights:.1f} mm and the geoid by up to {geoid:.1f} mm. With "
        "their mass spread evenly up each column, they are off by {mean_heights:.1f} mm and {mean_geoid:.1f} mm.",
        heights=1000 * without["c_density"],
        geoid=1000 * without["n_density"],
        mean_heights=1000 * spread["c_density"],
        mean_geoid=1000 * spread["n_density"],
    )
    return joined([verdict, figures])


def compile_workbench() -> None:
    """Run a tiny made-up job through every kernel of the workbench, so that no click has to wait for the compiler."""
    generator = np.random.default_rng(0)
    dem = Grid(generator.uniform(5, 25, (8, 8)).astype(np.float32), Affine(0.01, 0, 5, 0, -0.01, 52.08), WGS84)
    longitude, latitude = (generator.uniform(first, first + 0.06, 70) for first in (5.01, 52.01))
    height = dem.sample(longitude, latitude)
    bench = open_workbench(Ground(dem, world_relief=False))
    rocks = build_rock_map([RockUnit(box(5.02, 52.02, 5.04, 52.04), rock="basalt")], WGS84, RockTable.read())
    state = bench.state(rocks, [Body(box(5.03, 52.03, 5.05, 52.05), density=2000)])
    with stage(0.1, 0.5):
        bench.curves(state, locate_points(longitude, latitude, WGS84))
    lattice = VolumeLattice(longitude, latitude, height, Steps(1.0, 100.0, 4))
    lattice.interpolate(lattice.height[:, None])
    with stage(0.5, 0.7):
        model = builtin_field()
        model.potential(sites_at(longitude, latitude, model.degree), 0.0)
    with stage(0.7, 0.9):
        bench.fit(state, Stations(longitude, latitude, height, generator.normal(size=len(height))), [0], [], "plane")
    with stage(0.9, 1):
        PoissonIntegrator(dem).continue_upward(longitude, latitude, height)
