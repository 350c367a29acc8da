"""The workbench's layers: choosing them and their fields, and reading them with their unsaved edits.

The features become the core's rock units, bodies and stations through the same functions as in the algorithms.
"""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import dataclass, replace
from functools import cached_property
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
from ...core.geology import REGIONALS
from ...core.reference import metres_in
from ...processing.density.cross_section import regional_labels
from ...processing.inputs import (
    RasterSource,
    Role,
    Rows,
    as_text,
    bodies,
    body_roles,
    crs_text,
    flat_outline,
    layer_label,
    layer_raster,
    plain,
    position,
    rock_units,
    station_roles,
    unit_roles,
    usual_fields,
    vertical_feet,
)
from ...processing.inputs.gravity import stations
from ...processing.text import tr
from ..rock_names import rock_labels

_TEXT_ROLES = ("name", "rock")
_SIGNALS_OF_ONE_FEATURE = ("featureAdded", "featureDeleted", "geometryChanged", "attributeValueChanged")
_SIGNALS_OF_ALL_FEATURES = ("afterCommitChanges", "afterRollBack", "subsetStringChanged", "updatedFields")
_SIGNALS_OF_ANY_LAYER = ("dataChanged", "dataSourceChanged", "crsChanged")

Row = dict[str, Any]
"""A feature's "id", its "outline" as WKB or its "x" and "y", and the value of the field that has each role."""


@dataclass(frozen=True, eq=False)
class Contents:
    """The rows of a layer, and its ``fields`` by their roles. Scenarios are stored in this form."""

    name: str
    wkt: str
    fields: dict[str, str]
    rows: list[Row]

    def label(self, row: Row) -> str:
        """A feature's name, or else its rock in the user's language; or nothing."""
        rock = row.get("rock") or ""
        return row.get("name") or rock_labels().get(rock, rock)

    @cached_property
    def _table(self) -> Rows:
        def column(key: str) -> list[Any]:
            return [row.get(key) for row in self.rows]

        cells = {field: column(role) for role, field in self.fields.items()}
        table = Rows(self.name, self.wkt, column("id"), cells, column("outline"), column("x"), column("y"))
        table.names = [self.label(row) or tr("feature {}").format(row["id"]) for row in self.rows]
        return table

    def numbers(self, role: str) -> list[float]:
        return self._table.optional_numbers(self.fields.get(role))

    def units(self) -> list[core.RockUnit]:
        """They are named by their labels, since units with the same name form a class."""
        units = rock_units(self._table, self.fields)
        return [replace(unit, name=self.label(row)) for unit, row in zip(units, self.rows, strict=True)]

    def bodies(self) -> list[core.Body]:
        return bodies(self._table, self.fields)

    def stations(self, metres: float) -> core.Stations:
        """``metres`` are in a unit of the heights."""
        return stations(self._table, self.fields, metres)

    def changed(self, feature: int, values: dict[str, Any]) -> Contents:
        """A copy in which one feature has other ``values`` for some roles, even where the layer has no such field."""
        rows = [row | values if row["id"] == feature else row for row in self.rows]
        return replace(self, fields={role: f"({role})" for role in values} | self.fields, rows=rows)

    def packed(self) -> str:
        """Its polygons as text, for the project's file."""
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
    """A vector layer as it is now. It is quick to take on the main thread, and safe to read on another at any time.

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
        row |= {role: as_text(row[role]) for role in _TEXT_ROLES if role in row}
        if not self._has_points:
            return row | {"outline": flat_outline(geometry)}
        x, y = position(geometry)
        return row | {"x": x, "y": y}


class LayerChooser(QWidget):
    """One layer, and the fields of it that have some ``roles``."""

    chosen = pyqtSignal()
    """The user has chosen another layer, or other fields."""
    edited = pyqtSignal()

    def __init__(
        self, name: str, kinds: QgsMapLayerProxyModel.Filter, tip: str, roles: dict[str, Role] | None = None
    ) -> None:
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
        """The field of each role: the one that was chosen, or else one with a usual name."""
        if not isinstance(layer := self.layer, QgsVectorLayer):
            return {}
        names = layer.fields().names()
        found = usual_fields(self._roles, names, guess=True) | self._fields
        return {role: found[role] for role in self._roles if found.get(role) in names}

    def choose(self, layer: QgsMapLayer | None, fields: dict[str, str] | None = None) -> None:
        if layer is not self.layer or fields is not None:
            self._take(layer, fields or {})
            self.chosen.emit()

    def state(self) -> dict[str, Any]:
        return {"layer": "" if self.layer is None else self.layer.id(), "fields": self._fields}

    def restore(self, state: dict[str, Any]) -> None:
        """Take up a stored state, without emitting a signal."""
        self._take(QgsProject.instance().mapLayer(str(state.get("layer", ""))), dict(state.get("fields", {})))

    def source(self) -> RasterSource | Snapshot | None:
        """What another thread can read. It is the same object for as long as the layer does not change."""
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
        for role, declared in self._roles.items():
            form.addRow(declared.label, box := QgsFieldComboBox(objectName=role))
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
        slots: dict[str, Any] = dict.fromkeys(_SIGNALS_OF_ANY_LAYER, self._layer_edited)
        if isinstance(layer, QgsVectorLayer):
            slots |= dict.fromkeys(_SIGNALS_OF_ALL_FEATURES, self._layer_edited) | dict.fromkeys(
                _SIGNALS_OF_ONE_FEATURE, self._feature_edited
            )
        return [(getattr(layer, name), slot) for name, slot in slots.items()]

    def _feature_edited(self, feature: int, *_: Any) -> None:
        self._edited.add(feature)
        if self.layer is not None:
            # After an undo, QGIS would keep the old label.
            self.layer.triggerRepaint()
        self.edited.emit()

    def _layer_edited(self) -> None:
        self._source = None
        self.edited.emit()

    def release(self, removed: list[str]) -> None:
        """Let go of a layer that is leaving the project. Left alone, the box would move on to a neighbour."""
        if self.layer is not None and self.layer.id() in removed:
            self._take(None, {})
            self.edited.emit()


class LayersTab(QWidget):
    """The tab with the workbench's inputs."""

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
        """Take up a stored state, without emitting a signal."""
        self.blockSignals(True)
        try:
            for name, chooser in self.inputs.items():
                chooser.restore(state.get(name, {}))
            self.corridor.setValue(int(state.get("corridor", 0)))
            self.regional.setCurrentIndex(REGIONALS.index(state.get("regional", "plane")))
            self.trust.setChecked(bool(state.get("trust", False)))
        finally:
            self.blockSignals(False)
