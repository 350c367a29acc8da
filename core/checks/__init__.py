"""Each kind of input, checked against the built-in Earth."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .dems import check_height_raster, checked_dem
    from .earth import FIELD_FILE, FIELD_STEP
    from .fields import check_disturbance, check_geoid, checked_anomalies
    from .geoid_sampling import in_plain_metres, required_undulations, sample_at, undulations
    from .ground_points import GroundPoints, heed_ground
    from .ice import check_ice
    from .offsets import STATIONS, explain_offsets
    from .readings import check_points, check_readings
    from .repeats import LEFT_OUT, PREFERRED, UNDECIDED, find_disputes
    from .rises import check_rises
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
