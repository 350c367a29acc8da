"""What an algorithm says about how an output should look. ``ui.styles`` turns it into a QGIS style."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsMapLayer, QgsPrintLayout, QgsProject, QgsRasterLayer

from ...core.arrays import Floats
from ...core.wording import round_step
from .contents import STANDARD_DEVIATIONS


@dataclass(frozen=True)
class Diverging:
    """Values on either side of ``centre``: in a field of points or lines, or in a raster's ``band``."""

    field: str
    largest: float
    """How far from the centre the colours should reach."""
    has_gaps: bool
    unit: str = "m"
    centre: float = 0.0
    sized: bool = False
    """Larger values get larger symbols."""
    one_sided: bool = False
    """No value is below the centre."""
    band: int = 1


@dataclass(frozen=True)
class ContourLines:
    interval: float
    of: Diverging
    """The grid's look, whose unit the labels share."""


@dataclass(frozen=True)
class Exceedance:
    """Areas where a length passes a threshold (m)."""

    threshold: float


@dataclass(frozen=True)
class Reliability:
    """Sigmas (m) in a raster's first band, which are good up to a threshold."""

    field: str
    threshold: float


Look = Diverging | ContourLines | Exceedance | Reliability
Styler = Callable[[QgsMapLayer, Look], None]


@dataclass(frozen=True)
class MapPlan:
    """What a printed map shows. The layers are the map's own, and may be restyled."""

    title: str
    subtitle: str
    notes: str
    grid: QgsRasterLayer
    dem: QgsRasterLayer | None
    overlays: list[QgsMapLayer]
    """From the bottom up."""
    page: tuple[float, float] = (297.0, 210.0)
    """In mm."""

    @property
    def layers(self) -> list[QgsMapLayer]:
        """All, from the top down."""
        return [*self.overlays[::-1], *([self.dem] if self.dem else []), self.grid]


Composer = Callable[[QgsProject, MapPlan], QgsPrintLayout]


def diverging(field: str, values: Floats, unit: str = "m", centre: float = 0.0) -> Diverging:
    """The look for an array of values. A few peaks must not bleach the rest, nor a lone body be burnt out."""
    sizes = np.abs(values[np.isfinite(values)] - centre)
    largest = sizes.max(initial=0)
    if sizes.size > 1000 and largest:
        largest = np.percentile(sizes[sizes > largest / 100], 99)
    return Diverging(field, float(largest), sizes.size < values.size, unit, centre)


def from_zero(field: str, values: Floats, unit: str) -> Diverging:
    """The same for values that cannot be negative."""
    return replace(diverging(field, values, unit), one_sided=True)


def spanning(field: str, values: Floats, unit: str) -> Diverging:
    """The same about a round value in the middle, if they all lie to one side of zero, as a regional geoid does."""
    known = values[np.isfinite(values)]
    lowest, highest = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
    if field in STANDARD_DEVIATIONS:
        return from_zero(field, values, unit)
    step = round_step(max((highest - lowest) / 10, 1e-3))
    return diverging(
        field, values, unit, 0.0 if lowest <= 0 <= highest else step * round((lowest + highest) / 2 / step)
    )
