"""The names that scripts rely on. interface.json lists today's, so that none changes by accident."""

import inspect
import json
from pathlib import Path

import rasterio
from qgis.core import QgsMapLayer, QgsVectorLayer

from orthogeoid import core

PROMISED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))


def algorithm_names(algorithm):
    def described(parameter):
        is_required = parameter.defaultValue() is None and not parameter.flags() & parameter.Flag.FlagOptional
        kind = parameter.type() + " required" * is_required
        return " | ".join([kind, *parameter.options()]) if parameter.type() == "enum" else kind

    return {
        "parameters": {one.name(): described(one) for one in algorithm.parameterDefinitions()},
        "outputs": " ".join(one.name() for one in algorithm.outputDefinitions()),
    }


def core_names(name):
    """The arguments in order, with * before those by keyword and ? after the optional ones."""
    thing = getattr(core, name)
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return ""
    arguments = [
        "*" * (one.kind == one.KEYWORD_ONLY) + one.name + "?" * (one.default is not one.empty)
        for one in inspect.signature(thing).parameters.values()
    ]
    return " ".join(arguments)


def column_names(value):
    """The fields or the bands of an output, or None if it has neither."""
    if isinstance(value, str) and value.endswith(".tif"):
        with rasterio.open(value) as raster:
            return [name for name in raster.descriptions if name]
    layer = QgsVectorLayer(value) if isinstance(value, str) and value.endswith(".gpkg") else value
    return layer.fields().names() if isinstance(layer, QgsMapLayer) else None


def check_columns(name, results):
    """Every run in the tests is held to the fields and bands that its outputs always have."""
    for output, promised in PROMISED["columns"].get(name, {}).items():
        if (found := column_names(results.get(output))) is not None:
            assert set(promised.split()) <= set(found), f"{name} lost a field or band of {output}"
