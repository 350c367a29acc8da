"""Gravity along the plumbline from the surface down to the geoid: by Helmert's rule, and by the model of the ground."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...gravity import PoissonIntegrator
from ...heights import (
    HALF_FREE_AIR_GRADIENT,
    PLATE_GRADIENT,
    checked_disturbance,
    correct_heights,
    helmert_mean_gravity,
    model_plus_terrain,
)
from ...models import Builtin, chosen_field
from ...reference import GRS80, MGAL, STANDARD_DENSITY
from ...runtime import Floats, InputError, Integers, Message, Progress, Statuses, as_job, findings_apart, silent, stage
from ...spatial import NO_HEIGHT, WGS84, Grid, Points, as_column
from ...topography import Gravitation, Ground, NewtonIntegrator, shell_field

if TYPE_CHECKING:
    from ...models import ModelField

TERMS = ("d_terrain", "d_density", "d_nt", "d_normal", "d_shell")
MOST_ROWS = 2_000_000
_USUAL_STEPS = 200


@dataclass(frozen=True, eq=False)
class Plumblines:
    """A row for each level under each point, from the top down. NaN marks what was not computed.

    A point without a result has one row.

    Attributes:
        point: The index of the row's point.
        columns: The level's "height" above the geoid and its "depth" below the point (m); gravity there by Helmert's
            rule, "g_helmert", and by the model, "g_model"; "g_diff", the second less the first; its parts
            "d_terrain", "d_density", "d_nt", "d_normal" and "d_shell"; and the means over the whole plumbline,
            "gm_helmert" and "gm_model" (all mGal); and the point's "c_total" (m).
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the results.
        settings: Where d_nt is from, for a file to record.
    """

    point: Integers
    columns: dict[str, Floats]
    status: Statuses
    notes: list[Message]
    settings: dict[str, str] = field(default_factory=dict)


def helmert_gravity(gravity: Floats, depth: Floats) -> Floats:
    """Gravity (m/s²) at a ``depth`` d (m) by Poincaré and Prey's reduction, whose mean is Santos eq. 9, 10.

        gH = g + 0.0848 mGal/m · d

    ``gravity`` g (m/s²) is that at the surface.
    """
    return helmert_mean_gravity(gravity, 2 * depth)


@as_job
def plumbline(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike | None = None,
    *,
    crs: Any = WGS84,
    gravity: ArrayLike | None = None,
    spacing: float | None = None,
    nt_disturbance: Grid | None = None,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> Plumblines:
    """Gravity from the surface down to the geoid. Its mean is what the corrections of ``correct_heights`` rest on.

    Args:
        ground: The topography, and its density if that is known.
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: Of the points above the geoid (m); by default the DEM's. As in ``correct_heights``, the ground's
            effects are taken from the DEM's surface down, and stretched to this height.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        gravity: Observed at the points (mGal). Without it normal gravity serves, so that only differences are true.
        spacing: Between the levels (m), counted from the top. By default each plumbline has 200 equal steps.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for d_nt.
        field: The global model, or None for none. It gives d_nt wherever the disturbance does not.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        Gravity (mGal) at each level, and its terms.
    """
    field = chosen_field(field)
    is_on_dem = height is None
    points = Points(x, y, np.zeros(len(as_column(x, "x"))) if height is None else height, crs)
    top = np.maximum(ground.dem.sample(points.longitude, points.latitude), 0) if is_on_dem else points.height
    inputs: dict[str, Any] = {"gravity": gravity, "nt_disturbance": nt_disturbance, "field": field, "errors": None}
    _check_size(top, spacing)
    with stage(0, 0.4), findings_apart():
        heights = correct_heights(ground, x, y, top, crs=crs, **inputs)
    top = np.where(np.isfinite(heights.c_total), top, np.nan)
    at_top = GRS80.normal_gravity(points.latitude, top)
    if gravity is not None:
        observed = points.observed_gravity(gravity)
        at_top = np.where(np.isnan(observed) | np.isnan(top), at_top, observed)
    levels = _Levels(points, top, spacing)
    with stage(0.4, 0.7):
        terms = levels.of_masses(ground) | levels.of_normal_gravity()
    with findings_apart():
        disturbance = checked_disturbance(nt_disturbance, ground.dem) if nt_disturbance else None
    with stage(0.7, 1):
        terms["d_nt"] = levels.of_disturbance(ground, disturbance, field)
    remarks = [[one for one in own if not (is_on_dem and one == NO_HEIGHT)] for own in heights.status.remarks]
    notes = heights.notes + ([] if gravity is not None else [_NO_GRAVITY])
    columns = levels.columns(terms, at_top, heights.c_total)
    return Plumblines(levels.point, columns, Statuses(remarks), notes, heights.settings)


_NO_GRAVITY = Message(
    "plumbline_from_normal_gravity",
    "Without observed gravity, the plumblines start from normal gravity. Their changes with depth hold all the same.",
)


def _check_size(top: Floats, spacing: float | None) -> None:
    if spacing is not None and not spacing > 0:
        raise InputError(Message("spacing_not_positive", "The spacing must be a positive distance, in metres."))
    rows = np.nansum(np.abs(top)) / spacing if spacing else _USUAL_STEPS * len(top)
    if rows > MOST_ROWS:
        raise InputError(
            Message(
                "too_many_levels",
                "That makes {rows:,.0f} rows, and the limit is {most:,}. Give a larger spacing, or fewer points.",
                rows=rows,
                most=MOST_ROWS,
            )
        )


def _depths(top: float, spacing: float | None) -> Floats:
    """A point below the geoid has its plumbline above it, and so negative depths."""
    if not abs(top) > 0:
        return np.array([top])
    if spacing is None:
        return np.linspace(0, top, _USUAL_STEPS + 1)
    return np.append(np.sign(top) * np.arange(0, abs(top) - 1e-6, spacing), top) + 0.0


class _Levels:
    """Each term is what one source of gravity adds to Helmert's rule (m/s²), and is 0 at the top."""

    def __init__(self, points: Points, top: Floats, spacing: float | None) -> None:
        depths = [_depths(one, spacing) for one in top.tolist()]
        self.point = np.repeat(np.arange(len(top)), list(map(len, depths)))
        self._depth = np.concatenate(depths)
        self._known = known = np.flatnonzero(np.isfinite(self._depth))
        own = self.point[known]
        self._place, self._top = (points.longitude[own], points.latitude[own]), top[own]
        self._height = self._top - self._depth[known]
        self._first = np.searchsorted(own, own)

    def _from_top(self, values: Floats) -> Floats:
        return values - values[self._first]

    def of_normal_gravity(self) -> dict[str, Floats]:
        """The parts of terms A and B: the true gradients, less the constant ones of Helmert's rule."""
        depth = self._top - self._height
        shell = _shell_gravity(np.maximum(self._top, 0), self._height)
        return {
            "d_normal": self._from_top(GRS80.normal_gravity(self._place[1], self._height))
            - 2 * HALF_FREE_AIR_GRADIENT * depth,
            "d_shell": self._from_top(shell) + 2 * PLATE_GRADIENT * depth,
        }

    def of_masses(self, ground: Ground) -> dict[str, Floats]:
        """The parts of terms D and E."""
        surface = ground.known_surface(*self._place)
        level = surface * np.divide(self._height, self._top, out=np.ones_like(surface), where=self._top != 0)
        terrain, anomalous = np.full((2, len(level)), np.nan)

        def receive(batch: Gravitation) -> None:
            terrain[batch.points] = -batch.topography.real.gradient[1] - _shell_gravity(batch.surface, batch.height)
            if batch.anomalous:
                anomalous[batch.points] = -batch.anomalous.real.gradient[1]

        with stage(0, 0.1):
            integrator = NewtonIntegrator(ground)
        with stage(0.1, 1):
            integrator.integrate(*self._place, level, receive, on_geoid=False)
        return {"d_terrain": self._from_top(terrain), "d_density": self._from_top(anomalous)}

    def of_disturbance(self, ground: Ground, disturbance: Grid | None, field: ModelField | None) -> Floats:
        """The part of term C."""
        found = np.full(len(self._height), np.nan)
        (longitude, latitude), height = self._place, self._height
        if disturbance:
            at = disturbance.has_data(*self._place)
            found[at] = (
                MGAL * PoissonIntegrator(disturbance).continue_upward(longitude[at], latitude[at], height[at])[1]
            )
        if model := model_plus_terrain(field, ground):
            at = np.isnan(found)
            with stage(1 if disturbance else 0, 1):
                found[at] = model.nt_gravity(longitude[at], latitude[at], height[at])
        return self._from_top(found)

    def columns(self, terms: dict[str, Floats], at_top: Floats, c_total: Floats) -> dict[str, Floats]:
        """``at_top`` is gravity (m/s²) at each point. The model's mean is the one that its ``c_total`` (m) rests on."""
        own = self.point[self._known]
        helmert = helmert_gravity(at_top[own], self._top - self._height)
        difference = np.nansum(list(terms.values()), axis=0)
        mean = helmert_mean_gravity(at_top[own], self._top)
        share = np.divide(c_total[own], self._top, out=np.zeros(len(own)), where=self._top != 0)
        gravity = {"g_helmert": helmert, "g_model": helmert + difference, "g_diff": difference}
        gravity |= {name: terms[name] for name in TERMS} | {"gm_helmert": mean, "gm_model": mean * (1 - share)}
        known = {"height": self._height, "depth": self._top - self._height}
        known |= {name: values / MGAL for name, values in gravity.items()} | {"c_total": c_total[own]}
        columns = {name: np.full(len(self.point), np.nan) for name in known}
        for name, values in known.items():
            columns[name][self._known] = values
        return columns


def _shell_gravity(thickness: Floats, height: Floats) -> Floats:
    return -STANDARD_DENSITY * shell_field(thickness, height).gradient[1]
