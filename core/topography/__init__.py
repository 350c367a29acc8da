"""The surface, the density model and lithology, and Newton's integral over them."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .bodies import Bodies, Body, CheckedBody, checked_bodies
    from .builtin_earth import (
        FIELD_STEP,
        PLATE,
        RELIEF_STEP,
        BuiltinEarth,
        Expectation,
        Expected,
        Likeness,
        Probes,
        cell_numbers,
    )
    from .cell_means import CellMeans, condensed_density
    from .dem_check import check_height_raster, checked_dem
    from .densities import density_in_kilograms, warn_of_grams
    from .density_model import DensityModel, cell_values_or, checked_density_model
    from .density_rasters import DensityBands, build_density_model, density_raster, read_density_raster
    from .ground import Ground, is_on_ice
    from .input_errors import USUAL_ERRORS, InputErrors, RockErrors
    from .lithology.rock_table import RockTable, heads_rocks
    from .lithology.vocabulary import DOUBTFUL, NOT_A_ROCK, Rock
    from .newton import Gravitation, Masses, NewtonIntegrator
    from .rock_units import ResolvedUnit, RockUnit, Wording, resolve_units
    from .samplers import GroundSampler, SignedSampler, mean_surface
    from .sea import DEPRESSION, OCEAN, POLDER_DEPTH, Sea, world_kinds
    from .shells import Potential, cap_attraction, shell_field
    from .surface import Surface, cells_around, close_to_voids, void_count
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
