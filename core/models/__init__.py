"""Global geopotential models: synthesis, the functionals of Barthelmes (2009), and residual terrain modelling."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .choice import Builtin, chosen_field
    from .choices import FUNCTIONALS
    from .egm2008 import FILE, GM, REFERENCE_RADIUS, builtin_field
    from .field import ModelField
    from .functionals import AT_HEIGHT, WITH_RELIEF, Functionals
    from .known_models import KNOWN_MODELS, model_credits
    from .model_plus_terrain import ModelPlusTerrain
    from .packing import EXACT_DEGREE, pack
    from .patches import Patch, Patches, coarse_share
    from .prediction_errors import commission_variances
    from .series import Series
    from .synthesis import Parallels, Scattered, Sites, sites_at
    from .terrain_functionals import WITH_TERRAIN, sigma_units
    from .topography import mass_potential, moment_count, potential_series, relief_moment, relief_potential
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
