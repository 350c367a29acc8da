"""The effects of anomalous density, as a sum of pieces that are each computed once.

Effects are linear in density. So a body is one piece, and another density in it is only another factor. The lateral
model is the raster that it first was, plus a piece for each part that has changed since. A body with a whole density
replaces the lateral model, so each such change also has a piece within the bodies over it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np
from affine import Affine

from ..geoid import WIDEST_OUTPUT, Core, NestedPotential, integrate_nested, working_core
from ..gravity import ReducedGravity, condensation_effects, primary_indirect_effect
from ..heights import density_term, height_correction
from ..numerics import ColumnSheet, Nodes, centres_near
from ..reference import GRS80, MGAL, RADIUS, STANDARD_DENSITY
from ..runtime import Flags, Floats, stage
from ..spatial import Footprint, Grid, Points
from ..topography import (
    Bodies,
    CheckedBody,
    DensityModel,
    Gravitation,
    Ground,
    GroundSampler,
    Masses,
    NewtonIntegrator,
    mean_surface,
)

PROBE_CONTRAST = 1000.0  # kg/m³. The effect of a unit density is computed with it, to keep single precision's digits.

# Stokes's integral over a piece is not refined, so that it takes a known time.
_USUAL_CELLS = 2000
_MOST_CELLS = 150_000
_WIDEST_STEP = 500.0  # m
_FINEST_STEP = 25.0  # m
_STOKES_REACH = 4  # radii of the piece
# Newton's integral over a lateral piece.
_USUAL_SAMPLES = 1e5
_MOST_SAMPLES = 4e6
_WIDEST_SPACING = 200.0  # m
_FINEST_SPACING = 10.0  # m

_LEAST_FACTOR = 1e-5  # of a piece. Smaller ones are what single precision leaves of a difference.
_SAME_DENSITY = 0.02  # kg/m³. Smaller differences are rounding.
_MOST_CHANGES = 6  # of a raster. More are merged into one piece.
_MOST_GROUPS = 12  # of bodies. More are integrated together.
_CHANGES_FOR_UNDO = 12
_GROUPS_FOR_UNDO = 16

Places = Points | ReducedGravity
"""Places on the ground. What is computed for them is cached for as long as they exist."""

Columns = dict[str, Floats]
Group = tuple[CheckedBody, ...]


# The effects of all anomalous masses, or of what the bodies add


def _anomalous(batch: Gravitation, only_3d: bool = False) -> Masses:
    return cast(Masses, batch.added_by_3d if only_3d else batch.anomalous)


def anomalous_attraction(ground: Ground, places: Places) -> Floats:
    """The attraction (mGal), on the ground, of all that differs from the standard density."""
    if not ground.has_density:
        return np.zeros(len(places.longitude))
    return integrated_attraction(NewtonIntegrator(ground), places.longitude, places.latitude, None)


def integrated_attraction(
    integrator: NewtonIntegrator, longitude: Floats, latitude: Floats, height: Floats | None
) -> Floats:
    """The same (mGal) at some heights (m), or with None on the ground."""

    def formula(batch: Gravitation) -> Columns:
        return {"g_density": -_anomalous(batch).real.gradient[1] / MGAL}

    return integrator.evaluate(formula, longitude, latitude, height, on_geoid=False)["g_density"]


def surface_effects(integrator: NewtonIntegrator, places: Places, only_3d: bool = False) -> Columns:
    """The attraction "g_density" (mGal), "c_density" (m), and the primary indirect effect "pite" (m)."""

    def formula(batch: Gravitation) -> Columns:
        masses, height, latitude = _anomalous(batch, only_3d), batch.height, places.latitude[batch.points]
        gravity = GRS80.normal_gravity(latitude, height)
        return {
            "g_density": -masses.real.gradient[1] / MGAL,
            "c_density": height_correction(density_term(masses.real, height), height, gravity),
            "pite": primary_indirect_effect(masses, GRS80.normal_gravity(latitude, 0 * height)),
        }

    return integrator.evaluate(formula, places.longitude, places.latitude, None, condensed=True)


def on_all(where: Flags, columns: Columns) -> Columns:
    """Columns that have a value only ``where`` some flags are set, with NaN for the other places."""
    whole = {name: np.full(len(where), np.nan) for name in columns}
    for name, values in columns.items():
        whole[name][where] = values
    return whole


# Pieces


@dataclass(eq=False)
class Piece:
    """The lateral model of a ground; or, if it has bodies, what they add to that. It caches all that it computes."""

    ground: Ground
    sampler: GroundSampler
    _effects: WeakKeyDictionary[Places, Columns] = field(default_factory=WeakKeyDictionary, init=False)
    _geoids: WeakKeyDictionary[Places, Floats] = field(default_factory=WeakKeyDictionary, init=False)
    _stokes: NestedPotential | None = field(default=None, init=False)

    @property
    def _bodies(self) -> Bodies:
        return self.ground.density_model.bodies

    @property
    def _extent(self) -> Footprint:
        return self._bodies.footprint if self._bodies else self.ground.dem.footprint

    @cached_property
    def _core(self) -> Core:
        masses = self.ground.with_density_model(DensityModel(bodies=self._bodies)) if self._bodies else self.ground
        return working_core(masses, self._extent)

    @property
    def allows_geoid(self) -> bool:
        """Stokes's integral does not span a continent."""
        return self._extent.radius <= WIDEST_OUTPUT

    @cached_property
    def footprint(self) -> Footprint:
        return self._core.rotation.footprint(self._core.box) if self.allows_geoid else self.ground.dem.footprint

    @property
    def step(self) -> float:
        """The cell (m) of Stokes's integral."""
        west, south, east, north = self._core.box
        area = (east - west) * (north - south) * RADIUS**2
        return float(max(min(np.sqrt(area / _USUAL_CELLS), _WIDEST_STEP), np.sqrt(area / _MOST_CELLS), _FINEST_STEP))

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        """Its region holds all the masses, so it serves any place."""
        lateral = self.ground.density_model.lateral
        sampler, only_3d = self.sampler.with_density(lateral), bool(self._bodies)
        if not only_3d and self.allows_geoid and not self._core.is_cut:
            sampler.layer = replace(
                sampler.layer, sample=partial(_only_within, sampler.with_density(lateral), self.footprint)
            )
        return NewtonIntegrator(self.ground, self.footprint, True, _sample_spacing, sampler, only_3d)

    def effects(self, places: Places) -> Columns:
        """As ``surface_effects`` gives them."""
        if places not in self._effects:
            self._effects[places] = surface_effects(self._integrator, places, bool(self._bodies))
        return self._effects[places]

    @property
    def has_geoid(self) -> bool:
        return self._stokes is not None

    def integrate_geoid(self) -> NestedPotential:
        """Stokes's integral takes seconds, and then serves all places."""
        if self._stokes is None:
            self._stokes = integrate_nested(
                self._helmert_anomalies,
                self._core,
                self.footprint,
                step=self.step,
                tolerance=0,
                least_error=0,
                radii=_STOKES_REACH,
            )
        return self._stokes

    def geoid(self, places: Places) -> Floats:
        """Its effect on the geoid (m): Stokes(DTE + SITE) + PITE."""
        if places not in self._geoids:
            (potential,) = self.integrate_geoid().at(places.longitude, places.latitude)
            gravity = GRS80.normal_gravity(places.latitude, np.zeros_like(places.latitude))
            self._geoids[places] = potential / gravity + self.effects(places)["pite"]
        return self._geoids[places]

    def _helmert_anomalies(self, longitude: Floats, latitude: Floats, step: float) -> Floats:
        """One row of DTE + SITE (m/s²), as means over cells of the side ``step`` (m)."""
        found = condensation_effects(self._integrator, longitude, latitude, None, pite=False, averaged=step)
        part = "3d" if self._bodies else "rho"
        return MGAL * (found[f"dte_{part}"] + found[f"site_{part}"])[None]


