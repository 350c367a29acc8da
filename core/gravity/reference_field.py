"""The reference field of a geoid: a global geopotential model, without the topography or with it condensed.

The topography is the run's own ground model, densities included. With any other, the difference of 2πGρH² / γ between
the two would stay in the geoid's long wavelengths: centimetres in high country. Beyond the model's degree, the
condensed topography alone goes on to degree 1440. It is most of the field there, and takes most of the error out of the
far zone.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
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
from ..topography import CellMeans, Ground

_TOPOGRAPHY_DEGREE = 1440
_HIGHEST_DEGREE = 1080
"""Beyond it, a topography in cells of 5' no longer takes the model's own out."""
_LAST_COARSE_DEGREE = 480
_OWN_GROUND_MARGIN = 4.0  # degrees
"""So far around a region, the ground takes the place of the world relief."""
_MOST_SAMPLES = 1024


@dataclass(frozen=True, eq=False)
class ReferenceField:
    """The result of ``reference_field_of``."""

    field: ModelField
    degree: int
    """Up to which the global model is used."""
    _model: Series
    """Its disturbing potential, with each degree times its ``_gain``."""
    _gain: Floats
    _resolved: Floats
    """For each degree, the share of the signal that it then has."""
    _real: Series | None
    """The potential of the real topography, as far as the model holds it."""
    _condensing: Series | None
    """That of the condensed topography, minus the former."""
    _patches: Patches | None
    _key: str

    @property
    def finest_degree(self) -> int:
        """Up to which the no-topography anomaly has the model."""
        return self.field.degree if self._patches else self.degree

    @property
    def top_degree(self) -> int:
        """That of Helmert's potential."""
        return self._condensing.degree if self._condensing else self.degree

    def _cached(self, name: str, sites: Sites, more: object, compute: Callable[[], Floats]) -> Floats:
        if not self._key:
            return compute()
        inputs = self._key, type(sites), sites.longitude, sites.latitude, more
        return cached(name, inputs, lambda: {name: compute()})[name]

    def undulation(self, sites: Sites) -> Floats:
        """The model's geoid height (m), which places the geoid well enough to evaluate the model there.

        N = T / γ
        """
        potential = sites.values(self._model, 0.0, GRS80) - self.field.offset
        return potential / GRS80.normal_gravity(sites.latitude, np.zeros(1))

    def _model_anomaly(self, model: Series, sites: Sites, height: Floats | float) -> Floats:
        height = height + self.undulation(sites)
        scaled = sites.values(model.times(model.degrees - 1), height, GRS80) + 2 * self.field.offset
        return scaled / self.field.radius(sites, height) / MGAL

    def nt_anomaly(self, sites: Sites, height: Floats | float) -> Floats:
        """The no-topography anomaly (mGal), at heights (m) above the geoid."""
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
        """The variance of that potential, from the model's sigmas."""
        errors = self.field.errors.up_to(self.degree)
        return np.maximum(sites.values(errors.times(weights[: self.degree + 1] * np.sqrt(self._gain)), 0.0, GRS80), 0)

    def error_variances(self, signal: Floats) -> Floats:
        """Of its anomalies (mGal²) by degree: its noise, or else the part of the ``signal`` that its damping loses."""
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


def reference_field_of(
    field: ModelField,
    degree: int,
    topography: tuple[Series, Series] | None,
    patches: Patches | None = None,
    key: str = "",
) -> ReferenceField:
    """A global model up to a ``degree``, with the potentials of the real and the condensed ``topography``, if any.

    With ``patches``, the no-topography anomaly takes its short wavelengths from them, up to the model's last degree.
    Gravity data are reduced with it, so the model with its residual terrain stands in wherever there are none. With a
    ``key`` that stands for all these inputs, later runs find its values in the cache.
    """
    gain, resolved = _wiener_factors(field, degree)
    # Observed gravity has the Earth's GM, whether or not the geoid is to get the zero-degree term.
    model = replace(field.series.up_to(degree), factors=gain * field.model.gm / field.model.radius)
    real = condensing = None
    if topography:
        real = replace(topography[0], terms=topography[0].terms * resolved)
        condensing = _difference(topography[1], real)
    return ReferenceField(field, degree, model, gain, resolved, real, condensing, patches, key)


def _sphere_anomaly(series: Series | None, sites: Sites, height: Floats | float) -> Floats | float:
    return sites.values(series.times(series.degrees - 1), height) / (RADIUS + height) / MGAL if series else 0.0


def _difference(longer: Series, shorter: Series) -> Series:
    terms, size = longer.terms.copy(), shorter.degree + 1
    terms[:size, :size] -= shorter.terms
    return replace(longer, terms=terms)


def usable_degree(field: ModelField, least: int = 2) -> int:
    """The degree up to which the model serves a geoid. It is refused unless that is ``least`` or more."""
    if field.ellipsoid != GRS80 or field.min_degree:
        raise InputError(
            Message("model_not_for_geoid", "A geoid is computed on GRS80, and needs the model from degree 0.")
        )
    if not 2 <= least <= (top := min(field.degree, _HIGHEST_DEGREE)):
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


def _wiener_factors(field: ModelField, degree: int) -> tuple[Floats, Floats]:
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
    """The potentials of the real world relief up to a ``degree``, and of the condensed one."""
    return relief_potential(degree), relief_potential(_TOPOGRAPHY_DEGREE, True)


def ground_topography(ground: Ground, cell_means: CellMeans, region: Footprint, degree: int) -> tuple[Series, Series]:
    """The same as ``world_topography``, with the ground in the world relief's place around a region."""
    compute = partial(_topography_terms, ground, cell_means, region, degree)
    terms = cached("topography", (ground, region, degree), compute)
    return potential_series(terms["real"]), potential_series(terms["condensed"])


def _topography_terms(ground: Ground, cell_means: CellMeans, region: Footprint, degree: int) -> Arrays:
    relief = world_relief()
    west, south, east, north = extent_around(region, _OWN_GROUND_MARGIN)
    middle, half = (west + east) / 2, min((east - west) / 2, 59.9)
    patch = covering_grid((middle - half, max(south, -86), middle + half, min(north, 86)), relief.transform)
    with stage(0, 0.4):
        moments = cell_means.means(patch, moment_count(degree), _MOST_SAMPLES)[1]
    column, row = (round(float(index[0])) for index in relief.pixels(*patch.lonlat(np.zeros(1), np.zeros(1))))
    place = np.ix_(row + np.arange(patch.shape[0]), (column + np.arange(patch.shape[1])) % relief.period)
    replaced = replace(patch, values=relief.values[place] if ground.surface.world_relief else np.zeros(patch.shape))

    def change(power: int) -> Grid:
        advance(0.4)
        values = np.zeros(relief.shape)
        values[place] = moments[power] - relief_moment(replaced, power).values
        return replace(relief, values=values)

    real, condensed = mass_potential(change, degree), mass_potential(change, _TOPOGRAPHY_DEGREE, condensed=True)
    advance(0.6)
    if ground.surface.world_relief:
        for own, world in zip((real, condensed), world_topography(degree), strict=True):
            own.terms[:] += world.terms
    return {"real": real.terms, "condensed": condensed.terms}
