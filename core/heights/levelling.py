"""The adjustment of levelling in geopotential numbers."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_points, check_rises
from ..gravity import GravityField, SurfaceGravity
from ..models import Builtin, ModelField, chosen_model
from ..reference import MGAL
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    as_job,
    as_list,
    counted,
    findings,
    findings_apart,
    listed,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, Grid, Points, as_column, locate_points
from ..topography import Ground
from .conversion import REFINEMENTS, checked_route, to_route_end, to_route_start
from .geopotential import DYNAMIC_GRAVITY, height_from, rough_height
from .loops import Loop, closed_loops, fixed_lines, loop_scatter
from .network import Network, find_blunders
from .sections import (
    CheckedSections,
    Sections,
    checked_sections,
    placed_between,
    report_suspects,
    require_connected,
    section_statuses,
)


@dataclass(frozen=True, eq=False)
class Adjustment:
    """An adjusted levelling network. NaN marks what was not computed.

    Attributes:
        geopotential: Each benchmark's geopotential number (m²/s²).
        height: Each benchmark's height in the system wanted (m, or m²/s² for geopotential numbers).
        sigma: The standard deviation of each height (m), relative to the fixed benchmarks.
        gravity: The gravity that was used at each benchmark (mGal).
        gravity_source: For each benchmark, "observed", "predicted" or "normal", or "" if it has no result.
        status: For each benchmark, "ok", or why it has no result or needs a look.
        residual: For each section, the adjusted minus the levelled difference (m).
        redundancy: For each section, the share of an error that shows in its residual, from 0 to 1.
        standardised: For each section, Baarda's w: the residual over its sigma.
        section_status: For each section, "ok", or that it is unchecked or suspect.
        section_ends: For each section, the indices of its two benchmarks.
        loops: The closed loops, and then the lines between fixed benchmarks. Each has its ``benchmarks`` (indices),
            ``length`` (km), ``misclosure``, ``misclosure_with_gravity`` and ``sigma`` (m), and a ``status``.
        freedom: The degrees of freedom.
        variance_factor: The a posteriori variance factor, which is near 1 if the stated precision is right.
        notes: What to know before using the results.
        settings: The global model and what it served for, if one did, for a file to record.
        corrections: Under "helmert", "normal" and "dynamic", each section's orthometric, normal and dynamic correction
            (m). The levelled difference plus one of them, plus the residual, is the difference of such heights.
    """

    geopotential: Floats
    height: Floats
    sigma: Floats
    gravity: Floats
    gravity_source: list[str]
    status: Statuses
    residual: Floats
    redundancy: Floats
    standardised: Floats
    section_status: Statuses
    section_ends: Integers
    loops: list[Loop]
    freedom: int
    variance_factor: float
    notes: list[Message]
    settings: dict[str, str] = dataclasses.field(default_factory=dict)
    corrections: dict[str, Floats] = dataclasses.field(default_factory=dict)


@as_job
def adjust_levelling(
    names: Sequence[str],
    x: ArrayLike,
    y: ArrayLike,
    known: ArrayLike,
    sections: Sections,
    *,
    known_system: str = "helmert",
    system: str = "helmert",
    crs: Any = WGS84,
    sigma_km: float = 0.001,
    gravity: ArrayLike | None = None,
    anomaly: Grid | None = None,
    anomaly_kind: str = "free_air",
    ground: Ground | None = None,
    nt_disturbance: Grid | None = None,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> Adjustment:
    """Adjust levelling by least squares for the benchmarks' geopotential numbers, and give their heights.

    Suspect sections are named, but stay in the adjustment. Sigmas grow with a variance factor over 1.

    Args:
        names: Those of the benchmarks, as the sections use them.
        x: The benchmarks' longitudes (degrees), or eastings in ``crs``. A mark with NaN, such as a turning point, is
            taken to lie between its neighbours.
        y: Their latitudes (degrees), or northings in ``crs``.
        known: The heights of the fixed benchmarks (m, or m²/s² for geopotential numbers), and NaN for the others.
        sections: The levelled differences.
        known_system: The system of ``known``: any of ``convert_heights``. "ellipsoidal" needs a ``field``.
        system: The system of the results, of the same choices.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        sigma_km: The standard deviation of one kilometre of levelling (m).
        gravity: Observed at the benchmarks (mGal), with NaN where there is none.
        anomaly: Gravity anomalies (mGal), to predict gravity where none is observed. Failing both, the ``field``
            predicts it.
        anomaly_kind: "free_air", or "bouguer" for simple Bouguer anomalies.
        ground: The topography. Mader's, Niethammer's and rigorous heights need it.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for rigorous heights.
        field: The global model, or None for none. With the ``ground``, if there is one, it gives what is
            not given: gravity, which the observed values then improve, the term c_nt, and a quasigeoid.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The heights with their sigmas, the sections' residuals and the loops' misclosures.
    """
    model = chosen_model(field)
    _require_levelled(model, system, known_system)
    gravity_field = GravityField(
        ground, model, anomaly=anomaly, anomaly_kind=anomaly_kind, nt_disturbance=nt_disturbance
    )
    warn(*ground.notes if ground else ())
    known = as_column(known, "known", len(names))
    fixed = np.isfinite(known)
    # A GNSS height needs the geoid at its very place.
    x, y, unplaced = placed_between(names, x, y, crs, sections, ~(fixed & (known_system == "ellipsoidal")))
    needs_dem = bool({system, known_system} & REFINEMENTS.keys())
    points = locate_points(x, y, crs, dem=ground.dem if ground and needs_dem else None)
    points.remark(unplaced, Message("placed_between", "no position: taken to lie between its neighbours"))
    points.is_located &= ~unplaced
    lines = checked_sections(sections, names, points, sigma_km)
    require_connected(lines, fixed)
    points.exclude(~lines.linked & ~fixed, Message("in_no_section", "in no section"))
    network = Network(lines.start, lines.end, 1 / (DYNAMIC_GRAVITY * lines.sigma) ** 2, lines.linked & ~fixed)
    levelling = _Levelling(points, lines, fixed, network, gravity_field)

    if known_system == "ellipsoidal":
        with stage(0, 0.05):
            known, known_system = levelling.normal_from_ellipsoidal(known), "normal"
    with stage(0.05, 0.3, Message("stage", "Adjusting the network…")):
        solution = levelling.solve(known, known_system, gravity, system in REFINEMENTS)
    with stage(0.3, 0.6, Message("stage", "Closing the loops, and looking for blunders…")):
        closed = closed_loops(lines, solution.differences)
        between = fixed_lines(lines, solution.differences, fixed, rough_height(known, known_system), solution.numbers)
        suspects = find_blunders(network, fixed & lines.linked, solution.residuals, loop_scatter(closed))
    report_suspects(suspects, lines, points)
    _warn_of_fit_and_gravity(solution, network, points.usable)
    warn(*points.summary())
    usable = points.usable
    with stage(0.6, 1):
        height, converted = levelling.convert(usable, solution.numbers, "geopotential", system, solution.gravity)

    variances, residual_variances = network.variances
    sigma = np.sqrt(variances * np.fmax(solution.variance_factor, 1)) / DYNAMIC_GRAVITY
    return Adjustment(
        geopotential=np.where(usable, solution.numbers, np.nan),
        height=points.for_all(height),
        sigma=np.where(usable, sigma, np.nan),
        gravity=np.where(usable, solution.gravity / MGAL, np.nan),
        gravity_source=as_list(np.where(usable, solution.surface_gravity.source, "")),
        status=_merged_status(points, converted.status()),
        residual=solution.residuals / DYNAMIC_GRAVITY,
        redundancy=residual_variances * network.weights,
        standardised=network.standardised(solution.residuals, residual_variances),
        section_status=section_statuses(suspects, residual_variances != 0),
        section_ends=np.column_stack([lines.start, lines.end]),
        loops=closed + between,
        freedom=network.freedom,
        variance_factor=solution.variance_factor,
        notes=findings(),
        settings=gravity_field.settings,
        corrections=_section_corrections(solution, lines),
    )


@dataclass(frozen=True, eq=False)
class _Solution:
    """An adjusted network.

    Attributes:
        numbers: Each benchmark's geopotential number (m²/s²).
        helmert: Its Helmert height (m).
        gravity: The gravity (m/s²) that it was adjusted with, which is from ``surface_gravity``.
        differences: Each section's levelled difference in geopotential (m²/s²).
        residuals: What the adjustment adds to that (m²/s²).
    """

    numbers: Floats
    helmert: Floats
    gravity: Floats
    surface_gravity: SurfaceGravity
    differences: Floats
    residuals: Floats
    variance_factor: float


@dataclass(frozen=True, eq=False)
class _Levelling:
    """The benchmarks, of which some are ``fixed``, and the sections between them."""

    points: Points
    lines: CheckedSections
    fixed: Flags
    network: Network
    gravity_field: GravityField

    def normal_from_ellipsoidal(self, known: Floats) -> Floats:
        """The known heights as normal heights (m)."""
        normal = self._convert_known(known, "ellipsoidal", "normal", np.full(len(known), np.nan))
        if np.count_nonzero(self.fixed) > 1:
            warn(
                Message(
                    "several_gnss_heights_fixed",
                    "Several GNSS heights are held fixed, so the errors of the global model bend the levelling, which "
                    "is far more exact. Fix one, and compare the others.",
                )
            )
        return normal

    def solve(self, known: Floats, system: str, observed: ArrayLike | None, is_refined_later: bool) -> _Solution:
        """Predicted gravity depends on the heights, so plain levelling gives the first ones, and each round better."""
        points, lines, network, ground = self.points, self.lines, self.network, self.gravity_field.ground
        rough = rough_height(known, system)
        helmert = network.solve(lines.rise, rough)
        check_rises(points, (lines.start, lines.end), helmert, partial(network.solve, 0 * lines.rise, rough), ground)
        with stage(0, 0.6):
            surface_gravity = self.gravity_field.gravity(points, helmert, observed)
        check_points(points, helmert, ground, surface_gravity.observed)

        rounds = 1 if (surface_gravity.source == "observed")[points.usable].all() else 2
        for done in range(rounds):
            gravity = surface_gravity.at(helmert)
            # If the results are refined too, their conversion says the same of the ground, for all the benchmarks.
            with stage(3 + done, 4 + done, of=5), findings_apart() if is_refined_later else nullcontext():
                fixed_numbers = self._convert_known(known, system, "geopotential", gravity)
            differences = geopotential_differences(lines.rise, gravity[lines.start], gravity[lines.end])
            numbers = network.solve(differences, fixed_numbers)
            helmert = height_from(numbers, "helmert", points.latitude, surface_gravity.at)
        residuals = numbers[lines.end] - numbers[lines.start] - differences
        variance_factor = network.variance_factor(residuals)
        return _Solution(numbers, helmert, gravity, surface_gravity, differences, residuals, variance_factor)

    def convert(self, rows: Flags, values: Floats, source: str, target: str, gravity: Floats) -> tuple[Floats, Points]:
        """The heights of some benchmarks in another system, and those points with the conversion's remarks."""
        route, given = checked_route(source, target), values[rows]
        points = self.points.with_heights(rough_height(values, source)).take(rows)
        height, undulation = to_route_start(points, given, route, self.gravity_field)
        height, _ = to_route_end(points, height, route, self.gravity_field, lambda _: gravity[rows])
        return height + undulation if target == "ellipsoidal" else height, points

    def _convert_known(self, known: Floats, source: str, target: str, gravity: Floats) -> Floats:
        converted = known.copy()
        converted[self.fixed], points = self.convert(self.fixed, known, source, target, gravity)
        status, rows = points.status(), as_list(np.flatnonzero(self.fixed))
        lost = [
            Message(
                "benchmark_and_status", "'{name}' ({status})", name=self.lines.names[row], status=status.message(at)
            )
            for at, row in enumerate(rows)
            if np.isnan(converted[row])
        ]
        if lost:
            raise InputError(
                Message(
                    "known_heights_lost",
                    "These known heights cannot be turned into geopotential numbers: {benchmarks}.",
                    benchmarks=listed(lost),
                )
            )
        return converted


