"""Trend surfaces of residuals (m), such as a plane or a datum shift: their terms, and their fit by least squares."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..reference import GRS80, SURFACES
from ..runtime import Floats
from ..spatial import Footprint, unit_vectors
from .quadrature.frame import Frame

_GREATEST_LEVERAGE = 0.99
"""Of a single point on a trend. With 1, it alone decides a parameter."""
_GREATEST_GAIN = 20.0
"""By how much a trend may be less certain anywhere within the network than at its mean."""


@dataclass(frozen=True, eq=False)
class SurfaceFit:
    """A trend surface at each point, and the leave-one-out residuals: each from a fit to all the other points."""

    fitted: Floats
    left_out: Floats
    std: float
    """Of what the fit leaves, with n minus the number of parameters as the degrees of freedom."""
    left_out_rms: float


def _terms(name: str, longitude: Floats, latitude: Floats, frame: Frame | None = None) -> Floats:
    """The terms of a trend surface beside its constant, at the latitude φ and the longitude λ.

        plane          east, north
        4-parameter    cos φ cos λ, cos φ sin λ, sin φ
        5-parameter    those three, and sin² φ
        7-parameter    those three, and each times sin φ / √(1 - e² sin² φ)

    An offset has none. A plane lies in the ``frame``, by default that of the points' middle.
    """
    if name == "offset":
        return np.empty((len(longitude), 0))
    if name == "plane":
        frame = frame or Frame.at_centre_of(Footprint.around(longitude, latitude))
        return np.column_stack(frame.project(longitude, latitude))
    shift, sine = unit_vectors(longitude, latitude), np.sin(np.radians(latitude))[:, None]
    if name == "7-parameter":
        return np.hstack([shift, shift * sine / np.sqrt(1 - GRS80.eccentricity2 * sine**2)])
    return np.hstack([shift, sine**2]) if name == "5-parameter" else shift


def fit_surface(
    name: str, longitude: Floats, latitude: Floats, residuals: Floats, sigma: Floats | None
) -> SurfaceFit | None:
    """A trend surface, by least squares over the points with a residual (and a sigma, if given).

        leave-one-out residual = (residual - fit) / (1 - h)

    h is the point's leverage, its diagonal entry of the hat matrix. None if the points are too few.
    """
    scale = np.ones(len(residuals)) if sigma is None else 1 / sigma
    used = np.isfinite(residuals * scale)
    if used.sum() < 3:
        return None
    terms = _terms(name, longitude[used], latitude[used])
    if used.sum() < terms.shape[1] + 3:
        return None
    # Over a small area the terms are nearly alike, so the fit goes through an orthonormal basis of them.
    terms = terms - terms.mean(axis=0)
    terms = np.column_stack([np.ones(len(terms)), terms / max(np.abs(terms).max(initial=0), 1e-30)])
    basis, sizes, _ = np.linalg.svd(terms * scale[used, None], full_matrices=False)
    basis = basis[:, sizes > 1e-11 * sizes[0]]
    fitted, left_out = np.full((2, len(residuals)), np.nan)
    fitted[used] = basis @ (basis.T @ (residuals * scale)[used]) / scale[used]
    left = (residuals - fitted)[used]
    # A point that alone decides a parameter cannot be predicted from the others.
    checked = 1 - (basis**2).sum(axis=1)
    left_out[used] = left / np.where(checked > 1e-3, checked, np.nan)
    return SurfaceFit(
        fitted,
        left_out,
        float(np.sqrt(left @ left / (len(left) - basis.shape[1]))),
        float(np.sqrt(np.mean(left_out[used] ** 2))),
    )


@dataclass(frozen=True, eq=False)
class Trend:
    """A trend surface as the ``Design`` of a collocation.

    Over a small area its own terms are nearly alike, so they are mixed into ones that are orthonormal over the points.
    """

    name: str
    _frame: Frame
    _mean_terms: Floats
    _mixture: Floats

    def __call__(self, positions: Floats) -> Floats:
        x, y, z = positions.T
        return self.design(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))))

    def design(self, longitude: Floats, latitude: Floats) -> Floats:
        terms = _terms(self.name, longitude, latitude, self._frame) - self._mean_terms
        return np.column_stack([np.ones(len(longitude)), terms @ self._mixture])

    def is_determined(self, longitude: Floats, latitude: Floats) -> bool:
        """Whether these points fix it with some to spare, none alone, and across the network as well as along it."""
        design = self.design(longitude, latitude)
        if len(design) < design.shape[1] + 2 or (design**2).sum(axis=1).max() > _GREATEST_LEVERAGE * len(design):
            return False
        radius = max(float(np.sqrt(np.mean(np.hypot(*self._frame.project(longitude, latitude)) ** 2))), 100.0)
        probes = radius * np.append(0, np.exp(1j * np.linspace(0, 2 * np.pi, 12, endpoint=False)))
        gains = np.linalg.norm(self.design(*self._frame.lonlat(probes.real, probes.imag)), axis=1)
        return bool(gains.max() < _GREATEST_GAIN)


def determined_trend(name: str, longitude: Floats, latitude: Floats) -> Trend:
    """The trend of that name among ``SURFACES``, or else the next simpler one that the points determine."""
    frame = Frame.at_centre_of(Footprint.around(longitude, latitude))
    for trial in SURFACES[SURFACES.index(name) : 0 : -1]:
        terms = _terms(trial, longitude, latitude, frame)
        _, sizes, axes = np.linalg.svd(terms - terms.mean(axis=0), full_matrices=False)
        trend = Trend(trial, frame, terms.mean(axis=0), axes.T * np.sqrt(len(terms)) / np.maximum(sizes, 1e-12))
        if trend.is_determined(longitude, latitude):
            return trend
    return Trend("offset", frame, np.empty(0), np.empty((0, 0)))
