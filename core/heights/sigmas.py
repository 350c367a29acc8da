"""The sigmas of the corrections for the terrain and the density, and what limits the total.

They are our own propagation of the inputs' errors through the terms of ``santos_terms``. An error of the DEM is a sheet
of rock. Under level ground that has a simple response at every wavenumber k, whose square is summed over the error's
spectrum. The relief that is finer than the DEM's cells, and the ground beyond its data, count as such errors too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import ceil, log2

import numpy as np
from scipy.ndimage import distance_transform_edt, map_coordinates

from ..files import world_relief
from ..reference import BOUGUER_GRADIENT, ROUGH_GRAVITY
from ..runtime import Flags, Floats, Integers, Message, Phrase, joined, length_text, warn
from ..spatial import Grid, Points
from ..topography import Ground, InputErrors, RockErrors, void_count

_WAVENUMBERS = 2 * np.sqrt(-np.log((np.arange(24) + 0.5) / 24))
"""k · L for equal shares of the variance. With the correlation exp(-s² / L²), the share above k is exp(-k² L² / 4)."""

_FINEST_CELL = 100.0
"""The relief that cells of this size (m) miss counts among the DEM's own errors."""
_FIRST_OCTAVE = 0.85
"""The variance of the first octave of relief that a DEM misses, over its squared roughness. Fitted on the Alps."""
_HURST_EXPONENT = 0.75
_LARGEST_OFFSET = 6.0
"""A point further off the DEM than so many times its roughness stands on something other than finer relief."""

_MISFIT_REACH = 10_000.0
"""The misfit between a DEM and the coarser ground around it is averaged within this distance (m)."""
_MISFIT_NODES = 96
_MISFIT_NODES_WITH_VOIDS = 512
_COHERENCE = 0.27
"""d0 over the side of the coarser cells, whose errors are independent: the root of 3π / 128."""

_SIGMA_WORTH_A_WARNING = 0.003  # m
_SIGMA_WORTH_A_REMARK = 0.01  # m
_MOST_PLACES = 2000


@dataclass(frozen=True, eq=False)
class CorrectionSigmas:
    """The sigmas (m) of c_terrain and c_density on one ``ground``, from the ``errors`` of its DEM and its density."""

    ground: Ground
    errors: InputErrors

    @cached_property
    def _rock(self) -> RockErrors:
        return RockErrors(self.ground.density_model.lateral, self.errors)

    @cached_property
    def _surroundings(self) -> list[_Surroundings]:
        return _surroundings(self.ground)

    def density(self, longitude: Floats, latitude: Floats, surface: Floats, per_density: Floats) -> Floats:
        """From the effective sigma σρ (kg/m³) of the rock around each point.

            s_density = |∂c/∂ρ| · σρ

        ``per_density`` is ∂c/∂ρ: the correction (m) for 1 kg/m³ in all the topography.
        """
        return np.abs(per_density) * self._rock.effective_sigma(longitude, latitude, surface)

    def terrain(
        self, longitude: Floats, latitude: Floats, height: Floats, surface: Floats, gravity: Floats, on_surface: bool
    ) -> Floats:
        """From the sigma σD (m/s²) of term D, which becomes a length as in ``height_correction``.

            s_terrain = |H| / g · σD

        σD holds the DEM's errors, the relief that is finer than its cells, and the ground beyond its data.
        """
        of_errors = self._sigma_of_dem_errors(longitude, latitude, surface if on_surface else height, surface)
        offset = height - surface if on_surface else 0.0
        variance = _fine_relief_variance(self.ground.dem, longitude, latitude, surface, offset)
        variance += sum(one.variance(longitude, latitude, np.abs(height)) for one in self._surroundings)
        return np.abs(height) / gravity * np.hypot(of_errors, BOUGUER_GRADIENT * np.sqrt(variance))

    def _sigma_of_dem_errors(self, longitude: Floats, latitude: Floats, level: Floats, surface: Floats) -> Floats:
        """The sigma (m/s²) of term D, for points at the height ``level`` (m).

            σD = 2πG ρ0 · σDEM · √(q · mean over k of T(k)²)        L = √(A / (π q))

        T is ``_sheet_response``, and q is ``_variance_kept``. The wavenumbers are those of a Gaussian correlation of
        length L (m), which keeps A (m²), the integral of the DEM's correlation.
        """
        errors, kept = self.errors, self._variance_kept(longitude, latitude)
        length = np.sqrt(errors.dem_area(float(np.prod(self.ground.dem.cell_sides))) / (np.pi * kept))
        level = np.maximum(level, 1e-3)
        variance = sum(_sheet_response(scaled / length, level, surface) ** 2 for scaled in _WAVENUMBERS)
        return BOUGUER_GRADIENT * errors.dem * np.sqrt(kept * variance / len(_WAVENUMBERS))

    def _variance_kept(self, longitude: Floats, latitude: Floats) -> Floats:
        """The share of the DEM's variance that bilinear interpolation keeps, as the cells' errors partly cancel.

            q = product over both axes of 1 - 2 t (1 - t) (1 - r)

        t is the fraction of the way from one cell's centre to the next, and r the correlation of the two.
        """
        kept = np.ones(len(longitude))
        for place, side in zip(self.ground.dem.pixels(longitude, latitude), self.ground.dem.cell_sides, strict=True):
            fraction, correlation = place % 1, np.exp(-((side / max(self.errors.dem_length, 1e-3)) ** 2))
            kept *= 1 - 2 * fraction * (1 - fraction) * (1 - correlation)
        return kept


