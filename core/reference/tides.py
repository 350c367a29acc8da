"""The permanent tide, with the constants of the IERS Conventions (2010), section 6.2.2."""

from __future__ import annotations

TIDE_SYSTEMS = ("tide_free", "zero_tide", "mean_tide")

DIRECT_TIDE = 4.4228e-8 * -0.31460
"""The mean potential of the Sun and the Moon, as the C(2, 0) that has the same value on the reference sphere."""

_LOVE_NUMBER = 0.30190

TIDE_IN_C20 = {
    "tide_free": 0.0,
    "zero_tide": _LOVE_NUMBER * DIRECT_TIDE,
    "mean_tide": (1 + _LOVE_NUMBER) * DIRECT_TIDE,
}
"""What a model's C(2, 0) holds of the permanent tide."""

_TIDE_FREE_C20 = -4.84165144e-4
"""EGM2008's. Those of other models since 1996 lie within 4e-10 of it, a tenth of the step to the zero tide."""
_LARGEST_C20_ERROR = 1.5e-9


def tide_system_of(c20: float) -> str:
    """The system that a model's C(2, 0) shows, or "unknown" if it is near to none."""
    near = (name for name, tide in TIDE_IN_C20.items() if abs(c20 - _TIDE_FREE_C20 - tide) < _LARGEST_C20_ERROR)
    return next(near, "unknown")
