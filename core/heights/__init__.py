"""Corrections to heights, conversion between height systems, and levelling."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .geopotential import geopotential_number, height_from
    from .helmert_corrections import SANTOS_TERMS, HelmertCorrections, checked_disturbance
    from .limits import Limit, limits_summary
    from .rigorous import HeightCorrections, correct_heights
    from .routes import GEOID_SYSTEMS
    from .santos_terms import (
        HALF_FREE_AIR_GRADIENT,
        PLATE_GRADIENT,
        density_term,
        height_correction,
        helmert_mean_gravity,
    )
    from .sources import GeoidSource, GravitySource, ModelledGeoid, model_plus_terrain, model_settings, sharing_terrain
    from .systems import convert_heights
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
