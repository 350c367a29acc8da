"""Corrections to heights, conversion between height systems, and levelling."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .conversion import checked_route, convert_points
    from .corrections import HeightCorrections, HelmertCorrector, correct_heights, nt_correction, rigorous_heights
    from .geopotential import change_system
    from .santos_terms import (
        HALF_FREE_AIR_GRADIENT,
        PLATE_GRADIENT,
        density_term,
        height_correction,
        helmert_mean_gravity,
    )
    from .sigmas import Limit, limits_summary
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
