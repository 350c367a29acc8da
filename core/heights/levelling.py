"""The adjustment of levelling in geopotential numbers."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_rises
from ..gravity import OldSurfaceGravity
from ..models import Builtin, chosen_field
from ..reference import MGAL
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    announce,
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
from ..spatial import WGS84, Grid, Points, as_column
from ..topography import Ground
from .blunders import Suspect, find_blunders
from .geopotential import DYNAMIC_GRAVITY, height_from, rough_height
from .misclosures import Loop, closed_loops, fixed_lines, loop_scatter
from .network import Network
from .routes import REFINEMENTS
from .section_corrections import dynamic_correction, system_correction
from .sections import CheckedSections, Sections
from .sources import GravitySource, model_plus_terrain, model_settings
from .suspects import remark_known_heights, section_statuses, suspect_notes
from .systems import ConvertedHeights, Converter
from .unplaced_marks import PLACED_BETWEEN, placed_between

if TYPE_CHECKING:
    from ..models import ModelField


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
    field = chosen_field(field)
    _require_levelled(field, system, known_system)
    known = as_column(known, "known", len(names))
    fixed = np.isfinite(known)
    # A GNSS height needs the geoid at its very place.
    x, y, unplaced = placed_between(names, x, y, crs, sections, ~(fixed & (known_system == "ellipsoidal")))
    points = Points(x, y, np.zeros(len(names)), crs)
    points.remark(unplaced, PLACED_BETWEEN)
    points.is_located &= ~unplaced
    lines = CheckedSections(sections, names, points, sigma_km)
    warn(*lines.check_connected(fixed))
    points.exclude(~lines.linked & ~fixed, Message("in_no_section", "in no section"))
    sources = GravitySource(gravity, anomaly, anomaly_kind, ground, model_plus_terrain(field, ground))
    levelling = _Levelling(names, points, lines, fixed, Converter(crs, sources, nt_disturbance))
    if known_system == "ellipsoidal":
        with stage(0, 0.05):
            known, known_system = levelling.from_ellipsoidal(known), "normal"

    announce(Message("stage", "Adjusting the network…"))
    with stage(0.05, 0.3):
        solution = levelling.solve(known, known_system)
    announce(Message("stage", "Closing the loops, and looking for blunders…"))
    closed = closed_loops(lines, solution.differences)
    between = fixed_lines(lines, solution.differences, fixed, rough_height(known, known_system), solution.numbers)
    with stage(0.3, 0.5):
        suspects = find_blunders(levelling.network, fixed & lines.linked, solution.residuals, loop_scatter(closed))
    remark_known_heights(suspects, points)
    with stage(0.6, 1):
        heights = levelling.heights(solution, system)

    warn(*suspect_notes(suspects, lines, names) + levelling.notes(solution))
    warn(*(heights.ground_notes if system in (*REFINEMENTS, "ellipsoidal") else solution.ground_notes))
    return levelling.result(solution, heights, suspects, closed + between)


def geopotential_differences(rise: Floats, start_gravity: Floats, end_gravity: Floats) -> Floats:
    """What each section adds to the geopotential number (m²/s²). Kingdon eq. 1.2; Foroughi eq. 1.4.

        ΔC = δL · (g(start) + g(end)) / 2

    δL is the levelled ``rise`` (m), and g is in m/s². Kingdon's text has gravity differences for the section's mean.
    """
    return rise * (start_gravity + end_gravity) / 2


@dataclass(frozen=True, eq=False)
class _Solution:
    numbers: Floats
    helmert: Floats
    gravity: Floats
    """For each benchmark, in m²/s², m and m/s²."""
    differences: Floats
    residuals: Floats
    """For each section, in m²/s²."""
    variance_factor: float
    ground_notes: list[Message]
    """From converting the known heights."""


class _Levelling:
    """The benchmarks, their sections and their gravity, and the steps of the adjustment."""

    def __init__(
        self, names: Sequence[str], points: Points, lines: CheckedSections, fixed: Flags, converter: Converter
    ) -> None:
        self._names, self._points, self._lines, self._fixed = names, points, lines, fixed
        self._converter = converter
        self._gravity: OldSurfaceGravity
        self._uses: dict[str, None] = {}
        """What the global model has served for."""
        self.network = Network(lines.start, lines.end, 1 / (DYNAMIC_GRAVITY * lines.sigma) ** 2, lines.linked & ~fixed)

    def from_ellipsoidal(self, known: Floats) -> Floats:
        """The known heights as normal heights."""
        none, normal = np.full(len(known), np.nan), known.copy()
        held = self._converted(self._fixed, known, "ellipsoidal", "normal", none)
        _require_converted(held, [self._names[int(at)] for at in np.flatnonzero(self._fixed)])
        normal[self._fixed] = held.height
        self._points.notes += held.ground_notes
        if np.count_nonzero(self._fixed) > 1:
            self._points.notes.append(
                Message(
                    "several_gnss_heights_fixed",
                    "Several GNSS heights are held fixed, so the errors of the global model bend the levelling, which "
                    "is far more exact. Fix one, and compare the others.",
                )
            )
        return normal

    def solve(self, known: Floats, system: str) -> _Solution:
        """Predicted gravity depends on the heights, so plain levelling gives the first ones, and that the next."""
        lines, rough = self._lines, rough_height(known, system)
        plain = self.network.solve(lines.rise, rough)
        level = partial(self.network.solve, 0 * lines.rise, rough)
        check_rises(self._points, (lines.start, lines.end), plain, level, self._converter.sources.ground)
        with stage(0, 0.6):
            self._gravity = self._converter.sources.at(self._points, plain)
        if self._gravity.has_modelled:
            self._uses["gravity"] = None
        with stage(0.6, 0.8):
            first = self._solve_at(plain, known, system)
        if (self._gravity.source == "observed")[self._points.usable].all():
            return first
        with stage(0.8, 1):
            return self._solve_at(first.helmert, known, system)

    def _solve_at(self, helmert: Floats, known: Floats, system: str) -> _Solution:
        """One adjustment, with gravity at these Helmert heights (m)."""
        lines, network, gravity = self._lines, self.network, self._gravity.at(helmert)
        held = self._converted(self._fixed, known, system, "geopotential", gravity)
        _require_converted(held, [self._names[int(at)] for at in np.flatnonzero(self._fixed)])
        numbers = known.copy()
        numbers[self._fixed] = held.height
        differences = geopotential_differences(lines.rise, gravity[lines.start], gravity[lines.end])
        numbers = network.solve(differences, numbers)
        residuals = numbers[lines.end] - numbers[lines.start] - differences
        return _Solution(
            numbers=numbers,
            helmert=height_from(numbers, "helmert", self._points.latitude, self._gravity.at),
            gravity=gravity,
            differences=differences,
            residuals=residuals,
            variance_factor=network.variance_factor(residuals),
            ground_notes=held.ground_notes,
        )

    def heights(self, solution: _Solution, system: str) -> ConvertedHeights:
        """Of the usable benchmarks."""
        usable = self._points.usable
        return self._converted(usable, solution.numbers, "geopotential", system, solution.gravity)

    def _converted(self, which: Flags, values: Floats, source: str, target: str, gravity: Floats) -> ConvertedHeights:
        x, y = self._points.x[which], self._points.y[which]
        sources = replace(self._converter.sources, observed=gravity[which] / MGAL, anomaly=None, is_checked=True)
        with findings_apart():
            found = replace(self._converter, sources=sources).convert(x, y, values[which], source, target)
        if "ellipsoidal" in (source, target):
            self._uses["the quasigeoid"] = None
        if "rigorous" in (source, target):
            self._uses["c_nt"] = None
        return found

    def notes(self, solution: _Solution) -> list[Message]:
        """On the fit, the gravity and the benchmarks."""
        notes = [_fit_note(self.network.freedom, solution.variance_factor)]
        notes += self._gravity.notes(solution.helmert) + self._points.closing_notes()
        is_normal = self._gravity.source[self._points.usable] == "normal"
        if is_normal.any() and not is_normal.all():
            notes.append(
                Message(
                    "levelled_through_normal_gravity",
                    "A benchmark with only normal gravity also shifts the heights that are levelled through it, beyond "
                    "their sigmas.",
                )
            )
        return notes

    def result(
        self, solution: _Solution, heights: ConvertedHeights, suspects: list[Suspect], loops: list[Loop]
    ) -> Adjustment:
        points, usable, network = self._points, self._points.usable, self.network
        variances, residual_variances = network.variances
        sigma = np.sqrt(variances * np.fmax(solution.variance_factor, 1)) / DYNAMIC_GRAVITY
        remarks = points.status().remarks
        for row, from_conversion in zip(np.flatnonzero(usable), heights.status.remarks, strict=True):
            said = {own.kind for own in remarks[row]}
            remarks[row] = (*remarks[row], *(one for one in from_conversion if one.kind not in said))
        return Adjustment(
            geopotential=np.where(usable, solution.numbers, np.nan),
            height=points.for_all(heights.height),
            sigma=np.where(usable, sigma, np.nan),
            gravity=np.where(usable, solution.gravity / MGAL, np.nan),
            gravity_source=as_list(np.where(usable, self._gravity.source, "")),
            status=Statuses(remarks),
            residual=solution.residuals / DYNAMIC_GRAVITY,
            redundancy=residual_variances * network.weights,
            standardised=network.standardised(solution.residuals, residual_variances),
            section_status=section_statuses(suspects, residual_variances != 0),
            section_ends=np.column_stack([network.start, network.end]),
            loops=loops,
            freedom=network.freedom,
            variance_factor=solution.variance_factor,
            notes=findings(),
            settings=model_settings(self._converter.sources.model, list(self._uses)),
            corrections=self._section_corrections(solution),
        )

    def _section_corrections(self, solution: _Solution) -> dict[str, Floats]:
        lines, numbers = self._lines, solution.numbers
        dynamic = dynamic_correction(lines.rise, solution.differences)
        normal = height_from(numbers, "normal", self._points.latitude, self._gravity.at)
        return {
            "helmert": system_correction(dynamic, solution.helmert, numbers, lines.start, lines.end),
            "normal": system_correction(dynamic, normal, numbers, lines.start, lines.end),
            "dynamic": dynamic,
        }


def _require_levelled(field: ModelField | None, *systems: str) -> None:
    if "ellipsoidal" in systems and not field:
        raise InputError(
            Message(
                "ellipsoidal_levelling",
                "Levelling gives no ellipsoidal heights. Use the built-in model, or choose another system and "
                "convert afterwards.",
            )
        )


def _require_converted(known: ConvertedHeights, names: list[str]) -> None:
    lost = [
        Message("benchmark_and_status", "'{name}' ({status})", name=names[row], status=known.status.message(row))
        for row in as_list(np.flatnonzero(np.isnan(known.height)))
    ]
    if lost:
        raise InputError(
            Message(
                "known_heights_lost",
                "These known heights cannot be turned into geopotential numbers: {benchmarks}.",
                benchmarks=listed(lost),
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