def _fine_relief_variance(
    dem: Grid, longitude: Floats, latitude: Floats, surface: Floats, offset: Floats | float
) -> Floats:
    """The variance of term D from relief finer than the DEM's cells, as that of an infinite sheet's thickness (m²).

        σ² = max(r², δ² / Σ v) · Σ v T(k)²

    The sums run over ``_finer_octaves``. r (m) is the DEM's ``_roughness``, and T is ``_sheet_response``. A benchmark's
    ``offset`` δ (m) from the ``surface`` measures that relief at its own place.
    """
    if not (octaves := list(_finer_octaves(_cell_size(dem)))):
        return np.zeros(len(surface))
    rough, level = _roughness(dem, longitude, latitude), np.maximum(surface, 1e-3)
    measured = np.minimum(np.abs(offset), _LARGEST_OFFSET * rough) ** 2 / max(sum(share for _, share in octaves), 1)
    responses = [share * _sheet_response(k, level, level) ** 2 for k, share in octaves]
    return np.maximum(rough**2, measured) * np.sum(responses, axis=0)


def remark_on_void_sigma(points: Points, ground: Ground) -> None:
    """Remark where voids make a result uncertain. Those along the DEM's edge cannot be filled to see their effect."""
    if not (void_count(ground.dem) and (around := _surroundings(ground))):
        return
    longitude, latitude, height = points.usable_points()
    variance = around[0].void_variance(longitude, latitude, np.abs(height))
    sigma = points.for_all(BOUGUER_GRADIENT * np.sqrt(variance) * np.abs(height) / ROUGH_GRAVITY)
    remark = Phrase("voids_blur_height", "voids of the DEM nearby make the result uncertain by {value:.0f} mm")
    points.remark(
        (sigma >= _SIGMA_WORTH_A_REMARK) & ~points.has_remark("voids_move_height", "next_to_dem_void"),
        remark,
        1000 * sigma,
    )


