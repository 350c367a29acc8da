"""What the workbench puts into the project: its stored state, and its maps of misfits and of differences."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProcessingUtils, QgsProject, QgsRasterLayer, QgsVectorLayer

from ... import core
from ...core.runtime import new_folder
from ...processing.density.cross_section import misfit_columns
from ...processing.inputs import geographic_crs
from ...processing.outputs import Graduated, Table, graduated, layer_name, points, write_table_file
from ...processing.text import tr
from ..styles import apply_style
from .engine import Trace

if TYPE_CHECKING:
    from ...core.geology import ModelDifference

STATE = "workbench"
SCENARIOS = "scenarios"

_SCOPE = "OrthoGeoid"
_ROLE = "orthogeoid/workbench"  # the custom property by which the workbench knows its own layers
_LEAST_MISFIT = 0.5  # mGal, that the colours reach


def write_entry(key: str, value: Any) -> None:
    QgsProject.instance().writeEntry(_SCOPE, key, json.dumps(value))


def read_entry(key: str, otherwise: Any) -> Any:
    """An entry of the same type as ``otherwise``, which also stands in for a missing or damaged one."""
    try:
        value = json.loads(QgsProject.instance().readEntry(_SCOPE, key)[0])
    except ValueError:
        return otherwise
    return value if isinstance(value, type(otherwise)) else otherwise


def as_trace(stored: Any) -> Trace | None:
    if not stored:
        return None
    x, y, wkt = stored
    return Trace(tuple(map(float, x)), tuple(map(float, y)), str(wkt))


# The maps


def _own_layer(role: str) -> QgsMapLayer | None:
    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if layer.customProperty(_ROLE) == role), None)


def _add_on_top(layer: QgsMapLayer, role: str) -> None:
    project = QgsProject.instance()
    layer.setCustomProperty(_ROLE, role)
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))


def has_misfit_map() -> bool:
    return _own_layer("misfits") is not None


def draft_path(name: str) -> Path:
    """Where another thread can write a layer's file, before the project takes it."""
    return new_folder(Path(QgsProcessingUtils.tempFolder()), "workbench-") / name


def _attached(draft: Path) -> str:
    """Move a file into the project, with which it is then saved, and return its new place."""
    place = QgsProject.instance().createAttachedFile(draft.name)
    shutil.copyfile(draft, place)
    shutil.rmtree(draft.parent, ignore_errors=True)
    return str(place)


def _detach(source: str) -> None:
    if source in (project := QgsProject.instance()).attachedFiles():
        project.removeAttachedFile(source)


def write_misfits(misfits: core.Misfits, path: Path) -> float:
    """Write them, and return how far (mGal) their colours should reach. Call it within a task."""
    columns = misfit_columns(misfits) | {"status": ["ok"] * len(misfits.rows)}
    write_table_file(path, Table(columns, shapes=points(misfits.longitude, misfits.latitude), crs=geographic_crs()))
    return max(3 * misfits.rms, _LEAST_MISFIT)


def show_misfits(path: Path, reach: float, *, is_new: bool) -> None:
    """Add the map, or update it. An update keeps the colours, so that a better model looks paler."""
    if (layer := _own_layer("misfits")) is not None:
        old = layer.source()
        layer.setDataSource(_attached(path), layer.name(), "ogr", QgsDataProvider.ProviderOptions())
        _detach(old)
    elif is_new:
        layer = QgsVectorLayer(_attached(path), tr("Observed less computed gravity (mGal)"), "ogr")
        layer.setReadOnly(True)
        _add_on_top(layer, "misfits")
    else:
        return
    if is_new:
        apply_style(layer, Graduated("misfit", reach, "mGal", sized=True))
        layer.setLabelsEnabled(False)
    layer.triggerRepaint()


def write_difference(difference: ModelDifference, band: str, path: Path) -> Graduated:
    """Write it with one ``band`` first, and return that band's style. Call it within a task."""
    bands, units = difference.grids.bands, difference.grids.units
    core.write_grids(path, {band: bands[band]} | bands, units=units)
    return graduated(band, bands[band].values, units[band])


def show_difference(path: Path, style: Graduated, title: str) -> None:
    """Add the map, in place of the last one."""
    if (old := _own_layer("difference")) is not None:
        source = old.source()
        QgsProject.instance().removeMapLayer(old)
        _detach(source)
    layer = QgsRasterLayer(_attached(path), layer_name(title, style, title, is_raster=False))
    apply_style(layer, style)
    layer.renderer().setOpacity(0.75)
    _add_on_top(layer, "difference")
