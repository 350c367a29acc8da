"""A global model and the topography that it holds, as smooth potentials on patches of the sphere.

The model holds the topography's potential down to its own shortest wavelength. Newton's integral gives that potential
on a lattice above all the masses, where it is harmonic. A sharp filter keeps what the model holds, and continues it
down. The model minus that is the no-topography field. It is harmonic down to the geoid, so points below the smoothed
surface need no harmonic correction, and a coast needs no special case.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from math import ceil

import numpy as np
from numpy.polynomial import chebyshev
from scipy import fft, ndimage, special

from ..files import world_relief
from ..numerics import Box, Frame, frames_for
from ..reference import MGAL, RADIUS
from ..runtime import Floats, InputError, Integers, Message, groups, stage
from ..spatial import METRES_A_DEGREE, Footprint, axes, extent_around, value_range
from ..topography import Ground, NewtonIntegrator
from .global_model import ModelField
from .synthesis import sites_at

SHALLOW_DEGREE = 720
"""Beyond it, EGM2008 in the Alps and the Rockies is the relief's own field to within 10 %: no deep source shows."""

_NODES_A_WAVELENGTH = 6
_WIDEST_STEP = 8000.0  # m
_MARGIN_WAVELENGTHS = 8
"""The sharp filter rings for many wavelengths."""
_WIDEST_MARGIN = 1000e3  # m
_CLEARANCE_STEPS = 0.6
"""How far the lattice lies above the highest ground."""
_SAMPLES_A_STEP = 8
"""How finely the ground is sampled for the lattice."""
_LARGEST_GROWTH = 7.0
"""The logarithm of the factor by which continuing the lattice down may magnify the integrator's errors."""
_SIDE_STEPS = 320
_WIDEST_SIDE = 1200e3  # m
_OVERLAP_STEPS = 8
_PATCHES_CACHED = 4
_COMPENSATION_DEPTH = 30e3
"""The depth (m) of Airy's roots. They take back much of the relief that a model below degree 360 lacks."""
_MODEL_LEVEL = 100.0
"""The model is summed on the ellipsoid, and so far (m) above and below it."""

_PADDING = 32
"""The number of nodes beyond a lattice within which its values fade away."""
_SPLINE_ORDER = 5
_SLAB_THICKNESS = 5000.0
"""Within each slab so thick (m), a potential is interpolated in height from a few levels."""
_LOWEST_SLAB = -500.0  # m
_LEVELS_A_SLAB = 8


def coarse_share(degrees: Floats) -> Floats:
    """Falls from 1 to 0 between the degrees 150 and 450. A global series takes this share, and a patch the rest."""
    return rolloff(degrees / 300, 0.5)


@dataclass(frozen=True)
class Resolution:
    """The lengths (m) and the filters that follow from a model's last ``degree``."""

    degree: int

    @classmethod
    def of(cls, model: ModelField) -> Resolution:
        """A model made in ellipsoidal harmonics, as EGM2008 is, resolves its last order: later degrees are a tail."""
        orders = np.flatnonzero(model.model.cosine[max(model.degree - 150, 0) : model.degree + 1].any(axis=0))
        return cls(int(orders[-1]) if len(orders) and orders[-1] > 0.9 * model.degree else model.degree)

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
        """The share of the topography's potential that the model holds. Beyond its end it is exp(-k D), for roots."""
        held = rolloff(wavenumbers / self.wavenumber, 0.04)
        return held + (1 - held) * np.exp(-wavenumbers * _COMPENSATION_DEPTH) * self.resolved_share(wavenumbers)

    def resolved_share(self, wavenumbers: Floats) -> Floats:
        """Passes all that the model has, and ends smoothly at half of the lattice's Nyquist wavenumber."""
        return rolloff(wavenumbers * self.step / (np.pi / 2), 0.3)


