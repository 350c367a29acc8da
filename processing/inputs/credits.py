"""The notices that the producers of a run's inputs ask for. They pass into every output, and onto maps."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import QgsMapLayer

from ...core.files import CREDITS_TAG
from ...core.models import model_credits
from ..algorithm import Run, is_text_grid
from .recorded_units import metadata_beside, vector_layer


def input_credits(run: Run) -> list[str]:
    """Each notice once: those that the run itself recorded, and those of all its input layers and its model."""
    notices = run.settings.get(CREDITS_TAG, "").splitlines()
    for definition in run.algorithm.parameterDefinitions():
        for layer in input_layers(run, definition.name(), definition.type()):
            notices += layer_credits(layer)
    return list(dict.fromkeys([*notices, *model_credits(run.settings.get("model", ""))]))


def layer_credits(layer: QgsMapLayer) -> list[str]:
    """From a raster's tags, and from the rights in any layer's metadata."""
    texts = [*_raster_notices(layer), *(layer.metadata().rights() or metadata_beside(layer).rights())]
    return list(dict.fromkeys(line.strip() for text in texts for line in text.splitlines() if line.strip()))


def input_layers(run: Run, name: str, kind: str) -> list[QgsMapLayer]:
    if kind not in ("raster", "source", "vector", "multilayer") or not run.is_set(name):
        return []
    if kind == "multilayer":
        given = run.parameters[name]
        readable = [one for one in (given if isinstance(given, list) else [given]) if not is_text_grid(one)]
        return list(run.algorithm.parameterAsLayerList({name: readable}, name, run.context)) if readable else []
    if kind == "raster":
        layer = None if is_text_grid(run.parameters[name]) else run.get("RasterLayer", name)
    else:
        layer = vector_layer(run, name)
    return [] if layer is None else [layer]


def _raster_notices(layer: QgsMapLayer) -> list[str]:
    from osgeo import gdal

    with suppress(RuntimeError):
        if layer.providerType() == "gdal" and (raster := gdal.Open(layer.source())):
            return [raster.GetMetadataItem(CREDITS_TAG) or raster.GetMetadataItem("TIFFTAG_COPYRIGHT") or ""]
    return []
