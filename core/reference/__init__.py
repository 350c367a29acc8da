"""What values refer to: constants, normal gravity, tides, units, quantities, height systems and vertical datums."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .atmosphere import direct_effect, residual_potential
    from .constants import (
        BOUGUER_GRADIENT,
        CAP_RADIUS,
        DEEPEST_GROUND,
        FOOT,
        GEOID_POTENTIAL,
        GRAVITATIONAL_CONSTANT,
        HEAVIEST,
        HIGHEST_GROUND,
        LARGEST_ANOMALY,
        LARGEST_UNDULATION,
        LIGHTEST,
        MGAL,
        RADIUS,
        ROUGH_GRAVITY,
        SEA_WATER_DENSITY,
        SHEET_ATTRACTION,
        STANDARD_DENSITY,
    )
    from .degree_variances import (
        DEGREES,
        TABULATED_HEIGHTS,
        decay_exponents,
        expected_nt_term,
        nt_term_sigmas,
        tscherning_rapp,
    )
    from .height_systems import GEOID_SYSTEMS, SIGMAS, SURFACES, SYSTEMS, TERMS
    from .normal_gravity import ELLIPSOIDS, GRS80, SPHERE, Ellipsoid
    from .quantities import (
        ANOMALIES,
        DENSITY,
        FREE_AIR,
        HEIGHT_KINDS,
        KINDS,
        LEVEL,
        LONGEST_NAME,
        SIGMA,
        UNDULATIONS,
        Quantity,
        field_kind,
        quantity,
        unit_sign,
        wrong_quantity,
    )
    from .tides import DIRECT_TIDE, TIDE_IN_C20, TIDE_SYSTEMS, tide_system_of
    from .units import (
        INTERNATIONAL_FEET,
        METRE,
        SURVEY_FEET,
        converted_to_metres,
        feet_of_length,
        is_feet,
        metres_in,
        unit_length,
    )
    from .vertical_datums import height_system, vertical_reference
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
