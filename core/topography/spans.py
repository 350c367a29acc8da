"""From the bodies, strata and levels in a column to the interfaces at which its density changes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..numerics import Cover, Interfaces, Stencil
from ..reference import RADIUS
from ..runtime import Floats, Integers, inlined, kernel
from .ground_sampler import to_log_height, to_plain_height

BOTTOM, TOP, SHARE, VALUE, IS_CONTRAST = range(5)
"""The entries of a span: the part of a column that one body, stratum or level fills. ``VALUE`` is ρ − 2670."""


class BodyTable(NamedTuple):
    value: Floats
    is_contrast: Floats
    ends: Floats
    """For the bottom and the top: the offset, and 1 or 0 for whether it follows the ground and whether it tilts."""
    plane: Floats
    """The centroid's x and y, and the rise along each, in the frame."""


class Place(NamedTuple):
    centres: Integers
    x: Floats
    y: Floats
    reach: float
    stencil: Stencil
    surface: Floats
    lateral: Floats
    lateral_at_centre: Floats
    """The lateral contrast: its mean over each node's square, and its value at the very node."""


@inlined
def _put_span(spans: Floats, count: int, bottom: float, top: float, surface: float, rest: tuple[Any, Any, Any]) -> int:
    """Clip a span to the ground, and keep it if anything is left."""
    spans[count, BOTTOM], spans[count, TOP] = max(bottom, 0.0), min(top, surface)
    spans[count, SHARE], spans[count, VALUE], spans[count, IS_CONTRAST] = rest
    return count + (spans[count, TOP] > spans[count, BOTTOM] and rest[0] > 0)


@inlined
def _lateral(place: Place, centre: int, node: int, share: float) -> float:
    """The lateral contrast in the ``share`` of a node's square that a span fills.

    A lake or a body often has the same edge as a unit of the lateral model, and then the mean is wrong for both sides.
    The side that fills more than half the square holds its centre and has the value there; the other has the rest.
    """
    mean, at_centre = place.lateral[centre, node], place.lateral_at_centre[centre, node]
    if share > 0.5:
        return mean if share > 0.999 else at_centre
    return mean - (at_centre - mean) * (1 - share) / max(share, 0.05)


@inlined
def _collect_spans(
    place: Place, centre: int, node: int, cover: Cover, table: BodyTable, rasters: Floats, spans: Floats
) -> int:
    """The spans of one column, the one that overrides all others first, as contrasts against the lateral model."""
    surface = to_plain_height(place.surface[centre, node])
    count, entry = 0, cover.first[centre, node]
    while entry >= 0:
        body = cover.polygon[entry]
        east = place.x[centre] + place.reach * place.stencil.x[node] - table.plane[body, 0]
        north = place.y[centre] + place.reach * place.stencil.y[node] - table.plane[body, 1]
        rise, ends = east * table.plane[body, 2] + north * table.plane[body, 3], table.ends
        bottom = ends[body, 0, 0] + ends[body, 0, 1] * surface + ends[body, 0, 2] * rise
        top = ends[body, 1, 0] + ends[body, 1, 1] * surface + ends[body, 1, 2] * rise
        contrast = table.value[body] - (1 - table.is_contrast[body]) * _lateral(place, centre, node, cover.share[entry])
        count = _put_span(
            spans, count, bottom, top, surface, (np.float64(cover.share[entry]), contrast, table.is_contrast[body])
        )
        entry = cover.next[entry]
    for raster in range(len(rasters)):
        share = np.float64(rasters[raster, SHARE, centre, node])
        contrast = rasters[raster, VALUE, centre, node] - _lateral(
            place, centre, node, rasters[raster, SHARE, centre, node]
        )
        bottom, top = rasters[raster, BOTTOM, centre, node], rasters[raster, TOP, centre, node]
        count = _put_span(spans, count, bottom, top, surface, (share, contrast, 0.0))
    return count


@inlined
def _contrast_at(spans: Floats, count: int, height: float) -> float:
    """Contrasts add up. Whole densities take what is left of the node's square, so that neighbours share it."""
    contrast, free = 0.0, 1.0
    for span in range(count):
        if spans[span, BOTTOM] < height < spans[span, TOP]:
            share = spans[span, SHARE]
            if not spans[span, IS_CONTRAST]:
                share = min(share, free)
                free -= share
            contrast += share * spans[span, VALUE]
    return contrast


@inlined
def _emit(found: Interfaces, count: int, node: int, weight: float, height: float) -> int:
    """Add an interface; merge it with the last one if they coincide."""
    log_height = np.float32(to_log_height(height))
    if count and found.node[count - 1] == node and found.height[count - 1] == log_height:
        count -= 1
        weight += found.weight[count]
    found.node[count], found.weight[count], found.height[count] = node, weight, log_height
    return count + (abs(weight) > 1e-4)


@inlined
def _emit_overlapping(spans: Floats, span_count: int, cuts: Floats, found: Interfaces, count: int, node: int) -> int:
    for index in range(2 * span_count):
        height, at = spans[index // 2, TOP if index % 2 else BOTTOM], index
        while at and cuts[at - 1] < height:
            cuts[at] = cuts[at - 1]
            at -= 1
        cuts[at] = height
    above = 0.0
    for index in range(2 * span_count):
        is_last = index == 2 * span_count - 1
        if is_last or cuts[index + 1] < cuts[index]:
            below = 0.0 if is_last else _contrast_at(spans, span_count, (cuts[index] + cuts[index + 1]) / 2)
            count, above = _emit(found, count, node, below - above, cuts[index]), below
    return count


@inlined
def _column_mass(height: float) -> float:
    """Of unit density and unit foot (m), up to a height H (m).

        m = ((R + H)³ − R³) / 3R²

    It is one term of the sum in Kingdon eq. 4.11.
    """
    return height * (1 + height / RADIUS * (1 + height / (3 * RADIUS)))


@kernel
def find_interfaces(
    place: Place,
    cover: Cover,
    table: BodyTable,
    rasters: Floats,
    column_mean: bool,
    spans: Floats,
    cuts: Floats,
    found: Interfaces,
) -> int:
    count = 0
    for centre in range(len(place.x)):
        for node in range(len(place.stencil.x)):
            if cover.first[centre, node] < 0 and not len(rasters):
                continue
            flat, start = place.centres[centre] * len(place.stencil.x) + node, count
            span_count = _collect_spans(place, centre, node, cover, table, rasters, spans)
            are_stacked = True
            for span in range(1, span_count):
                are_stacked &= spans[span, TOP] <= spans[span - 1, BOTTOM]
            if are_stacked:
                for span in range(span_count):
                    weight = spans[span, SHARE] * spans[span, VALUE]
                    count = _emit(found, count, flat, weight, spans[span, TOP])
                    count = _emit(found, count, flat, -weight, spans[span, BOTTOM])
            else:
                count = _emit_overlapping(spans, span_count, cuts, found, count, flat)
            if column_mean and count > start:
                mass, surface = 0.0, to_plain_height(place.surface[centre, node])
                for index in range(start, count):
                    mass += found.weight[index] * _column_mass(to_plain_height(found.height[index]))
                count = _emit(found, start, flat, mass / _column_mass(surface), surface)
                count = _emit(found, count, flat, -mass / _column_mass(surface), 0.0)
    return count
