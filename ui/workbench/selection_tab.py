"""The tab with the numbers of the selected body or rock unit."""

from __future__ import annotations

import math
from functools import partial

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QGridLayout, QLabel, QWidget

from ...core.reference import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST, STANDARD_DENSITY
from ...processing.text import tr, worded
from .requests import Answer, Selection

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


def given_values(answer: Answer, selection: Selection) -> dict[str, float]:
    """Of the fields that the layer has, with NaN for the empty ones. Densities are in kg/m³."""
    contents, found = answer.contents(selection.kind), answer.row_of(selection)
    if not (contents and found):
        return {}
    index = found[0]
    if selection.kind == "unit":
        units = answer.model.rocks.units if answer.model.rocks else []
        known = next((unit.density for unit in units if unit.index == index), math.nan)
        return {"density": STANDARD_DENSITY if math.isnan(known) else known}
    values = {role: contents.numbers(role)[index] for role in _RANGES if role in contents.fields}
    own = (body for body in answer.model.ground.bodies if body.index == index)
    return values | {"contrast" if body.is_contrast else "density": body.value for body in own}


class _Quantity:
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
    changed = pyqtSignal(object)
    """New values, by the roles of their fields."""

    def __init__(self) -> None:
        super().__init__()
        quantity = partial(_Quantity, changed=self.changed)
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
        if (
            answer
            and selection
            and (found := answer.row_of(selection))
            and (contents := answer.contents(selection.kind))
        ):
            title = worded(contents.label(found[1])) or tr("feature {}").format(selection.feature)
        self._title.setText(title)


def _in_all_forms(answer: Answer, selection: Selection) -> dict[str, float]:
    """A body's values at its centroid, so that changing their form leaves it where it is."""
    ground, index = answer.model.ground, (answer.row_of(selection) or (-1,))[0]
    body = next((body for body in ground.bodies if body.index == index), None)
    if body is None:
        return {}
    surface, host = answer.centre
    top, bottom = (end.offset + end.follows * surface for end in (body.top, body.bottom))
    density = body.value + body.is_contrast * host
    depths = {"top_depth": max(surface - top, 0), "bottom_depth": max(surface - bottom, 0)}
    return {"density": density, "contrast": density - host, "top": top, "bottom": bottom, **depths}
