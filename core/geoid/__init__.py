"""The Stokes-Helmert geoid and its errors, congruency with GNSS/levelling, the hybrid geoid, and the assessment."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .assessment import Assessment
    from .choices import KERNELS
    from .congruency import Congruency, GeoidModel
    from .density_effect import WIDEST_OUTPUT, density_effect_at, working_core
    from .hybrid.fit import HybridGeoid
    from .hybrid.notes import SURFACE_NAMES, blunder_notes, kept_errors
    from .hybrid.validation import Errors
    from .nested_stokes import Rotation, StokesField
    from .search import GeoidSearch
    from .stokes_helmert import Geoid
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
