"""Numbers as people read them, in messages and legends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import SupportsInt


def length_unit(size: float) -> tuple[str, float]:
    """The unit for corrections of about this size (m), and how many of it make a metre."""
    return ("mm", 1000.0) if abs(size) <= 0.05 else ("cm", 100.0)


def length_text(length: float) -> str:
    """A length (m) to two digits, in mm or cm."""
    unit, factor = length_unit(length)
    return f"{float(f'{length * factor:.2g}'):g} {unit}" if abs(length) >= 1e-5 else "under 0.01 mm"


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20... (or their tenths) that is not below ``least``."""
    exponent = math.floor(math.log10(least))
    return next(step for digit in (1, 2, 5, 10) if (step := float(f"{digit}e{exponent}")) >= least * (1 - 1e-9))


def counted(count: SupportsInt, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 10) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def area_text(area: float) -> str:
    """An area (m²) in km²."""
    return f"{area / 1e6:.0f} km2" if area >= 1e8 else f"{area / 1e6:.3g} km2"