def _sample_spacing(area: float) -> float:
    """The spacing (m) of the samples of the ground over an ``area`` (m²)."""
    usual = min(np.sqrt(area / _USUAL_SAMPLES), _WIDEST_SPACING)
    return float(max(usual, np.sqrt(area / _MOST_SAMPLES), _FINEST_SPACING))


def _only_within(sampler: GroundSampler, support: Footprint, nodes: Nodes) -> list[ColumnSheet]:
    """Ground without a contrast adds nothing, whatever its height. Taking it as level saves most of the sampling."""
    sheet = ColumnSheet(*(np.full(nodes.shape, value, np.float32) for value in (1, sampler.layer.middle_height, 0)))
    if len(near := centres_near(np.array([nodes.frame.box(support)]), nodes)):
        sheets = sampler(nodes.subset(near))
        sheet.height[near], sheet.value[near] = mean_surface(sheets), sheets[0].value
    return [sheet]


class PieceSum(dict[Piece, float]):
    """A density model, or the difference of two, as pieces with their factors."""

    def __add__(self, other: PieceSum) -> PieceSum:
        factors = {piece: self.get(piece, 0) + other.get(piece, 0) for piece in (*self, *other)}
        return PieceSum({piece: factor for piece, factor in factors.items() if abs(factor) > _LEAST_FACTOR})

    def __sub__(self, other: PieceSum) -> PieceSum:
        return self + PieceSum({piece: -factor for piece, factor in other.items()})

    @property
    def lacking_geoid(self) -> list[Piece]:
        return [piece for piece in self if not piece.has_geoid]

    @property
    def widest_step(self) -> float:
        """The largest cell (m) that Stokes's integral takes for any of them."""
        return max((piece.step for piece in self if piece.allows_geoid), default=0.0)

    def integrate_geoid(self) -> None:
        for done, piece in enumerate(self):
            with stage(done, done + 1, of=len(self)):
                piece.integrate_geoid()

    def effect(self, name: str, places: Places) -> Floats:
        """One of those that ``surface_effects`` gives."""
        return self._sum(lambda piece: piece.effects(places)[name], places)

    def curves(self, places: Places) -> Columns:
        """The "g_density" (mGal), "c_density" and "n_density" (m). The last is NaN until every piece has its geoid."""
        curves = {name: self.effect(name, places) for name in ("g_density", "c_density")}
        if self.lacking_geoid:
            return curves | {"n_density": np.full(len(places.longitude), np.nan)}
        return curves | {"n_density": self._sum(lambda piece: piece.geoid(places), places)}

    def _sum(self, values_of: Callable[[Piece], Floats], places: Places) -> Floats:
        total = np.zeros(len(places.longitude))
        for done, (piece, factor) in enumerate(self.items()):
            with stage(done, done + 1, of=len(self)):
                total += factor * values_of(piece)
        return total


