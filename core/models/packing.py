"""A global geopotential model in a few megabytes: low degrees exact, the others rounded to a step for each degree."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy.special import erf

from ..reference import GRS80
from ..runtime import Flags, Floats

EXACT_DEGREE = 100


def order_weights(degree: Floats, order: Floats) -> Floats:
    """The relative variances of independent errors of coefficients that make an error field uniform on the ellipsoid.

        w = exp(-a) + sqrt(πa) μ exp(-a (1 - μ²)) erf(sqrt(a) μ),   a = 2 n f,   μ = m / n

    Towards the poles the ellipsoid dips below the series' sphere, where degree n gains exp(n f sin²φ): 1500 times at
    degree 2190. Order m reaches up to cos φ = μ, and w is the Abel inversion of that gain.
    """
    a, share = 2 * GRS80.flattening * degree, order / np.maximum(degree, 1)
    return np.exp(-a) + np.sqrt(np.pi * a) * share * np.exp(-a * (1 - share**2)) * erf(np.sqrt(a) * share)


def mean_order_weight(degree: Floats) -> Floats:
    """The mean of ``order_weights``: a degree variance on the series' sphere, over the same on the ellipsoid."""
    root = np.sqrt(2 * GRS80.flattening * np.maximum(degree, 1e-9))
    return np.sqrt(np.pi) * erf(root) / (2 * root)


def order_scales(degree: int) -> Floats:
    """The roots of ``order_weights`` as [m, n], and 0 where m > n."""
    scales, n = np.zeros((degree + 1, degree + 1)), np.arange(degree + 1.0)
    for order in range(degree + 1):
        scales[order, order:] = np.sqrt(order_weights(n[order:], np.array(order)))
    return scales


def _rounded(degree: int) -> Flags:
    orders, degrees = np.ogrid[: degree + 1, : degree + 1]
    return (degrees >= orders) & (degrees > EXACT_DEGREE)


def pack(path: Path, cosine: Floats, sine: Floats, steps: Floats) -> None:
    """Write C[n, m] and S[n, m], rounded to ``steps`` by degree times ``order_scales``."""
    degree, low = len(cosine) - 1, np.s_[: EXACT_DEGREE + 1, : EXACT_DEGREE + 1]
    rounded = _rounded(degree)
    units = (order_scales(degree) * steps)[rounded]
    counts = np.rint([cosine.T[rounded] / units, sine.T[rounded] / units]).astype("<i4")
    # With the sign in the lowest bit and each byte in a plane of its own, the high planes deflate to almost nothing.
    planes = np.moveaxis(((counts << 1) ^ (counts >> 31))[..., None].view(np.uint8), -1, 0)
    np.savez_compressed(path, exact=[cosine[low], sine[low]], steps=steps, planes=np.ascontiguousarray(planes))


def unpack(path: Path) -> tuple[Floats, Floats, Floats]:
    """C[n, m] and S[n, m] of a file that ``pack`` wrote, and the ``order_scales`` as [n, m]."""
    with np.load(path) as stored:
        exact, steps, planes = stored["exact"], stored["steps"], stored["planes"]
    scales, rounded = order_scales(len(steps) - 1), _rounded(len(steps) - 1)
    tables = []
    for which in (0, 1):
        folded = np.stack(planes[:, which], axis=-1).view("<i4")[:, 0]
        table = np.zeros(scales.shape)
        table[rounded] = (folded >> 1) ^ -(folded & 1)
        table *= scales
        table *= steps
        table[: EXACT_DEGREE + 1, : EXACT_DEGREE + 1] = exact[which].T
        tables.append(table.T)
    return tables[0], tables[1], scales.T
