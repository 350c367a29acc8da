"""The adjustment of levelling in geopotential numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers
from ..earth.constants import MGAL
from ..errors import InputError
from ..gravity.surface_gravity import SurfaceGravity
from ..grids.coordinates import WGS84
from ..grids.grid import Grid
from ..masses.ground import Ground
from ..messages import Message, Statuses, listed
from ..points import Points, as_column
from ..runtime.progress import Progress, part, silent
from ..wording import counted, length_text
from .blunders import LEAST_LIMIT, Suspect, find_blunders
from .loops import lines_between, short_loops
from .network import Network
from .sections import CheckedSections, Sections
from .systems import DYNAMIC_GRAVITY, ConvertedHeights, convert_heights, height_from

_ENOUGH_LOOPS = 20


@dataclass(frozen=True, eq=False)
class Loop:
    """A closed loop, or a line from one fixed benchmark to another."""

    benchmarks: Integers
    """Indices in order. A closed loop has the first again at the end."""
    length: float
    misclosure: float
    misclosure_with_gravity: float
    sigma: float
    """In km and metres. With gravity, it is the misclosure in geopotential over normal gravity at 45°."""

    @property
    def status(self) -> str:
        times = abs(self.misclosure_with_gravity) / self.sigma
        return "ok" if times <= LEAST_LIMIT else f"the misclosure is {times:.1f} times its sigma"


@dataclass(frozen=True, eq=False)
class Adjustment:
    geopotential: Floats
    height: Floats
    sigma: Floats
    gravity: Floats
    gravity_source: list[str]
    status: Statuses
    """For each benchmark, in m²/s², metres and mGal."""
    residual: Floats
    redundancy: Floats
    standardised: Floats
    section_status: Statuses
    section_ends: Integers
    """For each section: adjusted less levelled (m), the share of an error that shows, Baarda's w, and its ends."""
    loops: list[Loop]
    freedom: int
    variance_factor: float
    notes: list[Message]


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
    progress: Progress = silent,
) -> Adjustment:
    """Least squares for the benchmarks' geopotential numbers, and their heights in ``system``.

    ``known`` holds the heights of the fixed benchmarks in ``known_system``, and NaN for the others. ``sigma_km`` is the
    standard deviation (m) of one kilometre of levelling. The other arguments are those of ``convert_heights``.
    Suspect sections are named, but stay in the adjustment. Sigmas grow with a variance factor over 1.
    """
    if "ellipsoidal" in (system, known_system):
        raise InputError("Levelling gives no ellipsoidal heights. Choose another system, and convert afterwards.")
    known = as_column(known, "known", len(names))
    fixed, points = np.isfinite(known), Points(x, y, np.zeros(len(names)), crs)
    lines = CheckedSections(sections, names, points, sigma_km)
    notes = lines.check_connected(fixed)
    points.exclude(~lines.linked & ~fixed, "in no section")
    network = Network(lines.start, lines.end, 1 / (DYNAMIC_GRAVITY * lines.sigma) ** 2, lines.linked & ~fixed)
    surface = SurfaceGravity(points, gravity, anomaly, anomaly_kind, ground.dem if ground else None)
    convert = partial(convert_heights, crs=crs, ground=ground, nt_disturbance=nt_disturbance)

    # Predicted gravity hangs on the heights, so plain levelling gives the first ones, and the result the next.
    known_heights = known / (DYNAMIC_GRAVITY if known_system == "geopotential" else 1)
    helmert = network.solve(lines.rise, known_heights)
    for done in range(1 if (surface.source == "observed")[points.usable].all() else 2):
        used = surface.at(helmert)
        start = convert(
            points.x[fixed],
            points.y[fixed],
            known[fixed],
            known_system,
            "geopotential",
            gravity=used[fixed] / MGAL,
            progress=part(progress, 0.1 * done, 0.1 * (done + 1)),
        )
        _require_converted(start, [names[int(at)] for at in np.flatnonzero(fixed)])
        numbers = known.copy()
        numbers[fixed] = start.height
        differences = lines.rise * (used[lines.start] + used[lines.end]) / 2
        numbers = network.solve(differences, numbers)
        helmert = height_from(numbers, "helmert", points.latitude, surface.at)

    residuals = numbers[lines.end] - numbers[lines.start] - differences
    variance_factor = float(residuals**2 @ network.weights / network.freedom) if network.freedom else np.nan
    variances, residual_variances = network.variances
    held = fixed & lines.linked
    closed = [_loop(lines, steps, differences) for steps in short_loops(lines.start, lines.end, len(names))]
    open_lines = [
        _loop(lines, steps, differences, known_heights, numbers)
        for steps in lines_between(lines.start, lines.end, held)
    ]
    section_status = ["ok" if variance else "unchecked: in no loop" for variance in residual_variances]
    suspects = find_blunders(network, held, residuals, _scatter(closed), part(progress, 0.3, 0.5))
    notes += _name_suspects(suspects, lines, names, section_status, points)
    usable = points.usable
    result = convert(
        points.x[usable],
        points.y[usable],
        numbers[usable],
        "geopotential",
        system,
        gravity=used[usable] / MGAL,
        progress=part(progress, 0.6, 1),
    )
    status = np.array(points.status(), object)
    status[usable] = [
        "; ".join(text for text in texts if text != "ok") or "ok"
        for texts in zip(status[usable], result.status, strict=True)
    ]
    notes += _fit_notes(network.freedom, variance_factor) + surface.notes(helmert) + points.closing_notes()
    if 0 < np.count_nonzero(surface.source[usable] == "normal") < usable.sum():
        notes.append(
            "A benchmark with only normal gravity also shifts the heights that are levelled through it, beyond "
            "their sigmas."
        )
    notes += (result if system in ("mader", "niethammer", "rigorous") else start).ground_notes
    sigma = np.sqrt(variances * np.fmax(variance_factor, 1)) / DYNAMIC_GRAVITY
    return Adjustment(
        np.where(usable, numbers, np.nan),
        points.for_all(result.height),
        np.where(usable, sigma, np.nan),
        np.where(usable, used / MGAL, np.nan),
        [str(name) for name in np.where(usable, surface.source, "")],
        [str(word) for word in status],
        residuals / DYNAMIC_GRAVITY,
        residual_variances * network.weights,
        network.standardised(residuals, residual_variances),
        section_status,
        np.column_stack([lines.start, lines.end]),
        closed + open_lines,
        network.freedom,
        variance_factor,
        notes,
    )


