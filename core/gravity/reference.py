"""The reference field of a geoid: a global geopotential model, without the topography or with it condensed.

The topography is the run's own ground model, densities included. With any other, the difference of 2πGρH² / γ between
the two would stay in the geoid's long wavelengths: centimetres in high country. Beyond the model's degree, the
condensed topography alone goes on to degree 1440. It is most of the field there, and takes most of the error out of the
far zone.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..files import world_relief
from ..models import (
    ModelField,
    Patch,
    Patches,
    Series,
    Sites,
    coarse_share,
    commission_variances,
    mass_potential,
    moment_count,
    potential_series,
    relief_moment,
    relief_potential,
)
from ..reference import GRS80, MGAL, RADIUS
from ..runtime import Arrays, Floats, InputError, Integers, Message, advance, cached, stage
from ..spatial import Footprint, Grid, covering_grid, extent_around
from ..topography import Columns, Ground

TOPOGRAPHY_DEGREE = 1440
HIGHEST_REFERENCE_DEGREE = 1080
"""Beyond it, a topography in cells of 5' no longer takes the model's own out."""

_PATCH_MARGIN, _MOST_SAMPLES = 4.0, 1024
_LAST_COARSE_DEGREE = 480


class ReferenceField:
    """``topography`` gives the potential of the real masses to a degree, and of the condensed ones; or nothing.

    With ``patches``, the no-topography anomaly takes its short wavelengths from them, to the model's last degree.
    Gravity data are reduced with it, so the model plus terrain stands in wherever there are none. With a
    ``key`` that stands for all its inputs, later runs find its values in the cache.
    """

    def __init__(
        self,
        field: ModelField,
        degree: int,
        topography: tuple[Series, Series] | None,
        patches: Patches | None = None,
        key: str = "",
    ) -> None:
        self.field, self.degree, self._patches, self._key = field, degree, patches, key
        whole = field.series.up_to(degree)
        # Observed gravity has the Earth's GM, whether or not the geoid is to get the zero-degree term.
        self._gain, self._resolved = _trust(field, degree)
        self._model = replace(whole, factors=self._gain * field.model.gm / field.model.radius)
        self._real: Series | None = None
        self._condensing: Series | None = None
        if topography:
            self._real = replace(topography[0], terms=topography[0].terms * self._resolved)
            self._condensing = _difference(topography[1], self._real)
        self.finest_degree = field.degree if patches else degree
        """To which the no-topography anomaly has the model."""
        self.top_degree = self._condensing.degree if self._condensing else degree

    def _cached(self, name: str, sites: Sites, more: object, compute: Callable[[], Floats]) -> Floats:
        if not self._key:
            return compute()
        inputs = self._key, type(sites), sites.longitude, sites.latitude, more
        return cached(name, inputs, lambda: {name: compute()})[name]

    def undulation(self, sites: Sites) -> Floats:
        """The model's own (m), which places the geoid well enough to evaluate it there. By Bruns's formula:

        N = T / γ
        """
        potential = sites.values(self._model, 0.0, GRS80) - self.field.offset
        return potential / GRS80.normal_gravity(sites.latitude, np.zeros(1))

    def _model_anomaly(self, model: Series, sites: Sites, height: Floats | float) -> Floats:
        height = height + self.undulation(sites)
        scaled = sites.values(model.times(model.degrees - 1), height, GRS80) + 2 * self.field.offset
        return scaled / self.field.radius(sites, height) / MGAL

    def nt_anomaly(self, sites: Sites, height: Floats | float) -> Floats:
        """In mGal, at heights above the geoid."""
        return self._cached("nt_anomaly", sites, height, partial(self._nt_anomaly, sites, height))

    def _nt_anomaly(self, sites: Sites, height: Floats | float) -> Floats:
        if not (self._patches and self._real):
            return self._model_anomaly(self._model, sites, height) - _sphere_anomaly(self._real, sites, height)
        model, real = (
            one.times(coarse_share(one.degrees)).up_to(_LAST_COARSE_DEGREE) for one in (self._model, self._real)
        )
        coarse = self._model_anomaly(model, sites, height) - _sphere_anomaly(real, sites, height)
        return coarse + self._fine_anomaly(self._patches, sites, height)

    def _fine_anomaly(self, patches: Patches, sites: Sites, height: Floats | float) -> Floats:
        """Δg = -∂T/∂r - 2 T / r (mGal), of the no-topography field's short wavelengths."""
        longitude, latitude, level = (
            np.broadcast_to(values, sites.shape).ravel() for values in (sites.longitude, sites.latitude, height)
        )

        def reading(patch: Patch, place: Floats, at: Integers) -> dict[str, Floats]:
            potential, gradient = patch.fine.at(place, level[at])
            return {"anomaly": -(gradient + 2 * potential / (RADIUS + level[at])) / MGAL}

        return patches.read(reading, longitude, latitude)["anomaly"].reshape(sites.shape)

    def helmert_anomaly(self, sites: Sites) -> Floats:
        """In mGal, on the geoid, from the degrees Tₙ of the model's disturbing potential with the topography condensed.

            Δg = Σ (n - 1) Tₙ / r

        Foroughi eq. 1.26, which is printed with the opposite sign.
        """
        return self._model_anomaly(self._model, sites, 0.0) + _sphere_anomaly(self._condensing, sites, 0.0)

    def potential(self, sites: Sites, weights: Floats, undulation: Floats) -> Floats:
        """Helmert's disturbing potential (m²/s²) on the geoid, with a weight for each degree up to ``top_degree``."""
        degree = int(np.flatnonzero(weights).max(initial=0))
        model = self._model.up_to(degree)
        total = sites.values(model.times(weights[: model.degree + 1]), undulation, GRS80)
        if self._condensing:
            total = total + sites.values(self._condensing.up_to(degree).times(weights[: degree + 1]))
        return total + weights[2] * self.field.direct_tide(sites, 0.0)

    def variance(self, sites: Sites, weights: Floats) -> Floats:
        """Of the same, from the model's sigmas."""
        errors = self.field.errors.up_to(self.degree)
        return np.maximum(sites.values(errors.times(weights[: self.degree + 1] * np.sqrt(self._gain)), 0.0, GRS80), 0)

    def error_variances(self, signal: Floats) -> Floats:
        """Of its anomalies (mGal²) by degree: its noise, or the share of the ``signal``'s that its damping loses."""
        signal = signal[: self.degree + 1]
        noise = self._gain * commission_variances(self.field)[: self.degree + 1] / MGAL**2
        return np.maximum(np.minimum(noise, signal), (1 - self._resolved) * signal)

    def ellipsoidal_corrections(self, sites: Sites) -> tuple[Floats, Floats]:
        """What turns an anomaly into its spherical approximation (mGal): for the direction, and for normal gravity.

            ∂T/∂h - ∂T/∂r        and        -(∂γ/∂h / γ + 2 / r) T

        They are the differences between the terms of Δg = -∂T/∂h + ∂γ/∂h T / γ and of its spherical form.
        """
        direction, gradient = self._cached("ellipsoidal", sites, None, partial(self._ellipsoidal_terms, sites))
        return direction, gradient

    def _ellipsoidal_terms(self, sites: Sites) -> Floats:
        n, radius = self._model.degrees, self.field.radius(sites, 0.0)
        potential = sites.values(self._model, 0.0, GRS80) - self.field.offset
        radial = sites.values(self._model.times(-(n + 1)), 0.0, GRS80) / radius
        upward = sites.local(*(sites.values(series, 0.0, GRS80) for series in self._model.gradient()))[2]
        below, above = (GRS80.normal_gravity(sites.latitude, np.array(height)) for height in (0.0, 1.0))
        return np.array([upward - radial, -(above / below - 1 + 2 / radius) * potential]) / MGAL


