"""Stokes's function and its modifications, for an integral over a spherical cap."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats
from ..errors import InputError, require_choice
from ..harmonics.field import ModelField
from . import KERNELS
from .stokes import stokes_function

WIDEST_CAP = 10.0


@lru_cache(maxsize=16)
def _cap_quadrature(cap: float, degree: int) -> tuple[Floats, Floats, Floats]:
    """Nodes as sin(ψ/2), weights with sin ψ, and the Legendre polynomials. ψ = cap u² tames the logarithm at 0."""
    nodes, weights = legendre.leggauss(int(2 * degree * cap) + 80)
    angle = cap * ((nodes + 1) / 2) ** 2
    weights = weights * cap * (nodes + 1) / 2 * np.sin(angle)
    return np.sin(angle / 2), weights, legendre.legvander(np.cos(angle), degree)


@dataclass(frozen=True)
class Kernel:
    """One of "vanicek_kleusberg", "stokes", "spheroidal", "meissl" and "featherstone", for a ``cap`` (degrees).

    The spheroidal kernel (Wong and Gore) lacks the degrees up to ``degree``. Vaníček and Kleusberg's changes those to
    make the far zone least. Meissl's is Stokes's less its value at the cap's edge; Featherstone's does the same to
    Vaníček and Kleusberg's.
    """

    kind: str = "vanicek_kleusberg"
    degree: int = 160
    cap: float = 0.75

    def __post_init__(self) -> None:
        require_choice("The kernel", self.kind, KERNELS)
        if not (0 < self.cap <= WIDEST_CAP and self.degree >= 2):
            raise InputError(
                f"The cap is {self.cap:g} and the degree {self.degree}. Give a cap of up to {WIDEST_CAP:g} degrees of "
                "arc, and a degree of 2 or more."
            )

    def __str__(self) -> str:
        return f"{self.kind}, degree {self.degree}, cap {self.cap:g} degrees"

    @cached_property
    def _removed(self) -> Floats:
        """The Legendre series that is taken from Stokes's function."""
        n, series = np.arange(self.degree + 1.0), np.zeros(self.degree + 1)
        if self.kind not in ("stokes", "meissl"):
            series[2:] = (2 * n[2:] + 1) / (n[2:] - 1)
        if self.kind in ("vanicek_kleusberg", "featherstone"):
            # Outside the cap, the kernel becomes orthogonal to those degrees. Integrals there are those over the whole
            # sphere less those over the cap.
            half_chord, weights, polynomials = _cap_quadrature(np.radians(self.cap), self.degree)
            spheroidal, norms = stokes_function(half_chord) - polynomials @ series, np.sqrt(n[2:] + 0.5)
            basis = polynomials[:, 2:] * norms
            gram = np.eye(len(norms)) - basis.T @ (weights[:, None] * basis)
            series[2:] += norms * np.linalg.lstsq(gram, -basis.T @ (weights * spheroidal), rcond=1e-9)[0]
        if self.kind in ("meissl", "featherstone"):
            edge = np.sin(np.radians(self.cap) / 2)
            series[0] += stokes_function(edge) - legendre.legval(1 - 2 * edge**2, series)
        return series

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        squares = np.linspace(0, np.sin(np.radians(1.3 * self.cap) / 2) ** 2, 4000)
        return squares, legendre.legval(1 - 2 * squares, self._removed)

    def __call__(self, half_chord: Floats) -> Floats:
        """Of sin(ψ/2), up to a little beyond the cap."""
        return stokes_function(half_chord) - np.interp(half_chord**2, *self._table)

    def left_to_model(self, top: int) -> Floats:
        """The share of each degree up to ``top`` that the cap's integral misses: (n - 1) Q(n) / 2 above ``degree``."""
        half_chord, weights, polynomials = _cap_quadrature(np.radians(self.cap), max(top, self.degree))
        values = stokes_function(half_chord) - polynomials[:, : self.degree + 1] @ self._removed
        return 1 - (np.arange(top + 1) - 1) / 2 * ((weights * values) @ polynomials[:, : top + 1])


def usual_kernel(field: ModelField) -> Kernel:
    """That of Foroughi's best geoid of the Auvergne, as far as the model has its degree."""
    return Kernel(degree=max(min(Kernel.degree, field.degree), 2))
