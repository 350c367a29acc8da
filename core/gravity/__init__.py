"""Gravity outside the masses: stations, reductions, gridding, Poisson's integral, the gravity field and altimetry."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .choices import ANOMALY_SAMPLINGS, BELOW_SEA_LEVEL, CONTINUATION_METHODS, CORRECTIONS, GRIDDING_METHODS
    from .continued_grid import ContinuedGrid
    from .downward import Continuation, Convergence, Solver
    from .gravity_field import GravityField, SurfaceGravity, gravity_from_anomaly
    from .gravity_grids import nt_disturbance
    from .gridding import Gridded
    from .poisson import PoissonIntegrator
    from .reduction import ReducedGravity
    from .reference_field import ReferenceField, ground_topography, reference_field_of, usable_degree, world_topography
    from .screening import bouguer_stations
    from .station_anomalies import terrain_sums
    from .stations import CheckedStations, Stations, stations_on_land
    from .surveys import GravityCheck, SurveyFinding
    from .terrain_effects import PLATE, Effects, Terrain, condensation_effects, primary_indirect_effect
    from .upward import UpwardMatrix, upward_matrix
    from .working_grid import (
        CONTINUATION_MARGIN,
        Gravity,
        GravityInput,
        GriddingErrors,
        WorkingGrid,
        check_gravity_input,
        continue_working_grid,
        gridding_errors,
        prepare_working_grid,
    )
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
