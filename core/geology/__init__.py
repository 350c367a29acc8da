"""Density from gravity, sections, plumblines, and the model that follows a geologist's edits."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .choices import REGIONALS
    from .density_estimate import ClassFit, DensityEstimate, StationFit
    from .model_fit import nearest_stations, station_misfits
    from .pieces import Columns, Piece, PieceSum
    from .plumbline import PLUMBLINE_TERMS, Plumblines
    from .rock_map import RockMap, build_rock_map
    from .section import (
        Block,
        CrossSection,
        SectionLine,
        corridor_reach,
        empty_corridor,
        section_blocks,
        section_line,
        stations_in_corridor,
    )
    from .workbench import ModelDifference, ModelState, Workbench, compile_workbench, open_workbench
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
