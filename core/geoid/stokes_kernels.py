"""The modifications of Stokes's function S, for an integral over a spherical cap of radius ψ0.

Each subtracts a series of Legendre polynomials up to the reference degree L, and its function here gives the
coefficients c(n), which have no unit:

    S*(ψ) = S(ψ) - Σ c(n) P(n)(cos ψ)
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import legendre

from ..models import ModelField
from ..runtime import Floats, InputError, Message, require_choice
from .choices import KERNELS
from .stokes import stokes_function

WIDEST_CAP = 10.0


@lru_cache(maxsize=16)
def cap_quadrature(cap: float, degree: int) -> tuple[Floats, Floats, Floats]:
    """Nodes as sin(ψ/2), weights with sin ψ, and the Legendre polynomials. ψ = cap u² tames the logarithm at 0."""
    nodes, weights = legendre.leggauss(int(2 * degree * cap) + 80)
    angle = cap * ((nodes + 1) / 2) ** 2
    weights = weights * cap * (nodes + 1) / 2 * np.sin(angle)
    return np.sin(angle / 2), weights, legendre.legvander(np.cos(angle), degree)


def spheroidal_modification(degree: int) -> Floats:
    """Wong and Gore's spheroidal kernel: Stokes's function without its degrees 2 to L.

    S_L(ψ) = S(ψ) - Σ (2n + 1) / (n - 1) P(n)(cos ψ),  n = 2 to L
    """
    n = np.arange(2.0, degree + 1)
    return np.concatenate([np.zeros(2), (2 * n + 1) / (n - 1)])


def vanicek_kleusberg_modification(degree: int, cap: float) -> Floats:
    """Vaníček and Kleusberg's kernel, for a ``cap`` (radians). It is the S* of Foroughi eq. 1.28, 5.16.

        S*(ψ) = S_L(ψ) - Σ (2n + 1) / 2 t(n) P(n)(cos ψ),  n = 2 to L

    The t(n) minimise the integral of S*² over the far zone. Setting its derivatives to 0 gives, for m = 2 to L,

        Σ (2n + 1) / 2 e(m, n) t(n) = Q(m),  e(m, n) = ∫ P(m) P(n) sin ψ dψ,  Q(m) = ∫ S_L P(m) sin ψ dψ

    with both integrals from ψ0 to π. Each is that over the whole sphere (2 δ(m, n) / (2n + 1), and 0) minus that over
    the cap. The system is solved for orthonormal polynomials, √(n + ½) P(n).
    """
    series = spheroidal_modification(degree)
    half_chord, weights, polynomials = cap_quadrature(cap, degree)
    spheroidal: Floats = stokes_function(half_chord) - polynomials @ series
    norms = np.sqrt(np.arange(2, degree + 1) + 0.5)
    basis = polynomials[:, 2:] * norms
    products = np.eye(len(norms)) - basis.T @ (weights[:, None] * basis)
    truncation = -basis.T @ (weights * spheroidal)
    series[2:] += norms * np.linalg.lstsq(products, truncation, rcond=1e-9)[0]
    return series


def meissl_modification(series: Floats, cap: float) -> Floats:
    """Meissl's kernel: that of the ``series``, minus its value at the edge of the ``cap`` (radians).

    S*(ψ) = S(ψ) - S(ψ0)
    """
    edge, shifted = np.sin(cap / 2), series.copy()
    shifted[0] += stokes_function(edge) - legendre.legval(1 - 2 * edge**2, series)
    return shifted


def featherstone_modification(degree: int, cap: float) -> Floats:
    """Featherstone's kernel: Meissl's modification of Vaníček and Kleusberg's S_VK, for a ``cap`` (radians).

    S*(ψ) = S_VK(ψ) - S_VK(ψ0)
    """
    return meissl_modification(vanicek_kleusberg_modification(degree, cap), cap)


@dataclass(frozen=True)
class Kernel:
    """Stokes's function, or a modification of it, for an integral over a spherical cap.

    Attributes:
        kind: "stokes" is unmodified. "spheroidal" (Wong and Gore) lacks the degrees up to ``degree``.
            "vanicek_kleusberg" changes those to minimise the far zone. "meissl" is Stokes's minus its value at the
            cap's edge, and "featherstone" does the same to Vaníček and Kleusberg's.
        degree: The degree L of the reference spheroid and of the modification; 2 or more.
        cap: The cap's radius ψ0 (degrees of arc), up to 10.
    """

    kind: str = "vanicek_kleusberg"
    degree: int = 160
    cap: float = 0.75

    def __post_init__(self) -> None:
        require_choice(Message("the_kernel", "The kernel"), self.kind, KERNELS)
        if not (0 < self.cap <= WIDEST_CAP and self.degree >= 2):
            raise InputError(
                Message(
                    "bad_kernel",
                    "The cap is {cap:g} and the degree {degree}. Give a cap of up to {widest:g} degrees of arc, and "
                    "a degree of 2 or more.",
                    cap=self.cap,
                    degree=self.degree,
                    widest=WIDEST_CAP,
                )
            )

    def __str__(self) -> str:
        return f"{self.kind}, degree {self.degree}, cap {self.cap:g} degrees"

    @cached_property
    def _removed(self) -> Floats:
        """The Legendre series that is taken from Stokes's function."""
        cap, unmodified = np.radians(self.cap), np.zeros(self.degree + 1)
        if self.kind == "vanicek_kleusberg":
            return vanicek_kleusberg_modification(self.degree, cap)
        if self.kind == "spheroidal":
            return spheroidal_modification(self.degree)
        if self.kind == "meissl":
            return meissl_modification(unmodified, cap)
        if self.kind == "featherstone":
            return featherstone_modification(self.degree, cap)
        return unmodified

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        squares = np.linspace(0, np.sin(np.radians(1.3 * self.cap) / 2) ** 2, 4000)
        return squares, legendre.legval(1 - 2 * squares, self._removed)

    def __call__(self, half_chord: Floats) -> Floats:
        """The kernel's values.

        Args:
            half_chord: sin(ψ/2) of spherical distances ψ, up to a little beyond the cap.

        Returns:
            S*(ψ), which has no unit.
        """
        return stokes_function(half_chord) - np.interp(half_chord**2, *self._table)

    def left_to_model(self, top: int) -> Floats:
        """The share of each degree n that the cap's integral misses.

            1 - (n - 1) / 2 ∫ S*(ψ) P(n)(cos ψ) sin ψ dψ,  from 0 to ψ0

        Above ``degree`` it is (n - 1) Q(n) / 2, with the truncation coefficients Q(n) of Foroughi eq. 5.33.

        Args:
            top: The highest degree wanted.

        Returns:
            A share for each degree from 0 to ``top``, which has no unit.
        """
        half_chord, weights, polynomials = cap_quadrature(np.radians(self.cap), max(top, len(self._removed) - 1))
        values = stokes_function(half_chord) - polynomials[:, : len(self._removed)] @ self._removed
        return 1 - (np.arange(top + 1) - 1) / 2 * ((weights * values) @ polynomials[:, : top + 1])


def usual_kernel(field: ModelField) -> Kernel:
    """That of Foroughi's best geoid of the Auvergne, as far as the model has its degree."""
    return Kernel(degree=max(min(Kernel.degree, field.degree), 2))
