"""The sample project."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsHillshadeRenderer,
    QgsMarkerSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QPainter

from .. import core
from ..core.reference import DENSITY
from ..processing.inputs import crs_text, geographic_crs
from ..processing.outputs import Graduated
from ..processing.text import tr
from .drawing_layers import create_body_layer, create_density_layer
from .map_layout import smooth
from .styles import apply_style
from .workbench.engine import Trace
from .workbench.project import STATE, write_entry

SAMPLE = Path(__file__).resolve().parents[1] / "resources" / "sample"
_UTM_ZONE = "EPSG:32616"
_LINE = (-84.395, -84.1), (36.62, 36.53)


def open_sample(iface: Any, recall: Callable[[], None]) -> None:
    """In place of the open project, which QGIS offers to save first. ``recall`` has the workbench take it up."""
    if not iface.newProject(True):
        return
    project = QgsProject.instance()
    density = QgsRasterLayer(str(SAMPLE / "made_up_density.tif"), tr("Made-up density"))
    apply_style(density, Graduated("density", 300, "kg/m3", DENSITY))
    # Faint, so that results in the same colours stand out on it.
    density.renderer().setOpacity(0.3)
    dem = QgsRasterLayer(str(SAMPLE / "jacksboro_dem.tif"), tr("Jacksboro DEM"))
    _style_as_hillshade(dem)
    marks = QgsVectorLayer(str(SAMPLE / "made_up_benchmarks.geojson"), tr("Made-up benchmarks"), "ogr")
    marks.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({"color": "black", "size": "1.8"})))
    marks.setReadOnly(True)
    for layer in (density, dem, marks):
        project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False)).setExpanded(layer is density)
    try:
        _add_geology(project, dem)
    except (OSError, core.OutputError) as error:
        iface.messageBar().pushWarning("OrthoGeoid", tr("The geologist's layers could not be made: {}").format(error))
    recall()
    project.setTitle(tr("OrthoGeoid sample"))
    # QGIS gives an empty project the CRS of its first layer, once it is idle.
    iface.layerTreeCanvasBridge().setCanvasLayers()
    project.setCrs(QgsCoordinateReferenceSystem(_UTM_ZONE))
    iface.mapCanvas().zoomToFullExtent()
    iface.setActiveLayer(marks)
    project.setDirty(False)
    iface.messageBar().pushInfo("OrthoGeoid", tr("The DEM is real. All else is made up."))


def _style_as_hillshade(dem: QgsRasterLayer) -> None:
    """For the screen: faint shading that multiplies with the layers below it."""
    renderer = QgsHillshadeRenderer(dem.dataProvider(), 1, 315, 45)
    renderer.setOpacity(0.4)
    dem.setRenderer(renderer)
    # Level ground becomes nearly white, and so leaves the colours as they are in the legend.
    dem.brightnessFilter().setBrightness(64)
    dem.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)
    if dem.crs().isGeographic():
        renderer.setZFactor(1 / 100_000)
    smooth(dem)


def _add_geology(project: QgsProject, dem: QgsRasterLayer) -> None:
    """Each sample gets its own copies to edit. They are in the profile, so that a saved project finds them again."""
    home = Path(QgsApplication.qgisSettingsDirPath()) / "orthogeoid" / "samples"
    home.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="sample-", dir=home))
    units = _filled(create_density_layer(folder / "made_up_units.gpkg", geographic_crs()), tr("Rock units (made up)"))
    bodies = _filled(create_body_layer(folder / "made_up_bodies.gpkg", geographic_crs()), tr("Bodies (made up)"))
    stations = QgsVectorLayer(str(SAMPLE / "made_up_gravity.geojson"), tr("Gravity (made up)"), "ogr")
    dot = {"color": "#0072b2", "size": "0.9", "outline_style": "no"}
    stations.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(dot)))
    stations.setReadOnly(True)
    group = project.layerTreeRoot().insertGroup(2, tr("For the geologist"))
    for layer in (stations, bodies, units):
        group.addLayer(project.addMapLayer(layer, False)).setExpanded(False)
    group.setItemVisibilityChecked(False)
    chosen = {"DEM": dem, "DENSITY": units, "BODIES": bodies, "GRAVITY": stations}
    state = {name: {"layer": layer.id()} for name, layer in chosen.items()}
    write_entry(STATE, state | {"line": Trace(*_LINE, crs_text(geographic_crs()))})


def _filled(layer: QgsVectorLayer, name: str) -> QgsVectorLayer:
    """With the features of the sample's file of the same name."""
    source, features = QgsVectorLayer(str(SAMPLE / f"{layer.name()}.geojson"), name, "ogr"), []
    for original in source.getFeatures():
        features.append(feature := QgsFeature(layer.fields()))
        (outline := original.geometry()).convertToMultiType()
        feature.setGeometry(outline)
        for field in source.fields().names():
            feature[field.replace("bottom_depth", "bot_depth")] = original[field]
    layer.dataProvider().addFeatures(features)
    layer.updateExtents()
    layer.setName(name)
    return layer
