"""Parts of a density model whose effects add, each with what has been computed of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from weakref import WeakKeyDictionary

import numpy as np

from ...geoid import WIDEST_OUTPUT, Rotation, StokesField, working_core
from ...gravity import direct_topographic_effect, secondary_indirect_effect
from ...numerics import Box, Nodes, Sheet, centres_near
from ...reference import GRS80, MGAL, RADIUS, STANDARD_DENSITY
from ...runtime import Floats, advance, stage
from ...spatial import Footprint, Grid
from ...topography import CheckedBody, Gravitation, Ground, GroundSampler, NewtonIntegrator, mean_surface
from .effects import INDIRECT, chosen_masses, surface_effects
from .rock_map import PROBE_CONTRAST

_USUAL_CELLS, _MOST_CELLS, _WIDEST_STEP, _FINEST_STEP, _RADII = 2000, 150_000, 500.0, 25.0, 4
"""Of Stokes's integral over a piece: its cells, its steps (m) and its reach. Unrefined, it takes a known time."""
_USUAL_SAMPLES, _MOST_SAMPLES, _WIDEST_SPACING, _FINEST_SPACING = 1e5, 4e6, 200.0, 10.0
"""The same of Newton's, for a lateral piece."""


@dataclass(frozen=True, eq=False)
class Places:
    """On the ground. What is computed for them is kept for as long as they are."""

    longitude: Floats
    latitude: Floats


class Piece:
    """A lateral model, or else bodies against the lateral model around them."""

    def __init__(self, ground: Ground, sampler: GroundSampler, wanted: Footprint) -> None:
        self.ground, self._sampler, self._wanted = ground, sampler, wanted
        self._effects: WeakKeyDictionary[Places, Floats] = WeakKeyDictionary()
        self._geoids: WeakKeyDictionary[Places, Floats] = WeakKeyDictionary()
        self._stokes: StokesField | None = None

    @cached_property
    def _area(self) -> tuple[Rotation, Box, bool]:
        masses = self.ground.with_masses(None, self.ground.bodies) if self.ground.bodies else self.ground
        return working_core(masses, self.ground.bodies.footprint if self.ground.bodies else self._wanted)

    @cached_property
    def footprint(self) -> Footprint:
        return self._area[0].footprint(self._area[1]) if self.allows_geoid else self._wanted

    @property
    def allows_geoid(self) -> bool:
        """Stokes's integral does not span a continent."""
        return (self.ground.bodies.footprint if self.ground.bodies else self._wanted).radius <= WIDEST_OUTPUT

    @property
    def step(self) -> float:
        """Of Stokes's integral (m)."""
        west, south, east, north = self._area[1]
        area = (east - west) * (north - south) * RADIUS**2
        return float(max(min(np.sqrt(area / _USUAL_CELLS), _WIDEST_STEP), np.sqrt(area / _MOST_CELLS), _FINEST_STEP))

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        """Its region holds all the masses, so it serves any place."""
        sampler, only_3d = self._sampler.with_density(self.ground.density), bool(self.ground.bodies)
        if not only_3d and self.allows_geoid and not self._area[2]:
            sampler.layer = replace(
                sampler.layer, sample=partial(_only_within, sampler.with_density(self.ground.density), self.footprint)
            )
        return NewtonIntegrator(self.ground, self.footprint, True, self._spacing, sampler, only_3d)

    def _spacing(self, area: float) -> float:
        return float(
            max(min(np.sqrt(area / _USUAL_SAMPLES), _WIDEST_SPACING), np.sqrt(area / _MOST_SAMPLES), _FINEST_SPACING)
        )

    def effects(self, places: Places) -> Floats:
        """As ``surface_effects`` gives them."""
        if places not in self._effects:
            self._effects[places] = surface_effects(
                self._integrator, places.longitude, places.latitude, bool(self.ground.bodies)
            )
        return self._effects[places]

    @property
    def has_geoid(self) -> bool:
        return self._stokes is not None

    def integrate_geoid(self) -> StokesField:
        """Once, for all places."""
        if self._stokes is None:
            rotation, core, is_cut = self._area
            self._stokes = StokesField(
                self._anomalies,
                rotation,
                core,
                core,
                is_cut=is_cut,
                step=self.step,
                tolerance=0,
                least_error=0,
                radii=_RADII,
            )
        return self._stokes

    def geoid(self, places: Places) -> Floats:
        """Stokes(DTE + SITE) + PITE (m)."""
        if places not in self._geoids:
            with stage(0, 0.7):
                (potential,) = self.integrate_geoid().at(places.longitude, places.latitude)
            gravity = GRS80.normal_gravity(places.latitude, np.zeros_like(places.latitude))
            with stage(0.7, 1):
                self._geoids[places] = potential / gravity + self.effects(places)[INDIRECT]
        return self._geoids[places]

    def _anomalies(self, longitude: Floats, latitude: Floats, step: float) -> Floats:
        found = np.zeros((1, len(longitude)))

        def receive(batch: Gravitation) -> None:
            masses = chosen_masses(batch, bool(self.ground.bodies))
            found[0, batch.points] = direct_topographic_effect(masses) + secondary_indirect_effect(masses, batch.height)

        self._integrator.integrate(longitude, latitude, None, receive, condensed=True, on_geoid=False, averaged=step)
        return found * MGAL


