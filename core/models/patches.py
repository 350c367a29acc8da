"""A global model and the topography that it holds, on patches of the sphere.

The model holds the topography's potential up to its own wavelength. The Newton integrator gives that potential on a
lattice above all the masses, where it is harmonic; a sharp filter keeps what the model holds, and continues it down.
The model minus that is the no-topography field. It is harmonic down to the geoid, so points below the smoothed
surface need no harmonic correction, and a coast needs no special case.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import ceil

import numpy as np
from scipy import fft, ndimage

from ..files import world_relief
from ..numerics import Frame, frames_for
from ..reference import MGAL, RADIUS
from ..runtime import Floats, InputError, Integers, Message, stage
from ..spatial import METRES_A_DEGREE, Footprint, axes, extent_around, value_range
from ..topography import Ground, NewtonIntegrator
from .field import ModelField
from .local_field import Lattice, LocalField, rolloff
from .synthesis import sites_at

_NODES_A_WAVELENGTH, _WIDEST_STEP = 6, 8000.0
_MARGIN_WAVELENGTHS, _WIDEST_MARGIN = 8, 1000e3
"""The sharp filter rings for many wavelengths."""
_CLEARANCE, _SAMPLES_A_STEP = 0.6, 8
"""Of the lattice above the highest ground, in steps; and how finely the ground is sampled for it."""
_LARGEST_GROWTH = 7.0
"""The logarithm of the factor by which continuing the lattice down may magnify the integrator's errors."""
_SIDE_STEPS, _WIDEST_SIDE, _OVERLAP_STEPS, _PATCHES_KEPT = 320, 1200e3, 8, 4
_COMPENSATION_DEPTH = 30e3
"""Airy's roots. They take back much of the relief that a model below degree 360 lacks."""
SHALLOW_DEGREE = 720
"""Beyond it, EGM2008 in the Alps and the Rockies is the relief's own field to within 10 %: no deep source shows."""
_MODEL_LEVEL = 100.0


def coarse_share(degrees: Floats) -> Floats:
    """Falls from 1 to 0 between the degrees 150 and 450. A global series takes this share, and a patch the rest."""
    return rolloff(degrees / 300, 0.5)


@dataclass(frozen=True)
class Resolution:
    """What follows from a model's last ``degree``. Lengths are in metres."""

    degree: int

    @classmethod
    def of(cls, field: ModelField) -> Resolution:
        """A model made in ellipsoidal harmonics, as EGM2008 is, resolves its last order: later degrees are a tail."""
        orders = np.flatnonzero(field.model.cosine[max(field.degree - 150, 0) : field.degree + 1].any(axis=0))
        return cls(int(orders[-1]) if len(orders) and orders[-1] > 0.9 * field.degree else field.degree)

    @property
    def wavenumber(self) -> float:
        return (self.degree + 0.5) / RADIUS

    @property
    def wavelength(self) -> float:
        return 2 * np.pi / self.wavenumber

    @property
    def step(self) -> float:
        return min(self.wavelength / _NODES_A_WAVELENGTH, _WIDEST_STEP)

    @property
    def margin(self) -> float:
        return min(_MARGIN_WAVELENGTHS * self.wavelength, _WIDEST_MARGIN)

    def held_share(self, wavenumbers: Floats) -> Floats:
        """Of the topography's potential: all up to the model's wavenumber, and beyond it exp(-k D) for the roots."""
        held = rolloff(wavenumbers / self.wavenumber, 0.04)
        return held + (1 - held) * np.exp(-wavenumbers * _COMPENSATION_DEPTH) * self.resolved_share(wavenumbers)

    def resolved_share(self, wavenumbers: Floats) -> Floats:
        """Passes all that the model has, and ends smoothly at half of the lattice's Nyquist wavenumber."""
        return rolloff(wavenumbers * self.step / (np.pi / 2), 0.3)


