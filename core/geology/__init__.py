"""Density from gravity, sections, plumblines, and the model that follows a geologist's edits."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .inversion.results import ClassFit, DensityEstimate, StationFit
    from .workbench.blocks import Block, section_blocks
    from .workbench.choices import REGIONALS
    from .workbench.comparison import Difference, difference_map, need_of_3d
    from .workbench.effects import GRAVITY
    from .workbench.fit import chosen_parts, fit_parts
    from .workbench.line import SectionLine
    from .workbench.live import Curves, Model, Workbench, density_curves
    from .workbench.observed import (
        Anomalies,
        LandSurvey,
        Misfits,
        corridor_reach,
        misfits,
        nearest_stations,
        no_station_note,
    )
    from .workbench.pieces import Piece, Places, Terms, added, effects_of
    from .workbench.plumbline import TERMS, Plumblines
    from .workbench.rock_map import RockMap
    from .workbench.section import CrossSection
    from .workbench.warm_up import warm_up
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
