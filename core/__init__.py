"""The engine of OrthoGeoid: arrays in, arrays out, without QGIS.

The names here are public, and keep working in later releases. Those of the rooms below are not.
"""

from typing import TYPE_CHECKING

from .runtime.faces import lazy_names

if TYPE_CHECKING:
    from .files.downloads.copernicus import fetch_dem
    from .files.downloads.downloader import Download
    from .files.downloads.geoids import NationalGeoid, fetch_geoid, find_geoids
    from .files.grid_import import import_grid
    from .files.raster_writing import write_grids
    from .files.rasters import open_dem, read_grid
    from .files.tables.point_table import PointTable, read_points
    from .geoid.assessment import Assessment, assess_heights
    from .geoid.cogeoid import stokes_integral
    from .geoid.congruency import Congruency, GeoidModel, congruency
    from .geoid.density_effect import density_effect
    from .geoid.export import export_geoid
    from .geoid.hybrid import HybridGeoid, fit_geoid
    from .geoid.search import GeoidSearch, optimise_geoid
    from .geoid.stokes import Kernel
    from .geoid.stokes_helmert import Geoid, compute_geoid
    from .geology.density_estimate import DensityEstimate, estimate_density
    from .geology.model_fit import DensityFit, Misfits, fit_densities
    from .geology.plumbline import Plumblines, plumbline
    from .geology.section import CrossSection, cross_section
    from .gravity.anomaly_grids import AnomalyGrid
    from .gravity.continued_grid import ContinuedGrid, continue_downward
    from .gravity.downward import Convergence, Solver
    from .gravity.gravity_grids import grid_gravity, helmert_anomalies, nt_disturbance
    from .gravity.lake_gravity import LakeGravity, altimetry_gravity, compare_profiles
    from .gravity.model_values import ModelValues, model_grid, model_points
    from .gravity.station_anomalies import GravityAnomalies, gravity_anomalies
    from .gravity.stations import Stations
    from .gravity.surveys import GravityCheck, SurveyFinding, check_gravity
    from .gravity.terrain_effects import TopographicEffects, topographic_effects
    from .gravity.tracks import Tracks
    from .heights.conversion import ConvertedHeights, convert_heights
    from .heights.corrections import HeightCorrections, correct_heights, correction_grid
    from .heights.levelling import Adjustment, adjust_levelling
    from .heights.raster_conversion import ConvertedRaster, HeightReference, convert_raster
    from .heights.sections import Sections
    from .models.analysis import harmonic_coefficients
    from .models.builtin import builtin_field, builtin_model
    from .models.download import fetch_model
    from .models.gfc import read_model
    from .models.global_model import GravityModel, ModelField
    from .presentation.congruency_reports import congruency_report, hybrid_report
    from .presentation.density_report import density_report
    from .presentation.generalisation import PrintedContours, PrintedLine, printed_contours
    from .presentation.geoid_report import geoid_report
    from .presentation.geology_figures import plumbline_figure, section_figure
    from .presentation.gravity_check_report import gravity_check_report
    from .presentation.height_reports import assessment_report, corrections_report
    from .presentation.sections import ReportContext
    from .presentation.sheets import Sheet, sheet_index
    from .runtime.cache import Scratch
    from .runtime.errors import Cancelled, InputError, OrthoGeoidError, OutputError
    from .runtime.job import trusting_inputs
    from .spatial.grid import Grid
    from .spatial.layout import GridResult, ImportedGrid
    from .topography.bodies import Body
    from .topography.density_model import DensityLevel, Stratum
    from .topography.density_rasters import build_density_model
    from .topography.ground import Ground
    from .topography.input_errors import InputErrors
    from .topography.lithology.rock_table import RockTable
    from .topography.rock_units import RockUnit

    __all__: list[str]
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
