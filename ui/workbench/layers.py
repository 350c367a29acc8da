"""Vector layers as they are now, unsaved edits included, for another thread to read."""

from __future__ import annotations

import base64
import json
import math
import re
import zlib
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsMapLayerProxyModel,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QToolButton,
    QWidget,
)

from ... import core
from ...core.files import read_numbers, read_optional_numbers
from ...core.geology import REGIONALS
from ...core.reference import metres_in
from ...processing.density.cross_section import regional_labels
from ...processing.inputs import (
    RasterSource,
    as_text,
    crs_text,
    flat_outline,
    layer_label,
    layer_raster,
    plain,
    vertical_feet,
)
from ...processing.text import tr
from ..rock_names import rock_labels

_TEXTS = ("name", "rock")

Row = dict[str, Any]
"""A feature's "id", its "outline" as WKB or its "x" and "y", and the value of the field that has each role."""


@dataclass(frozen=True, eq=False)
class Contents:
    name: str
    wkt: str
    fields: dict[str, str]
    """By their roles."""
    rows: list[Row]

    def label(self, row: Row) -> str:
        rock = row.get("rock") or ""
        return row.get("name") or (rock_labels().get(rock, rock) if rock else "")

    def names(self) -> list[str]:
        return [self.label(row) or tr("feature {}").format(row["id"]) for row in self.rows]

    def numbers(self, role: str, *, strict: bool = True) -> list[float]:
        """NaN for an empty cell. Unless ``strict``, also for any other text."""
        if role not in self.fields:
            return [math.nan] * len(self.rows)
        cells, label = (
            [row[role] for row in self.rows],
            tr("The field '{}' of '{}'").format(self.fields[role], self.name),
        )
        return read_optional_numbers(cells, label, self.names()) if strict else read_numbers(cells, label)

    def require(self, *roles: str, advice: str) -> None:
        if not self.fields.keys() & set(roles):
            raise core.InputError(advice.format(self.name))

    def units(self) -> list[core.RockUnit]:
        self.require(
            "density", "rock", advice=tr("Choose the field of '{}' that has the densities, or the rock names.")
        )
        labels = rock_labels()
        return [
            core.RockUnit(
                row["outline"],
                name=row.get("name") or labels.get(row.get("rock") or "", ""),
                rock=row.get("rock"),
                density=density,
                sigma=sigma,
            )
            for row, density, sigma in zip(self.rows, self.numbers("density"), self.numbers("sigma"), strict=True)
        ]

    def bodies(self) -> list[core.Body]:
        advice = tr("Choose the field of '{}' that has the bodies' density, or their contrast.")
        self.require("density", "contrast", advice=advice)
        columns = {role: self.numbers(role) for role in self.fields if role not in _TEXTS}
        return [
            core.Body(row["outline"], crs=self.wkt, name=name, **{role: own[index] for role, own in columns.items()})
            for index, (row, name) in enumerate(zip(self.rows, self.names(), strict=True))
        ]

    def stations(self, metres: float) -> core.Stations:
        """``metres`` are in a unit of the heights."""
        for role in ("gravity", "height"):
            self.require(role, advice=tr("Choose the fields of '{}' that hold the gravity and the height."))
        gravity, height, sigma, used = (
            self.numbers(role, strict=False) for role in ("gravity", "height", "sigma", "used")
        )
        x, y = ([row[axis] for row in self.rows] for axis in "xy")
        gravity = [math.nan if flag == 0 else value for value, flag in zip(gravity, used, strict=True)]
        heights = [value * metres for value in height]
        return core.Stations(x, y, heights, gravity, self.wkt, sigma if "sigma" in self.fields else 1.0)

    def changed(self, feature: int, values: dict[str, Any]) -> Contents:
        rows = [row | values if row["id"] == feature else row for row in self.rows]
        return Contents(
            self.name, self.wkt, dict.fromkeys(values, "") | self.fields, [dict.fromkeys(values) | row for row in rows]
        )

    def packed(self) -> str:
        """Polygons as text, for the project's file."""
        rows = [row | {"outline": row["outline"].hex()} for row in self.rows]
        text = json.dumps([self.name, self.wkt, self.fields, rows], default=str)
        return base64.b64encode(zlib.compress(text.encode())).decode()

    @classmethod
    def unpacked(cls, text: str) -> Contents:
        try:
            name, wkt, fields, rows = json.loads(zlib.decompress(base64.b64decode(text)))
            return cls(name, wkt, fields, [row | {"outline": bytes.fromhex(row["outline"])} for row in rows])
        except (ValueError, TypeError, KeyError, zlib.error) as error:
            raise core.InputError(tr("The scenario is damaged in the project's file. Remove it.")) from error


