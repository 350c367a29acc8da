"""Geoids, anomalies and disturbances against the built-in model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..reference import LARGEST_ANOMALY, MGAL, ROUGH_GRAVITY
from ..runtime import Floats, InputError, Message, Phrase, alert, counted
from ..spatial import POSITIONS, SIGN, UNITS, Cause, Grid, in_milligals
from .earth import FIELD_STEP, PLATE, Earth
from .likeness import Expected, Fit, Probes, Reference

if TYPE_CHECKING:
    from ..spatial import Points

_THE_MODEL = Message("the_builtin_model", "the built-in model")
_DATUM_OFFSET = 3.5
"""A national vertical datum and its ellipsoid together lie within so much (m) of the global ones."""
_FREE_AIR_GRADIENT = 0.3086
_GRAVITY_UNITS = tuple(
    Cause(
        Message("gravity_unit", "The values would fit if they were in {unit}: convert them to mGal.", unit=unit),
        Message("gravity_unit", "perhaps in {unit}", unit=unit),
        factor,
    )
    for unit, factor in (("µm/s²", 0.1), ("0.01 mGal", 0.01), ("Gal", 1000.0))
)


def _geoid(earth: Earth) -> Expected:
    """The built-in Earth has the quasigeoid, so there is room for its separation from the geoid."""
    separation = np.abs(earth.bouguer) * MGAL * earth.mean_height / ROUGH_GRAVITY
    local = 0.5 + 0.02 * np.abs(earth.free_air) + 0.0005 * earth.mean_height
    return Expected(earth.quasigeoid, local, _DATUM_OFFSET + separation + 3 * earth.is_polar)


def _free_air(earth: Earth) -> Expected:
    local = 25 + 0.3 * np.abs(earth.free_air) + 0.7 * PLATE * earth.roughness
    return Expected(earth.free_air, local, 20 + 0.005 * earth.mean_height + 30 * earth.is_polar)


def _bouguer(earth: Earth) -> Expected:
    """The errors of the world relief enter."""
    local = 25 + 0.3 * np.abs(earth.free_air) + 0.2 * PLATE * earth.roughness
    return Expected(earth.bouguer, local, 25 + 0.02 * earth.mean_height + 60 * earth.is_polar)


def _no_topography(earth: Earth) -> Expected:
    """δg(NT) ≈ Bouguer anomaly + 0.3086 N - V / 2R, where the Earth's relief gives the last 30 to 80 mGal."""
    value, local, common = _bouguer(earth)
    distant = 28 + 0.008 * earth.mean_height
    return Expected(value + _FREE_AIR_GRADIENT * earth.quasigeoid - distant, local, common + 10)


def _residual(earth: Earth) -> Expected:
    return _free_air(earth)._replace(value=np.zeros(len(earth.latitude)))


def _height(earth: Earth) -> Expected:
    return Expected(earth.mean_height, earth.roughness, 50 + 0.1 * earth.mean_height)


_QUANTITIES: dict[str, tuple[Reference, Message]] = {
    "geoid": (_geoid, Message("like_geoid", "a geoid")),
    "free_air": (_free_air, Message("like_free_air", "free-air anomalies")),
    "bouguer": (_bouguer, Message("like_bouguer", "Bouguer anomalies")),
    "no_topography": (_no_topography, Message("like_no_topography", "a no-topography disturbance")),
    "height": (_height, Message("like_dem", "a DEM")),
}


