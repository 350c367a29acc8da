"""QGIS's own dialog of an algorithm, with the likely layers and fields chosen. Scripts never pass through here.

Each Field of the algorithm's inputs knows which field is likely. This module looks at the project's layers for them.
"""

from __future__ import annotations

import math
import re
import traceback
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import takewhile
from typing import Any

import qgis.utils
from qgis.core import (
    Qgis,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsMessageLog,
    QgsPointXY,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject

from ..processing.algorithm import Algorithm
from ..processing.inputs import Field, FieldSample, LayerInput, RasterInput, TableInput, plain, says

_MOST_LAYERS = 30
_ROWS = 40
_DEM_WORDS = (
    r"\w*dem|dtm|dsm|dgm|dhm|mnt|mdt|mde|srtm\w*|hgt|copernicus|glo|aster|alos|etopo|gebco|gmted|ned|lidar|swissalti|"
    r"elev\w*|heights?|alti\w*|relief|terrain|topo\w*"
)
_OTHER_WORDS = (
    r"dens\w*|rho|\w*geoid\w*|undul\w*|raf|anom\w*|grav\w*|bouguer|disturbance|sigma|corr\w*|\w*shade\w*|slope|aspect|"
    r"mask|error|ortho\w*"
)
_MADE_BY = re.compile(r"algorithm: orthogeoid:(\w+)")
_DEM_MAKERS = ("fetchdem", "convertraster")

_being_made: list[str] = []


def preselected_dialog(algorithm: QgsProcessingAlgorithm) -> Any:
    """None when QGIS, while making the dialog, asks again for a custom one. Its class differs between versions."""
    import processing

    if _being_made:
        return None
    _being_made.append(algorithm.id())
    try:
        dialog = processing.createAlgorithmDialog(algorithm)
    finally:
        _being_made.clear()
    try:
        Preselection(dialog.algorithm(), dialog.mainWidget().wrappers, dialog)
    except Exception:
        # The dialog's insides are no stable part of QGIS, and it works without this.
        QgsMessageLog.logMessage(traceback.format_exc(), "OrthoGeoid")
    return dialog


class Preselection(QObject):
    """Fields follow their layer. A DEM that the user has chosen stays."""

    def __init__(self, algorithm: Algorithm, wrappers: dict[str, Any], parent: QObject) -> None:
        super().__init__(parent)
        self._wrappers, self._context = wrappers, QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        # Nothing is chosen under Advanced, where the user would not see it.
        self._shown = {
            name: one
            for name, one in algorithm.declared().items()
            if hasattr(wrappers.get(name), "widgetValueHasChanged") and not one.is_advanced
        }
        self._offered = self._value("DEM") if "DEM" in self._shown else None
        before_dem = takewhile(lambda one: one.name != "DEM", self._shown.values())
        places = (one for one in before_dem if isinstance(one, (LayerInput, RasterInput)))
        self._area = next((one.name for one in places if not isinstance(one, TableInput)), "")
        """The parameter whose layer the DEM should lie under."""
        sources = [name for name, one in self._shown.items() if isinstance(one, LayerInput)]
        for name in sources:
            self._choose_layer(name)
        self._choose_dem()
        self._layers = {name: self._value(name) for name in (*sources, self._area) if name}
        for name in self._layers:
            self._choose_fields(name)
            wrappers[name].widgetValueHasChanged.connect(partial(self._follow, name))

    def _value(self, name: str) -> Any:
        value = self._wrappers[name].parameterValue()
        return value.source.staticValue() if isinstance(value, QgsProcessingFeatureSourceDefinition) else value

    def _layer(self, name: str) -> QgsMapLayer | None:
        value = self._value(name) if name in self._shown else None
        if isinstance(value, str) and value:
            return QgsProcessingUtils.mapLayerFromString(value, self._context)
        return value if isinstance(value, QgsMapLayer) else None

    def _set(self, name: str, value: Any) -> None:
        self._wrappers[name].setParameterValue(value, self._context)

    def _follow(self, name: str, *_: Any) -> None:
        # Ticking 'Selected features only' changes the value too.
        if self._layers[name] == (value := self._value(name)):
            return
        self._layers[name] = value
        if name == self._area:
            self._choose_dem()
        self._choose_fields(name)

    def _choose_layer(self, name: str) -> None:
        """QGIS offers the active layer, or else the first. Another takes its place if that lacks the fields."""

        def found(layer: QgsVectorLayer) -> int:
            sample = LayerSample(layer).fields()
            return sum(bool(field.likely(sample)) for field in self._fields_of(name))

        parameter, current = self._shown[name], self._layer(name)
        if not parameter.is_suggested or (isinstance(current, QgsVectorLayer) and found(current)):
            return
        compatible = QgsProcessingUtils.compatibleVectorLayers(QgsProject.instance(), parameter.definition.dataTypes())
        # QGIS offers no layer for an optional parameter, not even the active one.
        active = qgis.utils.iface and qgis.utils.iface.activeLayer()
        candidates = [active] if active in compatible and found(active) else compatible[:_MOST_LAYERS]
        counts = [(found(layer), layer) for layer in candidates]
        count, best = max(counts, key=lambda entry: entry[0], default=(0, None))
        if best is not None and (count or current is None):
            self._set(name, best.id())

    def _choose_dem(self) -> None:
        if not ((dem := self._shown.get("DEM")) and dem.is_suggested):
            return
        under = self._layer(self._area)
        # The user may have changed what was offered before.
        if (dem.is_optional and under is None) or self._value("DEM") != self._offered:
            return
        rasters = QgsProcessingUtils.compatibleRasterLayers(QgsProject.instance())[:_MOST_LAYERS]
        likely = likely_dem(rasters, None if under is None else LayerSample(under), is_needed=not dem.is_optional)
        if likely is not None or dem.is_optional:
            self._set("DEM", likely and likely.id())
            self._offered = self._value("DEM")

    def _choose_fields(self, source: str) -> None:
        """A box stays empty if no field is likely. QGIS would offer the first."""
        if not isinstance(layer := self._layer(source), QgsVectorLayer):
            return
        sample = LayerSample(layer).fields(self._layer("DEM"))
        names = {name.lower() for name in sample.values}
        for field in self._fields_of(source):
            is_found = any(own <= names for own in field.found_by_name)
            self._set(field.name, None if is_found else field.likely(sample) or None)

    def _fields_of(self, source: str) -> list[Field]:
        return [one for one in self._shown.values() if isinstance(one, Field) and one.layer == source]


class LayerSample:
    """The first rows of a vector layer, or the middle of a raster."""

    def __init__(self, layer: QgsMapLayer) -> None:
        self.layer = layer
        self.values: dict[str, list[object]] = {}
        self._places: list[QgsPointXY | None] = [layer.extent().center()]
        if isinstance(layer, QgsVectorLayer):
            rows = list(layer.getFeatures(QgsFeatureRequest().setLimit(_ROWS)))
            self.values = {
                name: [plain(row.attribute(at)) for row in rows] for at, name in enumerate(layer.fields().names())
            }
            self._places = [row.geometry().boundingBox().center() if row.hasGeometry() else None for row in rows]

    def fields(self, dem: QgsRasterLayer | None = None) -> FieldSample:
        return FieldSample(self.values, self.ground(dem) if dem else ())

    def ground(self, dem: QgsRasterLayer) -> list[float]:
        """The raster's values at the rows, and NaN where it has none."""
        transform = QgsCoordinateTransform(self.layer.crs(), dem.crs(), QgsProject.instance())
        return [_value_at(dem, transform, place) if place is not None else math.nan for place in self._places]


def _value_at(dem: QgsRasterLayer, transform: QgsCoordinateTransform, place: QgsPointXY) -> float:
    with suppress(QgsCsException):
        place = transform.transform(place)
        for turn in (0, -360, 360) if dem.crs().isGeographic() else (0,):
            value, is_known = dem.dataProvider().sample(QgsPointXY(place.x() + turn, place.y()), 1)
            if is_known:
                return float(value)
    return math.nan


def likely_dem(layers: Sequence[QgsMapLayer], sample: LayerSample | None, *, is_needed: bool) -> QgsRasterLayer | None:
    """The raster under the ``sample`` that ranks first by its fit to the sample's heights, its name and its cell size.

    If a DEM ``is_needed``, any raster that may be one will do. Otherwise its fit or its name must show that it is one.
    """
    ranked = []
    for layer in layers:
        if not _may_be_a_dem(layer) or (sample and layer is sample.layer):
            continue
        ground = sample.ground(layer) if sample else []
        covered = sum(map(math.isfinite, ground))
        fits = sample is not None and FieldSample(sample.values, ground).follows_the_ground()
        is_named = says(f"{layer.name()} {_file_name(layer)}", _DEM_WORDS)
        if is_needed or (covered and (fits or is_named)):
            ranked.append(((covered > 0, fits, is_named, covered, -_cell_size(layer)), layer))
    return max(ranked, key=lambda entry: entry[0])[1] if ranked else None


def _may_be_a_dem(layer: QgsMapLayer) -> bool:
    if not (isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.providerType() == "gdal"):
        return False
    # Opening a dialog must not wait for a network.
    if layer.bandCount() > 2 or layer.dataProvider().dataType(1) == Qgis.DataType.Byte or "://" in layer.source():
        return False
    if maker := _MADE_BY.search(layer.metadata().abstract()):
        return maker[1] in _DEM_MAKERS
    return not says(f"{layer.name()} {_file_name(layer)}", _OTHER_WORDS) or says(layer.name(), r"\w*dem|dtm|mnt")


def _file_name(layer: QgsRasterLayer) -> str:
    return re.split(r"[/\\]", layer.source())[-1]


def _cell_size(layer: QgsRasterLayer) -> float:
    """Roughly, in metres."""
    return float(layer.rasterUnitsPerPixelY()) * (111_000 if layer.crs().isGeographic() else 1)
