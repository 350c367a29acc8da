"""A global geopotential model."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..reference import TIDE_SYSTEMS
from ..runtime import Floats, InputError, Message, require_choice

HIGHEST_DEGREE = 10_800
THE_TIDE_SYSTEM = Message("the_tide_system", "The tide system")


@dataclass(frozen=True, eq=False)
class GravityModel:
    """A global geopotential model: the coefficients of the Earth's gravitational potential.

    Attributes:
        cosine: The fully normalised C[n, m], as a square array.
        sine: The fully normalised S[n, m], of the same size.
        gm: The geocentric gravitational constant (m³/s²).
        radius: The reference radius (m).
        name: For messages and metadata.
        tide_system: "tide_free", "zero_tide", "mean_tide" or "unknown".
        cosine_sigma: The standard deviations of ``cosine``, if known.
        sine_sigma: The standard deviations of ``sine``. Give both or neither.
        epoch: The date at which a time-variable model was taken.
        notes: Anything that was assumed in reading it.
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
            raise InputError(
                Message(
                    "bad_coefficient_shape",
                    "The coefficients and sigmas of '{name}' must be square arrays of one size.",
                    name=self.name,
                )
            )
        if not all(np.isfinite(np.sum(table)) for table in tables):
            raise InputError(
                Message("coefficients_not_numbers", "Some coefficients of '{name}' are not numbers.", name=self.name)
            )
        if self.tide_system != "unknown":
            require_choice(THE_TIDE_SYSTEM, self.tide_system, TIDE_SYSTEMS)
        if not (abs(self.gm / 3.986e14 - 1) < 0.01 and abs(self.radius / 6.378e6 - 1) < 0.01):
            raise InputError(
                Message(
                    "not_an_earth_model",
                    "'{name}' has GM {gm:g} and the radius {radius:g}. Those of the Earth are about 3.986e14 m3/s2 "
                    "and 6378136 m: it is a model of another body, or not in SI units.",
                    name=self.name,
                    gm=self.gm,
                    radius=self.radius,
                )
            )

    @property
    def max_degree(self) -> int:
        """The highest degree of the coefficients."""
        return len(self.cosine) - 1