class Patch:
    """The smooth fields over one lattice, which lies ``aloft`` (m) above the geoid."""

    def __init__(self, ground: Ground, field: ModelField, lattice: Lattice, aloft: float) -> None:
        self.lattice, self._ground = lattice, ground
        resolution, (longitude, latitude) = Resolution.of(field), lattice.nodes
        self._resolution = resolution
        with stage(0, 0.05):
            integrator = NewtonIntegrator(
                ground, Footprint.around(longitude, latitude), spacing=lambda _: lattice.step / _SAMPLES_A_STEP
            )
        level = np.full(len(longitude), aloft)
        with stage(0.05, 0.7):
            masses, _ = integrator.whole_field(longitude, latitude, level, aloft=True)
        self._potential_aloft = masses.potential[1]
        self.topography = LocalField.from_level(
            lattice, masses.potential[1], masses.gradient[1], aloft, resolution.held_share(lattice.wavenumbers)
        )
        """As far as the model holds it."""
        residual = masses.potential[0] - self.topography.on_level(0).ravel()
        with stage(0.7, 1):
            self._undulation, potential, gradient = _model_on_geoid(field, lattice, residual)
        self.model = LocalField.from_level(
            lattice, potential, gradient, 0, resolution.resolved_share(lattice.wavenumbers)
        )
        self.no_topography = self.model - self.topography
        self._is_shallow = 1 - 1 / (1 + (lattice.wavenumbers * RADIUS / SHALLOW_DEGREE) ** 4)
        self.shallow = self.no_topography.filtered(self._is_shallow)
        """Its short wavelengths, which come from the rock within the relief."""

    @cached_property
    def _coverage(self) -> Floats:
        nodes = self.lattice.nodes
        is_known = np.isfinite(self._ground.known_surface(*nodes)) | (world_relief().sample(*nodes) == 0)
        return ndimage.gaussian_filter(is_known.reshape(self.lattice.shape).astype(float), 2, mode="nearest")

    @cached_property
    def trusted(self) -> LocalField:
        """The no-topography field without its short wavelengths on land that has no DEM.

        There they are mostly the relief that the model has and the world relief lacks. The model's last degrees are
        damped by up to a tenth, since with the topography gone much of what is left of them is error.
        """
        lattice, shallow = self.lattice, self.shallow
        lacking = np.zeros(lattice.padded_shape)
        lacking[: lattice.shape[0], : lattice.shape[1]] = 1 - self._coverage
        doubtful = fft.rfft2(lacking * fft.irfft2(shallow.falling, lattice.padded_shape))
        damping = 1 / (1 + (lattice.wavenumbers / (1.3 * self._resolution.wavenumber)) ** 8)
        return replace(self.no_topography, falling=self.no_topography.falling - doubtful).filtered(damping)

    @cached_property
    def maps(self) -> dict[str, Floats]:
        """Splines of what does not depend on the height."""
        short = self.model.filtered(self._is_shallow * self.lattice.wavenumbers).on_level(0) / MGAL
        tables = {
            "undulation": self._undulation,
            "potential_aloft": self._potential_aloft,
            "deep_on_geoid": (self.no_topography - self.shallow).on_level(0),
            "trusted_on_geoid": self.trusted.on_level(0),
            "coverage": self._coverage,
            "roughness": np.sqrt(ndimage.gaussian_filter(short**2, 5, mode="nearest")),
        }
        return {name: self.lattice.spline(table.reshape(self.lattice.shape)) for name, table in tables.items()}

    @cached_property
    def fine(self) -> LocalField:
        """The trusted no-topography field, without its ``coarse_share``."""
        return self.trusted.filtered(1 - coarse_share(self.lattice.wavenumbers * RADIUS - 0.5))

    def map_at(self, name: str, place: Floats) -> Floats:
        return self.lattice.interpolate(self.maps[name], place)


def _model_on_geoid(field: ModelField, lattice: Lattice, residual: Floats) -> tuple[Floats, Floats, Floats]:
    """The smoothed geoid (m), and on it T and dT/dh, by a parabola through three levels about the ellipsoid."""
    longitude, latitude = lattice.nodes
    sites = sites_at(longitude, latitude, field.degree)
    below, middle, above = (field.potential(sites, (level - 1) * _MODEL_LEVEL) for level in range(3))
    slope, curvature = (above - below) / (2 * _MODEL_LEVEL), (above + below - 2 * middle) / _MODEL_LEVEL**2
    rough = (middle + residual - field.offset) / field.ellipsoid.normal_gravity(latitude, np.zeros(1))
    geoid = ndimage.gaussian_filter(rough.reshape(lattice.shape), 1, mode="nearest").ravel()
    return geoid, middle + geoid * (slope + geoid * curvature / 2), slope + geoid * curvature


