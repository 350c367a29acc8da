"""The bundled relief of the whole Earth."""

from functools import cache
from pathlib import Path

from ..spatial import Grid
from .rasters import read_grid


@cache
def world_relief() -> Grid:
    return read_grid(Path(__file__).parents[2] / "resources" / "world_relief.tif", name="world relief")
