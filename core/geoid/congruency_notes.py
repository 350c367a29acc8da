"""What a comparison of GNSS/levelling with a geoid has to say of its inputs and its fit."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..numerics import SurfaceFit as Surface
from ..runtime import Flags, Floats, Message, counted, listed
from ..spatial import NO_DEM_HERE, THE_DEM, Points
from ..topography import Ground, void_notes

_LARGEST_DATUM_OFFSET = 5.0
_SURFACE_NAMES = {
    "offset": Message("surface", "offset"),
    "plane": Message("surface", "plane"),
    "4-parameter": Message("surface", "4-parameter"),
    "5-parameter": Message("surface", "5-parameter"),
    "7-parameter": Message("surface", "7-parameter"),
}


def terrain_notes(points: Points, ground: Ground | None) -> list[Message]:
    """Of a global model's terrain. Points beyond the DEM get a remark."""
    if not ground:
        return [
            Message(
                "model_without_dem",
                "Without a DEM the global model lacks the local relief, which is several centimetres in mountains.",
            )
        ]
    covered = ground.dem.covers(points.longitude, points.latitude)
    if not covered.any():
        points.require_overlap(ground.dem, THE_DEM)
    points.remark(points.usable & ~covered, NO_DEM_HERE)
    return ground.notes + void_notes(ground)


def weak_surface_notes(surfaces: Mapping[str, Surface]) -> list[Message]:
    weak = [_SURFACE_NAMES[name] for name, fit in surfaces.items() if np.isnan(fit.left_out_rms)]
    if not weak:
        return []
    return [
        Message(
            "unchecked_surfaces",
            "The points are too few, or too nearly in a line, to check these corrector surfaces: {names}.",
            names=listed(weak),
        )
    ]


def offset_notes(n_test: Floats, n_model: Floats) -> list[Message]:
    mean = float(np.mean(n_test - n_model))
    if abs(mean) <= _LARGEST_DATUM_OFFSET:
        return []
    if abs(np.mean(n_test + n_model)) < _LARGEST_DATUM_OFFSET:
        cause = Message("swapped_heights", "The two heights seem to be swapped, or the sign turned.")
    else:
        cause = Message("check_ellipsoids", "Check the units and the ellipsoids.")
    return [
        Message(
            "large_offset",
            "The mean residual is {mean:.1f} m, more than a vertical datum's offset. {cause}",
            mean=mean,
            cause=cause,
        )
    ]


def outlier_notes(is_outlier: Flags) -> list[Message]:
    if not is_outlier.any():
        return []
    return [
        counted(
            is_outlier.sum(),
            "outliers",
            "{count} outlier: flagged, and still counted in the statistics.",
            "{count} outliers: flagged, and still counted in the statistics.",
        )
    ]