@dataclass(frozen=True, eq=False)
class Patch:
    """The smooth potentials over one lattice.

    Attributes:
        model: The global model's disturbing potential.
        no_topography: That minus the topography's potential, as far as the model holds it.
        undulation: The smoothed geoid (m) at the nodes.
        potential_aloft: That of the whole topography (m²/s²) at the nodes, on the level above all the masses.
    """

    lattice: PatchLattice
    ground: Ground
    resolution: Resolution
    model: LocalPotential
    no_topography: LocalPotential
    undulation: Floats
    potential_aloft: Floats

    @cached_property
    def _shallow_share(self) -> Floats:
        return 1 - 1 / (1 + (self.lattice.wavenumbers * RADIUS / SHALLOW_DEGREE) ** 4)

    @cached_property
    def shallow(self) -> LocalPotential:
        """The short wavelengths of the no-topography field, which come from the rock within the relief."""
        return self.no_topography.times(self._shallow_share)

    @cached_property
    def _coverage(self) -> Floats:
        """The share of the area around each node that is sea, or has a DEM."""
        nodes = self.lattice.nodes
        is_known = np.isfinite(self.ground.surface.heights(*nodes)) | (world_relief().sample(*nodes) == 0)
        return ndimage.gaussian_filter(is_known.reshape(self.lattice.shape).astype(float), 2, mode="nearest")

    @cached_property
    def filtered(self) -> LocalPotential:
        """The no-topography field without its short wavelengths on land that has no DEM.

        There they are mostly the relief that the model has and the world relief lacks. The model's last degrees are
        damped by up to a tenth, since with the topography gone much of what is left of them is error.
        """
        lattice, shallow = self.lattice, self.shallow
        lacking = np.zeros(lattice.padded_shape)
        lacking[: lattice.shape[0], : lattice.shape[1]] = 1 - self._coverage
        unexplained = fft.rfft2(lacking * fft.irfft2(shallow.falling, lattice.padded_shape))
        damping = 1 / (1 + (lattice.wavenumbers / (1.3 * self.resolution.wavenumber)) ** 8)
        return replace(self.no_topography, falling=self.no_topography.falling - unexplained).times(damping)

    @cached_property
    def maps(self) -> dict[str, Floats]:
        """The quantities that do not depend on the height, each as a spline."""
        short = self.model.times(self._shallow_share * self.lattice.wavenumbers).on_level(0) / MGAL
        tables = {
            "undulation": self.undulation,
            "potential_aloft": self.potential_aloft,
            "deep_on_geoid": (self.no_topography - self.shallow).on_level(0),
            "filtered_on_geoid": self.filtered.on_level(0),
            "coverage": self._coverage,
            "roughness": np.sqrt(ndimage.gaussian_filter(short**2, 5, mode="nearest")),
        }
        return {name: self.lattice.spline(table.reshape(self.lattice.shape)) for name, table in tables.items()}

    @cached_property
    def fine(self) -> LocalPotential:
        """The filtered no-topography field, without its ``coarse_share``."""
        return self.filtered.times(1 - coarse_share(self.lattice.wavenumbers * RADIUS - 0.5))

    def map_at(self, name: str, place: Floats) -> Floats:
        return self.lattice.interpolate(self.maps[name], place)


def _compute_patch(ground: Ground, model: ModelField, lattice: PatchLattice, aloft: float) -> Patch:
    """The topography is integrated on the level ``aloft`` (m) above the geoid."""
    resolution, (longitude, latitude) = Resolution.of(model), lattice.nodes
    with stage(0, 0.7):
        area = Footprint.around(longitude, latitude)
        integrator = NewtonIntegrator(ground, area, spacing=lambda _: lattice.step / _SAMPLES_A_STEP)
        masses, _ = integrator.whole_field(longitude, latitude, np.full(len(longitude), aloft), aloft=True)
    held_share, resolved_share = (
        resolution.held_share(lattice.wavenumbers),
        resolution.resolved_share(lattice.wavenumbers),
    )
    held = LocalPotential.from_level(lattice, masses.potential[1], masses.gradient[1], aloft, held_share)
    residual = masses.potential[0] - held.on_level(0).ravel()
    with stage(0.7, 1):
        undulation, potential, gradient = _model_on_geoid(model, lattice, residual)
    of_model = LocalPotential.from_level(lattice, potential, gradient, 0, resolved_share)
    return Patch(lattice, ground, resolution, of_model, of_model - held, undulation, masses.potential[1])


def _model_on_geoid(model: ModelField, lattice: PatchLattice, residual: Floats) -> tuple[Floats, Floats, Floats]:
    """The smoothed geoid (m), and on it T and dT/dh, by a parabola through three levels about the ellipsoid."""
    longitude, latitude = lattice.nodes
    sites = sites_at(longitude, latitude, model.degree)
    below, middle, above = (model.potential(sites, (level - 1) * _MODEL_LEVEL) for level in range(3))
    slope, curvature = (above - below) / (2 * _MODEL_LEVEL), (above + below - 2 * middle) / _MODEL_LEVEL**2
    rough = (middle + residual - model.offset) / model.ellipsoid.normal_gravity(latitude, np.zeros(1))
    geoid = ndimage.gaussian_filter(rough.reshape(lattice.shape), 1, mode="nearest").ravel()
    return geoid, middle + geoid * (slope + geoid * curvature / 2), slope + geoid * curvature


Reading = Callable[[Patch, Floats, Integers], dict[str, Floats]]
"""Takes a patch, the places of some points on its lattice, and their indices."""


