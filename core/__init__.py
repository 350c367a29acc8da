"""The engine of OrthoGeoid: arrays in, arrays out, without QGIS.

The names in ``__all__`` are public, and keep working in later releases. The modules below this one are not.
Names are imported on first use, so that QGIS can load the plugin quickly, and even where numba is missing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import Cancelled, InputError, OrthoGeoidError, OutputError

if TYPE_CHECKING:
    from .geoid.chain import Geoid, compute_geoid
    from .geoid.condensation import TopographicEffects, topographic_effects
    from .geoid.density_effect import density_effect
    from .geoid.kernels import Kernel
    from .gravity.anomaly_grids import AnomalyGrid
    from .gravity.downward import Convergence, Solver
    from .gravity.stations import GravityAnomalies, Stations, gravity_anomalies
    from .grids.geoid_files import import_grid
    from .grids.grid import Grid
    from .grids.layout import GridResult
    from .grids.raster_files import read_grid, write_grids
    from .harmonics.analysis import harmonic_coefficients
    from .harmonics.evaluation import ModelValues, model_grid, model_points
    from .harmonics.field import ModelField
    from .harmonics.gfc import read_model
    from .harmonics.model import GravityModel
    from .heights.congruency import Congruency, GeoidModel, congruency
    from .heights.levelling import Adjustment, adjust_levelling
    from .heights.rigorous import HeightCorrections, correct_heights
    from .heights.rigorous_grid import correction_grid
    from .heights.sections import Sections
    from .heights.systems import ConvertedHeights, convert_heights
    from .masses.bodies import Body
    from .masses.density_model import RockUnit, build_density_model
    from .masses.ground import Ground
    from .masses.rocks import RockTable
    from .masses.strata import DensityLevel, Stratum
    from .reports.congruency_report import congruency_report
    from .uncertainty import InputErrors

__all__ = [
    "Adjustment",
    "AnomalyGrid",
    "Body",
    "Cancelled",
    "Congruency",
    "Convergence",
    "ConvertedHeights",
    "DensityLevel",
    "Geoid",
    "GeoidModel",
    "GravityAnomalies",
    "GravityModel",
    "Grid",
    "GridResult",
    "Ground",
    "HeightCorrections",
    "InputError",
    "InputErrors",
    "Kernel",
    "ModelField",
    "ModelValues",
    "OrthoGeoidError",
    "OutputError",
    "RockTable",
    "RockUnit",
    "Sections",
    "Solver",
    "Stations",
    "Stratum",
    "TopographicEffects",
    "adjust_levelling",
    "build_density_model",
    "compute_geoid",
    "congruency",
    "congruency_report",
    "convert_heights",
    "correct_heights",
    "correction_grid",
    "density_effect",
    "gravity_anomalies",
    "harmonic_coefficients",
    "import_grid",
    "model_grid",
    "model_points",
    "read_grid",
    "read_model",
    "topographic_effects",
    "write_grids",
]

_HOMES = {
    "Adjustment": "heights.levelling",
    "AnomalyGrid": "gravity.anomaly_grids",
    "Body": "masses.bodies",
    "Congruency": "heights.congruency",
    "Convergence": "gravity.downward",
    "ConvertedHeights": "heights.systems",
    "DensityLevel": "masses.strata",
    "Geoid": "geoid.chain",
    "GeoidModel": "heights.congruency",
    "GravityAnomalies": "gravity.stations",
    "GravityModel": "harmonics.model",
    "Grid": "grids.grid",
    "GridResult": "grids.layout",
    "Ground": "masses.ground",
    "HeightCorrections": "heights.rigorous",
    "InputErrors": "uncertainty",
    "Kernel": "geoid.kernels",
    "ModelField": "harmonics.field",
    "ModelValues": "harmonics.evaluation",
    "RockTable": "masses.rocks",
    "RockUnit": "masses.density_model",
    "Sections": "heights.sections",
    "Solver": "gravity.downward",
    "Stations": "gravity.stations",
    "Stratum": "masses.strata",
    "TopographicEffects": "geoid.condensation",
    "adjust_levelling": "heights.levelling",
    "build_density_model": "masses.density_model",
    "compute_geoid": "geoid.chain",
    "congruency": "heights.congruency",
    "congruency_report": "reports.congruency_report",
    "convert_heights": "heights.systems",
    "correct_heights": "heights.rigorous",
    "correction_grid": "heights.rigorous_grid",
    "density_effect": "geoid.density_effect",
    "gravity_anomalies": "gravity.stations",
    "harmonic_coefficients": "harmonics.analysis",
    "import_grid": "grids.geoid_files",
    "model_grid": "harmonics.evaluation",
    "model_points": "harmonics.evaluation",
    "read_grid": "grids.raster_files",
    "read_model": "harmonics.gfc",
    "topographic_effects": "geoid.condensation",
    "write_grids": "grids.raster_files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