Reading = Callable[[Patch, Floats, Integers], dict[str, Floats]]
"""Takes a patch, the places of some points on its lattice, and their indices."""


class Patches:
    """Covers a ``region``. They depend on it alone, are made when a point needs them, and blend where they meet.

    The model holds the whole Earth, so their ``ground`` always has the world relief.
    """

    def __init__(self, ground: Ground, field: ModelField, region: Footprint) -> None:
        self.ground, self._field, self._region = copy(ground), field, region
        self.ground.world_relief = True
        self.resolution = resolution = Resolution.of(field)
        self.aloft = _highest_ground(ground, region, resolution.margin) + _CLEARANCE * resolution.step
        if resolution.wavenumber * self.aloft > _LARGEST_GROWTH:
            raise InputError(
                Message(
                    "model_too_fine",
                    "Under ground this high, terrain can be added to a model up to degree {most}, and '{name}' has "
                    "{degree}. Set that as the highest degree.",
                    most=int(0.9 * _LARGEST_GROWTH * RADIUS / self.aloft / 100) * 100,
                    name=field.model.name,
                    degree=field.degree,
                )
            )
        self._kept: dict[tuple[Frame, tuple[float, ...]], Patch] = {}

    def read(self, reading: Reading, longitude: Floats, latitude: Floats) -> dict[str, Floats]:
        """The blend of the ``reading`` of each patch."""
        found: dict[str, Floats] = defaultdict(lambda: np.zeros(len(longitude)))
        cells = list(self._cells(longitude, latitude)) if len(longitude) else []
        for done, (frame, box, members, weight) in enumerate(cells):
            with stage(done, done + 1, of=len(cells)):
                patch = self._patch(frame, box)
            place = patch.lattice.place(longitude[members], latitude[members])
            for name, values in reading(patch, place, members).items():
                found[name][members] += weight * values
        return found

    def _cells(
        self, longitude: Floats, latitude: Floats
    ) -> Iterator[tuple[Frame, tuple[float, ...], Integers, Floats]]:
        """Each cell of the region that has points: its frame and box, and their indices and weights."""
        side, overlap = min(_SIDE_STEPS * self.resolution.step, _WIDEST_SIDE), _OVERLAP_STEPS * self.resolution.step
        for frame, whole, members in frames_for(self._region, longitude, latitude):
            spans = []
            for low, high, position in zip(
                whole[:2], whole[2:], frame.project(longitude[members], latitude[members]), strict=True
            ):
                edges = np.linspace(low, high, max(ceil((high - low) / side), 1) + 1)
                beyond = [np.clip((position - edge) / (2 * overlap) + 0.5, 0, 1) for edge in edges[1:-1]]
                shares = -np.diff([np.ones(len(members)), *beyond, np.zeros(len(members))], axis=0)
                spans.append([(edges[at], edges[at + 1], share) for at, share in enumerate(shares) if share.any()])
            for (west, east, across), (south, north, along) in product(*spans):
                if (inside := across * along > 0).any():
                    yield frame, (west, south, east, north), members[inside], (across * along)[inside]

    def _patch(self, frame: Frame, box: tuple[float, ...]) -> Patch:
        patch = self._kept.pop((frame, box), None)
        if patch is None:
            cell = Footprint.around(*frame.lonlat(*np.meshgrid(*np.linspace(box[:2], box[2:], 9).T)))
            own = Frame.at_centre_of(cell)
            lattice = Lattice(own, own.box(cell), self.resolution.margin, self.resolution.step)
            patch = Patch(self.ground, self._field, lattice, self.aloft)
        self._kept = dict(list(self._kept.items())[1 - _PATCHES_KEPT :]) | {(frame, box): patch}
        return patch


def _highest_ground(ground: Ground, region: Footprint, margin: float) -> float:
    relief, (longitude, latitude) = world_relief(), axes(world_relief())
    # The corners of a lattice lie further out than its sides, and further still for a region that is not a box.
    west, south, east, north = extent_around(region, (1.5 * margin + RADIUS * region.radius / 2) / METRES_A_DEGREE)
    columns = ((longitude - west) % 360 <= east - west) | (max(-south, north) > 80)
    near = relief.values[(latitude >= south) & (latitude <= north)][:, columns]
    own = [value_range(grid)[1] for grid in (ground.dem, ground.regional_dem) if grid]
    return float(max([near.max(initial=0), *own]))