class Snapshot:
    """Quick to take on the main thread, and safe to read after the layer has gone.

    After an ``earlier`` one, only the ``edited`` features are read again.
    """

    def __init__(
        self, layer: QgsVectorLayer, fields: dict[str, str], earlier: Snapshot | None, edited: set[int]
    ) -> None:
        self._source = QgsVectorLayerFeatureSource(layer)
        self._head = layer_label(layer), crs_text(layer.crs()), fields
        self._indices = {role: layer.fields().indexOf(name) for role, name in fields.items()}
        self._has_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        is_ours = fields.get("height", "").lower() == "h_station"
        self.metres = metres_in(vertical_feet(layer.crs())) if self._has_points and not is_ours else 1.0
        known, outdated = earlier._state if earlier else (None, set())
        self._state: tuple[dict[int, Row] | None, set[int]] = known, outdated | edited
        self._contents: Contents | None = None

    def read(self) -> Contents:
        if self._contents is None:
            known, outdated = self._state
            request = QgsFeatureRequest() if known is None else QgsFeatureRequest().setFilterFids(list(outdated))
            rows = {number: row for number, row in (known or {}).items() if number not in outdated}
            rows |= {feature.id(): self._row(feature) for feature in self._source.getFeatures(request)}
            # New features count down from -1. They go last, as they will once they are saved.
            ordered = [rows[number] for number in sorted(rows, key=lambda number: (number < 0, abs(number)))]
            self._state, self._contents, self._source = (rows, set()), Contents(*self._head, ordered), None
        return self._contents

    def _row(self, feature: QgsFeature) -> Row:
        attributes, geometry = feature.attributes(), feature.geometry()
        row = {role: plain(attributes[index]) for role, index in self._indices.items()} | {"id": feature.id()}
        row |= {role: as_text(row[role]) for role in _TEXTS if role in row}
        if not self._has_points:
            return row | {"outline": flat_outline(geometry)}
        if geometry.isEmpty() or geometry.constGet().nCoordinates() != 1:
            return row | {"x": math.nan, "y": math.nan}
        point = geometry.vertexAt(0)
        return row | {"x": point.x(), "y": point.y()}


_OF_ONE_FEATURE = ("featureAdded", "featureDeleted", "geometryChanged", "attributeValueChanged")
_OF_ALL_FEATURES = ("afterCommitChanges", "afterRollBack", "subsetStringChanged", "updatedFields")
_OF_ANY_LAYER = ("dataChanged", "dataSourceChanged", "crsChanged")

Roles = dict[str, tuple[str, str]]
"""For what a field can hold: its label, and a pattern of the names that such a field usually has."""


def unit_roles() -> Roles:
    return {
        "name": (tr("Name"), "name"),
        "rock": (tr("Rock name"), r"rock|lithology|rock_?type1?|litho?1?"),
        "density": (tr("Density (kg/m³)"), "density"),
        "sigma": (tr("Its standard deviation (kg/m³)"), "sigma"),
    }


def body_roles() -> Roles:
    return {
        "name": (tr("Name"), "name"),
        "rock": (tr("Rock"), "rock"),
        "density": (tr("Density (kg/m³)"), "density"),
        "contrast": (tr("or contrast (kg/m³)"), "contrast"),
        "top": (tr("Top: height (m)"), "top"),
        "top_depth": (tr("or depth (m)"), "top_depth"),
        "bottom": (tr("Bottom: height (m)"), "bottom"),
        "bottom_depth": (tr("or its depth (m)"), "bot_depth|bottom_depth"),
        "dip": (tr("Dip (°)"), "dip"),
        "dip_direction": (tr("Dip direction (°)"), "dip_dir|dip_direction"),
    }


def station_roles() -> Roles:
    return {
        "gravity": (tr("Observed gravity (mGal)"), "free_air|gravity|g_obs|g"),
        "height": (tr("Height of the stations (m)"), "h_station|height|elevation"),
        "sigma": (tr("Sigma of each station (mGal)"), "g_sigma"),
        "used": (tr("Left out where this is 0"), "used"),
    }


def _usual_field(names: list[str], patterns: str) -> str:
    fitting = (name for pattern in patterns.split("|") for name in names if re.fullmatch(pattern, name, re.IGNORECASE))
    return next(fitting, "")