class Patches:
    """The patches that cover a ``region``. Each is computed when a point needs it, and they blend where they meet.

    The model holds the whole Earth, so their ``ground`` always has the world relief.
    """

    def __init__(self, ground: Ground, model: ModelField, region: Footprint) -> None:
        self.ground = ground.with_surface(replace(ground.surface, world_relief=True))
        self._model, self._region = model, region
        self.resolution = resolution = Resolution.of(model)
        self.aloft = _highest_ground(ground, region, resolution.margin) + _CLEARANCE_STEPS * resolution.step
        if resolution.wavenumber * self.aloft > _LARGEST_GROWTH:
            raise InputError(
                Message(
                    "model_too_fine",
                    "Under ground this high, terrain can be added to a model up to degree {most}, and '{name}' has "
                    "{degree}. Set that as the highest degree.",
                    most=int(0.9 * _LARGEST_GROWTH * RADIUS / self.aloft / 100) * 100,
                    name=model.name,
                    degree=model.degree,
                )
            )
        self._cached: dict[tuple[Frame, tuple[float, ...]], Patch] = {}

    def read(self, reading: Reading, longitude: Floats, latitude: Floats) -> dict[str, Floats]:
        """Apply a ``reading`` to the points in each patch, and blend the columns that it returns."""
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
        patch = self._cached.pop((frame, box), None)
        if patch is None:
            cell = Footprint.around(*frame.lonlat(*np.meshgrid(*np.linspace(box[:2], box[2:], 9).T)))
            own = Frame.at_centre_of(cell)
            lattice = PatchLattice(own, own.box(cell), self.resolution.margin, self.resolution.step)
            patch = _compute_patch(self.ground, self._model, lattice, self.aloft)
        self._cached = dict(list(self._cached.items())[1 - _PATCHES_CACHED :]) | {(frame, box): patch}
        return patch


def _highest_ground(ground: Ground, region: Footprint, margin: float) -> float:
    relief, (longitude, latitude) = world_relief(), axes(world_relief())
    # The corners of a lattice lie further out than its sides, and further still for a region that is not a box.
    west, south, east, north = extent_around(region, (1.5 * margin + RADIUS * region.radius / 2) / METRES_A_DEGREE)
    columns = ((longitude - west) % 360 <= east - west) | (max(-south, north) > 80)
    near = relief.values[(latitude >= south) & (latitude <= north)][:, columns]
    own = [value_range(grid)[1] for grid in ground.surface.dems]
    return float(max([near.max(initial=0), *own]))


def rolloff(ratio: Floats, width: float) -> Floats:
    """A smooth step from 1 to 0 about a ``ratio`` of 1, which is over ``width`` to either side."""
    return special.erfc(3 * (ratio - 1) / width) / 2


@dataclass(frozen=True, eq=False)
class PatchLattice:
    """Nodes ``step`` (m) apart in a ``frame``, over a ``box`` and a ``margin`` (m) around it."""

    frame: Frame
    box: Box
    margin: float
    step: float

    @cached_property
    def axes(self) -> tuple[Floats, Floats]:
        """The x of each column and the y of each row."""
        x, y = (
            np.arange(low - self.margin, high + self.margin + self.step, self.step)
            for low, high in (self.box[::2], self.box[1::2])
        )
        return x, y

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.axes[1]), len(self.axes[0])

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        """Longitudes and latitudes, row after row."""
        longitude, latitude = self.frame.lonlat(*np.meshgrid(*self.axes))
        return longitude.ravel(), latitude.ravel()

    @cached_property
    def padded_shape(self) -> tuple[int, int]:
        rows, columns = (fft.next_fast_len(count + 2 * _PADDING, real=True) for count in self.shape)
        return rows, columns

    @cached_property
    def wavenumbers(self) -> Floats:
        """In radians a metre, for each term of ``spectrum``."""
        rows, columns = self.padded_shape
        return 2 * np.pi * np.hypot(fft.fftfreq(rows, self.step)[:, None], fft.rfftfreq(columns, self.step))

    def spectrum(self, values: Floats) -> Floats:
        """The Fourier transform of values at the nodes. Beyond them they go on smoothly, and fade."""
        table = values.reshape(self.shape)
        extra = [(0, padded - count) for padded, count in zip(self.padded_shape, self.shape, strict=True)]
        for axis, (_, gap) in enumerate(extra):
            widths = [(gap, gap) if other == axis else (0, 0) for other in (0, 1)]
            mirrored = np.moveaxis(np.pad(table, widths, "reflect", reflect_type="odd"), axis, -1)
            fade = rolloff(np.linspace(0, 2, gap), 0.9)
            bridge = mirrored[..., -gap:] * fade + mirrored[..., :gap] * (1 - fade)
            table = np.concatenate([table, np.moveaxis(bridge, -1, axis)], axis)
        return fft.rfft2(table)

    def values(self, spectrum: Floats) -> Floats:
        """The inverse of ``spectrum``, as rows and columns."""
        return fft.irfft2(spectrum, self.padded_shape)[: self.shape[0], : self.shape[1]]

    def spline(self, table: Floats) -> Floats:
        """The spline's coefficients, for ``interpolate``."""
        return ndimage.spline_filter(table, _SPLINE_ORDER, mode="mirror")

    def place(self, longitude: Floats, latitude: Floats) -> Floats:
        """The fractional rows and columns of some points."""
        x, y = self.frame.project(longitude, latitude)
        return np.array([y - self.axes[1][0], x - self.axes[0][0]]) / self.step

    def interpolate(self, spline: Floats, place: Floats) -> Floats:
        return ndimage.map_coordinates(spline, place, order=_SPLINE_ORDER, mode="mirror", prefilter=False)


