"""What an algorithm says about how an output should look. ``ui.styles`` turns it into a QGIS style."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsMapLayer, QgsPrintLayout, QgsProject, QgsRasterLayer

from ...core.arrays import Floats
from ...core.maps.classes import Classes, Spread
from .contents import STANDARD_DEVIATIONS


@dataclass(frozen=True)
class Diverging:
    """Colours that darken away from ``centre``, to one side or both: of a field, or of a raster's ``band``."""

    field: str
    spread: Spread | float
    """The values' own, or else how far to either side of the centre the colours reach."""
    has_gaps: bool
    unit: str = "m"
    centre: float = 0.0
    sized: bool = False
    """Larger values get larger symbols."""
    one_sided: bool = False
    """The values cannot be negative, as sigmas cannot."""
    band: int = 1
    interval: float | None = None
    """Of contours that the classes keep in step with."""

    @property
    def classes(self) -> Classes:
        spread = self.spread
        if not isinstance(spread, Spread):
            low, high = self.centre - (0 if self.one_sided else spread), self.centre + spread
            spread = Spread(low if self.one_sided else -math.inf, math.inf, low, high)
        return Classes.covering(spread, self.unit, self.interval)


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
    spread: Spread | None = None
    """Classes beyond it are left out."""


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
    """The look for an array of values. Its colours are sequential if they all lie to one side of the centre."""
    return Diverging(field, Spread.of(values, centre), not np.isfinite(values).all(), unit, centre)


def from_zero(field: str, values: Floats, unit: str) -> Diverging:
    """The same for values that cannot be negative."""
    return replace(diverging(field, values, unit), one_sided=True)


def spanning(field: str, values: Floats, unit: str) -> Diverging:
    """Either of those, by the name of the field."""
    return (from_zero if field in STANDARD_DEVIATIONS else diverging)(field, values, unit)