@dataclass(frozen=True, eq=False)
class PieceMaker:
    """Makes pieces on one ``terrain`` without any density model. They share its samples of the heights."""

    terrain: Ground

    @cached_property
    def _sampler(self) -> GroundSampler:
        return GroundSampler(self.terrain)

    def piece(self, lateral: Grid | None, bodies: Sequence[CheckedBody] = (), reference: str = "lateral") -> Piece:
        model = DensityModel(lateral, bodies=Bodies(bodies), reference=reference)
        return Piece(self.terrain.with_density_model(model), self._sampler)

    def of_shape(self, shape: Grid, bodies: Sequence[CheckedBody] = ()) -> Piece:
        """A lateral contrast of 1000 kg/m³ times a ``shape``; or what ``bodies`` with whole densities take from it."""
        lateral = replace(shape, values=STANDARD_DENSITY + PROBE_CONTRAST * shape.values)
        return self.piece(lateral, [replace(body, value=STANDARD_DENSITY) for body in bodies if not body.is_contrast])

    def of_body(self, body: CheckedBody, later: Sequence[CheckedBody]) -> Piece:
        """1000 kg/m³ more in a body, as far as ``later`` ones do not replace it."""
        if body.is_contrast:
            return self.piece(None, [replace(body, value=PROBE_CONTRAST)])
        covers = [
            replace(one, value=STANDARD_DENSITY) for one in later if not one.is_contrast and _may_overlap(body, one)
        ]
        return self.piece(None, [replace(body, value=STANDARD_DENSITY + PROBE_CONTRAST), *covers])


# From each state of an edited model to its pieces


