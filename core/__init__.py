"""The engine of OrthoGeoid: arrays in, arrays out, without QGIS.

The names in ``__all__`` are public, and keep working in later releases. The modules below this one are not.
Names are imported on first use, so that QGIS can load the plugin quickly, and even where numba is missing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import Cancelled, InputError, OrthoGeoidError, OutputError

if TYPE_CHECKING:
    from .altimetry.lake_gravity import LakeGravity, altimetry_gravity, compare_profiles
    from .altimetry.tracks import Tracks
    from .downloads.copernicus import fetch_dem
    from .downloads.downloader import Download
    from .downloads.geoid_catalogue import NationalGeoid
    from .downloads.geoids import fetch_geoid, find_geoids
    from .downloads.models import fetch_model
    from .geoid.condensation import TopographicEffects, topographic_effects
    from .geoid.density_effect import density_effect
    from .geoid.search import GeoidSearch, optimise_geoid
    from .geoid.stokes_helmert import Geoid, compute_geoid
    from .geoid.stokes_integral import stokes_integral
    from .geoid.stokes_kernels import Kernel
    from .gravity.anomaly_grids import AnomalyGrid
    from .gravity.continued_grid import ContinuedGrid, continue_downward
    from .gravity.downward import Convergence, Solver
    from .gravity.helmert_anomalies import helmert_anomalies
    from .gravity.mean_anomalies import grid_gravity
    from .gravity.nt_disturbance import nt_disturbance
    from .gravity.station_anomalies import GravityAnomalies, gravity_anomalies
    from .gravity.stations import Stations
    from .grids.geoid_export import export_geoid
    from .grids.geoid_files import import_grid
    from .grids.grid import Grid
    from .grids.layout import GridResult, ImportedGrid
    from .grids.raster_files import open_dem, read_grid
    from .grids.raster_writing import write_grids
    from .harmonics.analysis import harmonic_coefficients
    from .harmonics.egm2008 import builtin_field, builtin_model
    from .harmonics.evaluation import ModelValues, model_grid, model_points
    from .harmonics.field import ModelField
    from .harmonics.gfc import read_model
    from .harmonics.model import GravityModel
    from .heights.assessment import Assessment, assess_heights
    from .heights.congruency import Congruency, GeoidModel, congruency
    from .heights.levelling import Adjustment, adjust_levelling
    from .heights.raster_conversion import ConvertedRaster, HeightReference, convert_raster
    from .heights.rigorous import HeightCorrections, correct_heights
    from .heights.rigorous_grid import correction_grid
    from .heights.sections import Sections
    from .heights.systems import ConvertedHeights, convert_heights
    from .hybrid.fit import HybridGeoid, fit_geoid
    from .inversion.estimate import estimate_density
    from .inversion.results import DensityEstimate
    from .maps.lines import PrintedLine
    from .maps.printing import PrintedContours, printed_contours
    from .maps.sheets import Sheet, sheet_index
    from .masses.bodies import Body
    from .masses.density_model import RockUnit, build_density_model
    from .masses.ground import Ground
    from .masses.rocks import RockTable
    from .masses.strata import DensityLevel, Stratum
    from .reports.assessment_report import assessment_report
    from .reports.congruency_report import congruency_report
    from .reports.context import ReportContext
    from .reports.corrections_report import corrections_report
    from .reports.density_report import density_report
    from .reports.geoid_report import geoid_report
    from .reports.hybrid_report import hybrid_report
    from .reports.survey_report import gravity_check_report
    from .runtime.job import trusting_inputs
    from .runtime.scratch import Scratch
    from .surveys.check import GravityCheck, check_gravity
    from .surveys.findings import SurveyFinding
    from .tables.point_table import PointTable, read_points
    from .uncertainty import InputErrors
    from .workbench.fit import DensityFit, fit_densities
    from .workbench.observed import Misfits
    from .workbench.plumbline import Plumblines, plumbline
    from .workbench.plumbline_figure import plumbline_figure
    from .workbench.section import CrossSection, cross_section
    from .workbench.section_figure import section_figure

__all__ = [
    "Adjustment",
    "AnomalyGrid",
    "Assessment",
    "Body",
    "Cancelled",
    "Congruency",
    "ContinuedGrid",
    "Convergence",
    "ConvertedHeights",
    "ConvertedRaster",
    "CrossSection",
    "DensityEstimate",
    "DensityFit",
    "DensityLevel",
    "Download",
    "Geoid",
    "GeoidModel",
    "GeoidSearch",
    "GravityAnomalies",
    "GravityCheck",
    "GravityModel",
    "Grid",
    "GridResult",
    "Ground",
    "HeightCorrections",
    "HeightReference",
    "HybridGeoid",
    "ImportedGrid",
    "InputError",
    "InputErrors",
    "Kernel",
    "LakeGravity",
    "Misfits",
    "ModelField",
    "ModelValues",
    "NationalGeoid",
    "OrthoGeoidError",
    "OutputError",
    "Plumblines",
    "PointTable",
    "PrintedContours",
    "PrintedLine",
    "ReportContext",
    "RockTable",
    "RockUnit",
    "Scratch",
    "Sections",
    "Sheet",
    "Solver",
    "Stations",
    "Stratum",
    "SurveyFinding",
    "TopographicEffects",
    "Tracks",
    "adjust_levelling",
    "altimetry_gravity",
    "assess_heights",
    "assessment_report",
    "build_density_model",
    "builtin_field",
    "builtin_model",
    "check_gravity",
    "compare_profiles",
    "compute_geoid",
    "congruency",
    "congruency_report",
    "continue_downward",
    "convert_heights",
    "convert_raster",
    "correct_heights",
    "correction_grid",
    "corrections_report",
    "cross_section",
    "density_effect",
    "density_report",
    "estimate_density",
    "export_geoid",
    "fetch_dem",
    "fetch_geoid",
    "fetch_model",
    "find_geoids",
    "fit_densities",
    "fit_geoid",
    "geoid_report",
    "gravity_anomalies",
    "gravity_check_report",
    "grid_gravity",
    "harmonic_coefficients",
    "helmert_anomalies",
    "hybrid_report",
    "import_grid",
    "model_grid",
    "model_points",
    "nt_disturbance",
    "open_dem",
    "optimise_geoid",
    "plumbline",
    "plumbline_figure",
    "printed_contours",
    "read_grid",
    "read_model",
    "read_points",
    "section_figure",
    "sheet_index",
    "stokes_integral",
    "topographic_effects",
    "trusting_inputs",
    "write_grids",
]

_HOMES = {
    "Adjustment": "heights.levelling",
    "AnomalyGrid": "gravity.anomaly_grids",
    "Assessment": "heights.assessment",
    "Body": "masses.bodies",
    "Congruency": "heights.congruency",
    "ContinuedGrid": "gravity.continued_grid",
    "Convergence": "gravity.downward",
    "ConvertedHeights": "heights.systems",
    "ConvertedRaster": "heights.raster_conversion",
    "CrossSection": "workbench.section",
    "DensityEstimate": "inversion.results",
    "DensityFit": "workbench.fit",
    "DensityLevel": "masses.strata",
    "Download": "downloads.downloader",
    "Geoid": "geoid.stokes_helmert",
    "GeoidModel": "heights.congruency",
    "GeoidSearch": "geoid.search",
    "GravityAnomalies": "gravity.station_anomalies",
    "GravityCheck": "surveys.check",
    "GravityModel": "harmonics.model",
    "Grid": "grids.grid",
    "GridResult": "grids.layout",
    "ImportedGrid": "grids.layout",
    "Ground": "masses.ground",
    "HeightCorrections": "heights.rigorous",
    "HeightReference": "heights.raster_conversion",
    "HybridGeoid": "hybrid.fit",
    "InputErrors": "uncertainty",
    "Kernel": "geoid.stokes_kernels",
    "LakeGravity": "altimetry.lake_gravity",
    "Misfits": "workbench.observed",
    "ModelField": "harmonics.field",
    "ModelValues": "harmonics.evaluation",
    "NationalGeoid": "downloads.geoid_catalogue",
    "Plumblines": "workbench.plumbline",
    "PointTable": "tables.point_table",
    "PrintedContours": "maps.printing",
    "PrintedLine": "maps.lines",
    "ReportContext": "reports.context",
    "RockTable": "masses.rocks",
    "RockUnit": "masses.density_model",
    "Scratch": "runtime.scratch",
    "Sections": "heights.sections",
    "Sheet": "maps.sheets",
    "Solver": "gravity.downward",
    "Stations": "gravity.stations",
    "Stratum": "masses.strata",
    "SurveyFinding": "surveys.findings",
    "TopographicEffects": "geoid.condensation",
    "Tracks": "altimetry.tracks",
    "adjust_levelling": "heights.levelling",
    "altimetry_gravity": "altimetry.lake_gravity",
    "assess_heights": "heights.assessment",
    "assessment_report": "reports.assessment_report",
    "build_density_model": "masses.density_model",
    "builtin_field": "harmonics.egm2008",
    "builtin_model": "harmonics.egm2008",
    "check_gravity": "surveys.check",
    "compare_profiles": "altimetry.lake_gravity",
    "compute_geoid": "geoid.stokes_helmert",
    "congruency": "heights.congruency",
    "congruency_report": "reports.congruency_report",
    "continue_downward": "gravity.continued_grid",
    "convert_heights": "heights.systems",
    "convert_raster": "heights.raster_conversion",
    "correct_heights": "heights.rigorous",
    "correction_grid": "heights.rigorous_grid",
    "corrections_report": "reports.corrections_report",
    "cross_section": "workbench.section",
    "density_effect": "geoid.density_effect",
    "density_report": "reports.density_report",
    "estimate_density": "inversion.estimate",
    "export_geoid": "grids.geoid_export",
    "fetch_dem": "downloads.copernicus",
    "fetch_geoid": "downloads.geoids",
    "fetch_model": "downloads.models",
    "find_geoids": "downloads.geoids",
    "fit_densities": "workbench.fit",
    "fit_geoid": "hybrid.fit",
    "geoid_report": "reports.geoid_report",
    "gravity_anomalies": "gravity.station_anomalies",
    "gravity_check_report": "reports.survey_report",
    "grid_gravity": "gravity.mean_anomalies",
    "harmonic_coefficients": "harmonics.analysis",
    "helmert_anomalies": "gravity.helmert_anomalies",
    "hybrid_report": "reports.hybrid_report",
    "import_grid": "grids.geoid_files",
    "model_grid": "harmonics.evaluation",
    "model_points": "harmonics.evaluation",
    "nt_disturbance": "gravity.nt_disturbance",
    "open_dem": "grids.raster_files",
    "optimise_geoid": "geoid.search",
    "plumbline": "workbench.plumbline",
    "plumbline_figure": "workbench.plumbline_figure",
    "printed_contours": "maps.printing",
    "read_grid": "grids.raster_files",
    "read_model": "harmonics.gfc",
    "read_points": "tables.point_table",
    "section_figure": "workbench.section_figure",
    "sheet_index": "maps.sheets",
    "stokes_integral": "geoid.stokes_integral",
    "topographic_effects": "geoid.condensation",
    "trusting_inputs": "runtime.job",
    "write_grids": "grids.raster_writing",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
