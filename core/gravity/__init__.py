"""Gravity outside the masses: stations, reductions, gridding, Poisson's integral, the gravity field and altimetry."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .altimetry.choices import HEIGHT_REFERENCES
    from .bouguer import terrain_sums
    from .choices import ANOMALY_SAMPLINGS, BELOW_SEA_LEVEL, CONTINUATION_METHODS, GRIDDING_METHODS
    from .condensation import (
        condensation_effects,
        direct_topographic_effect,
        primary_indirect_effect,
        secondary_indirect_effect,
    )
    from .continued_grid import ContinuedGrid
    from .downward import Continuation, Convergence, Solver
    from .gridding import Gridded
    from .gridding_errors import GriddingErrors
    from .model_values import model_as_grid, model_grid
    from .observations import Observations
    from .poisson import PoissonIntegrator
    from .predicted_gravity import GravityPredictor
    from .reduction import Reducer
    from .reference import ReferenceField, ground_topography, usable_degree, world_topography
    from .stations import Stations, Survey
    from .surface_gravity import OldSurfaceGravity
    from .surveys.check import GravityCheck
    from .surveys.choices import CORRECTIONS
    from .surveys.findings import SurveyFinding
    from .terrain_effects import PLATE, Effects
    from .upward import UpwardOperator
    from .working_grid import CONTINUATION_MARGIN, Gravity, GravityInput, WorkingGrid
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
