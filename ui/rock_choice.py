"""In the layers to draw in, choosing a rock fills in its density and sigma. No other edit touches what was typed.

A field's default cannot do that. QGIS follows another field only with a default that it applies at every edit: also
when a vertex is moved, or a polygon is split or pasted. So the plugin watches the forms and the edits.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsApplication, QgsFeature, QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.gui import QgsAttributeForm
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QWidget

from .. import core
from ..processing.inputs import plain
from ..processing.text import tr
from .drawing_layers import FORMAT_PROPERTY, migrate_form, migrate_stored_forms

_FOLLOWED = "orthogeoid_follows_rock"


class RockChoices(QObject):
    """Watches the project's layers for as long as it lives."""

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
        """There the user sees the densities, and can type others before saving."""
        if field == "rock" and is_chosen and not sip.isdeleted(self):
            self._in_form = form, plain(rock)
            # Whoever leafs through the rocks and comes back has chosen no other.
            is_back = plain(rock) == _value(stored := form.feature(), "rock")
            for name, value in _rock_values(form.currentFormFeature(), plain(rock)).items():
                form.changeAttribute(name, stored[name] if is_back else value)

    def _check_form(self, *_: Any) -> None:
        """A style may bring an earlier release's form at any time, and only some ways to load one say so."""
        migrate_form(self._layer)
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
            migrate_stored_forms(self._layer)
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
        """The user has then seen the density, and may have typed the old one again."""
        (form, shown), self._in_form = self._in_form or (None, None), None
        is_open = form is not None and not sip.isdeleted(form) and form.isVisible()
        return bool(is_open and form and (form.feature().id(), shown) == (number, rock))


def _value(polygon: QgsFeature, field: str) -> Any:
    return plain(polygon[field]) if field in polygon.fields().names() else None


def _rock_values(polygon: QgsFeature, name: Any) -> dict[str, float]:
    """For the fields that the polygon has. A body that is given by its contrast takes none."""
    rock = next((rock for rock in core.RockTable.read().rocks if rock.name == name), None)
    if rock is None or _value(polygon, "contrast") is not None:
        return {}
    fields = (field for field in ("density", "sigma") if field in polygon.fields().names())
    return {field: float(round(getattr(rock, field))) for field in fields}
