"""The exact share of each node's square that polygons cover, so that an outline is as sharp as it was drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...runtime import Floats, Integers, Lanes, inlined, kernel, lanes
from .frame import Frame
from .sampling import Nodes, Stencil

_SLACK = 1.1
"""The squares of the outermost nodes stick out of a stencil, but not as far as this."""

_LEAST_SHARE = 1e-5
"""Below this, a share is the rounding left by edges that cancel."""


class Outlines(NamedTuple):
    """Polygons in a frame."""

    x: Floats
    y: Floats
    ring_starts: Integers
    first_rings: Integers
    boxes: Floats

    @classmethod
    def project(cls, polygons: Sequence[Sequence[Floats]], frame: Frame) -> Outlines:
        """Project closed rings of (longitude, latitude): anticlockwise round areas, clockwise round holes."""
        rings = [ring for polygon in polygons for ring in polygon]
        x, y = frame.project(*np.concatenate([np.empty((0, 2)), *rings]).T)
        ring_starts, first_rings = (np.cumsum([0, *map(len, parts)]) for parts in (rings, polygons))
        starts = ring_starts[first_rings[:-1]]
        boxes = np.column_stack(
            [extreme.reduceat(axis, starts) for extreme in (np.minimum, np.maximum) for axis in (x, y)]
        )
        return cls(np.ascontiguousarray(x), np.ascontiguousarray(y), ring_starts, first_rings, boxes)


class Cover(NamedTuple):
    """For each node, a linked list of the polygons that touch it, the last polygon first. -1 ends a list."""

    first: Integers
    next: Integers
    polygon: Integers
    share: Floats


def _boxes_near(boxes: Floats, nodes: Nodes) -> Integers:
    """Which of the boxes come within reach of the centres' own bounds."""
    low, high = np.array([nodes.x.min(), nodes.y.min()]), np.array([nodes.x.max(), nodes.y.max()])
    reach = _SLACK * nodes.reach
    return np.flatnonzero(((boxes[:, :2] < high + reach) & (boxes[:, 2:] > low - reach)).all(axis=1))


def centres_near(boxes: Floats, nodes: Nodes) -> Integers:
    """Which centres have a node that may touch any of the boxes."""
    near, reach = boxes[_boxes_near(boxes, nodes)].T[:, :, None], _SLACK * nodes.reach
    across, along = (
        np.maximum(near[axis] - place, place - near[axis + 2]) for axis, place in enumerate((nodes.x, nodes.y))
    )
    return np.flatnonzero((np.maximum(across, along) < reach).any(axis=0))


def cover_nodes(outlines: Outlines, nodes: Nodes) -> Cover:
    stencil, candidates = nodes.stencil, _boxes_near(outlines.boxes, nodes)
    # The span of each set of lanes from south to north, widened so that both ends rise.
    south, north = ((stencil.y + side * stencil.width / 2).reshape(-1, lanes.WIDTH) for side in (-1, 1))
    spans = np.array([np.minimum.accumulate(south.min(axis=1)[::-1])[::-1], np.maximum.accumulate(north.max(axis=1))])
    room = nodes.shape[0] * nodes.shape[1] * min(len(candidates), 2)
    while True:
        cover = Cover(
            np.full(nodes.shape, -1, np.int32),
            np.empty(room, np.int32),
            np.empty(room, np.int32),
            np.empty(room, np.float32),
        )
        needed = _cover(
            outlines, candidates, nodes.x, nodes.y, nodes.reach, stencil, spans, np.empty_like(stencil.x), cover
        )
        if needed <= room:
            return Cover(cover.first, *(entries[:needed] for entries in cover[1:]))
        room = needed


@inlined
def _mean_clamped(start: Lanes, end: Lanes) -> Lanes:
    """The mean of a linear function after clamping it to 0..1."""
    low = lanes.minimum(start, end)
    high = lanes.maximum(lanes.maximum(start, end), low + 1e-4 * (1 + lanes.maximum(low, 0 - low)))
    first, last = lanes.minimum(lanes.maximum(low, 0), 1), lanes.minimum(lanes.maximum(high, 0), 1)
    return ((last - first) * (last + first) * 0.5 + lanes.maximum(high - lanes.maximum(low, 1), 0)) / (high - low)


@inlined
def _add_edge(x1: float, y1: float, x2: float, y2: float, stencil: Stencil, node: int, shares: Floats) -> None:
    """Green's theorem: an edge running north adds the part of each square to its west."""
    x, y, width = lanes.load(stencil.x, node), lanes.load(stencil.y, node), lanes.load(stencil.width, node)
    start = lanes.minimum(lanes.maximum(y1 - y, -0.5 * width), 0.5 * width)
    end = lanes.minimum(lanes.maximum(y2 - y, -0.5 * width), 0.5 * width)
    per_width, slope = 1 / width, (x2 - x1) / (y2 - y1)
    across_start = ((x1 - x) + (start - (y1 - y)) * slope) * per_width + 0.5
    across_end = ((x2 - x) + (end - (y2 - y)) * slope) * per_width + 0.5
    lanes.store(
        shares, node, lanes.load(shares, node) + (end - start) * per_width * _mean_clamped(across_start, across_end)
    )


@kernel
def _cover(
    outlines: Outlines,
    candidates: Integers,
    x: Floats,
    y: Floats,
    reach: float,
    stencil: Stencil,
    spans: Floats,
    shares: Floats,
    cover: Cover,
) -> int:
    """Fill ``cover`` as far as it has room, and return the room needed."""
    count, margin = 0, _SLACK * reach
    for centre in range(len(x)):
        for polygon in candidates:
            box = outlines.boxes[polygon]
            if not (box[0] - margin < x[centre] < box[2] + margin and box[1] - margin < y[centre] < box[3] + margin):
                continue
            for node in range(0, len(shares), lanes.WIDTH):
                lanes.store(shares, node, lanes.spread(0))
            for ring in range(outlines.first_rings[polygon], outlines.first_rings[polygon + 1]):
                group = 0
                for vertex in range(outlines.ring_starts[ring], outlines.ring_starts[ring + 1] - 1):
                    y1, y2 = (outlines.y[vertex] - y[centre]) / reach, (outlines.y[vertex + 1] - y[centre]) / reach
                    if max(y1, y2) <= spans[0, 0] or min(y1, y2) >= spans[1, -1] or abs(y2 - y1) < 1e-12:
                        continue
                    x1, x2 = (outlines.x[vertex] - x[centre]) / reach, (outlines.x[vertex + 1] - x[centre]) / reach
                    if max(x1, x2) < -_SLACK:
                        continue
                    # Successive edges are neighbours, so the first set of lanes that this one meets is close by.
                    while group > 0 and spans[1, group - 1] > min(y1, y2):
                        group -= 1
                    while spans[1, group] <= min(y1, y2):
                        group += 1
                    met = group
                    while met < spans.shape[1] and spans[0, met] < max(y1, y2):
                        _add_edge(x1, y1, x2, y2, stencil, met * lanes.WIDTH, shares)
                        met += 1
            for node in range(len(shares)):
                if shares[node] > _LEAST_SHARE:
                    if count < len(cover.next):
                        cover.next[count], cover.first[centre, node] = cover.first[centre, node], count
                        cover.polygon[count], cover.share[count] = polygon, min(shares[node], 1.0)
                    count += 1
    return count