class Splitter:
    """Writes each state of a density model as a sum of pieces, most of which earlier states have had.

    Use it from one thread. The sums that it has given stay true.
    """

    def __init__(self, maker: PieceMaker) -> None:
        self._maker = maker
        self._raster: Grid | None = None
        self._contrast: Grid | None = None
        self._lateral: tuple[Piece, _RasterChanges] | None = None
        self._groups: dict[Hashable, _GroupPieces] = {}
        """By their shapes, the most recently used last."""
        self._bulk = _GroupPieces(maker)
        self._in_bulk: dict[Hashable, Group] = {}
        """Groups that are too many to have a piece each, and are integrated together."""

    def split(self, model: DensityModel) -> tuple[PieceSum, PieceSum]:
        """The pieces of the lateral model, and those of the bodies."""
        return self._split_lateral(model.lateral), self._split_bodies(model.bodies)

    def _split_lateral(self, raster: Grid | None) -> PieceSum:
        if raster is not self._raster:
            self._raster, self._contrast = raster, _bordered_contrast(raster) if raster else None
        if not (raster and self._contrast and self._contrast.values.any()):
            return PieceSum()
        if not (self._lateral and self._lateral[1].shares_cells_with(self._contrast)):
            self._lateral = self._maker.piece(raster), _RasterChanges(self._contrast, self._maker.of_shape)
        first, changes = self._lateral
        return PieceSum({first: 1.0}) + changes.up_to(self._contrast)

    def _split_bodies(self, bodies: Bodies) -> PieceSum:
        groups = {_shape_of(group): group for group in overlapping_groups(bodies)}
        if len(groups.keys() ^ self._in_bulk.keys()) > _MOST_GROUPS:
            self._bulk, self._in_bulk = _GroupPieces(self._maker), groups if len(groups) > _MOST_GROUPS else {}
        apart = [group for shape, group in groups.items() if shape not in self._in_bulk]
        # Bodies that have left the bulk are taken out of it again, at their first densities.
        gone = [group for shape, group in self._in_bulk.items() if shape not in groups]
        total = sum(map(self._split_group, apart), PieceSum()) - sum(map(self._split_group, gone), PieceSum())
        if self._in_bulk:
            bulk = tuple(body for shape, group in self._in_bulk.items() for body in groups.get(shape, group))
            total += self._bulk.split(bulk, self._raster, self._contrast)
        self._groups = dict(list(self._groups.items())[-len(apart) - len(gone) - _GROUPS_FOR_UNDO :])
        return total

    def _split_group(self, group: Group) -> PieceSum:
        shape = _shape_of(group)
        self._groups[shape] = self._groups.pop(shape) if shape in self._groups else _GroupPieces(self._maker)
        return self._groups[shape].split(group, self._raster, self._contrast)


def overlapping_groups(bodies: Sequence[CheckedBody]) -> list[Group]:
    """Whole densities replace each other where they overlap, and so go together. A contrast stands alone."""
    groups: list[list[CheckedBody]] = []
    for body in bodies:
        touched = [
            group
            for group in groups
            if not (body.is_contrast or group[0].is_contrast) and any(_may_overlap(body, other) for other in group)
        ]
        groups = [group for group in groups if not any(group is one for one in touched)]
        groups.append([*(other for group in touched for other in group), body])
    return [tuple(sorted(group, key=lambda body: body.index)) for group in groups]


def _may_overlap(first: CheckedBody, second: CheckedBody) -> bool:
    one, other = (np.concatenate(body.rings) for body in (first, second))
    other = other - [360 * np.rint((other[0, 0] - one[0, 0]) / 360), 0]
    return bool(((one.min(axis=0) < other.max(axis=0)) & (other.min(axis=0) < one.max(axis=0))).all())


def _shape_of(group: Group) -> Hashable:
    return tuple(
        (*(ring.tobytes() for ring in body.rings), body.top, body.bottom, body.slope, body.is_contrast)
        for body in group
    )


class _GroupPieces:
    """Bodies of fixed shapes: one piece as they first were, and one for each density that has changed since."""

    def __init__(self, maker: PieceMaker) -> None:
        self._maker = maker
        self._first: tuple[Piece, Group] | None = None
        self._host_changes: _RasterChanges | None = None
        self._of_body: dict[int, Piece] = {}

    def split(self, group: Group, raster: Grid | None, contrast: Grid | None) -> PieceSum:
        """``raster`` is the lateral model, and ``contrast`` that less the standard density."""
        replacing = [body for body in group if not body.is_contrast]
        host = _cells_under(contrast, replacing) if contrast and replacing else None
        if len(group) == 1 and (host is None or np.ptp(host.values) < _SAME_DENSITY):
            around = 0 if group[0].is_contrast else STANDARD_DENSITY + (float(host.values[0, 0]) if host else 0)
            return self._more_density(group, 0, group[0].value - around)

        changes = self._host_changes
        has_same_host = changes.shares_cells_with(host) if changes and host else not (changes or host)
        if not (self._first and has_same_host):
            self._first = self._maker.piece(raster if host else None, group), group
            self._host_changes = _RasterChanges(host, partial(self._maker.of_shape, bodies=group)) if host else None
        piece, first = self._first
        total = PieceSum({piece: 1.0})
        for index, (body, before) in enumerate(zip(group, first, strict=True)):
            total += self._more_density(group, index, body.value - before.value)
        return total + self._host_changes.up_to(host) if self._host_changes and host else total

    def _more_density(self, group: Group, index: int, change: float) -> PieceSum:
        if not change:
            return PieceSum()
        if index not in self._of_body:
            self._of_body[index] = self._maker.of_body(group[index], group[index + 1 :])
        return PieceSum({self._of_body[index]: change / PROBE_CONTRAST})


