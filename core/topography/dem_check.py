"""The check of a DEM against the world relief: its unit, its position, its datum, and gaps that were filled with 0."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import ceil, sqrt

import numpy as np

from ..runtime import Flags, Floats, InputError, Integers, Message, alert, current_job, joined
from ..spatial import FEET, POSITIONS, SIGN, UNITS, Grid, check_grid_position, checked_heights, unit_vectors
from .builtin_earth import RELIEF_STEP, BuiltinEarth, Expected, Likeness, Probes, cell_numbers
from .surface import enlarged_mask, with_low_ground_set

_THE_RELIEF = Message("the_world_relief", "the world relief")
_LEAST_UNDULATION = 8.0  # m: a lower geoid cannot be told from the tides and the errors of a DEM
_MOST_CELLS = 16_000_000  # A larger DEM is searched for gaps in every so many cells.
_MOST_PROBES = 20_000
_LEAST_CLIFF = 30.0  # m: a rim is a cliff if it is higher than this, plus the rise of _CLIFF_SLOPE over one cell
_CLIFF_SLOPE = 0.25
_INLAND = 100.0  # m: the lowest world relief around a place that cannot be in the sea
_LARGEST_INLET = 50  # So many cells of the sea may be cut off from the rest by the DEM's coarseness.

_EarthAt = Callable[[Integers], BuiltinEarth]
"""The built-in Earth at the cells with some flat indices."""


@dataclass(frozen=True, eq=False)
class CheckedDem:
    grid: Grid
    """In metres, with voids as NaN."""
    probes: Probes
    is_like_earth: bool = True
    gap_rims: Floats = field(default_factory=lambda: np.empty((0, 3)))
    """Unit vectors along the rims of the gaps that held zeros."""


def checked_dem(dem: Grid) -> CheckedDem:
    """The DEM in metres, with voids for the zeros that cannot be the sea. Any other fault only raises an alert."""
    try:
        dem = checked_heights(dem)
    except InputError as error:
        likeness = _likeness(Probes.of(dem)) if error.kind == "dem_too_high" else None
        if likeness and (cause := likeness.explanation(UNITS)) and cause != FEET.advice:
            raise InputError(likeness.finding(error.kind, dem.name, _THE_RELIEF, "m", cause)) from error
        raise
    probes = Probes.of(dem)
    check_grid_position(dem, probes.longitude, probes.latitude)
    if gaps := _find_gaps(dem):
        rest = Probes.of(voided := gaps.as_voids())
        # Made-up terrain often stands on a plain at sea level, so the rest must be real terrain.
        if _is_natural(rest) and (likeness := _likeness(rest)) and not likeness.is_off:
            alert(gaps.finding())
            return CheckedDem(dem if current_job().is_trusting else voided, rest, True, gaps.rims)
    if finding := _misfit(probes, dem.name) or _raised_sea(probes, dem.name):
        alert(finding)
    return CheckedDem(dem, probes, finding is None)


def check_height_raster(raster: Grid, is_ellipsoidal: bool) -> None:
    """The alerts of ``checked_dem`` for heights (m) that are only converted, and so keep every cell."""
    probes = Probes.of(raster)
    check_grid_position(raster, probes.longitude, probes.latitude)
    if is_ellipsoidal:
        probes = replace(probes, values=probes.values - BuiltinEarth(probes.longitude, probes.latitude).quasigeoid)
    if finding := _misfit(probes, raster.name) or (None if is_ellipsoidal else _raised_sea(probes, raster.name)):
        alert(finding)


def _expected_relief(earth: BuiltinEarth) -> Expected:
    return Expected(earth.relief, earth.roughness, 80 + 0.15 * earth.relief + 300 * earth.is_polar)


def _likeness(probes: Probes) -> Likeness | None:
    return Likeness(probes.in_cells(RELIEF_STEP), _expected_relief, RELIEF_STEP, 0) if len(probes.values) else None


def _is_natural(probes: Probes) -> bool:
    """Whether it has more heights than a made-up plateau or staircase."""
    return len(np.unique(probes.values)) > 5


def _misfit(probes: Probes, name: str) -> Message | None:
    """The finding on a DEM that is unlike the world relief, with the likely cause."""
    if not (likeness := _likeness(probes)) or not likeness.is_worth_explaining:
        return None
    if _is_natural(probes) and (cause := likeness.explanation([*UNITS, SIGN, *POSITIONS]) or _offset(likeness)):
        # Made-up terrain can have any scale by chance, but feet and wrong positions are common mistakes.
        is_sure = abs(likeness.correlation) > 0.5 or cause in (FEET.advice, *(one.advice for one in POSITIONS))
        return likeness.finding("dem_misfit" if is_sure else "dem_unlike_earth", name, _THE_RELIEF, "m", cause)
    if not likeness.is_off:
        return None
    causes = [Message("unexplained", "Check that it holds heights in metres above sea level, and has the right CRS.")]
    if np.mean(probes.values == 0) > 0.2:
        causes.insert(0, Message("many_zeros", "Much of it is 0: if that marks voids, set it as nodata."))
    elif _is_natural(probes) and 0 <= probes.values.min() <= probes.values.max() <= 255:
        causes.insert(
            0, Message("picture", "It stays between 0 and 255, as a hillshade, a slope map or a picture does.")
        )
    return likeness.finding("dem_unlike_earth", name, _THE_RELIEF, "m", joined(causes))


def _offset(likeness: Likeness) -> Message | None:
    offset = float(np.median(likeness.misfit))
    has_the_shape = likeness.score > 1 and likeness.correlation > 0.7
    if has_the_shape and likeness.shifted(-offset).typical_misfit < likeness.typical_misfit / 3:
        return Message(
            "offset",
            "It has the right shape, but is {offset:+.0f} m off. Check its offset, and that it counts from sea level.",
            offset=offset,
        )
    return None


def _raised_sea(probes: Probes, name: str) -> Message | None:
    """The finding on ellipsoidal heights. They show only at sea: on land, the world relief's errors are larger."""
    earth = BuiltinEarth(probes.longitude, probes.latitude)
    if np.count_nonzero(at_sea := earth.relief == 0) < 50:
        return None
    level, geoid = probes.values[at_sea], earth.quasigeoid[at_sea]
    is_raised = (np.abs(level - geoid) < 2.5) & (np.abs(geoid) > _LEAST_UNDULATION)
    if is_raised.mean() < 0.6 or not _is_natural(probes):
        return None
    return Message(
        "dem_misfit",
        "'{name}' has the sea at {level:+.0f} m, which is the geoid's height there, so it seems to have ellipsoidal "
        "heights. Convert it to heights above sea level.",
        name=name,
        level=float(np.median(level[is_raised])),
    )


