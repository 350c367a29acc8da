"""Grids of geoid heights, gravity anomalies and disturbances against the built-in model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..reference import LARGEST_ANOMALY, LARGEST_UNDULATION, MGAL, ROUGH_GRAVITY
from ..runtime import Floats, InputError, Message, Phrase, alert, counted, warn
from ..spatial import POSITIONS, SIGN, UNITS, Cause, Grid, Points, cellwise, checked_lengths, in_milligals, sample_at
from ..topography import FIELD_STEP, PLATE, BuiltinEarth, Expectation, Expected, Likeness, Probes

_THE_MODEL = Message("the_builtin_model", "the built-in model")
_DATUM_OFFSET = 3.5  # m: a national vertical datum and its ellipsoid together lie within this of the global ones
_FREE_AIR_GRADIENT = 0.3086  # mGal/m
_GRAVITY_UNITS = tuple(
    Cause(
        Message("gravity_unit", "The values would fit if they were in {unit}: convert them to mGal.", unit=unit),
        Message("gravity_unit", "perhaps in {unit}", unit=unit),
        factor,
    )
    for unit, factor in (("µm/s²", 0.1), ("0.01 mGal", 0.01), ("Gal", 1000.0))
)


def checked_anomalies(grid: Grid, kinds: Sequence[str] = ("free_air",)) -> Grid:
    """Gravity anomalies in mGal. They raise an alert unless they fit the built-in model as one of the ``kinds``.

    Those are "free_air", "bouguer", "no_topography" and, but not as the first, "residual" to a global model.
    """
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
    if len(kinds) > 1 and len((probes := Probes.of(grid).in_cells(FIELD_STEP)).values):
        others = (_residual if kind == "residual" else _QUANTITIES[kind][0] for kind in kinds[1:])
        if any(Likeness(probes, expectation, FIELD_STEP).score < 1 for expectation in others):
            return grid
    _compare(grid, kinds[0], "anomaly_misfit")
    return grid


def check_disturbance(grid: Grid) -> None:
    """Raise an alert unless the grid looks like a no-topography gravity disturbance (mGal)."""
    _compare(grid, "no_topography", "disturbance_misfit")


def check_geoid(grid: Grid) -> bool:
    """Raise an alert unless the grid looks like a geoid or a quasigeoid (m). Returns whether it did raise one."""
    return _compare(grid, "geoid", "geoid_misfit")


def undulations(model: Grid, points: Points) -> Floats:
    """The heights (m) of a geoid or a quasigeoid at points, both checked against the built-in model."""
    model, lowest, highest = checked_lengths(model)
    overview = model.overview.values
    # One value far out of range marks voids; many values mean another unit or quantity.
    markers = np.unique(overview[np.abs(overview) > LARGEST_UNDULATION])
    if len(markers) > 1 or lowest == highest in markers or "gal" in model.unit.lower():
        raise InputError(
            Message(
                "not_a_geoid",
                "The model '{name}' runs from {lowest:g} to {highest}. A geoid stays within ±{largest:g} m: check its "
                "unit and what it holds.",
                name=model.name,
                lowest=lowest,
                highest=f"{highest:g} {model.unit}".strip(),
                largest=LARGEST_UNDULATION,
            )
        )
    if len(markers):
        warn(
            Message(
                "undeclared_voids",
                "The nodes of '{name}' with the value {marker:g} were taken as voids.",
                name=model.name,
                marker=markers[0],
            )
        )
    model = cellwise(model, _void_beyond_range)
    values = sample_at(model, points)
    _check_undulations(model, values, points)
    return values


def required_undulations(model: Grid, points: Points) -> Floats:
    """As ``undulations``, but the points without a value are excluded."""
    covered = points.require_overlap(model, Message("the_geoid_model", "the geoid model"))
    values = undulations(model, points)
    points.exclude(covered & np.isnan(values), Message("at_geoid_void", "at a void or the rim of the geoid model"))
    return values


def in_plain_metres(model: Grid) -> Grid:
    """The values from which ``undulations`` interpolates, for a model that has passed it."""
    return replace(cellwise(checked_lengths(model)[0], _void_beyond_range), unit="m")


def _void_beyond_range(values: Floats) -> Floats:
    beyond = np.abs(values) > LARGEST_UNDULATION
    return np.where(beyond, np.nan, values) if beyond.any() else values


def _check_undulations(grid: Grid, values: Floats, points: Points) -> None:
    """Check the grid, and remark on the points. A good grid can still have bad ``values`` (m) at some of them."""
    rows = np.flatnonzero(points.usable & np.isfinite(values))
    expected, local, common = _geoid(BuiltinEarth(points.longitude[rows], points.latitude[rows]))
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


def _compare(grid: Grid, quantity: str, kind: str) -> bool:
    """Raise an alert of this ``kind`` unless the grid looks like the ``quantity``. Returns whether it did."""
    if not len((probes := Probes.of(grid).in_cells(FIELD_STEP)).values):
        return False
    expectation, wanted = _QUANTITIES[quantity]
    likeness = Likeness(probes, expectation, FIELD_STEP)
    if not likeness.is_worth_explaining:
        return False
    others = [
        (
            Message(what.kind, "It looks like {what}, but must be {wanted}.", what=what, wanted=wanted),
            Likeness(probes, other, FIELD_STEP),
        )
        for name, (other, what) in _QUANTITIES.items()
        # Bouguer anomalies and the disturbance are too much alike to be told apart, unless the grid is clearly off.
        if quantity not in (name, "geoid") and (likeness.is_off or {name, quantity} != {"bouguer", "no_topography"})
    ]
    cause = likeness.explanation([SIGN, *(UNITS if quantity == "geoid" else _GRAVITY_UNITS), *POSITIONS], others)
    if not (cause or likeness.is_off):
        return False
    cause = cause or _general_advice(quantity, wanted)
    alert(likeness.finding(kind, grid.name, _THE_MODEL, "m" if quantity == "geoid" else "mGal", cause))
    return True


def _general_advice(quantity: str, wanted: Message) -> Message:
    if quantity == "geoid":
        return Message("unexplained", "Check that it is a geoid in metres above GRS80 or WGS 84, with the right CRS.")
    return Message("unexplained", "Check that it is {wanted} in mGal, with the right CRS.", wanted=wanted)


def _geoid(earth: BuiltinEarth) -> Expected:
    """The built-in Earth has the quasigeoid, so the tolerance allows for its separation from the geoid."""
    separation = np.abs(earth.bouguer) * MGAL * earth.mean_height / ROUGH_GRAVITY
    local = 0.5 + 0.02 * np.abs(earth.free_air) + 0.0005 * earth.mean_height
    return Expected(earth.quasigeoid, local, _DATUM_OFFSET + separation + 3 * earth.is_polar)


def _free_air(earth: BuiltinEarth) -> Expected:
    local = 25 + 0.3 * np.abs(earth.free_air) + 0.7 * PLATE * earth.roughness
    return Expected(earth.free_air, local, 20 + 0.005 * earth.mean_height + 30 * earth.is_polar)


def _bouguer(earth: BuiltinEarth) -> Expected:
    """The tolerance allows for the errors of the world relief, which the Bouguer anomaly takes over."""
    local = 25 + 0.3 * np.abs(earth.free_air) + 0.2 * PLATE * earth.roughness
    return Expected(earth.bouguer, local, 25 + 0.02 * earth.mean_height + 60 * earth.is_polar)


def _no_topography(earth: BuiltinEarth) -> Expected:
    """δg(NT) ≈ Bouguer anomaly + 0.3086 N - V / 2R, where the Earth's relief gives the last 30 to 80 mGal."""
    value, local, common = _bouguer(earth)
    distant = 28 + 0.008 * earth.mean_height
    return Expected(value + _FREE_AIR_GRADIENT * earth.quasigeoid - distant, local, common + 10)


def _residual(earth: BuiltinEarth) -> Expected:
    return _free_air(earth)._replace(value=np.zeros(len(earth.latitude)))


def _height(earth: BuiltinEarth) -> Expected:
    return Expected(earth.mean_height, earth.roughness, 50 + 0.1 * earth.mean_height)


_QUANTITIES: dict[str, tuple[Expectation, Message]] = {
    "geoid": (_geoid, Message("like_geoid", "a geoid")),
    "free_air": (_free_air, Message("like_free_air", "free-air anomalies")),
    "bouguer": (_bouguer, Message("like_bouguer", "Bouguer anomalies")),
    "no_topography": (_no_topography, Message("like_no_topography", "a no-topography disturbance")),
    "height": (_height, Message("like_dem", "a DEM")),
}
