"""GeoPackages that are ready to draw rock units and bodies in: their fields, their forms and their style."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFeature,
    QgsFieldConstraints,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsMapLayer,
    QgsProject,
    QgsProviderRegistry,
    QgsRendererRange,
    QgsSnappingConfig,
    QgsTolerance,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsAttributeForm
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QWidget
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from .. import core
from ..core.files import form_constraint, is_rock_default
from ..core.reference import DEEPEST_GROUND, HEAVIEST, HIGHEST_GROUND, LIGHTEST, STANDARD_DENSITY
from ..core.runtime import staged
from ..core.topography import Rock
from ..processing.inputs import plain
from ..processing.outputs import guard_files, new_fields, vector_writer
from ..processing.text import tr
from .rock_names import rock_labels
from .symbology import INK, UNBOUNDED, ColourScale, new_labels, set_labels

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
    return _create(path, crs, numbers, tr("Rock units. Give this layer as the density, or to 'Build a density model'."))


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
        _style_drawing(layer)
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


def _style_drawing(layer: QgsVectorLayer) -> None:
    """Polygons that are being drawn: see-through, blue if lighter than 2670 kg/m³ and red if denser, and labelled."""
    has_contrast = layer.fields().indexOf("contrast") >= 0
    excess = f'"density" - {STANDARD_DENSITY:g}'
    ranges: list[QgsRendererRange] = []
    for lower, upper in pairwise((-UNBOUNDED, -500, -250, -75, 75, 250, 500, UNBOUNDED)):
        colour = ColourScale.ramp().color(len(ranges) / 6)
        colour.setAlpha(150)
        symbol = QgsFillSymbol.createSimple(
            {"outline_color": INK, "outline_style": "dash" if has_contrast else "solid"}
        )
        symbol.setColor(colour)
        low, high = (f"{end:+g}" if has_contrast else f"{STANDARD_DENSITY + end:g}" for end in (lower, upper))
        label = tr("below {1}") if lower == -UNBOUNDED else tr("above {0}") if upper == UNBOUNDED else tr("{0} to {1}")
        ranges.append(
            QgsRendererRange(lower, upper, symbol, label.format(low, high).replace("-", "\N{MINUS SIGN}") + " kg/m³")
        )
    # A polygon that has no value yet must still show.
    layer.setRenderer(
        QgsGraduatedSymbolRenderer(
            f'coalesce({excess}, "contrast", 0)' if has_contrast else f"coalesce({excess}, 0)", ranges
        )
    )
    value = (
        """coalesce(to_string("density"), if("contrast" > 0, '+', '') || "contrast")""" if has_contrast else '"density"'
    )
    table = ", ".join(QgsExpression.quotedString(text) for pair in rock_labels().items() for text in pair)
    name = f'coalesce("name", map_get(map({table}), "rock"), "rock")'
    set_labels(layer, new_labels(f"concat({name} || '\\n', {value})", 8))


# The forms of earlier releases


def _migrate_form(layer: QgsVectorLayer) -> None:
    """Bring the form of a layer that an earlier release made up to date. Any other stays as it is."""
    indices = range(layer.fields().count())
    if defaults := [at for at in indices if is_rock_default(layer.defaultValueDefinition(at).expression())]:
        layer.setCustomProperty(FORMAT_PROPERTY, FORMAT_VERSION)
        for index in defaults:
            layer.setDefaultValueDefinition(index, QgsDefaultValue())
        for index in filter(layer.constraintExpression, indices):
            condition = form_constraint(layer.constraintExpression(index))
            layer.setConstraintExpression(index, condition, layer.constraintDescription(index))


def _migrate_stored_forms(layer: QgsVectorLayer) -> None:
    """Do the same in the styles of its GeoPackage, so that the file is safe in a QGIS without the plugin too."""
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


# Filling in the density of a chosen rock

_FOLLOWED = "orthogeoid_follows_rock"


class RockChoices(QObject):
    """While it lives, choosing a rock in one of these layers fills in its density and sigma.

    No other edit touches what was typed. A field's default cannot do that: QGIS follows another field only with a
    default that it applies at every edit, also when a vertex is moved, or a polygon is split or pasted. So this
    watches the project's forms and edits.
    """

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self._watches: dict[str, _Watch] = {}
        project.layersAdded.connect(self._add)
        project.layersWillBeRemoved["QStringList"].connect(self._remove)
        # QGIS does not say when it opens a form.
        QgsApplication.instance().focusChanged.connect(self._find_form)
        self._add(list(project.mapLayers().values()))

    def _add(self, layers: list[QgsMapLayer]) -> None:
        # Every vector layer, since QGIS may give one its style, and so its form, only after adding it.
        self._watches |= {layer.id(): _Watch(layer, self) for layer in layers if isinstance(layer, QgsVectorLayer)}

    def _remove(self, names: list[str]) -> None:
        for name in self._watches.keys() & names:
            sip.delete(self._watches.pop(name))

    def _find_form(self, _: QWidget | None, widget: QWidget | None) -> None:
        if not any(watch.is_active for watch in self._watches.values()):
            return
        while widget is not None and not widget.inherits("QgsAttributeForm"):
            widget = widget.parentWidget()
        if widget is not None and not widget.property(_FOLLOWED):
            form = sip.cast(widget, QgsAttributeForm)
            if (watch := self._watches.get(form.layer().id())) and watch.is_active:
                form.setProperty(_FOLLOWED, True)
                form.widgetValueChanged.connect(partial(watch.fill_form, form))


class _Watch(QObject):
    """Follows the edits of one layer, and acts only if it is one of ours."""

    def __init__(self, layer: QgsVectorLayer, parent: QObject) -> None:
        super().__init__(parent)
        self._layer, self.is_active = layer, False
        self._rocks: dict[int, Any] = {}
        """Of each polygon, before the step of editing that is under way."""
        self._changed: dict[int, set[str]] = {}
        """The fields that this step has given values."""
        self._in_form: tuple[QgsAttributeForm, Any] | None = None
        self._position, self._next_redo = 0, 0
        for signal, slot in (
            (layer.styleLoaded, self._check_form),
            (layer.updatedFields, self._check_form),
            (layer.editingStarted, self._start),
            (layer.afterCommitChanges, self._after_saving),
            (layer.featureAdded, self._note_polygon),
            (layer.attributeValueChanged, self._note_change),
            (layer.undoStack().indexChanged, self._end_step),
            (layer.editCommandEnded, self._end_step),
            (layer.editCommandDestroyed, self._forget_step),
        ):
            signal.connect(slot)
        self._check_form()

    def fill_form(self, form: QgsAttributeForm, field: str, rock: Any, is_chosen: bool) -> None:
        """Fill in the densities in an open form, where the user sees them and can type others before saving."""
        if field == "rock" and is_chosen and not sip.isdeleted(self):
            self._in_form = form, plain(rock)
            # Whoever leafs through the rocks and comes back has chosen no other.
            is_back = plain(rock) == _value(stored := form.feature(), "rock")
            for name, value in _rock_values(form.currentFormFeature(), plain(rock)).items():
                form.changeAttribute(name, stored[name] if is_back else value)

    def _check_form(self, *_: Any) -> None:
        """A style may bring an earlier release's form at any time, and only some ways to load one say so."""
        _migrate_form(self._layer)
        if self.is_active != self._is_being_drawn():
            self._start()

    def _is_being_drawn(self) -> bool:
        layer = self._layer
        return bool(layer.isEditable() and layer.customProperty(FORMAT_PROPERTY) and "rock" in layer.fields().names())

    def _start(self, *_: Any) -> None:
        layer, self.is_active = self._layer, self._is_being_drawn()
        self._rocks = {one.id(): plain(one["rock"]) for one in (layer.getFeatures() if self.is_active else ())}
        self._forget_step()

    def _after_saving(self) -> None:
        if self.is_active:
            _migrate_stored_forms(self._layer)
        # Saving gives new polygons their lasting numbers.
        self._start()

    def _note_polygon(self, number: int) -> None:
        if self.is_active:
            polygon = self._layer.getFeature(number)
            # The half of a split polygon comes with its density, and keeps an empty sigma too.
            is_whole = _value(polygon, "density") is not None
            self._changed[number] = {
                name for name in polygon.fields().names() if is_whole or _value(polygon, name) is not None
            }

    def _note_change(self, number: int, index: int, _: Any) -> None:
        if self.is_active:
            self._changed.setdefault(number, set()).add(self._layer.fields().at(index).name())

    def _step_at(self, position: int) -> int:
        """An identity for a step of the undo stack."""
        stack = self._layer.undoStack()
        return sip.unwrapinstance(stack.command(position)) if 0 <= position < stack.count() else 0

    def _forget_step(self) -> None:
        self._changed, self._position = {}, self._layer.undoStack().index()
        self._next_redo = self._step_at(self._position)

    def _end_step(self, *_: Any) -> None:
        layer, changed = self._layer, self._changed
        if not self.is_active or sip.isdeleted(layer) or layer.isEditCommandActive():
            return
        # Undo and Redo bring back the densities by themselves.
        is_new = layer.undoStack().index() == self._position + 1 and self._step_at(self._position) != self._next_redo
        self._forget_step()
        values = []
        for number in (number for number, fields in changed.items() if "rock" in fields):
            rock, earlier = _value(polygon := layer.getFeature(number), "rock"), self._rocks.get(number)
            self._rocks[number] = rock
            if is_new and rock != earlier and not self._was_in_form(number, rock):
                found = _rock_values(polygon, rock).items()
                values += [(number, field, value) for field, value in found if field not in changed[number]]
        if values:
            layer.beginEditCommand(tr("Take the rock's density"))
            for number, field, value in values:
                layer.changeAttributeValue(number, layer.fields().indexOf(field), value)
            layer.endEditCommand()

    def _was_in_form(self, number: int, rock: Any) -> bool:
        """Whether the rock was chosen in a form. The user has then seen its density, and may have typed another."""
        (form, shown), self._in_form = self._in_form or (None, None), None
        is_open = form is not None and not sip.isdeleted(form) and form.isVisible()
        return bool(is_open and form and (form.feature().id(), shown) == (number, rock))


def _value(polygon: QgsFeature, field: str) -> Any:
    return plain(polygon[field]) if field in polygon.fields().names() else None


def _rock_values(polygon: QgsFeature, name: Any) -> dict[str, float]:
    """A rock's density and sigma, for the fields that the polygon has. A body that has a contrast takes none."""
    rock = next((rock for rock in core.RockTable.read().rocks if rock.name == name), None)
    if rock is None or _value(polygon, "contrast") is not None:
        return {}
    fields = (field for field in ("density", "sigma") if field in polygon.fields().names())
    return {field: float(round(getattr(rock, field))) for field in fields}
