"""The layers that a printed map draws. Their files are saved beside it, so that its layout can be edited later."""

from __future__ import annotations

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsMapLayer,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.runtime import not_written
from ..algorithm import Run
from ..inputs.source_names import layer_label
from ..outputs.grids import line_string
from ..outputs.presentation import Benchmarks, Diverging, Look, Plain, has_own_colours
from ..outputs.tables import Table, write_styled_file
from ..outputs.vector_files import new_fields
from ..text import tr

if TYPE_CHECKING:
    from ...core.presentation import PrintedLine


class SideFiles:
    """NAME_contours.gpkg and the folder NAME_layers. Those of an earlier layout stay: the new ones get a number."""

    def __init__(self, run: Run, target: Path) -> None:
        self._run = run
        self.contours, self.folder = next(
            paths
            for number in count()
            for paths in [
                [
                    target.absolute().with_name(f"{target.stem}_{name.format(number or '')}")
                    for name in ("contours{}.gpkg", "layers{}")
                ]
            ]
            if not any(path.exists() for path in paths)
        )
        self._layers: list[QgsMapLayer] = []
        # The layout needs them in their place, so they cannot wait among the drafts.
        run.drafts.push(lambda failure, *_: self._remove() if failure else None)
        try:
            self.folder.mkdir(parents=True)
        except OSError as error:
            raise not_written(self.folder, error) from error

    def _remove(self) -> None:
        for layer in self._layers:
            # Windows would not delete a file that a layer holds open.
            layer.setDataSource("", "", layer.providerType())
        shutil.rmtree(self.folder, ignore_errors=True)
        for ending in ("", "-wal", "-shm"):
            Path(f"{self.contours}{ending}").unlink(missing_ok=True)

    def raster(self, path: Path, name: str, crs: QgsCoordinateReferenceSystem) -> QgsRasterLayer:
        options = QgsRasterLayer.LayerOptions(False)
        self._layers.append(layer := QgsRasterLayer(str(path), name, "gdal", options))
        layer.setCrs(crs)
        return layer

    def vector(self, path: Path, name: str, table: Table, look: Look | None, percent: float) -> QgsVectorLayer:
        write_styled_file(self._run, path, table, look, percent)
        self._layers.append(layer := QgsVectorLayer(str(path), name, "ogr"))
        layer.setCrs(table.crs)
        return layer


def line_table(lines: Sequence[PrintedLine], crs: QgsCoordinateReferenceSystem, unit: str) -> Table:
    fields = new_fields(level=float, is_index=int, length=float, is_low=int)

    def features() -> Iterator[QgsFeature]:
        for line in lines:
            feature = QgsFeature(fields)
            feature.setGeometry(QgsGeometry(line_string(line.vertices)))
            feature.setAttributes([line.level, int(line.is_index), float(line.length), int(line.is_low)])
            yield feature

    return Table(fields, QgsWkbTypes.Type.LineString, crs, features(), len(lines), {"level": unit, "length": "m"})


def own_renderer(grid: QgsRasterLayer, band: int) -> Any:
    """The user's colours for the band, if they have changed ours or given their own."""
    copy = grid.clone()
    # Processing opens a file without the style that was saved with it.
    if copy.renderer().type() != "singlebandpseudocolor":
        copy.loadDefaultStyle()
    return copy.renderer().clone() if has_own_colours(copy) and copy.renderer().usesBands() == [band] else None


def in_step_with(look: Diverging, renderer: Any) -> Diverging:
    """A map has one unit. Unless the user's labels have ours, it is the grid's own."""
    items = renderer.shader().rasterShaderFunction().colorRampItemList()
    return replace(look, converts_unit=all(item.label.endswith(f" {look.classes.unit}") for item in items))


def overlay(run: Run, given: QgsVectorLayer, look: Diverging) -> QgsVectorLayer:
    """A copy. Points that have the band's field show its values, in the map's unit, unless they were restyled."""
    layer, project = given.clone(), run.context.project()
    layer.setCrs(given.crs())
    layer.setName(layer_label(given))
    is_styled = bool(project and project.mapLayer(given.id())) or layer.loadDefaultStyle()[1]
    is_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    is_ours = layer.renderer().type() == "graduatedSymbol" and look.field in layer.renderer().classAttribute()
    has_values = is_points and look.field in layer.fields().names() and look.field != "sigma"
    if has_values and (is_ours or not is_styled):
        run.algorithm.provider().styler(layer, Benchmarks(look))
        # Processing names a file's layer after the file, or not at all.
        layer.setName(tr("Benchmarks") if is_ours else layer.name())
    elif not is_styled:
        run.algorithm.provider().styler(layer, Plain.FEATURES)
    return layer
