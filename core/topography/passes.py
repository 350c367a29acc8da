"""One pass of Newton's integral, over the ground or over its density in 3D, which gives each point its sums."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..numerics import EXACT, BatchIntegral, Level, Nodes, Rule, Stencil, Sweep, TiledSweep
from ..runtime import Arrays, Floats, Integers, lanes
from . import near_columns as near
from .body_sampler import BodySampler
from .column_sums import Surroundings, disc_sums
from .ground_sampler import GroundSampler, surface_at

_POINT = Stencil(*(np.full(lanes.WIDTH, axis[EXACT.disc.centre]) for axis in EXACT.disc.stencil))


class Request(NamedTuple):
    """As ``NewtonIntegrator.integrate`` takes it, but in log-heights."""

    longitude: Floats
    latitude: Floats
    height: Floats | None
    condensed: bool
    on_geoid: bool
    aloft: bool
    only_anomalous: bool
    rule: Rule

    def points(self, discs: Nodes, indices: Integers, found: Arrays) -> near.Points:
        """Those at some ``indices``, whose ground has been ``found``."""
        surface, with_density = found["surface"][indices], "contrast" in found
        height = surface if self.height is None else self.height[indices]
        contrast = found["contrast"][indices] if with_density else np.zeros(len(indices))
        wanted = with_density, self.condensed, self.on_geoid, not (with_density and self.only_anomalous)
        return near.Points(discs.x, discs.y, height, surface, contrast, *wanted)


def ground_pass(sweep: Sweep | TiledSweep, sampler: GroundSampler, request: Request) -> Arrays:
    """The "surface" and the "standard" sums; and with a lateral model, its "contrast" and "anomalous" sums."""
    found, centre = _empty(request, sampler.layer.with_values), request.rule.disc.centre

    def add_discs(discs: Nodes, indices: Integers, sums: Floats) -> None:
        for some, own in discs.in_parts():
            sheets = sampler(own)
            if not request.aloft:
                found["surface"][indices[some]] = surface_at(sheets, centre)
                if "contrast" in found:
                    found["contrast"][indices[some]] = sheets[0].value[:, centre]
            sums[some] = disc_sums(request.points(own, indices[some], found), sheets, own.reach, request.rule)

    return _run(sweep, request, add_discs, found)


def body_pass(sweep: Sweep, bodies: BodySampler, ground: GroundSampler, request: Request) -> Arrays:
    """The "surface", and the bodies' sums as "standard"."""
    found = _empty(request, False)

    def add_discs(discs: Nodes, indices: Integers, sums: Floats) -> None:
        found["surface"][indices] = surface_at(ground(Nodes(discs.frame, discs.x, discs.y, _POINT, discs.reach)), 0)
        for some, own in discs.in_parts(bodies.samples_at_once):
            sums[some] = disc_sums(request.points(own, indices[some], found), bodies(own), own.reach, request.rule)

    return _run(sweep, request, add_discs, found)


def _empty(request: Request, with_density: bool) -> Arrays:
    count = len(request.longitude)
    found = {"surface": np.zeros(count), "standard": np.empty((count, *near.SUMS_SHAPE[1:]))}
    if with_density:
        found |= {"contrast": np.zeros(count), "anomalous": np.empty_like(found["standard"])}
    return found


def _run(
    sweep: Sweep | TiledSweep, request: Request, add_discs: Callable[[Nodes, Integers, Floats], None], found: Arrays
) -> Arrays:
    def integrate(surroundings: Surroundings, discs: Nodes, indices: Integers) -> None:
        add_discs(discs, indices, sums := np.empty((len(indices), *near.SUMS_SHAPE)))
        surroundings.add_to(sums, request.points(discs, indices, found))
        found["standard"][indices] = sums[:, near.STANDARD]
        if "anomalous" in found:
            found["anomalous"][indices] = sums[:, near.ANOMALOUS]

    def prepare(levels: list[Level], x: Floats, y: Floats) -> BatchIntegral:
        return partial(integrate, Surroundings(levels, request.rule, x, y))

    sweep.run(prepare, request.longitude, request.latitude, request.rule)
    return found
