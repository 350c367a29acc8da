"""Numbers as people read them, in messages and legends."""

from __future__ import annotations

import math

from .messages import Message


def length_unit(size: float) -> tuple[str, float]:
    """The unit for corrections of about this size (m), and how many of it make a metre."""
    return ("mm", 1000.0) if abs(size) <= 0.05 else ("cm", 100.0)


def length_text(length: float) -> str:
    """A length (m) to two digits, in mm or cm."""
    unit, factor = length_unit(length)
    if abs(length) < 1e-5:
        return Message("negligible_length", "under 0.01 mm")
    return f"{float(f'{length * factor:.2g}'):g} {unit}"


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20... (or their tenths) that is not below ``least``."""
    exponent = math.floor(math.log10(least))
    return next(step for digit in (1, 2, 5, 10) if (step := float(f"{digit}e{exponent}")) >= least * (1 - 1e-9))


def area_text(area: float) -> str:
    """An area (m²) in km²."""
    return f"{area / 1e6:.0f} km2" if area >= 1e8 else f"{area / 1e6:.3g} km2"
