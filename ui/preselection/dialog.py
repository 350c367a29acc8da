"""QGIS's own dialog of an algorithm, with the likely inputs chosen. A parameter's name says what it takes."""

from __future__ import annotations

import traceback
from functools import partial
from itertools import takewhile
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject

from ...processing.inputs.field_names import named_system
from .fields import SEA_LEVEL, Columns
from .layers import Sample, likely_dem

_DEM = "DEM"
_HEIGHTS = ("HEIGHT_FIELD", "LEVELLED_FIELD", "STATION_HEIGHT_FIELD")
_NAMED = {
    "LITHOLOGY_FIELD": "rock",
    "DENSITY_FIELD": "density",
    "FROM_FIELD": "start",
    "TO_FIELD": "end",
    "DIFFERENCE_FIELD": "rise",
    "LENGTH_FIELD": "length",
    "ID_FIELD": "name",
    "TRACK_FIELD": "track",
}
_READ_BY_NAME = {
    **dict.fromkeys(("LITHOLOGY_FIELD", "DENSITY_FIELD"), ({"density"}, {"rock"}, {"lithology"})),
    **dict.fromkeys(("GRAVITY_FIELD", "HEIGHT_FIELD", "STATION_HEIGHT_FIELD"), ({"free_air", "h_station"},)),
}
"""With such fields, the algorithm finds them and their sigmas by itself, but only if none is chosen."""
_TAKE_NORMAL_HEIGHTS = (
    *("assessheights", "congruency", "convertheights", "fitgeoid"),
    *("modelpoints", "topographiceffects"),
)
_DEM_CHANGES_THE_JOB = ("models", "geoidsteps")
"""In these groups an optional DEM asks for another result, and not for a better one."""
_MOST_LAYERS = 30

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

    def __init__(self, algorithm: QgsProcessingAlgorithm, wrappers: dict[str, Any], parent: QObject) -> None:
        super().__init__(parent)
        self._algorithm, self._wrappers, self._context = algorithm, wrappers, QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        # Nothing is chosen under Advanced, where the user would not see it.
        self._shown = {
            one.name(): one
            for one in algorithm.parameterDefinitions()
            if hasattr(wrappers.get(one.name()), "widgetValueHasChanged") and not one.flags() & one.Flag.FlagAdvanced
        }
        self._offered = self._value(_DEM) if _DEM in self._shown else None
        sources = [name for name, one in self._shown.items() if one.type() in ("source", "vector")]
        before_dem = takewhile(lambda name: name != _DEM, self._shown)
        places = [name for name in before_dem if name in sources or (name == "INPUT" and self._is_raster(name))]
        self._area = next((name for name in places if name != "SECTIONS"), "")
        """The parameter whose layer the DEM should lie under."""
        for name in sources:
            self._choose_layer(name)
        self._choose_dem()
        for name in dict.fromkeys([*sources, *filter(None, [self._area])]):
            self._choose_fields(name)
            wrappers[name].widgetValueHasChanged.connect(partial(self._follow, name))
        self._layers = {name: self._value(name) for name in (*sources, self._area) if name}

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

    def _offer_dem(self, value: Any) -> None:
        """Unless the user has changed what was offered before."""
        if self._value(_DEM) == self._offered:
            self._set(_DEM, value)
            self._offered = self._value(_DEM)

    def _is_optional(self, name: str) -> bool:
        return bool(self._shown[name].flags() & self._shown[name].Flag.FlagOptional)

    def _is_raster(self, name: str) -> bool:
        return bool(self._shown[name].type() == "raster")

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
        current = self._layer(name)
        if self._is_optional(name) or not isinstance(current, QgsVectorLayer):
            return
        if any(self._likely_fields(name, Sample(current).columns()).values()):
            return
        compatible = QgsProcessingUtils.compatibleVectorLayers(QgsProject.instance(), self._shown[name].dataTypes())
        counts = [
            (sum(map(bool, self._likely_fields(name, Sample(layer).columns()).values())), layer)
            for layer in compatible[:_MOST_LAYERS]
        ]
        count, best = max(counts, key=lambda entry: entry[0], default=(0, current))
        if count:
            self._set(name, best.id())

    def _choose_dem(self) -> None:
        if _DEM not in self._shown:
            return
        under, is_optional = self._layer(self._area), self._is_optional(_DEM)
        if is_optional and (under is None or self._algorithm.groupId() in _DEM_CHANGES_THE_JOB):
            return
        rasters = QgsProcessingUtils.compatibleRasterLayers(QgsProject.instance())[:_MOST_LAYERS]
        dem = likely_dem(rasters, Sample(under) if under is not None else None, is_needed=not is_optional)
        if dem is not None or is_optional:
            self._offer_dem(dem and dem.id())

    def _choose_fields(self, source: str) -> None:
        if not isinstance(layer := self._layer(source), QgsVectorLayer):
            return
        columns = Sample(layer).columns(self._layer(_DEM))
        for name, field in self._likely_fields(source, columns).items():
            is_read = any(usual <= {one.lower() for one in columns.values} for usual in _READ_BY_NAME.get(name, ()))
            self._set(name, None if is_read and self._is_optional(name) else field or None)

    def _likely_fields(self, source: str, columns: Columns) -> dict[str, str]:
        """For each field parameter of a layer; empty where there is none, in place of QGIS's choice of the first."""
        return {
            name: self._likely_field(name, source, columns)
            for name, one in self._shown.items()
            if one.type() == "field" and one.parentLayerParameterName() == source and not one.allowMultiple()
            if one.defaultValueForGui() is None
        }

    def _likely_field(self, name: str, source: str, columns: Columns) -> str:
        if name in _HEIGHTS:
            return self._likely_height(name, source, columns)
        if name == "ELLIPSOIDAL_FIELD":
            return columns.ellipsoidal()
        if name == "UNDULATION_FIELD":
            return "" if columns.ellipsoidal() else columns.named("undulation")
        if name == "GRAVITY_FIELD":
            return columns.gravity(or_anomalies=self._are_stations(source))
        if name == "FIXED_FIELD":
            return columns.known_height()
        return columns.named(_NAMED[name]) if name in _NAMED else ""

    def _likely_height(self, name: str, source: str, columns: Columns) -> str:
        if self._are_stations(source):
            # A table of benchmarks has heights too, and is not to be taken for the stations.
            return columns.levelled((*SEA_LEVEL, "normal")) if columns.gravity(or_anomalies=True) else ""
        if self._algorithm.name() == "altimetrygravity":
            return columns.ellipsoidal() or columns.levelled()
        takes_normal = name == "HEIGHT_FIELD" and self._algorithm.name() in _TAKE_NORMAL_HEIGHTS
        levelled = columns.levelled(("helmert", "orthometric", "normal", "height") if takes_normal else SEA_LEVEL)
        if levelled or self._algorithm.name() != "convertheights":
            return levelled
        # Only by its name would the algorithm know the field for what it is.
        return field if named_system(field := columns.ellipsoidal()) == "ellipsoidal" else ""

    def _are_stations(self, source: str) -> bool:
        """The geoid's steps take them as their INPUT."""
        return source == "GRAVITY" or (source == "INPUT" and self._algorithm.groupId() == "geoidsteps")