@dataclass(frozen=True, eq=False)
class _Gaps:
    """Missing tiles and undeclared voids, which hold 0 or a lower value such as -999."""

    dem: Grid
    mask: Flags
    """Over the whole DEM, but perhaps in coarser cells."""
    rims: Floats
    """Unit vectors along their rims."""
    value: float
    """What they typically hold (m)."""
    relief: float
    """What the world relief typically has there (m)."""

    def as_voids(self) -> Grid:
        # Coarser cells miss the rim by up to one of them.
        mask = self.mask if self.mask.shape == self.dem.shape else _with_neighbours(_with_neighbours(self.mask))
        return with_low_ground_set(self.dem, mask, np.nan)

    def finding(self) -> Message:
        outcome = Message("fill_voided", "They were taken as voids. If they are right, choose to trust the inputs.")
        if current_job().is_trusting:
            outcome = Message("fill_kept", "They were used as they are, as you asked.")
        return Message(
            "dem_zero_fill",
            "The DEM '{name}' drops to {value:g} in {percent:.2g} % of its cells, where the world relief has about "
            "{relief:.0f} m. That is a missing tile or an undeclared void: add the data. {outcome}",
            name=self.dem.name,
            value=self.value,
            percent=100 * float(self.mask.mean()),
            relief=self.relief,
            outcome=outcome,
        )


def _find_gaps(dem: Grid) -> _Gaps | None:
    """The sea has shores, and lies where the world relief is low. Gaps have cliffs, and lie inland."""
    overview = dem.overview
    step = ceil(sqrt(overview.values.size / _MOST_CELLS))
    values = overview.values[::step, ::step]
    if not np.fmin.reduce(values, axis=None) <= 0:
        return None
    low = values <= 0
    rim = np.flatnonzero(_with_neighbours(low) & (values > 0))
    cliff = _LEAST_CLIFF + _CLIFF_SLOPE * step * max(overview.cell_sides)
    if not (values[np.unravel_index(rim, low.shape)] > cliff).any():
        return None

    def earth_at(cells: Integers) -> BuiltinEarth:
        row, column = np.divmod(cells, low.shape[1])
        return BuiltinEarth(*np.nan_to_num(overview.lonlat(column * step, row * step)))

    mask = _walled_patches(values, low, rim, cliff, earth_at)
    mask |= _inland_parts(values, low & ~mask, rim, cliff, earth_at)
    if not mask.any():
        return None
    inside = _sample_of(np.flatnonzero(mask))
    rims = earth_at(_sample_of(np.flatnonzero(mask & _with_neighbours(~mask))))
    value, relief = np.median([values[np.unravel_index(inside, low.shape)], earth_at(inside).relief], axis=1)
    return _Gaps(dem, mask, unit_vectors(rims.longitude, rims.latitude), float(value) + 0, float(relief))


