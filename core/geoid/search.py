"""Foroughi's search for the reference degree and the cap that fit GNSS/levelling best (his chapter 2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..earth.constants import LARGEST_UNDULATION
from ..errors import InputError
from ..gravity.downward import Solver
from ..gravity.reference import usable_degree
from ..gravity.working_grid import Gravity, GravityInput
from ..grids.coordinates import WGS84, Footprint
from ..grids.geographic import Spline
from ..harmonics.field import ModelField
from ..masses.ground import Ground
from ..messages import Message, Phrase, Statuses
from ..points import Points
from ..runtime.progress import Progress, part, silent
from .cogeoid import coverage_notes
from .stokes_helmert import Chain
from .stokes_kernels import Kernel

_USUAL_CAPS = (0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0)
_LEAST_POINTS, _MOST_TRIALS = 5, 5000


@dataclass(frozen=True, eq=False)
class GeoidSearch:
    """Statistics (m) of the residuals, test less model, with a row for each degree and a column for each cap."""

    degrees: list[int]
    caps: list[float]
    mean: Floats
    std: Floats
    spread: Floats
    """The largest residual less the smallest."""
    best: Kernel
    """By the standard deviation."""
    cross_validated: float
    """The standard deviation when each point is judged with the kernel that is best for the others."""
    residual: Floats
    """At each point, with the best kernel."""
    status: Statuses
    notes: list[Message]
    settings: dict[str, str]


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
    """Try each pair against the ``undulation`` (m) of points: of the "geoid" or the "quasigeoid", as ``kind`` says.

    By default the degrees run from 90 to 300 in tens, as far as the model does, and the caps from 0.5 to 2 degrees.
    The other arguments are those of ``compute_geoid``.
    """
    if kind not in ("geoid", "quasigeoid"):
        raise InputError(f"The kind '{kind}' is neither geoid nor quasigeoid.")
    top = min(usable_degree(field), 300)
    degrees = sorted({int(degree) for degree in degrees}) if degrees else list(range(90, top + 1, 10)) or [top]
    caps = sorted({float(cap) for cap in caps or _USUAL_CAPS})
    if len(degrees) * len(caps) > _MOST_TRIALS:
        raise InputError(
            f"{len(degrees)} degrees and {len(caps)} caps are too many pairs; the limit is {_MOST_TRIALS}."
        )
    kernels = [Kernel(kernel, degree, cap) for degree, cap in product(degrees, caps)]
    given, points = GravityInput(gravity, ground, step), Points(x, y, undulation, crs)
    points.exclude(
        points.usable & (np.abs(points.height) > LARGEST_UNDULATION),
        Phrase("no_geoid_height", "{value:g} m is no geoid height"),
        points.height,
    )
    points.require_overlap(given.layout(None, None), "the gravity data and the DEM")
    longitude, latitude, tested = points.usable_points()
    if len(tested) < _LEAST_POINTS:
        raise InputError(f"Only {len(tested)} points can be used; the search needs {_LEAST_POINTS}, and wants dozens.")
    chain = Chain(
        given, field, Footprint.around(longitude, latitude), kernels[-1], gridding=gridding, solver=solver or Solver(),
        atmosphere=atmosphere, progress=part(progress, 0, 0.6),
    )  # fmt: skip
    cogeoid, spline = chain.cogeoid, Spline(chain.working.grid, longitude, latitude)
    # With the whole reference field removed and restored, only the integral of one residual depends on the kernel.
    integrals = []
    for done, trial in enumerate(kernels):
        progress(0.6 + 0.38 * done / len(kernels))
        integrals.append(spline(cogeoid.integral(trial, cogeoid.residual)))
    first = chain.at(cogeoid.parts(kernels[0]), longitude, latitude, part(progress, 0.98, 1))[kind]
    residuals = tested - first - (np.array(integrals) - integrals[0])

    count, centred = len(tested), residuals - residuals.mean(axis=1, keepdims=True)
    squares = np.sum(centred**2, axis=1)
    chosen = np.argmin(squares[:, None] - centred**2 * count / (count - 1), axis=0)
    best, shape = int(np.argmin(squares)), (len(degrees), len(caps))
    notes = chain.working.notes + points.closing_notes() + coverage_notes(spline(chain.coverage(caps[-1])), caps[-1])
    if any(
        len(tried) > 1 and value in (tried[0], tried[-1])
        for value, tried in ((kernels[best].degree, degrees), (kernels[best].cap, caps))
    ):
        notes.append("The best pair lies on the edge of those tried, so a better one may lie beyond.")
    return GeoidSearch(
        degrees,
        caps,
        residuals.mean(axis=1).reshape(shape),
        np.sqrt(squares / (count - 1)).reshape(shape),
        np.ptp(residuals, axis=1).reshape(shape),
        kernels[best],
        float(np.sqrt(np.sum(centred[chosen, np.arange(count)] ** 2) / (count - 1))),
        points.for_all(residuals[best]),
        points.status(),
        notes,
        chain.settings | {"kernel": str(kernels[best])},
    )
