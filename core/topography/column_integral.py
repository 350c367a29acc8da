"""Newton's integral along one column, in closed form.

The potential of masses of density ρ (Kingdon eq. 4.3) and its radial derivative (Kingdon eq. 4.4) are

    V = G ∬ ∫ ρ r'² / L dr' dΩ',    dV/dr = G ∬ ∫ ρ r'² d(1 / L)/dr dr' dΩ',    L² = r² + r'² − 2 r r' cos ψ.

The papers integrate over r' with Martinec's closed forms (Kingdon eq. 3.21, 3.22), which cancel badly in single
precision. Heights here are log-heights instead, R ln(r / R). With s = 2R sin(ψ / 2) the chord between two feet on the
geoid and t = R ln(r' / r) the log-height above the evaluation point,

    L² = (r r' / R²) (s² + (2R sinh(t / 2R))²) ≈ (r r' / R²) (s² + t²),    dr' = (r' / R) dt,

so a column of unit density and unit foot has the potential

    G (r / R)² ∫ f dt,    f = exp(5 t / 2R) / sqrt(s² + t²),

and the radial derivative G (r / R) (2 / R ∫ f dt - [f]), where [f] is f at the top minus f at the bottom.
"""

from __future__ import annotations

import numpy as np

from ..numerics import Moments
from ..reference import RADIUS
from ..runtime import Lanes, inlined, lanes

GROWTH = 2.5 / RADIUS  # 1/m: k in the factor exp(k t) of f
_CURVING = GROWTH**2 / 6
_SHORT = 0.11
"""Below this (l / d)², a segment's series is exact in single precision. That is all but slopes of over 35°."""

ColumnEnd = tuple[Lanes, Lanes, Lanes, Lanes]


@inlined
def _log_ratio(z: Lanes) -> Lanes:
    """ln((1 + z) / (1 − z)), by its series."""
    z2 = z * z
    z4 = z2 * z2
    return z * (2 + z2 * (2 / 3) + z4 * (2 / 5 + z2 * (2 / 7) + z4 * (2 / 9 + z2 * (2 / 11) + z4 * (2 / 13))))


@inlined
def _segment(length: Lanes, distances: Lanes) -> Lanes:
    """The integral of 1 / distance along a line, from its length l and the sum d of its ends' distances (both m).

        ∫ dt / sqrt(s² + t²) = ln((d + l) / (d − l))

    Written so that a short, distant line keeps all its digits.
    """
    z = length / distances
    if not lanes.any_nonzero(lanes.exceeds(z * z, _SHORT)):
        return _log_ratio(z)
    upper, lower = (
        lanes.maximum(distances + length, 1e-7 * distances),
        lanes.maximum(distances - length, 1e-7 * distances),
    )
    octaves = lanes.octaves(upper, lower)
    scaled = lower * lanes.power_of_two(octaves)
    is_short = lanes.exceeds(0.5, octaves * octaves)
    z = (is_short * (2 * length) + (1 - is_short) * (upper - scaled)) / (upper + scaled)
    return octaves * np.log(2.0) + _log_ratio(z)


@inlined
def column_end(chord2: Lanes, rise: Lanes) -> ColumnEnd:
    """The end of a column: its rise, its distance, the inverse of that, and the factor exp(5 t / 2R)."""
    squared = chord2 + rise * rise
    inverse = 1 / lanes.sqrt(squared)
    return rise, squared * inverse, inverse, 1 + rise * (GROWTH + rise * (GROWTH**2 / 2))


@inlined
def along_column(bottom: ColumnEnd, top: ColumnEnd) -> tuple[Lanes, Lanes]:
    """The radial integral of Newton's kernel between two ends: ∫ f dt (no unit) and [f] (1/m).

    With k = 5 / 2R and D = sqrt(s² + t²), from t₁ to t₂ and to the second order in k t:

        ∫ f dt = (1 + k² (t₁² + t₁ t₂ + t₂²) / 6) ∫ dt / D + k (D₂ − D₁),    [f] = f(t₂) − f(t₁)

    The term in k² takes t² at its mean. Scaled as the module says, these are the integrals of Kingdon eq. 3.21, 3.22
    and Kingdon 2009 eq. 24, 26 (the last with 3 cos² ψ − 1, which is misprinted there).
    """
    curving = 1 + _CURVING * bottom[0] * bottom[0] + top[0] * (_CURVING * bottom[0] + _CURVING * top[0])
    integral = _segment(top[0] - bottom[0], top[1] + bottom[1]) * curving + GROWTH * (top[1] - bottom[1])
    return integral, top[2] * top[3] - bottom[2] * bottom[3]


@inlined
def _derivatives(end: ColumnEnd) -> Moments:
    """f, and its first three derivatives in t divided by f, for the Taylor series over a node's rough top.

    With k = 5 / 2R, D = sqrt(s² + t²) and u = t / D², and without terms of a higher order in k:

        f′ / f = k − u,    f″ / f = 3u² − 1 / D² − 2k u,    f‴ / f = u (9 / D² − 15u²)
    """
    rise, _, inverse, factor = end
    inverse2 = inverse * inverse
    u = rise * inverse2
    return factor * inverse, GROWTH - u, 3 * (u * u) - inverse2 - (2 * GROWTH) * u, u * (9 * inverse2 - 15 * (u * u))


@inlined
def over_node(moments: Moments, column: tuple[Lanes, Lanes], top: ColumnEnd, rough: bool) -> tuple[Lanes, Lanes]:
    """Both integrals of a ``column``, summed over a node. Only a ``rough`` node has moments beyond a(0).

    With the moments a(n) = Σ area (top − t)ⁿ / n! about the node's height t, they are

        a(0) ∫ f dt + a(1) f + a(2) f′ + a(3) f″    and    a(0) [f] + a(1) f′ + a(2) f″ + a(3) f‴.
    """
    if not rough:
        return moments[0] * column[0], moments[0] * column[1]
    f, first, second, third = _derivatives(top)
    return (
        moments[0] * column[0] + f * (moments[1] + moments[2] * first + moments[3] * second),
        moments[0] * column[1] + f * (moments[1] * first + moments[2] * second + moments[3] * third),
    )
