"""A global geopotential model: its coefficients, and its disturbing potential against a level ellipsoid."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..reference import DIRECT_TIDE, ELLIPSOIDS, GEOID_POTENTIAL, TIDE_IN_C20, TIDE_SYSTEMS, tide_system_of
from ..runtime import Floats, InputError, Message, require_choice, stage
from .synthesis import Series, Sites

_LARGEST_POTENTIAL_OFFSET = 100.0
"""A W0 further (m²/s²) from the ellipsoid's potential is in another unit."""
_THE_TIDE_SYSTEM = Message("the_tide_system", "The tide system")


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
            require_choice(_THE_TIDE_SYSTEM, self.tide_system, TIDE_SYSTEMS)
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


def degree_lowered(name: str, degree: int, wanted: int) -> Message:
    return Message(
        "degree_lowered",
        "'{name}' ends at degree {degree}, below the {wanted} asked for.",
        name=name,
        degree=degree,
        wanted=wanted,
    )


class ModelField:
    """The choices that turn a ``GravityModel`` into a disturbing potential T = W - U.

    Args:
        model: The global geopotential model.
        ellipsoid: "GRS80" or "WGS84", which gives the normal potential U.
        min_degree: The lowest degree of T. Below it, the normal field stands in.
        max_degree: The highest degree of T; by default the model's.
        zero_degree: Whether to keep the difference between the model's GM and the ellipsoid's.
        w0: The geoid's potential (m²/s²); by default 62 636 855.69, that of NGA's EGM2008 heights. It is part
            of the zero-degree term, and is left out with it.
        tide_system: That of the results: "tide_free", "zero_tide" or "mean_tide". None keeps the model's.

    Attributes:
        degree: The highest degree in use.
        settings: What outputs record of these choices.
        notes: What to know before using the results.
    """

    def __init__(
        self,
        model: GravityModel,
        *,
        ellipsoid: str = "GRS80",
        min_degree: int = 0,
        max_degree: int | None = None,
        zero_degree: bool = True,
        w0: float | None = None,
        tide_system: str | None = "tide_free",
    ) -> None:
        require_choice(Message("the_ellipsoid", "The ellipsoid"), ellipsoid, ELLIPSOIDS)
        self.model, self.ellipsoid, self.notes = model, ELLIPSOIDS[ellipsoid], list(model.notes)
        self.degree = model.max_degree if max_degree is None else min(int(max_degree), model.max_degree)
        if max_degree is not None and max_degree > self.degree:
            self.notes.append(degree_lowered(model.name, self.degree, max_degree))
        if not 0 <= min_degree <= self.degree:
            raise InputError(
                Message(
                    "bad_lowest_degree",
                    "The lowest degree is {lowest}. It must lie between 0 and the highest, {highest}.",
                    lowest=min_degree,
                    highest=self.degree,
                )
            )
        self.min_degree, self.has_zero_degree = min_degree, zero_degree and not min_degree
        self._band = (np.arange(self.degree + 1) >= max(min_degree, 0 if zero_degree else 1)).astype(float)
        self.offset = self._checked_offset(GEOID_POTENTIAL if w0 is None else w0)
        """W0 - U0 (m²/s²)."""
        self._model_tide = self._tide_of_model()
        self.tide_system = self._checked_tide(tide_system)
        has_tide = self.tide_system == "mean_tide" and min_degree <= 2 <= self.degree
        self._direct_tide = DIRECT_TIDE * 5**0.5 / 2 * model.gm / model.radius**3 if has_tide else 0.0
        self.settings = {
            "model": model.name + (f" at {model.epoch}" if model.epoch else ""),
            "degrees": f"{min_degree} to {self.degree}",
            "ellipsoid": ellipsoid,
            "tide_system": self.tide_system,
            "zero_degree_term": "included" if self.has_zero_degree else "left out",
            "w0": f"{self.ellipsoid.surface_potential + self.offset:.3f} m2/s2",
        }

    def __getstate__(self) -> dict[str, Any]:
        """Without the series, which are large and quickly made again."""
        return {name: value for name, value in vars(self).items() if name not in ("series", "errors", "_gradient")}

    # The members below serve the core, and are not public.

    @property
    def name(self) -> str:
        return self.model.name

    def _checked_offset(self, w0: float) -> float:
        if not abs(offset := w0 - self.ellipsoid.surface_potential) < _LARGEST_POTENTIAL_OFFSET:
            raise InputError(
                Message("bad_w0", "W0 is {w0:.10g}. Give it in m2/s2, such as the 62636853.4 of the IHRS.", w0=w0)
            )
        if not self.has_zero_degree and w0 != GEOID_POTENTIAL:
            raise InputError(
                Message(
                    "w0_without_zero_degree",
                    "W0 is part of the zero-degree term, which is left out. Include that term, or unset W0.",
                )
            )
        return offset if self.has_zero_degree else 0.0

    def _tide_of_model(self) -> str:
        model = self.model
        if model.tide_system != "unknown" or model.max_degree < 2:
            return model.tide_system
        if (found := tide_system_of(float(model.cosine[2, 0]))) != "unknown":
            note = Message(
                "tide_system_found",
                "'{name}' does not state its tide system. Its C(2,0) shows that it is {system}.",
                name=model.name,
                system=found,
            )
            self.notes.append(note)
        return found

    def _checked_tide(self, wanted: str | None) -> str:
        if wanted is not None:
            require_choice(_THE_TIDE_SYSTEM, wanted, TIDE_SYSTEMS)
        if self._model_tide != "unknown":
            return wanted or self._model_tide
        # A C(2, 0) that fits no system is further off than the step between two, so the default can leave it.
        if wanted not in (None, "tide_free"):
            raise InputError(
                Message(
                    "unknown_tide_system",
                    "'{name}' does not state its tide system, so it cannot be converted. Keep the model's own, or "
                    "add a line such as 'tide_system tide_free' to its header.",
                    name=self.model.name,
                )
            )
        return "unknown"

    def _terms(self, real: Floats, imaginary: Floats) -> Floats:
        size = self.degree + 1
        terms = np.empty((size, size), complex)
        terms.real, terms.imag = np.asarray(real)[:size, :size].T, np.asarray(imaginary)[:size, :size].T
        return terms

    @cached_property
    def series(self) -> Series:
        """T (m²/s²), without the direct part of a mean tide. Barthelmes eq. 109 to 111.

        C(T) = C(W) - C(U) (GM(U) / GM) (a / R)^n,  S(T) = S(W)
        """
        model, normal = self.model, self.ellipsoid
        terms = self._terms(model.cosine, model.sine)
        terms.imag *= -1
        zonals = normal.zonals[: self.degree + 1] * normal.geocentric_constant / model.gm
        terms[0, : len(zonals)] -= zonals * (normal.semimajor_axis / model.radius) ** np.arange(len(zonals))
        if self.degree >= 2 and self.tide_system != "unknown":
            exterior = "zero_tide" if self.tide_system == "mean_tide" else self.tide_system
            terms[0, 2] += TIDE_IN_C20[exterior] - TIDE_IN_C20[self._model_tide]
        return Series(terms, self._band * model.gm / model.radius, model.radius)

    @cached_property
    def errors(self) -> Series:
        """The series of the variances of T (m⁴/s⁴)."""
        if self.model.cosine_sigma is None or self.model.sine_sigma is None:
            raise InputError(
                Message(
                    "no_model_sigmas",
                    "'{name}' has no sigmas, so its commission error is not known.",
                    name=self.model.name,
                )
            )
        terms = self._terms(self.model.cosine_sigma, self.model.sine_sigma)
        np.square(terms.view(float), out=terms.view(float))
        return Series(terms, self._band * self.model.gm / self.model.radius, self.model.radius, variances=True)

    @cached_property
    def _gradient(self) -> list[Series]:
        return self.series.gradient()

    def radius(self, sites: Sites, height: Floats | float) -> Floats:
        """The geocentric radius (m), at ellipsoidal heights (m)."""
        return np.hypot(*self.ellipsoid.cylindrical(sites.latitude, height))

    def direct_tide(self, sites: Sites, height: Floats | float) -> Floats:
        """The direct part of a mean tide (m²/s²), at the distances p from the axis and z from the equator's plane.

            V = GM / R · C(2, 0) (r / R)² P(2, 0) = GM / R³ · C(2, 0) √5 / 2 · (2z² - p²)

        It grows with r², so that putting it into the model's C(2, 0) would give its gravity the wrong sign.
        """
        across, along = self.ellipsoid.cylindrical(sites.latitude, height)
        return self._direct_tide * (2 * along**2 - across**2)

    def potential(self, sites: Sites, height: Floats | float) -> Floats:
        """T (m²/s²) at ellipsoidal heights."""
        return sites.values(self.series, height, self.ellipsoid) + self.direct_tide(sites, height)

    def radial(self, sites: Sites, height: Floats | float, order: int) -> Floats:
        """The first (m/s²) or second (1/s²) derivative of T along the radius. The first is as in Barthelmes eq. 122.

        ∂T/∂r = -Σ (n + 1) T(n) / r,  ∂²T/∂r² = Σ (n + 1) (n + 2) T(n) / r²
        """
        n = self.series.degrees
        series = self.series.times(-(n + 1) if order == 1 else (n + 1) * (n + 2))
        value = sites.values(series, height, self.ellipsoid) + 2 * self.direct_tide(sites, height)
        return value / self.radius(sites, height) ** order

    def gradient(self, sites: Sites, height: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The gradient of T (m/s²): east, north and up along the ellipsoid's normal."""
        components = []
        for axis, series in enumerate(self._gradient):
            with stage(axis, axis + 1, of=3):
                components.append(sites.values(series, height, self.ellipsoid))
        x, y, z = components
        across, along = self.ellipsoid.cylindrical(sites.latitude, height)
        longitude, inward = np.radians(sites.longitude), 2 * self._direct_tide * across
        return sites.local(
            x - inward * np.cos(longitude), y - inward * np.sin(longitude), z + 4 * self._direct_tide * along
        )