def _only_within(sampler: GroundSampler, support: Footprint, nodes: Nodes) -> list[Sheet]:
    """Ground without a contrast adds nothing, whatever its height. Taking it as level saves most of the sampling."""
    sheet = Sheet(*(np.full(nodes.shape, value, np.float32) for value in (1, sampler.layer.middle_height, 0)))
    if len(near := centres_near(np.array([nodes.frame.box(support)]), nodes)):
        sheets = sampler(nodes.subset(near))
        sheet.height[near], sheet.value[near] = mean_surface(sheets), sheets[0].value
    return [sheet]


Terms = dict[Piece, float]
"""A model as a sum: each piece with its factor."""


def added(*sums: Terms, less: Terms | None = None) -> Terms:
    total: Terms = {}
    for sign, terms in (*((1, one) for one in sums), (-1, less or {})):
        for piece, factor in terms.items():
            total[piece] = total.get(piece, 0) + sign * factor
    # A factor of 1 stands for 1000 kg/m³, and single precision leaves a thousandth of one.
    return {piece: factor for piece, factor in total.items() if abs(factor) > 1e-5}


def effects_of(terms: Terms, places: Places) -> Floats:
    total = np.zeros((3, len(places.longitude)))
    for done, (piece, factor) in enumerate(terms.items()):
        advance(done / len(terms))
        with stage(done, done + 1, of=len(terms)):
            total += factor * piece.effects(places)
    return total


def geoid_of(terms: Terms, places: Places) -> Floats:
    total = np.zeros(len(places.longitude))
    for done, (piece, factor) in enumerate(terms.items()):
        with stage(done, done + 1, of=len(terms)):
            total += factor * piece.geoid(places)
    return total


class PieceMaker:
    """For one terrain, whose tables all its pieces share."""

    def __init__(self, ground: Ground) -> None:
        self.terrain = ground.with_masses(None)
        self._sampler = GroundSampler(self.terrain)

    def piece(self, density: Grid | None, bodies: Sequence[CheckedBody] = (), reference: str = "lateral") -> Piece:
        ground = self.terrain.with_masses(density, bodies)
        ground.reference = reference
        return Piece(ground, self._sampler, ground.dem.footprint)

    def of_shape(self, shape: Grid, bodies: Sequence[CheckedBody] = ()) -> Piece:
        """A lateral contrast of 1000 kg/m³ times a ``shape``; or what ``bodies`` with whole densities take from it."""
        density = replace(shape, values=STANDARD_DENSITY + PROBE_CONTRAST * shape.values)
        return self.piece(density, [_neutral(body) for body in bodies if not body.is_contrast])

    def of_body(self, body: CheckedBody, later: Sequence[CheckedBody]) -> Piece:
        """1000 kg/m³ more in a body, as far as ``later`` ones do not replace it."""
        if body.is_contrast:
            return self.piece(None, [replace(body, value=PROBE_CONTRAST)])
        above = [_neutral(other) for other in later if not other.is_contrast and may_overlap(body, other)]
        return self.piece(None, [replace(body, value=STANDARD_DENSITY + PROBE_CONTRAST), *above])


def _neutral(body: CheckedBody) -> CheckedBody:
    return replace(body, value=STANDARD_DENSITY)


def may_overlap(first: CheckedBody, second: CheckedBody) -> bool:
    one, other = (np.concatenate(body.rings) for body in (first, second))
    other = other - [360 * np.rint((other[0, 0] - one[0, 0]) / 360), 0]
    return bool(((one.min(axis=0) < other.max(axis=0)) & (other.min(axis=0) < one.max(axis=0))).all())
