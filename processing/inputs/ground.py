"""The parameters of the ground model, and reading them."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterBoolean, QgsProcessingParameterRasterLayer

from ... import core
from ...core.runtime import Message, announce, stage
from ..algorithm import Run
from ..text import tr
from .density_3d import BODIES, DENSITY_3D, INTERFACES, Density3d, add_density_3d
from .parameters import DEM_UNIT, add, add_unit, chosen_unit
from .rasters import RasterSource, load_optional, optional_raster, required_raster, vertical_feet

DEM = "DEM"
REGIONAL_DEM = "REGIONAL_DEM"
WORLD_RELIEF = "WORLD_RELIEF"
DENSITY = "DENSITY"


def add_dem(algorithm: QgsProcessingAlgorithm, help_text: str, *, optional: bool) -> None:
    add(algorithm, QgsProcessingParameterRasterLayer(DEM, tr("DEM"), optional=optional), help_text)
    add_unit(algorithm, DEM_UNIT)


def dem_source(run: Run) -> RasterSource:
    source = required_raster(run, DEM)
    return replace(source, unit=chosen_unit(run, DEM_UNIT) or vertical_feet(source.crs))


def optional_dem(run: Run) -> RasterSource | None:
    return dem_source(run) if run.is_set(DEM) else None


def add_ground(algorithm: QgsProcessingAlgorithm, *, bodies_first: bool = False, optional: bool = False) -> None:
    """``bodies_first`` shows the bodies' main parameters outside Advanced. An ``optional`` ground is mostly hidden."""
    help_text = tr(
        "Heights above sea level in metres, in any CRS. It should reach 20 km or more beyond the area of work."
    )
    add_dem(algorithm, help_text, optional=optional)
    add(
        algorithm,
        QgsProcessingParameterRasterLayer(DENSITY, tr("Density (kg/m³)"), optional=True),
        tr("The lateral model: density from the geoid to the surface, and 2670 kg/m³ outside it. g/cm³ is read too."),
        advanced=optional,
    )
    add(
        algorithm,
        QgsProcessingParameterRasterLayer(REGIONAL_DEM, tr("Regional DEM"), optional=True),
        tr("A coarser DEM in metres, used around the DEM and in its voids."),
        advanced=True,
    )
    add(
        algorithm,
        QgsProcessingParameterBoolean(WORLD_RELIEF, tr("Use the built-in world relief beyond the DEMs"), True),
        tr("The land heights of ETOPO5, at 5′. Without them the rest of the Earth is at sea level."),
        advanced=True,
    )
    add_density_3d(algorithm, bodies_first)


def optional_ground(run: Run) -> GroundSources | None:
    if run.is_set(DEM):
        return GroundSources(run)
    if any(run.is_set(name) for name in (DENSITY, REGIONAL_DEM, BODIES, INTERFACES, DENSITY_3D)):
        run.warn([tr("Without a DEM, the densities and the regional DEM are not used.")])
    return None


class GroundSources:
    """The ground's parameters, as plain values that another thread can load."""

    def __init__(self, run: Run) -> None:
        self.dem = dem_source(run)
        self._regional_dem, self._density = optional_raster(run, REGIONAL_DEM), optional_raster(run, DENSITY)
        self._world_relief = run.get("Boolean", WORLD_RELIEF)
        self._in_3d = Density3d(run)
        self.has_3d = self._in_3d.is_given

    def load(self) -> core.Ground:
        announce(Message("stage", "Reading the DEM…"))
        with stage(0.7, 0.8):
            return core.Ground(
                self.dem.open_dem(),
                regional_dem=self._regional_dem.open_dem() if self._regional_dem else None,
                density=load_optional(self._density),
                world_relief=self._world_relief,
                **self._in_3d.load(),
            )
