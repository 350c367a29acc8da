"""Global geopotential models: synthesis, the functionals of Barthelmes (2009), and residual terrain modelling."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .analysis import mass_potential, moment_count, potential_series, relief_moment, relief_potential
    from .builtin import EXACT_DEGREE, GM, REFERENCE_RADIUS, Builtin, builtin_field, chosen_model, pack
    from .choices import FUNCTIONALS, KNOWN_MODELS, model_credits
    from .functionals import AT_HEIGHT, WITH_RELIEF, Functionals
    from .global_model import ModelField
    from .patches import Patch, Patches, coarse_share
    from .residual_terrain import (
        WITH_TERRAIN,
        NoTopographyGravity,
        ResidualTerrainModel,
        commission_variances,
        sigma_units,
    )
    from .synthesis import Parallels, Scattered, Series, Sites, sites_at
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
