"""The entry in the Processing toolbox."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .data.fetch_dem import FetchDem
from .data.fetch_geoid import FetchGeoid
from .data.fetch_model import FetchModel
from .data.import_points import ImportPoints
from .density.build_density_model import BuildDensityModel
from .density.cross_section import CrossSection
from .density.density_effect import DensityEffect
from .density.estimate_density import EstimateDensity
from .density.plumbline import Plumbline
from .density.topographic_effects import TopographicEffects
from .geoid.altimetry_gravity import AltimetryGravity
from .geoid.check_gravity import CheckGravity
from .geoid.compute_geoid import ComputeGeoid
from .geoid.export_geoid import ExportGeoid
from .geoid.fit_geoid import FitGeoid
from .geoid.nt_disturbance import NtDisturbance
from .geoid.optimise_geoid import OptimiseGeoid
from .geoid.steps.continue_downward import ContinueDownward
from .geoid.steps.gravity_anomalies import GravityAnomalies
from .geoid.steps.grid_gravity import GridGravity
from .geoid.steps.helmert_anomalies import HelmertAnomalies
from .geoid.steps.stokes_integral import StokesIntegral
from .heights.adjust_levelling import AdjustLevelling
from .heights.assess_heights import AssessHeights
from .heights.congruency import Congruency
from .heights.convert_heights import ConvertHeights
from .heights.convert_raster import ConvertRaster
from .heights.correct_heights import CorrectHeights
from .heights.correction_grid import CorrectionGrid
from .heights.import_grid import ImportGrid
from .icons import icon, icon_path
from .maps.correction_map import CorrectionMap
from .maps.map_series import MapSeries
from .maps.plan import Composer
from .models.model_grid import ModelGrid
from .models.model_points import ModelPoints
from .outputs.presentation import Styler


class OrthoGeoidProvider(QgsProcessingProvider):
    make_dialog: Callable[[QgsProcessingAlgorithm], Any] | None = None
    """From an algorithm to its dialog, with the likely inputs chosen."""

    def __init__(self, styler: Styler, composer: Composer) -> None:
        super().__init__()
        self.styler, self.composer = styler, composer

    def id(self) -> str:
        return "orthogeoid"

    def name(self) -> str:
        return "OrthoGeoid"

    def icon(self) -> QIcon:
        return icon()

    def svgIconPath(self) -> str:
        return icon_path()

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks this instead."""
        return [("GTiff", extension) for extension in self.supportedOutputRasterLayerExtensions()]

    def loadAlgorithms(self) -> None:
        for algorithm in (
            AssessHeights,
            CorrectHeights,
            CorrectionGrid,
            ConvertHeights,
            ConvertRaster,
            AdjustLevelling,
            Congruency,
            ImportGrid,
            BuildDensityModel,
            EstimateDensity,
            TopographicEffects,
            DensityEffect,
            CrossSection,
            Plumbline,
            ModelPoints,
            ModelGrid,
            ImportPoints,
            FetchDem,
            FetchGeoid,
            FetchModel,
            CorrectionMap,
            MapSeries,
            ComputeGeoid,
            CheckGravity,
            OptimiseGeoid,
            FitGeoid,
            ExportGeoid,
            NtDisturbance,
            AltimetryGravity,
            GravityAnomalies,
            GridGravity,
            HelmertAnomalies,
            ContinueDownward,
            StokesIntegral,
        ):
            self.addAlgorithm(algorithm())
