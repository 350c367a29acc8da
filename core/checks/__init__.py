"""Each kind of input, checked against the built-in Earth."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .grids import (
        check_disturbance,
        check_geoid,
        checked_anomalies,
        in_plain_metres,
        required_undulations,
        undulations,
    )
    from .ground_points import (
        STATIONS,
        check_offsets,
        dem_offsets,
        place_on_ground,
        remark_on_alerts,
        remark_on_ground,
        remark_on_void_effect,
        warn_of_dem_gaps,
    )
    from .levelling import check_rises
    from .readings import NORMAL_GRAVITY_USED, check_points, check_readings, observed_gravity
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