def geopotential_differences(rise: Floats, start_gravity: Floats, end_gravity: Floats) -> Floats:
    """What each section adds to the geopotential number (m²/s²). Kingdon eq. 1.2; Foroughi eq. 1.4.

        ΔC = δL · (g(start) + g(end)) / 2

    δL is the levelled ``rise`` (m), and g is in m/s². Kingdon's text has gravity differences for the section's mean.
    """
    return rise * (start_gravity + end_gravity) / 2


def _section_corrections(solution: _Solution, lines: CheckedSections) -> dict[str, Floats]:
    """What gravity adds to each levelled ``rise`` δL (m), for differences of Helmert, normal and dynamic heights.

        dynamic:             DC = ΔC / γ0 - δL
        Helmert or normal:   DC + (H - C / γ0)(end) - (H - C / γ0)(start)

    ΔC is the section's difference in geopotential, and γ0 normal gravity at 45°. H is a benchmark's height in that
    system, and C its geopotential number.
    """
    dynamic, gravity = solution.differences / DYNAMIC_GRAVITY - lines.rise, solution.surface_gravity
    corrections = {}
    for system in ("helmert", "normal"):
        height = height_from(solution.numbers, system, gravity.latitude, gravity.at)
        beyond_dynamic = height - solution.numbers / DYNAMIC_GRAVITY
        corrections[system] = dynamic + beyond_dynamic[lines.end] - beyond_dynamic[lines.start]
    return corrections | {"dynamic": dynamic}