class _RasterChanges:
    """What a raster of contrasts has gained since its ``first`` state, as multiples of the shapes of its changes."""

    def __init__(self, first: Grid, piece_of: Callable[[Grid], Piece]) -> None:
        self._first = self._last = first
        self._piece_of = piece_of
        self._shapes: dict[Piece, Grid] = {}
        self._sum = PieceSum()

    def shares_cells_with(self, grid: Grid) -> bool:
        step = ~self._first.transform * grid.transform
        is_aligned = np.allclose(step[:6], [1, 0, round(step.c), 0, 1, round(step.f)], rtol=0, atol=1e-6)
        return bool(is_aligned and grid.wkt == self._first.wkt)

    def up_to(self, grid: Grid) -> PieceSum:
        total = self._sum + self._change(self._last, grid)
        self._sum, self._last = total if len(total) <= _MOST_CHANGES else self._change(self._first, grid), grid
        for piece in [piece for piece in self._shapes if piece not in self._sum][:-_CHANGES_FOR_UNDO]:
            del self._shapes[piece]
        return self._sum

    def _change(self, before: Grid, after: Grid) -> PieceSum:
        """A multiple of a known shape, as when a unit gets another density once more; or else a new shape."""
        if (change := None if after is before else _difference(after, before)) is None:
            return PieceSum()
        for piece, shape in self._shapes.items():
            if shape.shape == change.shape and window_in(shape, change) == window_in(shape, shape):
                size = float(np.sum(change.values * shape.values, dtype=float) / np.sum(shape.values**2, dtype=float))
                if np.abs(change.values - size * shape.values).max() < _SAME_DENSITY + 1e-3 * abs(size):
                    return PieceSum({piece: size / PROBE_CONTRAST})
        size = float(np.abs(change.values).max())
        shape = replace(change, values=change.values / np.float32(size))
        piece = self._piece_of(shape)
        self._shapes[piece] = shape
        return PieceSum({piece: size / PROBE_CONTRAST})


# Grids that share their cells


def shifted(grid: Grid, values: Floats, column: int, row: int) -> Grid:
    """Other ``values`` on the cells of a grid, from one of its columns and rows on."""
    return replace(grid, values=values, transform=grid.transform * Affine.translation(column, row))


def window_in(whole: Grid, window: Grid) -> tuple[slice, slice]:
    """The rows and columns of a grid that another with the same cells takes up."""
    column, row = np.rint(~whole.transform * (window.transform.c, window.transform.f)).astype(int)
    return np.s_[row : row + window.shape[0], column : column + window.shape[1]]


def _bordered_contrast(density: Grid) -> Grid:
    """The density less the standard one, with a border of zeros that stands for all the ground around it."""
    return shifted(density, np.pad(np.nan_to_num(density.values - np.float32(STANDARD_DENSITY)), 1), -1, -1)


def _cells_under(grid: Grid, bodies: Sequence[CheckedBody]) -> Grid:
    """The cells under some bodies, or else the nearest."""
    places = np.nan_to_num(grid.pixels(*np.concatenate([ring for body in bodies for ring in body.rings]).T))
    last = np.subtract(grid.shape[::-1], 1)
    west, north = np.clip(np.floor(places.min(axis=1) - 0.5), 0, last).astype(int)
    east, south = np.clip(np.ceil(places.max(axis=1) + 0.5), 0, last).astype(int)
    return shifted(grid, grid.values[north : south + 1, west : east + 1], west, north)


def _difference(after: Grid, before: Grid) -> Grid | None:
    """The difference over the cells in which two grids differ, or None. Each is 0 beyond its edge."""
    rows, columns = window_in(after, before)
    west, north = min(columns.start, 0), min(rows.start, 0)
    shape = max(rows.stop, after.shape[0]) - north, max(columns.stop, after.shape[1]) - west
    both = shifted(after, np.zeros(shape, np.float32), west, north)
    both.values[window_in(both, after)] += after.values
    both.values[window_in(both, before)] -= before.values
    differs = np.abs(both.values) >= _SAME_DENSITY
    down, across = (np.flatnonzero(differs.any(axis=axis)) for axis in (1, 0))
    if not len(down):
        return None
    return shifted(both, both.values[down[0] : down[-1] + 1, across[0] : across[-1] + 1].copy(), across[0], down[0])
