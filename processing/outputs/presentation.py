"""What an algorithm says about how an output should look. ``ui.styles`` turns it into a QGIS style."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np
from qgis.core import QgsMapLayer, QgsRasterLayer

from ...core.files import is_unmarked_style
from ...core.presentation import Classes, Spread
from ...core.runtime import Floats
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
    converts_unit: bool = True
    """Small lengths are shown in cm or mm."""

    @property
    def classes(self) -> Classes:
        spread = self.spread
        if not isinstance(spread, Spread):
            low, high = self.centre - (0 if self.one_sided else spread), self.centre + spread
            spread = Spread(low if self.one_sided else -math.inf, math.inf, low, high)
        classes = Classes.covering(spread, self.unit, self.interval)
        return classes if self.converts_unit else replace(classes, unit=self.unit, factor=1.0)


@dataclass(frozen=True)
class ContourLines:
    interval: float
    of: Diverging
    """The grid's look, whose unit the labels share."""
    printed_levels: int | None = None
    """Their number, for lines that were generalised for a printed map."""


@dataclass(frozen=True)
class Benchmarks:
    """Points on a printed map, with their values of its band."""

    of: Diverging


class Plain(Enum):
    """The looks of a printed map's layers that depend on no values."""

    SHADOWS = auto()
    COAST = auto()
    FEATURES = auto()
    SHEETS = auto()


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


Look = Diverging | ContourLines | Exceedance | Reliability | Benchmarks | Plain
Styler = Callable[[QgsMapLayer, Look], None]


_COLOURS_PROPERTY = "orthogeoid/colours"


def mark_colours(layer: QgsRasterLayer) -> None:
    """As ours, so that a later change shows."""
    layer.setCustomProperty(_COLOURS_PROPERTY, " ".join(_colours(layer)))


def has_own_colours(layer: QgsRasterLayer) -> bool:
    """Whether a raster has a colour ramp that the user gave it."""
    if not (colours := _colours(layer)):
        return False
    if mark := layer.customProperty(_COLOURS_PROPERTY):
        return bool(mark != " ".join(colours))
    legend = layer.renderer().shader().rasterShaderFunction().legendSettings()
    return legend.useContinuousLegend() or not is_unmarked_style(colours)


def _colours(layer: QgsRasterLayer) -> list[str]:
    shader = layer.renderer().shader() if layer.renderer().type() == "singlebandpseudocolor" else None
    items = shader.rasterShaderFunction().colorRampItemList() if shader else []
    return [f"{item.value:.6g}{item.color.name()}" for item in items]


def diverging(field: str, values: Floats, unit: str = "m", centre: float = 0.0) -> Diverging:
    """The look for an array of values. Its colours are sequential if they all lie to one side of the centre."""
    return Diverging(field, Spread.of(values, centre), not np.isfinite(values).all(), unit, centre)


def from_zero(field: str, values: Floats, unit: str) -> Diverging:
    """The same for values that cannot be negative."""
    return replace(diverging(field, values, unit), one_sided=True)


def spanning(field: str, values: Floats, unit: str) -> Diverging:
    """Either of those, by the name of the field."""
    return (from_zero if field in STANDARD_DEVIATIONS else diverging)(field, values, unit)
