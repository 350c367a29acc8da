"""Editing bodies and rock units: the tab with the selected one's numbers, and writing them into its layer."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QGridLayout, QLabel, QWidget

from ... import core
from ...core.reference import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST, STANDARD_DENSITY
from ...processing.inputs import body_roles, plain
from ...processing.outputs import new_field
from ...processing.text import tr, worded
from .engine import Answer, Selection
from .layers import LayerChooser
from .section_view import Grip, SectionView

_RANGES = {
    "density": (LIGHTEST, HEAVIEST),
    "contrast": (-3500, HEAVIEST),
    "top": (DEEPEST_GROUND, HIGHEST_GROUND),
    "bottom": (DEEPEST_GROUND, HIGHEST_GROUND),
    "top_depth": (0, HIGHEST_GROUND - DEEPEST_GROUND),
    "bottom_depth": (0, HIGHEST_GROUND - DEEPEST_GROUND),
    "dip": (0, 89.9),
    "dip_direction": (0, 360),
}


Values = Mapping[str, float | None]
"""By the roles of their fields, in metres, degrees and kg/m³."""


def given_values(answer: Answer, selection: Selection) -> dict[str, float]:
    """A feature's numbers for the fields that its layer has, with NaN for the empty ones. Densities are in kg/m³."""
    contents, index = answer.contents(selection.kind), answer.index_of(selection)
    if contents is None or index is None:
        return {}
    if selection.kind == "unit":
        return {"density": answer.model.rocks.density_of(index) if answer.model.rocks else STANDARD_DENSITY}
    values = {role: contents.numbers(role)[index] for role in _RANGES if role in contents.fields}
    if body := answer.body_of(selection):
        values["contrast" if body.is_contrast else "density"] = body.value
    return values


class _NumberBox:
    """A number that one of several fields holds. The chooser says which; a last entry without a role means none."""

    def __init__(self, roles: dict[str, str], unit: str, step: float, changed: pyqtSignal) -> None:
        self.kind, self.number, self._changed = QComboBox(), QDoubleSpinBox(), changed
        self.roles = list(roles)
        self._converted: dict[str, float] = {}
        self.kind.addItems(roles.values())
        self.number.setDecimals(int(step < 1.5))
        self.number.setSingleStep(step)
        self.number.setSuffix(unit)
        self.number.setKeyboardTracking(False)
        self.kind.activated.connect(lambda index: self._emit(self._converted.get(self.roles[index])))
        self.number.valueChanged.connect(self._emit)

    def _emit(self, value: float | None) -> None:
        chosen = self.roles[self.kind.currentIndex()]
        self._changed.emit({role: value if role == chosen else None for role in self.roles if role})

    def show(self, values: dict[str, float], converted: dict[str, float], is_enabled: bool) -> None:
        """``converted`` has the same quantity in each of its forms."""
        role = next((role for role in self.roles if math.isfinite(values.get(role, math.nan))), self.roles[-1])
        self._converted = {name: float(round(value)) for name, value in converted.items()}
        self.kind.setCurrentIndex(self.roles.index(role))
        self.kind.setEnabled(is_enabled)
        self.number.setEnabled(is_enabled and bool(role))
        value = values.get(role, math.nan)
        self.number.blockSignals(True)
        self.number.setRange(*_RANGES.get(role, (0, 0)))
        # Setting the same value again would wipe what is being typed.
        if (value := value if math.isfinite(value) else 0.0) != self.number.value():
            self.number.setValue(value)
        self.number.blockSignals(False)


class SelectionTab(QWidget):
    """The numbers of the selected body or rock unit."""

    changed = pyqtSignal(object)
    """New values, by the roles of their fields."""

    def __init__(self) -> None:
        super().__init__()
        quantity = partial(_NumberBox, changed=self.changed)
        self.density = quantity({"contrast": tr("Contrast"), "density": tr("Density")}, " kg/m³", 10)
        self.top = quantity(
            {"top": tr("Top at height"), "top_depth": tr("Top at depth"), "": tr("Up to the surface")}, " m", 10
        )
        self.bottom = quantity(
            {"bottom": tr("Bottom at height"), "bottom_depth": tr("Bottom at depth"), "": tr("Down to the geoid")},
            " m",
            10,
        )
        self.dip, self.direction = quantity({"dip": ""}, "°", 0.5), quantity({"dip_direction": ""}, "°", 5)
        self._title, grid = QLabel(wordWrap=True), QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 4)
        grid.setVerticalSpacing(3)
        for row, own in enumerate((self.density, self.top, self.bottom)):
            grid.addWidget(own.kind, row, 0)
            grid.addWidget(own.number, row, 1)
        grid.addWidget(self._title, 0, 2, 1, 2)
        for row, (label, own) in enumerate(((tr("Dip"), self.dip), (tr("Dip direction"), self.direction)), 1):
            grid.addWidget(QLabel(label), row, 2)
            grid.addWidget(own.number, row, 3)
        grid.setColumnStretch(3, 1)
        grid.setRowStretch(3, 1)
        self.show_selection(None, None)

    def show_selection(self, answer: Answer | None, selection: Selection | None) -> None:
        values = given_values(answer, selection) if answer and selection else {}
        is_body = bool(values and selection and selection.kind == "body")
        converted = _in_all_forms(answer, selection) if answer and selection and is_body else {}
        for quantity in (self.density, self.top, self.bottom, self.dip, self.direction):
            quantity.show(values, converted, is_body)
        self.density.number.setEnabled(bool(values))
        title = tr("Click a body or a unit in the section.")
        index = answer.index_of(selection) if answer else None
        if answer and selection and index is not None and (contents := answer.contents(selection.kind)):
            title = worded(contents.label(contents.rows[index])) or tr("feature {}").format(selection.feature)
        self._title.setText(title)


def _in_all_forms(answer: Answer, selection: Selection) -> dict[str, float]:
    """A body's values at its centroid, so that changing their form leaves it where it is."""
    if not (body := answer.body_of(selection)):
        return {}
    surface, host = answer.centroid
    top, bottom = (end.offset + end.follows * surface for end in (body.top, body.bottom))
    density = body.value + body.is_contrast * host
    depths = {"top_depth": max(surface - top, 0), "bottom_depth": max(surface - bottom, 0)}
    return {"density": density, "contrast": density - host, "top": top, "bottom": bottom, **depths}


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
        """Write values into the selected body or unit."""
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
    """The values that put an end at a ``height`` (m) where it is held. ``given`` has NaN for empty fields."""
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
    """Change some features in one step of the undo stack. It starts editing, and adds any field that is lacking."""
    layer = chooser.layer
    if not isinstance(layer, QgsVectorLayer) or not (layer.isEditable() or layer.startEditing()):
        raise _not_editable("" if layer is None else layer.name())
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
        name = body_roles()[role].names[0]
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
        raise _not_editable(layer.name())


def _not_editable(name: str) -> core.InputError:
    return core.InputError(tr("'{}' cannot be edited. Save a copy as a GeoPackage, and choose that.").format(name))


def _in_unit_of(old: Any, density: float | None) -> float | None:
    """A density (kg/m³) in the unit of the ``old`` value, so that a layer in g/cm³ stays so."""
    is_in_grams = isinstance(old, float) and 0 < abs(old) <= HEAVIEST / 1000 and (old > 1 or not old.is_integer())
    return density / 1000 if density is not None and is_in_grams else density
