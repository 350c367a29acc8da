"""What gravity adds to a levelled difference, as levelling offices publish it section by section."""

from __future__ import annotations

from ..runtime import Floats, Integers
from .geopotential import DYNAMIC_GRAVITY


def dynamic_correction(rise: Floats, difference: Floats) -> Floats:
    """From a levelled ``rise`` δL (m) to a difference of dynamic heights (m).

        DC = ΔC / γ0 - δL

    ΔC is the section's geopotential ``difference`` (m²/s²), and γ0 normal gravity at 45°.
    """
    return difference / DYNAMIC_GRAVITY - rise


def system_correction(dynamic: Floats, height: Floats, number: Floats, start: Integers, end: Integers) -> Floats:
    """The same to a difference of orthometric or normal heights (m), from the ``dynamic`` correction DC.

        correction = DC + (H - C / γ0)(end) - (H - C / γ0)(start)

    H is each benchmark's ``height`` in that system, and C its geopotential ``number``. The bracket is minus the dynamic
    correction of levelling up the plumbline, from sea level to the benchmark.
    """
    beyond_dynamic = height - number / DYNAMIC_GRAVITY
    return dynamic + beyond_dynamic[end] - beyond_dynamic[start]
