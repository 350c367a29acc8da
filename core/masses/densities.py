"""Single densities as users type them."""

from __future__ import annotations

from ..earth.constants import HEAVIEST, LIGHTEST
from ..errors import InputError
from ..messages import Message, listed


def density_in_kilograms(density: float, owner: str, converted: list[str]) -> float:
    """One density in kg/m³. ``owner`` names it in a refusal, and is added to ``converted`` if it was in g/cm³."""
    if LIGHTEST <= density * 1000 <= HEAVIEST:
        converted.append(f"{owner} ({density:g})")
        return density * 1000
    if not LIGHTEST <= density <= HEAVIEST:
        raise InputError(
            f"The density of {owner} is {density:g}. It must lie between {LIGHTEST:g} and {HEAVIEST:g} kg/m3. "
            "Give a whole density here, not a contrast."
        )
    return density


def conversion_notes(converted: list[str]) -> list[Message]:
    return [f"Densities were taken as g/cm3 for {listed(converted)}."] if converted else []
