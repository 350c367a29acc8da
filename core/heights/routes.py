"""The way from one height system to another, and what it takes."""

from __future__ import annotations

from dataclasses import dataclass

from ..reference import SYSTEMS
from ..runtime import Message, require_choice

REFINEMENTS = {"mader": "c_mader", "niethammer": "c_terrain", "rigorous": "c_total"}
"""The refined orthometric heights, and the correction that makes each from Helmert's."""
ORTHOMETRIC = {"helmert", *REFINEMENTS}
GEOID_SYSTEMS = ("helmert", "normal", "rigorous")


@dataclass(frozen=True)
class Route:
    """``start`` and ``end`` are the ``source`` and the ``target``, with the geoid's system for an ellipsoidal one."""

    source: str
    target: str
    start: str
    end: str

    @property
    def takes_geoid(self) -> bool:
        return self.source != self.target and "ellipsoidal" in (self.source, self.target)

    @property
    def takes_ground(self) -> bool:
        return self.start != self.end and (self.start in REFINEMENTS or self.end in REFINEMENTS)

    @property
    def has_one_orthometric_end(self) -> bool:
        """Only then does the result depend much on gravity."""
        return (self.start in ORTHOMETRIC) != (self.end in ORTHOMETRIC)

    @property
    def takes_gravity(self) -> bool:
        return self.has_one_orthometric_end or self.takes_ground

    @property
    def has_rigorous(self) -> bool:
        return "rigorous" in (self.start, self.end)


def checked_route(source: str, target: str, geoid_system: str) -> Route:
    for system in (source, target):
        require_choice(Message("height_system", "The height system"), system, SYSTEMS)
    require_choice(Message("geoid_system", "The geoid's system"), geoid_system, GEOID_SYSTEMS)
    if source == target:
        return Route(source, target, source, target)
    start, end = (geoid_system if system == "ellipsoidal" else system for system in (source, target))
    return Route(source, target, start, end)
