"""The sample project."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMarkerSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ..core.earth.constants import STANDARD_DENSITY
from ..processing.outputs.presentation import Diverging
from ..processing.text import tr
from .map_layout import style_as_hillshade
from .styles import apply_style

SAMPLE = Path(__file__).resolve().parents[1] / "resources" / "sample"
_UTM_ZONE = "EPSG:32616"


def open_sample(iface: Any) -> None:
    """In place of the open project, which QGIS offers to save first."""
    if not iface.newProject(True):
        return
    project = QgsProject.instance()
    density = QgsRasterLayer(str(SAMPLE / "made_up_density.tif"), tr("Made-up density"))
    apply_style(density, Diverging("density", 300, False, "kg/m3", STANDARD_DENSITY))
    # Faint, so that results in the same colours stand out on it.
    density.renderer().setOpacity(0.3)
    dem = QgsRasterLayer(str(SAMPLE / "jacksboro_dem.tif"), tr("Jacksboro DEM"))
    style_as_hillshade(dem)
    marks = QgsVectorLayer(str(SAMPLE / "made_up_benchmarks.geojson"), tr("Made-up benchmarks"), "ogr")
    marks.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({"color": "black", "size": "1.8"})))
    marks.setReadOnly(True)
    for layer in (density, dem, marks):
        project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False)).setExpanded(layer is density)
    project.setTitle(tr("OrthoGeoid sample"))
    # QGIS gives an empty project the CRS of its first layer, once it is idle.
    iface.layerTreeCanvasBridge().setCanvasLayers()
    project.setCrs(QgsCoordinateReferenceSystem(_UTM_ZONE))
    iface.mapCanvas().zoomToFullExtent()
    iface.setActiveLayer(marks)
    project.setDirty(False)
    iface.messageBar().pushInfo("OrthoGeoid", tr("The DEM is real. The benchmarks and densities are made up."))
