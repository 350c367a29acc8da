"""A DEM against the world relief."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..runtime import Floats, InputError, Message, alert, current_job, joined
from ..spatial import FEET, POSITIONS, SIGN, UNITS, Grid, check_grid_position, checked_heights
from .earth import RELIEF_STEP, Earth
from .fills import Fills, find_fills
from .likeness import Expected, Fit, Probes

_THE_RELIEF = Message("the_world_relief", "the world relief")
_LEAST_UNDULATION = 8.0


@dataclass(frozen=True, eq=False)
class CheckedDem:
    grid: Grid
    """In metres, with voids as NaN."""
    probes: Probes
    is_like_earth: bool = True
    fill_rims: Floats = field(default_factory=lambda: np.empty((0, 3)))
    """Unit vectors along the rims of the ground that was filled with zeros."""


def checked_dem(dem: Grid) -> CheckedDem:
    """Only zeros that cannot be the sea are changed, into voids. All else that looks wrong is a doubt."""
    try:
        dem = checked_heights(dem)
    except InputError as error:
        fit = _fit(Probes.of(dem)) if error.kind == "dem_too_high" else None
        if fit and (cause := fit.explanation(UNITS)) and cause != FEET.advice:
            raise InputError(fit.finding(error.kind, dem.name, _THE_RELIEF, "m", cause)) from error
        raise
    probes = Probes.of(dem)
    check_grid_position(dem, probes.longitude, probes.latitude)
    if fills := find_fills(dem):
        rest = Probes.of(voided := fills.as_voids())
        # Made-up terrain often stands on a plain at sea level.
        if _is_natural(rest) and (fit := _fit(rest)) and not fit.is_off:
            alert(_fill_finding(fills))
            return CheckedDem(dem if current_job().is_trusting else voided, rest, True, fills.rims)
    if finding := _misfit(probes, dem.name) or _raised_sea(probes, dem.name):
        alert(finding)
    return CheckedDem(dem, probes, finding is None)


def check_height_raster(raster: Grid, is_ellipsoidal: bool) -> None:
    """The same doubts for heights (m) that are only converted, so that every cell stays."""
    probes = Probes.of(raster)
    check_grid_position(raster, probes.longitude, probes.latitude)
    if is_ellipsoidal:
        probes = replace(probes, values=probes.values - Earth(probes.longitude, probes.latitude).quasigeoid)
    if finding := _misfit(probes, raster.name) or (None if is_ellipsoidal else _raised_sea(probes, raster.name)):
        alert(finding)


def _relief(earth: Earth) -> Expected:
    return Expected(earth.relief, earth.roughness, 80 + 0.15 * earth.relief + 300 * earth.is_polar)


def _fit(probes: Probes) -> Fit | None:
    return Fit(probes.in_cells(RELIEF_STEP), _relief, RELIEF_STEP, floor=0) if len(probes.values) else None


def _is_natural(probes: Probes) -> bool:
    return len(np.unique(probes.values)) > 5


def _misfit(probes: Probes, name: str) -> Message | None:
    if not (fit := _fit(probes)) or not fit.is_worth_explaining:
        return None
    if _is_natural(probes) and (cause := fit.explanation([*UNITS, SIGN, *POSITIONS]) or _offset(fit)):
        # Made-up terrain can have any scale by chance, but points that agree with it in feet are a common mistake.
        is_sure = abs(fit.shape) > 0.5 or cause in (FEET.advice, *(one.advice for one in POSITIONS))
        return fit.finding("dem_misfit" if is_sure else "dem_unlike_earth", name, _THE_RELIEF, "m", cause)
    if not fit.is_off:
        return None
    causes = [Message("unexplained", "Check that it holds heights in metres above sea level, and has the right CRS.")]
    if np.mean(probes.values == 0) > 0.2:
        causes.insert(0, Message("many_zeros", "Much of it is 0: if that marks voids, set it as nodata."))
    elif _is_natural(probes) and 0 <= probes.values.min() <= probes.values.max() <= 255:
        causes.insert(
            0, Message("picture", "It stays between 0 and 255, as a hillshade, a slope map or a picture does.")
        )
    return fit.finding("dem_unlike_earth", name, _THE_RELIEF, "m", joined(causes))


def _offset(fit: Fit) -> Message | None:
    offset = float(np.median(fit.misfit))
    if fit.score > 1 and fit.shape > 0.7 and fit.shifted(-offset).size < fit.size / 3:
        return Message(
            "offset",
            "It has the right shape, but is {offset:+.0f} m off. Check its offset, and that it counts from sea level.",
            offset=offset,
        )
    return None


def _raised_sea(probes: Probes, name: str) -> Message | None:
    """Ellipsoidal heights drown in the world relief's errors, except on the sea."""
    earth = Earth(probes.longitude, probes.latitude)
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


def _fill_finding(fills: Fills) -> Message:
    if current_job().is_trusting:
        outcome = Message("fill_kept", "They were used as they are, as you asked.")
    else:
        outcome = Message("fill_voided", "They were taken as voids. If they are right, choose to trust the inputs.")
    return Message(
        "dem_zero_fill",
        "The DEM '{name}' drops to {value:g} in {percent:.2g} % of its cells, where the world relief has about "
        "{relief:.0f} m. That is a missing tile or an undeclared void: add the data. {outcome}",
        name=fills.dem.name,
        value=fills.value,
        percent=100 * float(fills.mask.mean()),
        relief=fills.relief,
        outcome=outcome,
    )