def _sample_of(cells: Integers) -> Integers:
    return cells if len(cells) <= _MOST_PROBES else np.random.default_rng(0).choice(cells, _MOST_PROBES)


def _with_neighbours(mask: Flags) -> Flags:
    wider = mask.copy()
    wider[1:] |= mask[:-1]
    wider[:-1] |= mask[1:]
    wider[:, 1:] |= mask[:, :-1]
    wider[:, :-1] |= mask[:, 1:]
    return wider


def _walled_patches(values: Floats, low: Flags, rim: Integers, cliff: float, earth_at: _EarthAt) -> Flags:
    """Connected low ground that has cliffs all round, and lies inland."""
    # Imported here, because most DEMs have no such cliffs.
    from scipy import ndimage

    labels, count = ndimage.label(low, np.ones((3, 3)))
    row, column = np.divmod(rim, low.shape[1])
    beside = [
        labels[np.clip(row + down, 0, low.shape[0] - 1), np.clip(column + across, 0, low.shape[1] - 1)]
        for down, across in ((0, 1), (0, -1), (1, 0), (-1, 0))
    ]
    patch, is_shore = np.concatenate(beside), np.tile(values[row, column] <= cliff, 4)
    lengths, shores = (np.bincount(patch, weights, count + 1) for weights in (None, is_shore))
    is_walled = shores < 0.03 * lengths
    if (shores[1:] > 0.03 * lengths[1:]).any():
        is_walled &= np.bincount(labels[low], minlength=count + 1) > _LARGEST_INLET
    is_walled[0] = False
    if not is_walled.any():
        return np.zeros(low.shape, bool)
    probes = _sample_of(np.flatnonzero(is_walled[labels]))
    at_sea = np.where(earth_at(probes).relief_around(1)[0] > 0, -1, 1)
    return (is_walled & (np.bincount(labels.ravel()[probes], at_sea, count + 1) <= 0))[labels]


def _inland_parts(values: Floats, low: Flags, rim: Integers, cliff: float, earth_at: _EarthAt) -> Flags:
    """The gaps within low ground that also has shores, as a missing tile on a coast does.

    They fill whole cells of the world relief far inland, which no fjord does. The low ground next to such cells belongs
    to the gap wherever the world relief has land.
    """
    from scipy import ndimage

    counts = [min(side, 200) for side in low.shape]
    down, across = (np.arange(count) * side // count for side, count in zip(low.shape, counts, strict=True))
    is_low = low[np.ix_(down, across)].ravel()
    nothing = np.zeros(low.shape, bool)
    if not is_low.any():
        return nothing
    earth = earth_at((down[:, None] * low.shape[1] + across).ravel())
    cells = cell_numbers(earth.longitude, earth.latitude, RELIEF_STEP)
    _, which, sizes = np.unique(cells, return_inverse=True, return_counts=True)
    is_filled = (np.bincount(which, is_low) == sizes) & (sizes > 0.7 * sizes.max())
    is_sure = (is_filled[which] & (earth.relief_around(1)[0] > _INLAND)).reshape(counts)
    if np.count_nonzero(is_sure) < max(2 * sizes.max(), 9):
        return nothing
    on_land = ndimage.binary_propagation(is_sure, mask=(is_low & (earth.relief > 0)).reshape(counts))
    on_land &= ndimage.distance_transform_edt(~is_sure) < 4 * sqrt(sizes.max())
    mask = low & enlarged_mask(ndimage.binary_dilation(on_land, np.ones((3, 3))), low.shape)
    walls = values[np.unravel_index(rim[_with_neighbours(mask).ravel()[rim]], low.shape)]
    return mask if len(walls) and np.median(walls) > cliff else nothing