def _log_height(height: Floats | float) -> Floats:
    return RADIUS * np.log1p(np.divide(height, RADIUS))


@dataclass(frozen=True, eq=False)
class LocalPotential:
    """A harmonic potential V over one patch, which can be filtered by wavenumber and evaluated at any height.

    With t = R ln(r / R) and u = √(r / R) V, Laplace's equation for the wavenumber k, and its solution, are

        d²u/dt² = κ² u        u = falling e^(-κt) + rising e^(κt)        κ² = k² + 1 / 4R²

    so the potential and its gradient on one level give both on any other. Unlike Poisson's integral, that needs nothing
    from beyond the patch. There are no sources above it, so ``rising`` only stands in for the long wavelengths that
    the patch cuts off.
    """

    lattice: PatchLattice
    falling: Floats
    rising: Floats
    _slabs: dict[int, list[Floats]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def from_level(
        cls, lattice: PatchLattice, potential: Floats, gradient: Floats, height: float, gain: Floats
    ) -> LocalPotential:
        """From V (m²/s²) and dV/dr (m/s²) at the nodes on one level (m), times a ``gain`` for each wavenumber."""
        ratio, kappa = 1 + height / RADIUS, _kappa(lattice)
        value = lattice.spectrum(ratio**0.5 * potential)
        slope = lattice.spectrum(ratio**1.5 * gradient + ratio**0.5 * potential / (2 * RADIUS)) / kappa
        growth = np.exp(np.where(gain > 1e-9, kappa * _log_height(height), 0))
        is_long = rolloff(lattice.wavenumbers * lattice.step / 0.35, 0.8)
        return cls(lattice, gain * (value - slope) / 2 * growth, gain * is_long * (value + slope) / 2 / growth)

    def __sub__(self, other: LocalPotential) -> LocalPotential:
        return replace(self, falling=self.falling - other.falling, rising=self.rising - other.rising)

    def times(self, gain: Floats) -> LocalPotential:
        return replace(self, falling=self.falling * gain, rising=self.rising * gain)

    def on_level(self, height: float) -> Floats:
        """V (m²/s²) at the nodes, as rows and columns."""
        decay = np.exp(-_kappa(self.lattice) * _log_height(height))
        return self.lattice.values(self.falling * decay + self.rising / decay) / np.sqrt(1 + height / RADIUS)

    def at(self, place: Floats, height: Floats) -> tuple[Floats, Floats]:
        """V (m²/s²) and dV/dr (m/s²) at places of the lattice, and heights (m) above the geoid."""
        potential, gradient = np.empty(len(height)), np.empty(len(height))
        slabs, within = np.divmod((height - _LOWEST_SLAB) / _SLAB_THICKNESS, 1)
        for members in groups(slabs.astype(int)):
            splines = self._slab(int(slabs[members[0]]))
            series = np.array([self.lattice.interpolate(spline, place[:, members]) for spline in splines])
            scaled = 2 * within[members] - 1
            potential[members] = chebyshev.chebval(scaled, series, tensor=False)
            gradient[members] = chebyshev.chebval(scaled, chebyshev.chebder(series), tensor=False) * 2 / _SLAB_THICKNESS
        return potential, gradient

    def _slab(self, number: int) -> list[Floats]:
        """A spline for each term of Chebyshev's series in the height, within one slab."""
        if number not in self._slabs:
            nodes = chebyshev.chebpts1(_LEVELS_A_SLAB)
            levels = [
                self.on_level(_LOWEST_SLAB + _SLAB_THICKNESS * (number + (node + 1) / 2)).ravel() for node in nodes
            ]
            series = chebyshev.chebfit(nodes, np.array(levels), _LEVELS_A_SLAB - 1)
            self._slabs[number] = [self.lattice.spline(term.reshape(self.lattice.shape)) for term in series]
        return self._slabs[number]


def _kappa(lattice: PatchLattice) -> Floats:
    return np.hypot(lattice.wavenumbers, 1 / (2 * RADIUS))
