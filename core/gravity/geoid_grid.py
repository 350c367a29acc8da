"""A global model as a grid, for jobs that take a geoid file where there is one."""

from __future__ import annotations

from dataclasses import replace
from math import ceil, floor

from ..models import ModelField, builtin_field
from ..runtime import Message, announce, findings_apart
from ..spatial import Extent, Grid
from .model_values import model_grid

_MINUTES, _MOST_CELLS = (1.0, 2.5), 1_000_000
"""The nodes are as far apart as in NGA's own two grids: the wider for an area that would have more cells."""


def model_as_grid(field: ModelField | None, functional: str, extent: Extent) -> tuple[Grid, dict[str, str]]:
    """By default the built-in one, with nodes beyond an extent in degrees; and what an output should record."""
    announce(Message("stage", "Computing the global model…"))
    west, south, east, north = extent
    step = _MINUTES[(east - west) * (north - south) * 3600 > _MOST_CELLS] / 60
    edges = [floor(west / step) - 1.5, floor(south / step) - 1.5, ceil(east / step) + 1.5, ceil(north / step) + 1.5]
    west, south, east, north = (step * edge for edge in edges)
    extent = (west, max(south, -90 - step / 2), min(east, west + 360), min(north, 90 + step / 2))
    field = field or builtin_field()
    with findings_apart():
        result = model_grid(field, functionals=[functional], extent=extent, resolution=step)
    return replace(result.bands[functional], name=field.model.name), field.settings
