"""GeoPackages that are ready to draw rock units and bodies in."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFieldConstraints,
    QgsProject,
    QgsSnappingConfig,
    QgsTolerance,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .. import core
from ..core.earth.constants import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST
from ..core.masses.rocks import Rock
from ..core.runtime.staging import staged
from ..processing.outputs.guard import guard_files
from ..processing.outputs.tables import new_fields
from ..processing.text import tr
from .rock_names import rock_labels
from .styles import style_drawing

FORMAT_PROPERTY, FORMAT_VERSION = "orthogeoid/format", 1
"""Stored with the layer's style, so that a later release can tell which fields to expect."""

_NULL_CHOICE = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"
"""How QGIS's value map spells NULL."""
_SNAP_PIXELS = 12

Check = tuple[str, str]
"""A condition that a field must meet, and what the form says if it does not."""


def _within(field: str, least: float, greatest: float) -> Check:
    return f'"{field}" IS NULL OR ("{field}" >= {least:g} AND "{field}" <= {greatest:g})', tr(
        "From {:g} to {:g}."
    ).format(least, greatest)


def _not_both(first: str, second: str) -> Check:
    return f'"{first}" IS NULL OR "{second}" IS NULL', tr("Give a height or a depth, not both.")


def create_density_layer(path: Path, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    numbers = {
        "density": (
            tr("Density (kg/m³)"),
            [
                _within("density", LIGHTEST, HEAVIEST),
                ('"density" IS NOT NULL', tr("Choose a rock, or type a density.")),
            ],
        ),
        "sigma": (tr("Its standard deviation (kg/m³)"), [_within("sigma", 0, 2000)]),
    }
    return _create(
        path, crs, numbers, tr("Rock units. Turn them into a raster with 'Build a density model from polygons'.")
    )


def create_body_layer(path: Path, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    one_value = ('("density" IS NULL) != ("contrast" IS NULL)', tr("Give a rock or a density, or else a contrast."))
    heights, depths = (DEEPEST_GROUND, HIGHEST_GROUND), (0, HIGHEST_GROUND - DEEPEST_GROUND)
    below = tr("It must lie below the top.")
    numbers = {
        "density": (tr("Density (kg/m³)"), [_within("density", LIGHTEST, HEAVIEST), one_value]),
        "contrast": (tr("or contrast (kg/m³)"), [_within("contrast", -3500, HEAVIEST), one_value]),
        "top": (tr("Top: height (m)"), [_within("top", *heights), _not_both("top", "top_depth")]),
        "top_depth": (tr("or depth (m)"), [_within("top_depth", *depths), _not_both("top", "top_depth")]),
        "bottom": (
            tr("Bottom: height (m)"),
            [
                _within("bottom", *heights),
                _not_both("bottom", "bot_depth"),
                ('coalesce("bottom" < "top", true)', below),
            ],
        ),
        "bot_depth": (
            tr("or its depth (m)"),
            [
                _within("bot_depth", *depths),
                _not_both("bottom", "bot_depth"),
                ('coalesce("bot_depth" > "top_depth", true)', below),
            ],
        ),
        "dip": (tr("Dip (°)"), [_within("dip", 0, 89.9)]),
        "dip_dir": (
            tr("Dip direction (°)"),
            [
                _within("dip_dir", 0, 360),
                ('coalesce("dip", 0) = 0 OR "dip_dir" IS NOT NULL', tr("A dip needs a direction.")),
            ],
        ),
    }
    return _create(
        path, crs, numbers, tr("3D bodies. Without a top, a body reaches the surface; without a bottom, the geoid.")
    )


def _create(
    path: Path, crs: QgsCoordinateReferenceSystem, numbers: dict[str, tuple[str, list[Check]]], abstract: str
) -> QgsVectorLayer:
    rocks = core.RockTable.read().rocks
    guard_files([path], [])
    with staged(path) as draft:
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        fields = new_fields(name=str, rock=str, **dict.fromkeys(numbers, float))
        writer = QgsVectorFileWriter.create(
            str(draft), fields, QgsWkbTypes.Type.MultiPolygon, crs, QgsProject.instance().transformContext(), options
        )
        failure = writer.errorMessage() if writer.hasError() else None
        del writer
        if failure:
            raise core.OutputError(tr("'{}' could not be written: {}").format(path, failure))
        layer = QgsVectorLayer(str(draft), path.stem, "ogr")
        _set_up_form(layer, numbers, rocks)
        style_drawing(layer)
        layer.setCustomProperty(FORMAT_PROPERTY, FORMAT_VERSION)
        metadata = layer.metadata()
        metadata.setAbstract(abstract)
        layer.setMetadata(metadata)
        layer.saveStyleToDatabase(path.stem, "", True, "")
        del layer
    return QgsVectorLayer(str(path), path.stem, "ogr")


def _set_up_form(layer: QgsVectorLayer, numbers: dict[str, tuple[str, list[Check]]], rocks: Sequence[Rock]) -> None:
    index = layer.fields().indexOf
    layer.setEditorWidgetSetup(index("fid"), QgsEditorWidgetSetup("Hidden", {}))
    labels = rock_labels()
    # Decomposed, an accented letter sorts beside its plain one.
    names = sorted((rock.name for rock in rocks), key=lambda name: unicodedata.normalize("NFD", labels[name]))
    choices = [{tr("(type the density yourself)"): _NULL_CHOICE}, *({labels[name]: name} for name in names)]
    layer.setEditorWidgetSetup(index("rock"), QgsEditorWidgetSetup("ValueMap", {"map": choices}))
    layer.setFieldAlias(index("name"), tr("Name"))
    layer.setFieldAlias(index("rock"), tr("Rock"))
    for field, (label, checks) in numbers.items():
        layer.setFieldAlias(index(field), label)
        layer.setEditorWidgetSetup(index(field), QgsEditorWidgetSetup("TextEdit", {}))
        condition = " AND ".join(f"({condition})" for condition, _ in checks)
        layer.setConstraintExpression(index(field), condition, " ".join(message for _, message in checks))
        layer.setFieldConstraint(index(field), QgsFieldConstraints.Constraint.ConstraintExpression)
        if field in ("density", "sigma"):
            table = ", ".join(f"{QgsExpression.quotedString(rock.name)}, {getattr(rock, field):.0f}" for rock in rocks)
            # A chosen rock decides the value, also when it is changed later. Without one, what was typed stays.
            layer.setDefaultValueDefinition(
                index(field), QgsDefaultValue(f'coalesce(map_get(map({table}), "rock"), "{field}")', True)
            )


def snap_to(layer: QgsVectorLayer, project: QgsProject) -> None:
    """Let new outlines share the corners and edges of their neighbours, without losing the user's other snapping."""
    config = project.snappingConfig()
    if Qgis.QGIS_VERSION_INT >= 32600:
        corners_and_edges, per_layer = (
            Qgis.SnappingTypes(Qgis.SnappingType.Vertex | Qgis.SnappingType.Segment),
            Qgis.SnappingMode.AdvancedConfiguration,
        )
    else:
        corners_and_edges = QgsSnappingConfig.SnappingTypeFlag(
            QgsSnappingConfig.VertexFlag | QgsSnappingConfig.SegmentFlag
        )
        per_layer = QgsSnappingConfig.AdvancedConfiguration
    if not config.enabled():
        config.setEnabled(True)
        config.setMode(per_layer)
    config.setIndividualLayerSettings(
        layer,
        QgsSnappingConfig.IndividualLayerSettings(
            True, corners_and_edges, _SNAP_PIXELS, QgsTolerance.UnitType.Pixels, 0.0, 0.0
        ),
    )
    project.setSnappingConfig(config)
