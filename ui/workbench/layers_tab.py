"""The tab with the workbench's inputs."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel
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

from ...core.geology import REGIONALS
from ...processing.density.cross_section import regional_labels
from ...processing.text import tr
from .choosers import LayerChooser, body_roles, station_roles, unit_roles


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
