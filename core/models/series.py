"""A series of solid spherical harmonics."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..runtime import Floats


@dataclass(frozen=True, eq=False)
class Series:
    """A sum of solid spherical harmonics, in the unit of its ``factors``. Barthelmes eq. 108, 110.

        Re Σ Σ factors[n] terms[m, n] (radius / r)^(n+1) P(n, m)(sin φ) e^(imλ)

    A term is C - iS, and for a potential each factor is GM / radius. The degree is that of the last factor. A series of
    ``variances`` has σC² + iσS² for terms, and gives the variance of the same sum.
    """

    terms: Floats = field(repr=False)
    factors: Floats = field(repr=False)
    radius: float
    variances: bool = False

    @classmethod
    def plain(cls, terms: Floats, radius: float) -> Series:
        return cls(terms, np.ones(terms.shape[1]), radius)

    @property
    def degree(self) -> int:
        return len(self.factors) - 1

    @property
    def degrees(self) -> Floats:
        return np.arange(self.degree + 1.0)

    def times(self, factors: Floats | float) -> Series:
        """With each degree multiplied."""
        return replace(self, factors=self.factors * factors)

    def up_to(self, degree: int) -> Series:
        return replace(self, factors=self.factors[: degree + 1])

    def gradient(self) -> list[Series]:
        """The derivatives along the geocentric x, y and z (per m), each a series of one degree more.

        They give the same vector as Barthelmes eq. 120, 122, but are regular even at the poles.
        """
        size = self.degree + 1
        x, y, z = (np.zeros((size + 1, size + 1), complex) for _ in range(3))
        scale = self.factors * np.sqrt((2 * self.degrees + 1) / (2 * self.degrees + 3)) / self.radius
        for order in range(size):
            n, terms = self.degrees[order:], self.terms[order, order:size] * scale[order:]
            z[order, order + 1 :] = -terms * np.sqrt((n + order + 1) * (n - order + 1))
            raised = (terms if order else terms.real * 2**0.5) * np.sqrt((n + order + 1) * (n + order + 2)) / 2
            x[order + 1, order + 1 :] -= raised
            y[order + 1, order + 1 :] += 1j * raised
            if order:
                lowered = terms * np.sqrt((n - order + 1) * (n - order + 2) * (2 if order == 1 else 1)) / 2
                x[order - 1, order + 1 :] += lowered
                y[order - 1, order + 1 :] += 1j * lowered
        return [Series.plain(terms, self.radius) for terms in (x, y, z)]