class LayerChooser(QWidget):
    """One layer, and the fields of it that have some ``roles``."""

    chosen = pyqtSignal()
    """Another layer, or other fields."""
    edited = pyqtSignal()

    def __init__(self, name: str, kinds: QgsMapLayerProxyModel.Filter, tip: str, roles: Roles | None = None) -> None:
        super().__init__()
        self._name, self._roles = name, roles or {}
        self._layer: QgsMapLayer | None = None
        self._fields: dict[str, str] = {}
        self._source: RasterSource | Snapshot | None = None
        self._edited: set[int] = set()
        self.box, self._button = QgsMapLayerComboBox(), QToolButton()
        self.box.setFilters(kinds)
        self.box.setAllowEmptyLayer(True)
        self.box.setLayer(None)
        self.box.setToolTip(tip)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumContentsLength(6)
        self.box.activated.connect(lambda _: self.choose(self.box.currentLayer()))
        self._button.setText(tr("Fields…"))
        self._button.clicked.connect(lambda: self.field_dialog().show())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.box, 1)
        row.addWidget(self._button)
        self._button.setVisible(bool(roles))
        self._take(None, {})

    @property
    def layer(self) -> QgsMapLayer | None:
        return None if self._layer is None or sip.isdeleted(self._layer) else self._layer

    @property
    def fields(self) -> dict[str, str]:
        """By their roles: those that were chosen, and else those with the usual names."""
        if not isinstance(layer := self.layer, QgsVectorLayer):
            return {}
        names = layer.fields().names()
        found = {role: self._fields.get(role, _usual_field(names, usual)) for role, (_, usual) in self._roles.items()}
        return {role: name for role, name in found.items() if name in names}

    def choose(self, layer: QgsMapLayer | None, fields: dict[str, str] | None = None) -> None:
        if layer is not self.layer or fields is not None:
            self._take(layer, fields or {})
            self.chosen.emit()

    def state(self) -> dict[str, Any]:
        return {"layer": "" if self.layer is None else self.layer.id(), "fields": self._fields}

    def restore(self, state: dict[str, Any]) -> None:
        """Without a signal."""
        self._take(QgsProject.instance().mapLayer(str(state.get("layer", ""))), dict(state.get("fields", {})))

    def source(self) -> RasterSource | Snapshot | None:
        """The same object for as long as nothing changes."""
        layer = self.layer
        if isinstance(layer, QgsVectorLayer) and (self._edited or not self._source):
            earlier = self._source if isinstance(self._source, Snapshot) else None
            self._source, self._edited = Snapshot(layer, self.fields, earlier, self._edited), set()
        elif layer is not None and not self._source:
            self._source = layer_raster(layer, self._name)
        return self._source

    def field_dialog(self) -> QDialog:
        dialog, layer, fields = QDialog(self), self.layer, self.fields
        dialog.setWindowTitle(tr("Fields of '{}'").format(layer.name() if layer is not None else ""))
        form = QFormLayout(dialog)
        for role, (label, _) in self._roles.items():
            form.addRow(label, box := QgsFieldComboBox(objectName=role))
            box.setAllowEmptyFieldName(True)
            box.setLayer(layer)
            box.setField(fields.get(role, ""))
            box.activated.connect(lambda _, own=box: self._choose_field(own))
        form.addRow(buttons := QDialogButtonBox(QDialogButtonBox.StandardButton.Close))
        buttons.rejected.connect(dialog.close)
        dialog.setModal(True)
        dialog.finished.connect(dialog.deleteLater)
        return dialog

    def _choose_field(self, box: QgsFieldComboBox) -> None:
        self.choose(self.layer, self._fields | {box.objectName(): box.currentField()})

    def _take(self, layer: QgsMapLayer | None, fields: dict[str, str]) -> None:
        for signal, slot in self._connections():
            signal.disconnect(slot)
        self.box.setLayer(layer)
        # The box refuses a layer of the wrong kind, which a project's file may name.
        self._layer = layer if self.box.currentLayer() is layer else None
        self._fields, self._source, self._edited = fields, None, set()
        self._button.setEnabled(isinstance(self._layer, QgsVectorLayer))
        for signal, slot in self._connections():
            signal.connect(slot)

    def _connections(self) -> list[tuple[Any, Any]]:
        if (layer := self.layer) is None:
            return []
        slots: dict[str, Any] = dict.fromkeys(_OF_ANY_LAYER, self._renew)
        if isinstance(layer, QgsVectorLayer):
            slots |= dict.fromkeys(_OF_ALL_FEATURES, self._renew) | dict.fromkeys(_OF_ONE_FEATURE, self._note)
        return [(getattr(layer, name), slot) for name, slot in slots.items()]

    def _note(self, feature: int, *_: Any) -> None:
        self._edited.add(feature)
        if self.layer is not None:
            # After an undo, QGIS would keep the old label.
            self.layer.triggerRepaint()
        self.edited.emit()

    def _renew(self) -> None:
        self._source = None
        self.edited.emit()

    def release(self, removed: list[str]) -> None:
        """Before layers leave the project. The box would move on to a neighbour by itself."""
        if self.layer is not None and self.layer.id() in removed:
            self._take(None, {})
            self.edited.emit()