def _merged_status(points: Points, of_conversion: Statuses) -> Statuses:
    """The benchmarks' own remarks, and those of other kinds that the usable ones got when they were converted."""
    remarks = points.status().remarks
    for row, more in zip(np.flatnonzero(points.usable), of_conversion.remarks, strict=True):
        said = {own.kind for own in remarks[row]}
        remarks[row] = (*remarks[row], *(one for one in more if one.kind not in said))
    return Statuses(remarks)


def _require_levelled(model: ModelField | None, *systems: str) -> None:
    if "ellipsoidal" in systems and not model:
        raise InputError(
            Message(
                "ellipsoidal_levelling",
                "Levelling gives no ellipsoidal heights. Use the built-in model, or choose another system and "
                "convert afterwards.",
            )
        )


def _warn_of_fit_and_gravity(solution: _Solution, network: Network, usable: Flags) -> None:
    warn(_fit_note(network.freedom, solution.variance_factor))
    solution.surface_gravity.warn_of_sources(usable, solution.helmert)
    is_normal = solution.surface_gravity.source[usable] == "normal"
    if is_normal.any() and not is_normal.all():
        warn(
            Message(
                "levelled_through_normal_gravity",
                "A benchmark with only normal gravity also shifts the heights that are levelled through it, beyond "
                "their sigmas.",
            )
        )


def _fit_note(freedom: int, variance_factor: float) -> Message:
    if not freedom:
        return Message(
            "no_redundancy",
            "No section is checked by another, so a blunder would not show. Sigmas rest on the stated precision.",
        )
    return counted(
        freedom,
        "variance_factor",
        "With {count} degree of freedom, the variance factor is {factor:.3g}: the residuals are {ratio:.2g} times as "
        "large as the stated precision would have them.",
        "With {count} degrees of freedom, the variance factor is {factor:.3g}: the residuals are {ratio:.2g} times as "
        "large as the stated precision would have them.",
        factor=variance_factor,
        ratio=variance_factor**0.5,
    )
