"""Changing bodies and rock units in their layers, as steps that QGIS can undo."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ... import core
from ...core.reference import HEAVIEST
from ...processing.inputs.features import plain
from ...processing.outputs.vector_files import new_field
from ...processing.text import tr, worded
from .choosers import LayerChooser
from .section_view import Grip, SectionView
from .selection_tab import given_values

Values = Mapping[str, float | None]
"""By the roles of their fields, in metres, degrees and kg/m³."""


class Editor(QObject):
    """Turns drags in the section, typed numbers and fitted densities into edits."""

    previewed = pyqtSignal()
    """The section should be asked for again, although no layer has changed."""
    written = pyqtSignal(object)
    """QGIS undoes the edits of its active layer only, so this layer should become that."""
    refused = pyqtSignal(str)

    def __init__(self, view: SectionView, inputs: dict[str, LayerChooser]) -> None:
        super().__init__()
        self._view, self._choosers = view, {"body": inputs["BODIES"], "unit": inputs["DENSITY"]}
        self.preview: dict[str, float | None] | None = None
        """The values of a drag, which the layer gets only when the mouse lets go."""
        self._held: tuple[Grip, dict[str, float]] | None = None
        view.dragged.connect(self._drag)
        view.drag_cancelled.connect(self.end_drag)

    def _drag(self, grip: Grip, height: float, is_final: bool) -> None:
        if not (self._held and self._held[0] is grip):
            self._held = grip, given_values(grip.answer, grip.selection)
        self.preview = _dragged_values(grip, height, self._held[1])
        self.previewed.emit()
        if is_final:
            self._write("body", {grip.selection.feature: self.preview}, tr("Move an end of a body"))
            self.end_drag()

    def end_drag(self) -> None:
        self.preview = self._held = None
        self.previewed.emit()

    def enter(self, values: Values) -> None:
        """For the selected body or unit."""
        answer, selection = self._view.answer, self._view.selection
        if not selection:
            return
        direction = given_values(answer, selection).get("dip_direction", math.nan) if answer else 0.0
        if values.get("dip") and math.isnan(direction) and answer and answer.section:
            # It then falls along the section, which shows the true dip.
            values = {"dip_direction": round(answer.section.azimuths[1]), **values}
        self._write(selection.kind, {selection.feature: values}, tr("Edit in the workbench"))

    def adopt(self, kind: str, changes: Mapping[int, Values]) -> None:
        self._write(kind, changes, tr("Use the fitted densities"))

    def _write(self, kind: str, changes: Mapping[int, Values], title: str) -> None:
        try:
            self.written.emit(_write_step(changes, self._choosers[kind], title))
        except core.InputError as error:
            self.refused.emit(worded(error.message))
            self.previewed.emit()


def _dragged_values(grip: Grip, height: float, given: Mapping[str, float]) -> dict[str, float | None]:
    """What puts an end at a ``height`` (m) where it is held. ``given`` has NaN for the body's empty fields."""
    as_height, as_depth = grip.end, f"{grip.end}_depth"
    rise = height - grip.drawn
    if math.isfinite(given.get(as_depth, math.nan)):
        return {as_depth: max(round(given[as_depth] - rise), 0)}
    if math.isfinite(given.get(as_height, math.nan)):
        return {as_height: round(given[as_height] + rise)}
    # An end that was not given follows the surface or the geoid, and keeps that shape if the layer has the field.
    if as_depth in given and (grip.end == "top" or as_height not in given):
        return {as_depth: max(round(grip.surface - height + grip.tilt), 0)}
    return {as_height: round(height - grip.tilt)}


def _write_step(changes: Mapping[int, Values], chooser: LayerChooser, title: str) -> QgsVectorLayer:
    """One step of the layer's undo stack, for some features. It starts editing, and adds a field that is lacking."""
    layer = chooser.layer
    if not isinstance(layer, QgsVectorLayer) or not (layer.isEditable() or layer.startEditing()):
        name = "" if layer is None else layer.name()
        raise core.InputError(tr("'{}' cannot be edited. Save a copy as a GeoPackage, and choose that.").format(name))
    layer.beginEditCommand(title)
    try:
        for feature, values in changes.items():
            for role, value in values.items():
                _write_value(layer, chooser, feature, role, value)
    except core.InputError:
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()
    return layer


def _write_value(layer: QgsVectorLayer, chooser: LayerChooser, number: int, role: str, value: float | None) -> None:
    if role not in chooser.fields:
        if value is None:
            return
        name = {"bottom_depth": "bot_depth", "dip_direction": "dip_dir"}.get(role, role)
        if (
            layer.fields().lookupField(name) >= 0
            or not layer.addAttribute(new_field(name, float))
            or role not in chooser.fields
        ):
            raise core.InputError(tr("Choose the field of '{}' that should hold '{}'.").format(layer.name(), name))
    feature, index = layer.getFeature(number), layer.fields().indexOf(chooser.fields[role])
    if not feature.isValid():
        raise core.InputError(tr("'{}' no longer has that feature.").format(layer.name()))
    if role in ("density", "contrast"):
        value = _in_unit_of(plain(feature[index]), value)
    field = layer.fields().at(index)
    if value is not None and not field.isNumeric():
        stored: Any = f"{value:g}"
    else:
        stored = None if value is None else field.convertCompatible(float(value))
    if not layer.changeAttributeValue(number, index, stored):
        raise core.InputError(
            tr("'{}' cannot be edited. Save a copy as a GeoPackage, and choose that.").format(layer.name())
        )


def _in_unit_of(old: Any, density: float | None) -> float | None:
    """A layer in g/cm³ stays so."""
    is_in_grams = isinstance(old, float) and 0 < abs(old) <= HEAVIEST / 1000 and (old > 1 or not old.is_integer())
    return density / 1000 if density is not None and is_in_grams else density
