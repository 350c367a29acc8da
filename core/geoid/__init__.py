"""The Stokes-Helmert geoid and its errors, congruency with GNSS/levelling, the hybrid geoid, and the assessment."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .assessment import Assessment
    from .choices import KERNELS
    from .congruency import Congruency, GeoidModel
    from .corrector import Errors
    from .density_effect import WIDEST_OUTPUT, density_effect_at, working_core
    from .hybrid import SURFACE_NAMES, HybridGeoid, blunder_notes, kept_errors
    from .nested_stokes import Core, NestedPotential, integrate_nested
    from .search import GeoidSearch
    from .stokes import usual_kernel
    from .stokes_helmert import Geoid
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
