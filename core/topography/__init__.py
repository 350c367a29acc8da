"""The surface, the density model and lithology, and Newton's integral over them."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .bodies import Body, CheckedBody, checked_bodies, sort_out_massless
    from .columns import Columns, condensed_density
    from .densities import conversion_notes, density_in_kilograms
    from .density_model import DensityModel, RockUnit, Wording, build_density_model, unit_sigma
    from .fields import Field, cap_attraction, shell_field
    from .gaps import EdgeWatch, void_notes
    from .ground import Ground
    from .ground_sampler import GroundSampler, SignedSampler, mean_surface
    from .input_errors import USUAL_ERRORS, InputErrors, sigma_at
    from .lithology.columns import heads_rocks
    from .lithology.terms import DOUBTFUL, NOT_A_ROCK, Rock
    from .newton import Gravitation, Masses, NewtonIntegrator
    from .rock_errors import RockErrors
    from .rocks import RockTable
    from .sea import DEPRESSION, OCEAN, POLDER_DEPTH, Sea, world_kinds
    from .voids import close_to_voids, void_count, with_voids_filled
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