class LayersTab(QWidget):
    chosen = pyqtSignal()
    """Something that the project should keep has changed."""
    edited = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        kinds = QgsMapLayerProxyModel.Filter
        self.inputs = {
            name: LayerChooser(name, *rest)
            for name, *rest in (
                ("DEM", kinds.RasterLayer, tr("Heights above sea level.")),
                ("DENSITY", kinds.RasterLayer | kinds.PolygonLayer, tr("Polygons, or a density raster."), unit_roles()),
                ("BODIES", kinds.PolygonLayer, tr("A layer made with 'New 3D body layer'."), body_roles()),
                ("GRAVITY", kinds.PointLayer, tr("Observed gravity, or free-air anomalies."), station_roles()),
                ("NT_DISTURBANCE", kinds.RasterLayer, tr("No-topography gravity disturbance (mGal)")),
            )
        }
        self.corridor, self.regional, self.trust = QSpinBox(), QComboBox(), QCheckBox(tr("Trust the inputs"))
        self.corridor.setRange(0, 500_000)
        self.corridor.setSingleStep(250)
        self.corridor.setSuffix(" m")
        self.corridor.setSpecialValueText(tr("Automatic"))
        self.corridor.setKeyboardTracking(False)
        self.corridor.setToolTip(tr("Stations within it are shown. By default about a twentieth of the line's length."))
        self.regional.addItems(regional_labels())
        self._lay_out()
        self.restore({})
        for signal in (self.corridor.valueChanged, self.regional.currentIndexChanged, self.trust.toggled):
            signal.connect(lambda _: self.chosen.emit())
        for chooser in self.inputs.values():
            chooser.chosen.connect(self.chosen)
            chooser.edited.connect(self.edited)

    def _lay_out(self) -> None:
        advanced, button, last = self._advanced(), QToolButton(), QHBoxLayout()
        button.setText(tr("Advanced…"))
        button.clicked.connect(advanced.show)
        last.addWidget(self.regional, 1)
        last.addWidget(button)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 4)
        grid.setVerticalSpacing(3)
        labels = tr("DEM"), tr("Rock units"), tr("3D bodies"), tr("Stations"), tr("Corridor"), tr("Regional field")
        for place, label in enumerate(labels):
            grid.addWidget(QLabel(label), place % 3, place // 3 * 2)
        widgets = [self.inputs[name] for name in ("DEM", "DENSITY", "BODIES", "GRAVITY")] + [self.corridor]
        for place, widget in enumerate(widgets):
            grid.addWidget(widget, place % 3, place // 3 * 2 + 1)
        grid.addLayout(last, 2, 3)
        for column in (1, 3):
            grid.setColumnStretch(column, 1)
        grid.setRowStretch(3, 1)

    def _advanced(self) -> QDialog:
        dialog = QDialog(self, windowTitle=tr("Advanced"))
        form = QFormLayout(dialog)
        form.addRow(tr("No-topography gravity disturbance (mGal)"), self.inputs["NT_DISTURBANCE"])
        form.addRow(self.trust)
        form.addRow(buttons := QDialogButtonBox(QDialogButtonBox.StandardButton.Close))
        buttons.rejected.connect(dialog.close)
        return dialog

    def options(self) -> dict[str, Any]:
        regional = REGIONALS[self.regional.currentIndex()]
        return {"corridor": self.corridor.value(), "regional": regional, "trust": self.trust.isChecked()}

    def state(self) -> dict[str, Any]:
        return {name: chooser.state() for name, chooser in self.inputs.items()} | self.options()

    def restore(self, state: dict[str, Any]) -> None:
        """Without a signal."""
        self.blockSignals(True)
        try:
            for name, chooser in self.inputs.items():
                chooser.restore(state.get(name, {}))
            self.corridor.setValue(int(state.get("corridor", 0)))
            self.regional.setCurrentIndex(REGIONALS.index(state.get("regional", "plane")))
            self.trust.setChecked(bool(state.get("trust", False)))
        finally:
            self.blockSignals(False)
