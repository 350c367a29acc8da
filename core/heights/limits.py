"""What limits a set of rigorous corrections, and which input would help most."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..runtime import Floats, Message, joined, length_text

_ROCK = Message("unknown_density", "the unknown density of the rock")
_ROCK_MODEL = Message("density_errors", "the errors of the density model")
_DEM = Message("dem_errors", "the errors, the cell size and the extent of the DEM")
_NO_NT = Message("nt_left_out", "the term c_nt, which was left out")
_MODELLED_NT = Message("nt_omission", "the gravity that is too local for a global model")
_OBSERVED_NT = Message("disturbance_errors", "the errors of the gravity disturbance")
_REMEDIES = {
    "unknown_density": Message("remedy", "a geological map, through 'Build a density model from polygons'"),
    "density_errors": Message("remedy", "measured densities of the main rock units, with their sigmas"),
    "dem_errors": Message("remedy", "a finer DEM that reaches 20 km beyond the points, with its own sigma"),
    "nt_left_out": Message("remedy", "the built-in model, or local gravity"),
    "nt_omission": Message("remedy", "local gravity stations, turned into a no-topography disturbance"),
    "disturbance_errors": Message("remedy", "denser gravity stations"),
}


@dataclass(frozen=True)
class Limit:
    """The ``rms`` and the ``largest`` sigma (m) of one ``term`` over the points, and its ``share`` of the variance."""

    term: str
    rms: float
    largest: float
    share: float
    cause: Message

    @property
    def remedy(self) -> Message:
        return _REMEDIES[self.cause.kind]


def ranked_limits(sigmas: Mapping[str, Floats], has_density: bool, has_disturbance: bool) -> list[Limit]:
    """The three terms by their share of the variance. What s_total holds beyond the other two is c_nt's."""
    known = np.isfinite(sigmas["s_total"])
    total, terrain, density = (sigmas[name][known] ** 2 for name in ("s_total", "s_terrain", "s_density"))
    if not total.any():
        return []
    nt_cause = _OBSERVED_NT if has_disturbance else _MODELLED_NT
    if np.isnan(sigmas["s_nt"][known]).mean() > 0.5:
        nt_cause = _NO_NT
    limits = [
        Limit(
            term,
            float(variance.mean() ** 0.5),
            float(variance.max() ** 0.5),
            float(variance.sum() / total.sum()),
            cause,
        )
        for term, variance, cause in (
            ("c_density", density, _ROCK_MODEL if has_density else _ROCK),
            ("c_nt", np.maximum(total - terrain - density, 0), nt_cause),
            ("c_terrain", terrain, _DEM),
        )
    ]
    return sorted(limits, key=lambda limit: -limit.share)


def limits_summary(limits: list[Limit]) -> Message:
    """One sentence on a ranking of ``ranked_limits``, which must not be empty."""
    parts = (Message("limit", "{cause} ({size})", cause=limit.cause, size=length_text(limit.rms)) for limit in limits)
    return Message(
        "limits",
        "The sigma of the total is {total} (rms). What limits it, the largest first: {limits}. The input that would "
        "help most is {remedy}.",
        total=length_text(sum(limit.rms**2 for limit in limits) ** 0.5),
        limits=joined(parts, "; "),
        remedy=limits[0].remedy,
    )