def _sphere_anomaly(series: Series | None, sites: Sites, height: Floats | float) -> Floats | float:
    return sites.values(series.times(series.degrees - 1), height) / (RADIUS + height) / MGAL if series else 0.0


def _difference(longer: Series, shorter: Series) -> Series:
    terms, size = longer.terms.copy(), shorter.degree + 1
    terms[:size, :size] -= shorter.terms
    return replace(longer, terms=terms)


def usable_degree(field: ModelField, least: int = 2) -> int:
    """As much of the model as serves a geoid, which must be the degree ``least`` or more."""
    if field.ellipsoid != GRS80 or field.min_degree:
        raise InputError(
            Message("model_not_for_geoid", "A geoid is computed on GRS80, and needs the model from degree 0.")
        )
    if not 2 <= least <= (top := min(field.degree, HIGHEST_REFERENCE_DEGREE)):
        raise InputError(
            Message(
                "bad_reference_degree",
                "The reference degree is {degree}. With '{name}' it must lie between 2 and {top}.",
                degree=least,
                name=field.model.name,
                top=top,
            )
        )
    return top


def _trust(field: ModelField, degree: int) -> tuple[Floats, Floats]:
    """For each degree, Wiener's factor for the model, and the share of the signal that it then has.

    The last degrees of a satellite model are either noisy or damped by its makers, which shows in a power above or
    below Kaula's rule. What they lack is better taken from the topography.
    """
    if field.model.cosine_sigma is None:
        return np.ones(degree + 1), np.ones(degree + 1)
    n, terms, errors = np.arange(degree + 1.0), *(one.terms[:, : degree + 1] for one in (field.series, field.errors))
    power, noise = np.sum(np.abs(terms) ** 2, axis=0) + 1e-40, np.sum(errors.real + errors.imag, axis=0) * (n > 20)
    kaula = (2 * n + 1) * 1e-10 / np.maximum(n, 1) ** 4
    is_damped = power < kaula + noise / 2
    gain = np.where(is_damped, 1, np.maximum(1 - noise / power, 0))
    return gain, np.where(is_damped, 1 - noise / np.maximum(power + noise, kaula), gain)


