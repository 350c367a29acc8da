"""The built-in global geopotential model: EGM2008, by the US National Geospatial-Intelligence Agency (NGA)."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import SupportsIndex
from zipfile import BadZipFile

import numpy as np

from ..runtime import Floats, InputError, Message
from .field import ModelField
from .model import GravityModel
from .packing import mean_order_weight, unpack

FILE = Path(__file__).parents[2] / "resources" / "egm2008.npz"
NAME = "EGM2008 (NGA), built in"
GM, REFERENCE_RADIUS = 3.986004415e14, 6_378_136.3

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
        """A worker reads its own copy."""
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
