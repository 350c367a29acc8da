"""Giving an output its style and its metadata, in its file and when it is loaded."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from qgis.core import (
    QgsMapLayer,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..algorithm import Run
from ..inputs.files import quiet_gdal
from ..inputs.parameters import OUTPUT
from .layer_tree import Results, layer_name
from .presentation import Look
from .provenance import annotate, provenance

_results: WeakKeyDictionary[object, Results] = WeakKeyDictionary()
"""Of each run that is under way, by its drafts."""


class _StyleOnLoad(QgsProcessingLayerPostProcessorInterface):
    waiting: set[_StyleOnLoad] = set()  # noqa: RUF012
    """QGIS drops a post-processor that Python does not hold on to."""

    def __init__(self, dress: Callable[[QgsMapLayer], None]) -> None:
        super().__init__()
        self._dress = dress
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: Any) -> None:
        self._dress(layer)
        layer.triggerRepaint()
        self.waiting.discard(self)


def _dresser(run: Run, look: Look | None, units: Mapping[str, str]) -> Callable[[QgsMapLayer], None]:
    """What gives a layer its style and its metadata, even after the run has ended."""
    styler, title, record = run.algorithm.provider().styler, run.algorithm.displayName(), provenance(run)

    def dress(layer: QgsMapLayer) -> None:
        annotate(layer, title, record, units)
        if look:
            styler(layer, look)

    return dress


def style_on_load(run: Run, destination: str, look: Look | None, units: Mapping[str, str]) -> None:
    """If QGIS will load the output, it is also named and given its place."""
    if not run.context.willLoadLayerOnCompletion(destination):
        return
    details = run.context.layerToLoadOnCompletionDetails(destination)
    outputs = sorted(run.algorithm.destinationParameterDefinitions(), key=lambda output: output.name() != OUTPUT)
    rank = next((rank for rank, output in enumerate(outputs) if output.name() == details.outputName), 0)
    label, is_raster = outputs[rank].description(), outputs[rank].type() == "rasterDestination"
    name = layer_name(label, look, outputs[0].description(), is_raster=is_raster)
    is_named = bool(run.destination(details.outputName).destinationName)
    results = _results.setdefault(run.drafts, Results(run.algorithm.displayName()))
    dress, project = _dresser(run, look, units), details.project

    def present(layer: QgsMapLayer) -> None:
        dress(layer)
        if not is_named:
            # QGIS has named it after its file, if the user chose one, and that tells two runs apart.
            layer.setName(name if layer.name() == label else f"{name} \N{EN DASH} {layer.name()}")
        if project:
            results.place(project, layer, rank)

    details.setPostProcessor(_StyleOnLoad(present))


def save_style(run: Run, layer: QgsMapLayer, path: Path, look: Look | None, units: Mapping[str, str]) -> None:
    """Store the style and the metadata as the file's defaults: inside a GeoPackage, or else beside the file."""
    if not layer.isValid():
        return
    _dresser(run, look, units)(layer)
    if isinstance(layer, QgsVectorLayer):
        # A style that reads features leaves the file open in QGIS's pool, and Windows could not move it.
        layer.dataProvider().reloadData()
    layer.saveDefaultMetadata()
    if not (look and layer.isSpatial()):
        return
    if path.suffix.lower() == ".gpkg":
        layer.saveStyleToDatabase(path.stem, "", True, "")
    else:
        layer.saveNamedStyle(str(path.with_suffix(".qml")))


def save_raster_style(run: Run, path: Path, name: str, look: Look | None, units: Mapping[str, str]) -> None:
    with quiet_gdal():
        layer = QgsRasterLayer(str(path), name, "gdal")
    save_style(run, layer, path, look, units)
    # Closing the raster makes QGIS store bulky histograms that the style does not use.
    del layer
    Path(f"{path}.aux.xml").unlink(missing_ok=True)


def style_in_place(run: Run, target: str, look: Look | None, units: Mapping[str, str]) -> None:
    if "|layername=" in target:
        path, _, name = target.partition("|layername=")
        save_style(run, QgsVectorLayer(target, name, "ogr"), Path(path), look, units)
    elif layer := QgsProcessingUtils.mapLayerFromString(target, run.context, False):
        _dresser(run, look, units)(layer)
