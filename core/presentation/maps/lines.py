"""Tracing a surface's contours tile by tile, and joining them into whole lines without specks."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import contourpy
import numpy as np
from matplotlib.path import Path
from shapely.geometry import MultiLineString

from ...runtime import Floats
from .surface import Surface, Tile

STRAIGHTENING = 0.02
"""Vertices that bend a line by less (mm on paper) are dropped."""

_SHORTEST, _SMALLEST = 3.0, 2.0
"""A shorter line (mm), or a ring round less (mm²), is a speck."""


@dataclass(frozen=True, eq=False)
class PrintedLine:
    """One contour line of a printed map.

    Attributes:
        level: In the grid's unit.
        is_index: Whether it is an index line, as every fifth is.
        is_low: Whether it is the innermost ring round a low, which gets ticks.
        vertices: Rows of x and y, in the map's CRS. Higher values lie to the left.
        length: In m.
    """

    level: float
    is_index: bool
    is_low: bool
    vertices: Floats
    length: float


class Tracer:
    """Takes the tiles of a surface, and then gives its lines."""

    def __init__(self, surface: Surface, levels: dict[float, bool], lift: float = 0.0) -> None:
        """``levels`` say whether they are index lines. They are traced higher by ``lift``, clear of level ground."""
        self._surface, self._levels, self._lift = surface, levels, lift
        self._pieces: dict[float, list[Floats]] = defaultdict(list)
        """In columns and rows."""

    def add(self, tile: Tile) -> None:
        lowest, highest = np.nanmin(tile.values), np.nanmax(tile.values)
        levels = [level for level in self._levels if lowest <= level + self._lift < highest]
        if not levels or min(tile.values.shape) < 2:
            return
        generator = contourpy.contour_generator(z=np.ma.masked_invalid(tile.values), line_type="Separate")
        traced = [(level, line) for level in levels for line in generator.lines(level + self._lift)]
        traced = [(level, line) for level, line in traced if not (_is_ring(line) and self._is_speck(line))]
        if not (traced := [(level, line) for level, line in traced if np.ptp(line, axis=0).any()]):
            return
        # All at once, so that GEOS keeps them from crossing. It leaves their ends in place.
        straightened = MultiLineString([line for _, line in traced]).simplify(STRAIGHTENING / self._surface.step, True)
        for (level, _), line in zip(traced, getattr(straightened, "geoms", [straightened]), strict=True):
            self._pieces[level].append(np.add(line.coords, (tile.column, tile.row)))

    def lines(self) -> list[PrintedLine]:
        """By rising level."""
        found: list[PrintedLine] = []
        starts_below = np.empty((0, 2))
        metres = self._surface.step * self._surface.scale.denominator / 1000
        for level in sorted(self._pieces):
            lines = [line for line in _joined(self._pieces.pop(level)) if not self._is_speck(line)]
            for line in lines:
                # contourpy has higher values to the left in columns and rows, which the map mirrors.
                is_low = _is_ring(line) and _area(line) < 0 and not _holds_any(line, starts_below)
                vertices = np.column_stack(self._surface.coordinates(*line[::-1].T))
                found.append(PrintedLine(level, self._levels[level], is_low, vertices, round(_length(line) * metres)))
            starts_below = np.reshape([line[0] for line in lines], (-1, 2))
        return found

    def _is_speck(self, line: Floats) -> bool:
        step = self._surface.step
        return abs(_area(line)) * step**2 < _SMALLEST if _is_ring(line) else _length(line) * step < _SHORTEST


def _is_ring(line: Floats) -> bool:
    return bool(line[0, 0] == line[-1, 0] and line[0, 1] == line[-1, 1])


def _length(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def _area(ring: Floats) -> float:
    """Positive if it runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _holds_any(ring: Floats, points: Floats) -> bool:
    near = points[((points > ring.min(axis=0)) & (points < ring.max(axis=0))).all(axis=1)]
    return bool(near.size and Path(ring).contains_points(near).any())


def _joined(pieces: list[Floats]) -> list[Floats]:
    """Each piece goes on with the one that starts at its end."""

    def key(point: Floats) -> tuple[float, float]:
        return round(float(point[0]), 5), round(float(point[1]), 5)

    lines = [piece for piece in pieces if _is_ring(piece)]
    starting: dict[tuple[float, float], list[Floats]] = defaultdict(list)
    for piece in pieces:
        if not _is_ring(piece):
            starting[key(piece[0])].append(piece)
    ends = {key(piece[-1]) for waiting in starting.values() for piece in waiting}
    # Open lines first, from their true starts. What is left are rings.
    for start in sorted(starting, key=ends.__contains__):
        while starting[start]:
            chain = [starting[start].pop()]
            while following := starting.get(key(chain[-1][-1])):
                chain.append(following.pop())
            line = np.concatenate([chain[0], *(piece[1:] for piece in chain[1:])])
            if key(line[-1]) == start:
                line[-1] = line[0]
            lines.append(line)
    return lines
