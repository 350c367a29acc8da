"""Poisson's kernel, which continues a harmonic function from the geoid upwards.

r times a gravity anomaly or disturbance g is harmonic above the geoid, the sphere R. At the radius r = R + H:

    g(r) = R / (4π r) ∬ K g(R) dΩ

``poisson.PoissonIntegrator`` sums this at any points, and ``upward.UpwardOperator`` on a whole grid by FFT.
The functions are plain arithmetic, so that the first can compile them and the second can call them on arrays.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from ..reference import RADIUS
from ..runtime import Floats

if TYPE_CHECKING:
    from ..runtime import Lanes

Numbers = TypeVar("Numbers", Floats, "Lanes")


def poisson_kernel(height: float, distance: Numbers) -> Numbers:
    """Poisson's kernel, without unit, for a point at a ``height`` H (m) and a ``distance`` ℓ (m) from the element.

        K = R (r² - R²) / ℓ³,  where r² - R² = H (2R + H)

    Santos eq. 32; Foroughi eq. 1.16, 5.3.
    """
    return RADIUS * height * (2 * RADIUS + height) / (distance * distance * distance)


def squared_distance(height: float, chord2: Numbers) -> Numbers:
    """From a point at a ``height`` H (m) to an element of the geoid at the chord s from its foot. Squares are in m².

        ℓ² = r² + R² - 2 r R cos ψ = H² + s² r / R,  where s = 2R sin(ψ / 2)

    Santos eq. 33, in a form that does not cancel at small ψ.
    """
    return height * height + (1 + height / RADIUS) * chord2


def mean_poisson_kernel(height: float, chord: Numbers, distance: Numbers) -> Numbers:
    """The kernel, without unit, for the mean along the plumbline from the geoid to a ``height``. Lengths are in m.

        K̄ = ∫ K / r dr ≈ 2R (R / r)^(1/3) (1 / s - 1 / L),  where L = ℓ √(R / r)

    Santos eq. 35, 38, with powers of R / r in place of the logarithm. That holds to H / R of the result, which is
    enough where only the differences from the value below the point are integrated.
    """
    ratio = RADIUS / (RADIUS + height)
    reduced = distance * ratio**0.5
    # The difference of the reciprocals would cancel, so it is taken from L² - s² = H² R / r.
    return 2 * RADIUS * ratio ** (4 / 3) * height * height / (chord * reduced * (chord + reduced))