def _require_converted(known: ConvertedHeights, names: list[str]) -> None:
    rows = zip(names, known.status, known.height, strict=True)
    if lost := [f"'{name}' ({why})" for name, why, number in rows if np.isnan(number)]:
        raise InputError(f"These known heights cannot be turned into geopotential numbers: {listed(lost)}.")


def _scatter(closed: list[Loop]) -> float:
    """In sigmas. Closed loops show the levelling's own scatter, whatever is wrong with the known heights."""
    misfits = [abs(loop.misclosure_with_gravity) / loop.sigma for loop in closed]
    return 1.4826 * float(np.median(misfits)) if len(closed) >= _ENOUGH_LOOPS else 1.0


def _name_suspects(
    suspects: list[Suspect], lines: CheckedSections, names: Sequence[str], section_status: list[str], points: Points
) -> list[str]:
    """Put the suspects in the sections' and the benchmarks' status, and return a note that names them."""
    named = []
    for suspect in suspects:
        sizes = suspect.sizes / DYNAMIC_GRAVITY
        among = f", one of {len(sizes)} that cannot be told apart" if len(sizes) > 1 else ""
        texts = [f"{among}: about {length_text(abs(size))} too {'high' if size > 0 else 'low'}" for size in sizes]
        for section, text in zip(suspect.sections, texts, strict=False):
            section_status[section] = f"suspect{text}"
        for node, text in zip(suspect.nodes, texts[len(suspect.sections) :], strict=True):
            points.remark(np.arange(len(names)) == node, f"suspect known height{text}")
        places = [f"the known height of {names[node]}" for node in suspect.nodes] + [*map(lines.name, suspect.sections)]
        named.append(f"{'one of ' * bool(among)}{listed(places, 8)} ({length_text(abs(sizes[0]))})")
    text = f"There may be {counted(len(named), 'blunder')}, still in the adjustment: {'; '.join(named[:20])}."
    return [f"{text} Mend or remove them, and run again."] if named else []


def _loop(
    lines: CheckedSections,
    steps: Integers,
    differences: Floats,
    heights: Floats | None = None,
    numbers: Floats | None = None,
) -> Loop:
    """A line that is not closed is compared with the ``heights`` and the geopotential ``numbers`` of its ends."""
    at, signs = np.abs(steps) - 1, np.sign(steps)
    visited = np.append(
        np.where(signs > 0, lines.start[at], lines.end[at]), (lines.end if signs[-1] > 0 else lines.start)[at[-1]]
    )
    rise, gain = (0.0 if ends is None else ends[visited[-1]] - ends[visited[0]] for ends in (heights, numbers))
    misclosures = float(signs @ lines.rise[at] - rise), float(signs @ differences[at] - gain) / DYNAMIC_GRAVITY
    return Loop(visited, float(lines.length[at].sum()), *misclosures, float(np.linalg.norm(lines.sigma[at])))


def _fit_notes(freedom: int, variance_factor: float) -> list[Message]:
    if not freedom:
        return ["No section is checked by another, so a blunder would not show. Sigmas rest on the stated precision."]
    return [
        f"With {counted(freedom, 'degree')} of freedom, the variance factor is {variance_factor:.3g}: the "
        f"residuals are {variance_factor**0.5:.2g} times as large as the stated precision would have them."
    ]