def _check(grid: Grid, quantity: str, kind: str) -> bool:
    """Whether the grid, in m or mGal, drew a doubt of this ``kind``."""
    if not len((probes := Probes.of(grid).in_cells(FIELD_STEP)).values):
        return False
    reference, wanted = _QUANTITIES[quantity]
    fit = Fit(probes, reference, FIELD_STEP)
    if not fit.is_worth_explaining:
        return False
    others = [
        (
            Message(what.kind, "It looks like {what}, but must be {wanted}.", what=what, wanted=wanted),
            Fit(probes, other, FIELD_STEP),
        )
        for name, (other, what) in _QUANTITIES.items()
        # The last two are too much alike to be told apart where the grid could pass.
        if quantity not in (name, "geoid") and (fit.is_off or {name, quantity} != {"bouguer", "no_topography"})
    ]
    cause = fit.explanation([SIGN, *(UNITS if quantity == "geoid" else _GRAVITY_UNITS), *POSITIONS], others)
    if not (cause or fit.is_off):
        return False
    cause = cause or _general_advice(quantity, wanted)
    alert(fit.finding(kind, grid.name, _THE_MODEL, "m" if quantity == "geoid" else "mGal", cause))
    return True


def _general_advice(quantity: str, wanted: Message) -> Message:
    if quantity == "geoid":
        return Message("unexplained", "Check that it is a geoid in metres above GRS80 or WGS 84, with the right CRS.")
    return Message("unexplained", "Check that it is {wanted} in mGal, with the right CRS.", wanted=wanted)


def check_geoid(grid: Grid) -> bool:
    """Whether a geoid or quasigeoid (m) drew a doubt."""
    return _check(grid, "geoid", "geoid_misfit")


def check_undulations(grid: Grid, values: Floats, points: Points) -> None:
    """The same, with a remark at the points. A good grid can still have bad ``values`` (m) at some of them."""
    rows = np.flatnonzero(points.usable & np.isfinite(values))
    expected, local, common = _geoid(Earth(points.longitude[rows], points.latitude[rows]))
    misfit, is_off = np.full(len(values), np.nan), np.zeros(len(values), bool)
    misfit[rows] = values[rows] - expected
    is_off[rows] = np.abs(misfit[rows]) > common + 2 * local
    if check_geoid(grid):
        is_off[rows] = True
    elif is_off.any():
        finding = counted(
            is_off.sum(),
            "geoid_misfit",
            "At {count} point, '{name}' is {most:.0f} m off the built-in model. Check it there for voids that are not "
            "declared as nodata.",
            "At {count} points, '{name}' is up to {most:.0f} m off the built-in model. Check it there for voids that "
            "are not declared as nodata.",
            name=grid.name,
            most=np.abs(misfit[is_off]).max(),
        )
        alert(finding)
    points.remark(is_off, Phrase("geoid_misfit", "the geoid is {value:+.1f} m off the built-in model"), misfit)


def check_anomalies(grid: Grid, kinds: Sequence[str]) -> None:
    """In mGal, of one of the ``kinds``: "free_air", "bouguer", "no_topography", or "residual" to a model."""
    if len(kinds) > 1 and len((probes := Probes.of(grid).in_cells(FIELD_STEP)).values):
        references = (_residual if kind == "residual" else _QUANTITIES[kind][0] for kind in kinds[1:])
        if any(Fit(probes, reference, FIELD_STEP).score < 1 for reference in references):
            return
    _check(grid, kinds[0], "anomaly_misfit")


def check_disturbance(grid: Grid) -> None:
    """A no-topography gravity disturbance (mGal)."""
    _check(grid, "no_topography", "disturbance_misfit")


def checked_anomalies(grid: Grid, kinds: Sequence[str] = ("free_air",)) -> Grid:
    """In mGal. They are doubted unless they fit the built-in model as one of the ``kinds`` of ``check_anomalies``."""
    grid, lowest, highest = in_milligals(grid)
    if not 0.01 < max(-lowest, highest) < LARGEST_ANOMALY and (lowest or highest):
        raise InputError(
            Message(
                "implausible_anomalies",
                "The anomalies in '{name}' run from {lowest:g} to {highest:g}. They must be in mGal.",
                name=grid.name,
                lowest=lowest,
                highest=highest,
            )
        )
    check_anomalies(grid, kinds)
    return grid
