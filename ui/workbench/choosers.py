"""The layers and fields that the workbench reads, and watching them for edits."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from qgis.core import QgsMapLayer, QgsMapLayerProxyModel, QgsProject, QgsVectorLayer
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QToolButton,
    QWidget,
)

from ...processing.inputs.declared import RASTERS_TAKE
from ...processing.inputs.rasters import RasterSource, raster_source, vertical_feet
from ...processing.text import tr
from .snapshots import Snapshot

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
            unit = vertical_feet(layer.crs()) if self._name == "DEM" else ""
            self._source = replace(raster_source(layer), takes=RASTERS_TAKE[self._name], unit=unit)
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
