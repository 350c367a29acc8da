"""Foroughi's search for the reference degree and the cap that fit GNSS/levelling best (his chapter 2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..gravity import Gravity, GravityInput, Solver, check_gravity_input, usable_degree
from ..models import ModelField, chosen_model
from ..reference import LARGEST_UNDULATION
from ..runtime import (
    Floats,
    InputError,
    Message,
    Phrase,
    Progress,
    Statuses,
    as_job,
    findings,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, Footprint, Points, Spline, locate_points
from ..topography import Ground
from .cogeoid import warn_of_coverage
from .stokes import Kernel
from .stokes_helmert import StokesHelmert, prepare_stokes_helmert

_USUAL_CAPS = (0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0)  # degrees
_LEAST_POINTS = 5
_MOST_TRIALS = 5000


@dataclass(frozen=True, eq=False)
class GeoidSearch:
    """The result of ``optimise_geoid``: statistics of the residuals, GNSS/levelling minus model.

    Attributes:
        degrees: The reference degrees that were tried, one for each row of the statistics.
        caps: The caps (degrees of arc) that were tried, one for each column.
        mean: The mean residual (m) of each pair.
        std: Their standard deviation (m).
        spread: The largest residual minus the smallest (m).
        best: The kernel with the least standard deviation.
        cross_validated: The leave-one-out standard deviation (m): each point is judged with the kernel that is best
            for the others.
        residual: At each point (m), with the best kernel.
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the result.
        settings: What a report of it should record.
    """

    degrees: list[int]
    caps: list[float]
    mean: Floats
    std: Floats
    spread: Floats
    best: Kernel
    cross_validated: float
    residual: Floats
    status: Statuses
    notes: list[Message]
    settings: dict[str, str]


@as_job
def optimise_geoid(
    gravity: Gravity,
    ground: Ground,
    field: ModelField,
    x: ArrayLike,
    y: ArrayLike,
    undulation: ArrayLike,
    *,
    crs: Any = WGS84,
    kind: str = "geoid",
    degrees: Sequence[int] | None = None,
    caps: Sequence[float] | None = None,
    kernel: str = "vanicek_kleusberg",
    step: float | None = None,
    gridding: str = "kriging",
    solver: Solver | None = None,
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GeoidSearch:
    """Find the reference degree and the cap with which the geoid fits GNSS/levelling best.

    Args:
        gravity: ``Stations``, an ``AnomalyGrid`` of free-air anomalies, or a pair of both.
        ground: The heights and densities of the topography.
        field: The global geopotential model, on GRS80 and from degree 0.
        x: Longitudes or eastings of the benchmarks, in the units of ``crs``.
        y: Their latitudes or northings.
        undulation: Their ellipsoidal minus their levelled heights (m).
        crs: That of the benchmarks, as anything that pyproj takes.
        kind: "geoid" if the levelled heights are orthometric, or "quasigeoid" if they are normal.
        degrees: The reference degrees to try; by default 90 to 300 in tens, as far as the model goes.
        caps: The caps (degrees of arc) to try; by default 0.5 to 2 in quarters.
        kernel: The kind of ``Kernel``.
        step: The cell size (degrees) of the integrals; by default chosen from the data.
        gridding: "kriging", "inverse_square" or "inverse_cube".
        solver: The method and the regularisation of the downward continuation.
        atmosphere: Turn it off for anomalies that already have the atmospheric correction.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The statistics (m) of every pair, and the best kernel.
    """
    require_choice(Message("the_kind", "The kind"), kind, ("geoid", "quasigeoid"))
    field = chosen_model(field)
    degrees, caps = _trials(field, degrees, caps)
    kernels = [Kernel(kernel, degree, cap) for degree, cap in product(degrees, caps)]
    given, points = check_gravity_input(gravity, ground, step), locate_points(x, y, crs, undulation)
    longitude, latitude, tested = _usable_benchmarks(points, given)
    with stage(0, 0.6):
        area = Footprint.around(longitude, latitude)
        chain = prepare_stokes_helmert(given, field, area, kernels[-1], gridding, solver or Solver(), atmosphere)
    with stage(0.6, 1, Message("stage", "Trying each degree and cap…")):
        residuals = _residuals(chain, kernels, kind, longitude, latitude, tested)
    std, shape = residuals.std(axis=1, ddof=1), (len(degrees), len(caps))
    best = int(np.argmin(std))
    coverage = Spline(chain.working.grid, longitude, latitude)(chain.coverage(caps[-1]))
    warn(*points.summary())
    warn_of_coverage(coverage, caps[-1])
    if _is_on_edge(kernels[best].degree, degrees) or _is_on_edge(kernels[best].cap, caps):
        warn(Message("best_on_edge", "The best pair lies on the edge of those tried, so a better one may lie beyond."))
    return GeoidSearch(
        degrees=degrees,
        caps=caps,
        mean=residuals.mean(axis=1).reshape(shape),
        std=std.reshape(shape),
        spread=np.ptp(residuals, axis=1).reshape(shape),
        best=kernels[best],
        cross_validated=leave_one_out_std(residuals),
        residual=points.for_all(residuals[best]),
        status=points.status(),
        notes=findings(),
        settings=chain.settings | {"kernel": str(kernels[best])},
    )


def _trials(
    model: ModelField, degrees: Sequence[int] | None, caps: Sequence[float] | None
) -> tuple[list[int], list[float]]:
    """The degrees and the caps to try, in rising order."""
    top = min(usable_degree(model), 300)
    usual_degrees = range(90, top + 1, 10) if top >= 90 else [top]
    degrees = sorted({int(degree) for degree in degrees or usual_degrees})
    caps = sorted({float(cap) for cap in caps or _USUAL_CAPS})
    if len(degrees) * len(caps) > _MOST_TRIALS:
        raise InputError(
            Message(
                "too_many_trials",
                "{degrees} degrees and {caps} caps are too many pairs; the limit is {limit}.",
                degrees=len(degrees),
                caps=len(caps),
                limit=_MOST_TRIALS,
            )
        )
    return degrees, caps


def _usable_benchmarks(points: Points, given: GravityInput) -> tuple[Floats, Floats, Floats]:
    """Their longitudes, latitudes and undulations. The others are excluded from the ``points``."""
    points.exclude(
        points.usable & (np.abs(points.height) > LARGEST_UNDULATION),
        Phrase("no_geoid_height", "{value:g} m is no geoid height"),
        points.height,
    )
    points.require_overlap(given.layout(None, None), Message("gravity_and_dem", "the gravity data and the DEM"))
    if (count := int(points.usable.sum())) < _LEAST_POINTS:
        raise InputError(
            Message(
                "too_few_points",
                "Only {count} points can be used; the search needs {least}, and wants dozens.",
                count=count,
                least=_LEAST_POINTS,
            )
        )
    return points.usable_points()


def _residuals(
    chain: StokesHelmert, kernels: list[Kernel], kind: str, longitude: Floats, latitude: Floats, tested: Floats
) -> Floats:
    """A row for each kernel, and a column for each benchmark (m). Foroughi eq. 1.40.

    V = N(GNSS/levelling) - N(model)
    """
    cogeoid, spline = chain.cogeoid, Spline(chain.working.grid, longitude, latitude)
    # With the whole reference field removed and restored, only the integral of one residual depends on the kernel.
    integrals = []
    for done, trial in enumerate(kernels):
        with stage(0.95 * done, 0.95 * (done + 1), of=len(kernels)):
            integrals.append(spline(cogeoid.integral(trial, cogeoid.residual)))
    with stage(0.95, 1):
        first = chain.at(cogeoid.parts(kernels[0]), longitude, latitude)[kind]
    return tested - first - (np.array(integrals) - integrals[0])


def leave_one_out_std(residuals: Floats) -> float:
    """The standard deviation (m) when each of n points (columns) gets the kernel (row) that is best for the others.

    For residuals v about their row's mean, the sum of squares of the others about their own mean is

        Σ v² - v(i)² n / (n - 1)
    """
    count, centred = residuals.shape[1], residuals - residuals.mean(axis=1, keepdims=True)
    squares = np.sum(centred**2, axis=1)
    chosen = np.argmin(squares[:, None] - centred**2 * count / (count - 1), axis=0)
    return float(np.sqrt(np.sum(centred[chosen, np.arange(count)] ** 2) / (count - 1)))


def _is_on_edge(best: float, tried: Sequence[float]) -> bool:
    return len(tried) > 1 and best in (tried[0], tried[-1])
