"""The built-in global geopotential model: EGM2008, by the US National Geospatial-Intelligence Agency (NGA).

Its file takes a few megabytes: the low degrees are exact, and the others are rounded to a step for each degree.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Literal, SupportsIndex, overload
from zipfile import BadZipFile

import numpy as np
from scipy.special import erf

from ..reference import GRS80
from ..runtime import Flags, Floats, InputError, Message, require_choice, warn
from .global_model import GravityModel, ModelField

FILE = Path(__file__).parents[2] / "resources" / "egm2008.npz"
NAME = "EGM2008 (NGA), built in"
GM = 3.986004415e14  # m³/s²
REFERENCE_RADIUS = 6_378_136.3  # m
EXACT_DEGREE = 100
"""Up to this degree, the file holds the coefficients unrounded."""

Builtin = Literal["builtin"]

_SIGMAS = {
    2: 4e-11, 5: 3.3e-11, 10: 1.7e-11, 20: 3.6e-12, 30: 2.2e-12, 50: 2.7e-12, 70: 2.5e-11, 90: 9.7e-11, 120: 1.2e-10,
    200: 7.1e-11, 360: 1.4e-11, 720: 2.5e-12, 1080: 8.5e-13, 2159: 1.1e-13, 2190: 1e-17,
}  # fmt: skip


def coefficient_sigmas(degrees: Floats) -> Floats:
    """The error model: the rms error of a coefficient of each degree, as a mean over the whole Earth.

    Up to degree 200 it follows the difference from ITU_GGC16, a later model from GOCE and GRACE. That is a fifth of
    the signal at degree 200, and a fifth is assumed beyond. Well-surveyed land is better, and unsurveyed land worse.
    """
    logarithms = np.interp(np.log(np.maximum(degrees, 2)), np.log(list(_SIGMAS)), np.log(list(_SIGMAS.values())))
    return np.where(degrees < 2, 0, np.exp(logarithms))


class _BuiltinModel(GravityModel):
    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Callable[[], GravityModel], tuple[()]]:
        """A worker of a cluster reads its own copy, instead of being sent one."""
        return builtin_model, ()


@cache
def builtin_model() -> GravityModel:
    """The built-in EGM2008, to degree 2190 and tide-free. It is read at the first call.

    Returns:
        A ``GravityModel`` with sigmas. Its arrays are shared, and read-only.
    """
    try:
        cosine, sine, scales = unpack(FILE)
    except (OSError, BadZipFile, KeyError, ValueError, EOFError, zlib.error) as error:
        raise InputError(
            Message(
                "builtin_model_damaged",
                "The built-in global model cannot be read ({cause}). Install OrthoGeoid again.",
                cause=str(error),
            )
        ) from error
    n = np.arange(len(cosine))
    sigma = (scales * (coefficient_sigmas(n) / np.sqrt(mean_order_weight(n)))[:, None]).astype(np.float32)
    sine_sigma = np.copy(sigma)
    sine_sigma[:, 0] = 0
    for table in (cosine, sine, sigma, sine_sigma):
        table.flags.writeable = False
    return _BuiltinModel(cosine, sine, GM, REFERENCE_RADIUS, NAME, "tide_free", sigma, sine_sigma)


def builtin_field() -> ModelField:
    """The built-in model with the defaults of ``ModelField``. Other functions take it unless they are given another.

    Returns:
        A ``ModelField``. For other choices, make one of ``builtin_model()``.
    """
    return ModelField(builtin_model())


@overload
def chosen_model(field: ModelField | Builtin) -> ModelField: ...
@overload
def chosen_model(field: None) -> None: ...
def chosen_model(field: ModelField | Builtin | None) -> ModelField | None:
    """The model that the public argument ``field`` names. Its notes become findings of the job."""
    if not isinstance(field, str):
        warn(*field.notes if field else ())
        return field
    require_choice(Message("the_global_model", "The global model"), field, ("builtin",))
    return builtin_field()


def _order_weights(degree: Floats, order: Floats) -> Floats:
    """The relative variances of independent errors of coefficients that make an error field uniform on the ellipsoid.

        w = exp(-a) + sqrt(πa) μ exp(-a (1 - μ²)) erf(sqrt(a) μ),   a = 2 n f,   μ = m / n

    Towards the poles the ellipsoid dips below the series' sphere, where degree n gains exp(n f sin²φ): 1500 times at
    degree 2190. Order m reaches up to cos φ = μ, and w is the Abel inversion of that gain.
    """
    a, share = 2 * GRS80.flattening * degree, order / np.maximum(degree, 1)
    return np.exp(-a) + np.sqrt(np.pi * a) * share * np.exp(-a * (1 - share**2)) * erf(np.sqrt(a) * share)


def mean_order_weight(degree: Floats) -> Floats:
    """The mean of ``_order_weights``: a degree variance on the series' sphere, over the same on the ellipsoid."""
    root = np.sqrt(2 * GRS80.flattening * np.maximum(degree, 1e-9))
    return np.sqrt(np.pi) * erf(root) / (2 * root)


def order_scales(degree: int) -> Floats:
    """The roots of ``_order_weights`` as [m, n], and 0 where m > n."""
    scales, n = np.zeros((degree + 1, degree + 1)), np.arange(degree + 1.0)
    for order in range(degree + 1):
        scales[order, order:] = np.sqrt(_order_weights(n[order:], np.array(order)))
    return scales


def _rounded(degree: int) -> Flags:
    """Which coefficients [m, n] are stored as whole steps."""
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
