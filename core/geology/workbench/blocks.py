"""What a section cuts through: rock units, strata, levels and bodies, as shapes in its plane."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...reference import STANDARD_DENSITY
from ...runtime import Flags, Floats, Message, as_list
from ...topography import CheckedBody, Ground
from .line import SectionLine, Span
from .rock_map import RockMap

_LEAST_STEPS = 24


@dataclass(frozen=True, eq=False)
class Block:
    """Rock of one density. A later block covers an earlier one, and none reaches out of the ground."""

    kind: str
    """One of "rock", "unit", "level", "stratum" and "body"."""
    name: str
    density: float
    """In kg/m³. That of a body with a ``contrast`` is the mean along the line."""
    distance: Floats
    top: Floats
    bottom: Floats
    """In metres. They are NaN off the DEM."""
    index: int = -1
    """Among the units, or the bodies, that were given."""
    contrast: float | None = None
    drawn: Floats | None = None
    """A body's top and bottom before the surface and the geoid clip them, and what its dip adds to a given end."""


def section_blocks(line: SectionLine, ground: Ground, rocks: RockMap | None) -> list[Block]:
    geoid = np.where(line.on_dem, 0.0, np.nan)
    blocks = [Block("rock", "", STANDARD_DENSITY, line.distance, line.height, geoid)]
    if rocks:
        blocks += _units(line, rocks)
    elif ground.density:
        density = ground.density.cell_values(line.longitude, line.latitude)
        blocks += _runs(line, "rock", "", density, line.height, geoid)
    for level in ground.levels[::-1]:
        top, bottom = (line.height - end if level.depths else geoid + end for end in (level.top, level.bottom))
        density = level.density.cell_values(line.longitude, line.latitude)
        blocks += _runs(line, "level", "", density, *(np.clip(end, 0, line.height) for end in (top, bottom)))
    blocks += _strata(line, ground)
    # A contrast adds to whatever it lies in, so nothing covers it.
    for body in sorted(ground.bodies, key=lambda body: body.is_contrast):
        blocks += filter(_has_area, (_body(line, ground, body, span) for span in line.spans_within(body.rings)))
    return blocks


def _has_area(block: Block) -> bool:
    return bool((block.top > block.bottom).any())


def _within(line: SectionLine, span: Span) -> Floats:
    inner = line.distance[(line.distance > span[0]) & (line.distance < span[1])]
    return np.union1d(inner, np.linspace(*span, _LEAST_STEPS + 1 if len(inner) < _LEAST_STEPS else 2))


def _units(line: SectionLine, rocks: RockMap) -> Iterator[Block]:
    for index in np.flatnonzero(line.may_cross(np.array([unit.box for unit in rocks.units]))):
        unit = rocks.units[index]
        density = float(np.nan_to_num(unit.density, nan=STANDARD_DENSITY))
        for span in line.spans_within(unit.rings):
            distance = _within(line, span)
            top = np.interp(distance, line.distance, line.height)
            if _has_area(block := Block("unit", unit.label, density, distance, top, 0 * top, unit.index)):
                yield block


def _stretches(is_known: Flags, changes: Flags) -> list[tuple[int, int]]:
    """The first point of each, and that after its last."""
    cuts = [0, *as_list(np.flatnonzero(changes) + 1), len(is_known)]
    return [(first, end) for first, end in pairwise(cuts) if is_known[first]]


def _runs(line: SectionLine, kind: str, name: str, density: Floats, top: Floats, bottom: Floats) -> Iterator[Block]:
    """A block for each stretch of one density. Neighbours meet halfway between their points."""
    half = line.distance[1] / 2
    for first, end in _stretches(np.isfinite(density), density[1:] != density[:-1]):
        own = line.distance[first:end]
        distance = np.concatenate([own[:1] - half, own, own[-1:] + half]).clip(0, line.length)
        upper, lower = (np.interp(distance, line.distance, one) for one in (top, bottom))
        if _has_area(block := Block(kind, name, float(density[first]), distance, upper, lower)):
            yield block


def _strata(line: SectionLine, ground: Ground) -> Iterator[Block]:
    ceiling = line.height
    for stratum in ground.strata:
        value = stratum.bottom.sample(line.longitude, line.latitude)
        bottom = value if stratum.kind == "height" else (line.height if stratum.kind == "depth" else ceiling) - value
        floor = np.where(np.isnan(value), ceiling, np.clip(bottom, 0, ceiling))
        name = Message("stratum_above", "the stratum above '{name}'", name=stratum.bottom.name)
        yield from _runs(line, "stratum", name, np.where(np.isnan(value), np.nan, stratum.density), ceiling, floor)
        ceiling = floor


def _body(line: SectionLine, ground: Ground, body: CheckedBody, span: Span) -> Block:
    distance = _within(line, span)
    place, surface = line.lonlat_at(distance), np.interp(distance, line.distance, line.height)
    rise = np.dot(body.slope, body.centroid.project(*place))
    drawn = np.array([body.top.height(surface, rise), body.bottom.height(surface, rise), rise])
    top = np.clip(drawn[0], 0, surface)
    block = Block("body", body.name, body.value, distance, top, np.clip(drawn[1], 0, top), body.index, None, drawn)
    if not body.is_contrast:
        return block
    host = ground.density.cell_values(*place) if ground.density else np.nan
    return replace(
        block, density=float(np.nan_to_num(host, nan=STANDARD_DENSITY).mean()) + body.value, contrast=body.value
    )
