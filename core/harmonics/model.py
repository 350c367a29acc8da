"""A global gravity model."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats
from ..earth.tides import TIDE_SYSTEMS
from ..errors import InputError
from ..messages import Message

HIGHEST_DEGREE = 10_800


@dataclass(frozen=True, eq=False)
class GravityModel:
    """Fully normalised coefficients C[n, m] and S[n, m], for a geocentric constant ``gm`` (m³/s²) and a ``radius`` (m).

    ``tide_system`` is "tide_free", "zero_tide", "mean_tide" or "unknown". ``epoch`` is the date at which a
    time-variable model was taken. ``notes`` tells of anything that was assumed in reading it.
    """

    cosine: Floats = field(repr=False)
    sine: Floats = field(repr=False)
    gm: float
    radius: float
    name: str = "model"
    tide_system: str = "unknown"
    cosine_sigma: Floats | None = field(default=None, repr=False)
    sine_sigma: Floats | None = field(default=None, repr=False)
    epoch: str = ""
    notes: list[Message] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        tables = [table for table in (self.cosine, self.sine, self.cosine_sigma, self.sine_sigma) if table is not None]
        if len(tables) == 3 or any(np.shape(table) != (len(self.cosine),) * 2 for table in tables):
            raise InputError(f"The coefficients and sigmas of '{self.name}' must be square arrays of one size.")
        if not all(np.isfinite(np.sum(table)) for table in tables):
            raise InputError(f"Some coefficients of '{self.name}' are not numbers.")
        if self.tide_system not in (*TIDE_SYSTEMS, "unknown"):
            raise InputError(f"The tide system '{self.tide_system}' is none of {', '.join(TIDE_SYSTEMS)}.")
        if not (abs(self.gm / 3.986e14 - 1) < 0.01 and abs(self.radius / 6.378e6 - 1) < 0.01):
            raise InputError(
                f"'{self.name}' has GM {self.gm:g} and the radius {self.radius:g}. Those of the Earth are about "
                "3.986e14 m3/s2 and 6378136 m: it is a model of another body, or not in SI units."
            )

    @property
    def max_degree(self) -> int:
        return len(self.cosine) - 1
