"""The maps that the workbench adds to the project: of the stations' misfits, and of the difference of two models."""

from __future__ import annotations

import uuid
from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsFeature, QgsMapLayer, QgsProcessingUtils, QgsProject, QgsRasterLayer, QgsVectorLayer

from ... import core
from ...processing.density.cross_section import misfit_columns
from ...processing.inputs.rasters import geographic_crs
from ...processing.outputs.layer_tree import layer_name
from ...processing.outputs.new_points import point_table
from ...processing.outputs.presentation import Diverging, diverging
from ...processing.outputs.tables import Table
from ...processing.text import tr
from ..styles import apply_style

if TYPE_CHECKING:
    from ...core.workbench.comparison import Difference

_ROLE = "orthogeoid/workbench"
_LEAST_MISFIT = 0.5


def _own_layer(role: str) -> QgsMapLayer | None:
    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if layer.customProperty(_ROLE) == role), None)


def _add_on_top(layer: QgsMapLayer, role: str) -> None:
    project = QgsProject.instance()
    layer.setCustomProperty(_ROLE, role)
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))


def has_misfit_map() -> bool:
    return _own_layer("misfits") is not None


def misfit_table(misfits: core.Misfits) -> tuple[Table, list[QgsFeature], float]:
    """With its features, and how far (mGal) its colours should reach. Call it within a job."""
    columns = misfit_columns(misfits) | {"status": ["ok"] * len(misfits.rows)}
    table = point_table(misfits.longitude.tolist(), misfits.latitude.tolist(), geographic_crs(), columns)
    return table, list(table.features), max(3 * misfits.rms, _LEAST_MISFIT)


def show_misfits(found: tuple[Table, list[QgsFeature], float], *, is_new: bool) -> None:
    """An update keeps the colours, so that a better model looks paler."""
    table, features, reach = found
    if (layer := _own_layer("misfits")) is None:
        if not is_new:
            return
        layer = QgsVectorLayer("Point?crs=EPSG:4326", tr("Observed less computed gravity (mGal)"), "memory")
        layer.dataProvider().addAttributes(table.fields.toList())
        layer.updateFields()
        layer.setReadOnly(True)
        # It is made anew from the model, so QGIS need not warn that it is not saved.
        layer.setCustomProperty("skipMemoryLayersCheck", 1)
        _add_on_top(layer, "misfits")
    layer.dataProvider().truncate()
    layer.dataProvider().addFeatures(features)
    layer.updateExtents()
    if is_new:
        apply_style(layer, Diverging("misfit", reach, False, "mGal", sized=True))
        layer.setLabelsEnabled(False)
    layer.triggerRepaint()


def difference_path() -> Path:
    return Path(QgsProcessingUtils.tempFolder()) / f"difference-{uuid.uuid4().hex[:8]}.tif"


def write_difference(difference: Difference, band: str, path: Path) -> Diverging:
    """With the ``band`` to show first, and its look. Call it within a job."""
    bands, units = difference.grids.bands, difference.grids.units
    core.write_grids(path, {band: bands[band]} | bands, units=units)
    return diverging(band, bands[band].values, units[band])


def show_difference(path: Path, look: Diverging, title: str) -> None:
    """In place of the last one."""
    if (old := _own_layer("difference")) is not None:
        QgsProject.instance().removeMapLayer(old)
    layer = QgsRasterLayer(str(path), layer_name(title, look, title, is_raster=False))
    apply_style(layer, look)
    layer.renderer().setOpacity(0.75)
    _add_on_top(layer, "difference")
