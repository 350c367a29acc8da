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
    QgsFieldConstraints,
    QgsProject,
    QgsProviderRegistry,
    QgsSnappingConfig,
    QgsTolerance,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from .. import core
from ..core.files import form_constraint, is_rock_default
from ..core.reference import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST
from ..core.runtime import staged
from ..core.topography import Rock
from ..processing.outputs import guard_files, new_fields, vector_writer
from ..processing.text import tr
from .rock_names import rock_labels
from .styles import style_drawing

FORMAT_PROPERTY, FORMAT_VERSION = "orthogeoid/format", 1
"""Stored with the layer's style, so that a later release can tell which fields to expect."""

_NULL_CHOICE = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"
"""How QGIS's value map spells NULL."""
_SNAP_PIXELS = 12
_HAS_DENSITY = '"density" IS NOT NULL OR "rock" IS NOT NULL'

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
                (_HAS_DENSITY, tr("Choose a rock, or type a density.")),
            ],
        ),
        "sigma": (tr("Its standard deviation (kg/m³)"), [_within("sigma", 0, 2000)]),
    }
    return _create(
        path, crs, numbers, tr("Rock units. Turn them into a raster with 'Build a density model from polygons'.")
    )


def create_body_layer(path: Path, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    one_value = (
        f'if("contrast" IS NULL, {_HAS_DENSITY}, "density" IS NULL)',
        tr("Give a rock or a density, or else a contrast."),
    )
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
        fields = new_fields(name=str, rock=str, **dict.fromkeys(numbers, float))
        with vector_writer(draft, fields, QgsWkbTypes.Type.MultiPolygon, crs):
            pass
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


def migrate_form(layer: QgsVectorLayer) -> None:
    """Of a layer that an earlier release made. Any other stays as it is."""
    indices = range(layer.fields().count())
    if defaults := [at for at in indices if is_rock_default(layer.defaultValueDefinition(at).expression())]:
        layer.setCustomProperty(FORMAT_PROPERTY, FORMAT_VERSION)
        for index in defaults:
            layer.setDefaultValueDefinition(index, QgsDefaultValue())
        for index in filter(layer.constraintExpression, indices):
            condition = form_constraint(layer.constraintExpression(index))
            layer.setConstraintExpression(index, condition, layer.constraintDescription(index))


def migrate_stored_forms(layer: QgsVectorLayer) -> None:
    """The same in the styles of its GeoPackage, so that the file is safe in a QGIS without the plugin too."""
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or ""
    if not path.lower().endswith(".gpkg"):
        return
    styles, document = QgsVectorLayer(f"{path}|layername=layer_styles", "styles", "ogr"), QDomDocument()
    column = styles.fields().indexOf("styleQML")
    for style in list(styles.getFeatures()) if column >= 0 else ():
        document.setContent(style[column] or "")
        old = [one for one in _elements(document, "default") if is_rock_default(one.attribute("expression"))]
        for default in old:
            default.setAttribute("expression", "")
            default.setAttribute("applyOnUpdate", "0")
        for constraint in (one for one in _elements(document, "constraint") if one.hasAttribute("exp")):
            constraint.setAttribute("exp", form_constraint(constraint.attribute("exp")))
        if old:
            styles.dataProvider().changeAttributeValues({style.id(): {column: document.toString()}})


def _elements(document: QDomDocument, tag: str) -> list[QDomElement]:
    nodes = document.elementsByTagName(tag)
    return [nodes.at(index).toElement() for index in range(nodes.count())]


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