def warn_of_coarse_dem(dem: Grid, longitude: Floats, latitude: Floats, surface: Floats) -> None:
    """Warn if the size of the DEM's cells matters at these places on its ``surface`` (m)."""
    known = np.flatnonzero(np.isfinite(surface))
    some = known[:: len(known) // _MOST_PLACES + 1]
    variance = _fine_relief_variance(dem, longitude[some], latitude[some], surface[some], 0.0)
    largest = float((BOUGUER_GRADIENT * np.sqrt(variance) * surface[some] / ROUGH_GRAVITY).max(initial=0))
    if largest < _SIGMA_WORTH_A_WARNING:
        return
    warn(
        Message(
            "coarse_dem",
            "The cells of the DEM '{name}' are {size:.0f} m wide. The relief that they cannot show gives the "
            "corrections a sigma of up to {largest}, and more on summits. A DEM of 90 m or finer mends that.",
            name=dem.name,
            size=_cell_size(dem),
            largest=length_text(largest),
        )
    )


def _sheet_response(k: Floats | float, level: Floats, surface: Floats) -> Floats:
    """The term of a sheet at the height S, at the wavenumber k (1/m), over the attraction 2πG ρ0 δ of its thickness δ.

        T(k) = (exp(-k S) - exp(-k |z - S|)) / (k z) ∓ exp(-k |z - S|)

    This is ``mass_term`` of the potential exp(-k |z - S|) / k, for a point at the height z (m). The upper sign holds
    above the sheet. A point on the surface moves with the DEM, and takes the lower one.
    """
    at_point = np.exp(-k * np.abs(level - surface))
    mean = (np.exp(-k * surface) - at_point) / (k * level)
    return mean - np.where(level > surface + 1e-2, at_point, -at_point)


def _cell_size(dem: Grid) -> float:
    return float(np.sqrt(np.prod(dem.cell_sides)))


def _roughness(dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """The rms (m) of a cell's height above the mean of its four neighbours, over the 4 x 4 cells around each place.

    The nearer cells weigh more, so that it does not jump from one cell to the next.
    """
    rows, columns = dem.shape
    column, row = (np.nan_to_num(place) for place in dem.pixels(longitude, latitude))
    left, top = np.floor(column).astype(int), np.floor(row).astype(int)
    heights = {
        (down, across): np.maximum(
            dem.values[np.clip(top + down, 0, rows - 1), np.clip(left + across, 0, columns - 1)], 0
        )
        for down, across in product(range(-2, 4), repeat=2)
        if -1 <= down <= 2 or -1 <= across <= 2
    }
    total, weights = np.zeros(len(row)), np.zeros(len(row))
    for down, across in product(range(-1, 3), repeat=2):
        around = sum(heights[down + i, across + j] for i, j in ((0, 1), (0, -1), (1, 0), (-1, 0)))
        square = (heights[down, across] - around / 4) ** 2
        weight = (2 - np.abs(top + down - row)) * (2 - np.abs(left + across - column)) * np.isfinite(square)
        total += weight * np.nan_to_num(square)
        weights += weight
    return np.sqrt(total / np.maximum(weights, 1e-9))


def _finer_octaves(cell: float) -> Iterator[tuple[float, float]]:
    """Each octave of relief that cells of a size (m) miss: its wavenumber (1/m), and its variance over roughness².

    Relief is self-affine: each octave has 2^(-2 Hurst) of the variance of the one before.
    """
    octaves = log2(max(cell / _FINEST_CELL, 1))
    for octave in range(ceil(octaves)):
        yield np.pi / cell * 2**octave, _FIRST_OCTAVE * 2 ** (-2 * _HURST_EXPONENT * octave) * min(octaves - octave, 1)


class _Surroundings:
    """How wrong the ground is beyond one DEM's data, judged by how that coarser ground fits where the DEM has some."""

    def __init__(self, dem: Grid, coarser: list[Grid]) -> None:
        self._dem, self._coherence = dem, _COHERENCE * _cell_size(coarser[0])
        overview = dem.overview.values
        has_voids = bool(np.isnan(overview[:: ceil(len(overview) / _MISFIT_NODES_WITH_VOIDS)]).any())
        counts = np.minimum(overview.shape, _MISFIT_NODES_WITH_VOIDS if has_voids else _MISFIT_NODES)
        row, column = (
            ((np.arange(n) + 0.5) * whole / n).astype(int) for n, whole in zip(counts, overview.shape, strict=True)
        )
        own = np.maximum(overview[np.ix_(row, column)], 0)
        places = dem.overview.lonlat(*(axis.ravel().astype(float) for axis in np.meshgrid(column, row)))
        other = np.full(own.size, np.nan)
        for grid in coarser:
            lacking = np.isnan(other)
            other[lacking] = grid.sample(places[0][lacking], places[1][lacking])
        squares = (own - np.maximum(other, 0).reshape(own.shape)) ** 2
        self._sides = np.array(dem.cell_sides[::-1]) * dem.shape / counts
        reach = np.ceil(_MISFIT_REACH / self._sides).astype(int)
        known = _box_sums(np.isfinite(squares), *reach)
        self._misfit = np.sqrt(np.maximum(_box_sums(np.nan_to_num(squares), *reach), 0) / np.maximum(known, 1))
        self._voids = self._nearest_voids(np.isnan(own)) if np.isnan(own).any() else None

    def _nearest_voids(self, voids: Flags) -> tuple[Floats, Floats]:
        """The distance (m) to the nearest void, and the misfit (m) there, which is reduced for a small void."""
        distance, nearest = distance_transform_edt(~voids, self._sides, return_indices=True)
        reach = [np.maximum(np.ceil(2 * distance / side).astype(int), 1) for side in self._sides]
        share = _box_sums(voids, *reach) / _box_sums(np.ones(voids.shape), *reach)
        return np.maximum(distance - self._sides.min() / 2, 0), self._misfit[tuple(nearest)] * np.minimum(4 * share, 1)

    def variance(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The variance of term D, as that of a sheet's thickness (m²). It has a part for each edge, and one for voids.

            σ² = (ε F)² / (1 + d² / d0²)        F = (arctan(H / d) - d / 2H · ln(1 + H² / d²)) / π

        F is the mean attraction along a plumbline of length H (m), of half a sheet at its top that begins d (m) away.
        ε (m) is the misfit there. Its ups and downs cancel when seen from further than d0, a part of the coarser cell.
        """
        dem, (rows, columns) = self._dem, self._misfit.shape
        column, row, across, down = self._places(longitude, latitude)
        width, length = dem.cell_sides
        edges = [
            (row * length, np.interp(across, range(columns), self._misfit[0])),
            ((dem.shape[0] - row) * length, np.interp(across, range(columns), self._misfit[-1])),
        ]
        if not dem.period:
            edges += [
                (column * width, np.interp(down, range(rows), self._misfit[:, 0])),
                ((dem.shape[1] - column) * width, np.interp(down, range(rows), self._misfit[:, -1])),
            ]
        of_edges = sum(self._variance_beyond(distance, misfit, height) for distance, misfit in edges)
        return of_edges + self.void_variance(longitude, latitude, height)

    def void_variance(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        if not self._voids:
            return np.zeros(len(height))
        place = self._places(longitude, latitude)[:1:-1]
        distance, misfit = (map_coordinates(one, place, order=1, mode="nearest") for one in self._voids)
        return self._variance_beyond(distance, misfit, height)

    def _places(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The points' columns and rows from the DEM's corner, and those in the table of misfits."""
        dem, (rows, columns) = self._dem, self._misfit.shape
        column, row = (np.nan_to_num(place) + 0.5 for place in dem.pixels(longitude, latitude))
        return column, row, column * columns / dem.shape[1] - 0.5, row * rows / dem.shape[0] - 0.5

    def _variance_beyond(self, distance: Floats, misfit: Floats, height: Floats) -> Floats:
        ratio = np.maximum(height, 1e-3) / np.maximum(distance, 1e-3)
        attraction = (np.arctan(ratio) - np.log1p(ratio**2) / (2 * ratio)) / np.pi
        return (misfit * attraction) ** 2 / (1 + (distance / self._coherence) ** 2)


def _surroundings(ground: Ground) -> list[_Surroundings]:
    """One for each DEM that has a coarser one around it. Sea level there was the user's choice, and counts as exact."""
    grids = ground.surface.dems + ([world_relief()] if ground.surface.world_relief else [])
    return [_Surroundings(grid, grids[index + 1 :]) for index, grid in enumerate(grids[:-1])]


def _box_sums(values: Floats, down: Integers | int, across: Integers | int) -> Floats:
    """For each cell, the sum over those within so many rows and columns of it."""
    table = np.pad(values.astype(float).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    row, column = np.indices(values.shape)
    top, bottom = np.maximum(row - down, 0), np.minimum(row + down + 1, len(values))
    left, right = np.maximum(column - across, 0), np.minimum(column + across + 1, values.shape[1])
    return table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]


# Each cause of a sigma, with its remedy.
_UNKNOWN_DENSITY = (
    Message("unknown_density", "the unknown density of the rock"),
    Message("remedy", "a geological map, through 'Build a density model'"),
)
_DENSITY_ERRORS = (
    Message("density_errors", "the errors of the density model"),
    Message("remedy", "measured densities of the main rock units, with their sigmas"),
)
_DEM_ERRORS = (
    Message("dem_errors", "the errors, the cell size and the extent of the DEM"),
    Message("remedy", "a finer DEM that reaches 20 km beyond the points, with its own sigma"),
)
_NT_LEFT_OUT = (
    Message("nt_left_out", "the term c_nt, which was left out"),
    Message("remedy", "the built-in model, or local gravity"),
)
_NT_OMISSION = (
    Message("nt_omission", "the gravity that is too local for a global model"),
    Message("remedy", "local gravity stations, turned into a no-topography disturbance"),
)
_DISTURBANCE_ERRORS = (
    Message("disturbance_errors", "the errors of the gravity disturbance"),
    Message("remedy", "denser gravity stations"),
)


@dataclass(frozen=True)
class Limit:
    """The ``rms`` and the ``largest`` sigma (m) of one ``term`` over the points, and its ``share`` of the variance."""

    term: str
    rms: float
    largest: float
    share: float
    cause: Message
    remedy: Message
    """The input that would help most."""


def ranked_limits(sigmas: Mapping[str, Floats], has_density: bool, has_disturbance: bool) -> list[Limit]:
    """The three terms by their share of the variance. What s_total holds beyond the other two is c_nt's."""
    known = np.isfinite(sigmas["s_total"])
    total, terrain, density = (sigmas[name][known] ** 2 for name in ("s_total", "s_terrain", "s_density"))
    if not total.any():
        return []
    if np.isnan(sigmas["s_nt"][known]).mean() > 0.5:
        nt_cause = _NT_LEFT_OUT
    else:
        nt_cause = _DISTURBANCE_ERRORS if has_disturbance else _NT_OMISSION
    limits = [
        Limit(
            term,
            float(variance.mean() ** 0.5),
            float(variance.max() ** 0.5),
            float(variance.sum() / total.sum()),
            *cause,
        )
        for term, variance, cause in (
            ("c_density", density, _DENSITY_ERRORS if has_density else _UNKNOWN_DENSITY),
            ("c_nt", np.maximum(total - terrain - density, 0), nt_cause),
            ("c_terrain", terrain, _DEM_ERRORS),
        )
    ]
    return sorted(limits, key=lambda limit: -limit.share)


def limits_summary(limits: list[Limit]) -> Message:
    """One sentence on a ranking of ``ranked_limits``, which must not be empty."""
    parts = (Message("limit", "{cause} ({size})", cause=limit.cause, size=length_text(limit.rms)) for limit in limits)
    return Message(
        "limits",
        "The sigma of the total is {total} (rms). What limits it, the largest first: {limits}. The input that would "
        "help most is {remedy}.",
        total=length_text(sum(limit.rms**2 for limit in limits) ** 0.5),
        limits=joined(parts, "; "),
        remedy=limits[0].remedy,
    )