def world_topography(degree: int) -> tuple[Series, Series]:
    return relief_potential(degree), relief_potential(TOPOGRAPHY_DEGREE, True)


def ground_topography(ground: Ground, columns: Columns, region: Footprint, degree: int) -> tuple[Series, Series]:
    """That of the world relief, with the ground's own in its place around a region."""
    compute = partial(_terms, ground, columns, region, degree)
    terms = cached("topography", (ground, region, degree), compute)
    return potential_series(terms["real"]), potential_series(terms["condensed"])


def _terms(ground: Ground, columns: Columns, region: Footprint, degree: int) -> Arrays:
    relief = world_relief()
    west, south, east, north = extent_around(region, _PATCH_MARGIN)
    middle, half = (west + east) / 2, min((east - west) / 2, 59.9)
    patch = covering_grid((middle - half, max(south, -86), middle + half, min(north, 86)), relief.transform)
    with stage(0, 0.4):
        moments = columns.means(patch, moment_count(degree), _MOST_SAMPLES)[1]
    column, row = (round(float(index[0])) for index in relief.pixels(*patch.lonlat(np.zeros(1), np.zeros(1))))
    place = np.ix_(row + np.arange(patch.shape[0]), (column + np.arange(patch.shape[1])) % relief.period)
    replaced = replace(patch, values=relief.values[place] if ground.surface.world_relief else np.zeros(patch.shape))

    def change(power: int) -> Grid:
        advance(0.4)
        values = np.zeros(relief.shape)
        values[place] = moments[power] - relief_moment(replaced, power).values
        return replace(relief, values=values)

    real, condensed = mass_potential(change, degree), mass_potential(change, TOPOGRAPHY_DEGREE, condensed=True)
    advance(0.6)
    if ground.surface.world_relief:
        for own, world in zip((real, condensed), world_topography(degree), strict=True):
            own.terms[:] += world.terms
    return {"real": real.terms, "condensed": condensed.terms}
