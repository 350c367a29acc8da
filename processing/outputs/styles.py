"""How an output is shown: its style, its name, and its place among the project's layers.

The styles here only describe. ``ui.styles`` turns them into QGIS's renderers, as the provider's ``styler``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from qgis.core import (
    QgsLayerTreeGroup,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsRasterLayer,
    QgsSettings,
    QgsVectorLayer,
)

from ...core.files import is_unmarked_style
from ...core.presentation import Classes, Spread
from ...core.reference import DENSITY, LEVEL, SIGMA, STANDARD_DENSITY, quantity
from ...core.runtime import Floats
from ..run import Run
from ..text import tr, worded
from .provenance import annotate, provenance

_COLOURS_PROPERTY = "orthogeoid/colours"
_GROUP_PROPERTY = "orthogeoid/results"
_RESULTS_GROUP_SETTING = "Processing/Configuration/RESULTS_GROUP_NAME"


@dataclass(frozen=True)
class Graduated:
    """Classes of a field, or of a raster's first band, whose colours darken away from a centre.

    Attributes:
        field: The name of the field or band.
        spread: That of the values; or a number, for how far the colours reach to either side of the centre.
        unit: That of the values.
        role: One of a Quantity's roles, which sets the centre.
        has_gaps: Whether some rows have no value.
        sized: Whether larger values get larger symbols.
        interval: That of any contours, with which the classes then keep in step.
        converts_unit: Whether small lengths are shown in cm or mm.
    """

    field: str
    spread: Spread | float
    unit: str = "m"
    role: str = LEVEL
    has_gaps: bool = False
    sized: bool = False
    interval: float | None = None
    converts_unit: bool = True

    @property
    def centre(self) -> float:
        return STANDARD_DENSITY if self.role == DENSITY else 0.0

    @property
    def one_sided(self) -> bool:
        """Whether the values cannot be negative."""
        return self.role == SIGMA

    @property
    def classes(self) -> Classes:
        spread = self.spread
        if not isinstance(spread, Spread):
            low, high = self.centre - (0 if self.one_sided else spread), self.centre + spread
            spread = Spread(low if self.one_sided else -math.inf, math.inf, low, high)
        classes = Classes.covering(spread, self.unit, self.interval)
        return classes if self.converts_unit else replace(classes, unit=self.unit, factor=1.0)


@dataclass(frozen=True)
class ContourLines:
    """The contours of a ``grid``, whose unit their labels share."""

    interval: float
    grid: Graduated
    printed_levels: int | None = None
    """How many levels there are, if the lines were generalised for a printed map."""


@dataclass(frozen=True)
class Benchmarks:
    """Points on a printed map of a ``grid``, labelled with their values of its band."""

    grid: Graduated


@dataclass(frozen=True)
class Exceedance:
    """Areas where a length passes a threshold (m)."""

    threshold: float


@dataclass(frozen=True)
class Reliability:
    """Standard deviations (m) in a raster's first band, which are good up to a threshold (m)."""

    field: str
    threshold: float
    spread: Spread


class Plain(Enum):
    """The styles of a printed map's layers that depend on no values."""

    SHADOWS = auto()
    COAST = auto()
    FEATURES = auto()
    SHEETS = auto()


Style = Graduated | ContourLines | Benchmarks | Exceedance | Reliability | Plain
Styler = Callable[[QgsMapLayer, Style], None]


def graduated(name: str, values: Floats, unit: str, *, sized: bool = False) -> Graduated:
    """The style of a column or band, from its values and the role of its Quantity."""
    style = Graduated(name, 0, unit, quantity(name).role, has_gaps=not np.isfinite(values).all(), sized=sized)
    return replace(style, spread=Spread.of(values, style.centre))


# Telling the user's colours from ours


def mark_colours(layer: QgsRasterLayer) -> None:
    """Note the colours that we gave a raster, so that a later change shows."""
    layer.setCustomProperty(_COLOURS_PROPERTY, " ".join(_colours(layer)))


def has_own_colours(layer: QgsRasterLayer) -> bool:
    """Whether a raster has a colour ramp that the user gave it."""
    if not (colours := _colours(layer)):
        return False
    if mark := layer.customProperty(_COLOURS_PROPERTY):
        return bool(mark != " ".join(colours))
    legend = layer.renderer().shader().rasterShaderFunction().legendSettings()
    return legend.useContinuousLegend() or not is_unmarked_style(colours)


def _colours(layer: QgsRasterLayer) -> list[str]:
    shader = layer.renderer().shader() if layer.renderer().type() == "singlebandpseudocolor" else None
    items = shader.rasterShaderFunction().colorRampItemList() if shader else []
    return [f"{item.value:.6g}{item.color.name()}" for item in items]


# Giving a layer its style and its metadata


def layer_styler(run: Run, style: Style | None, units: Mapping[str, str]) -> Callable[[QgsMapLayer], None]:
    """A function that gives a layer its style and its metadata. It still works after the run has ended."""
    styler, title, record = run.algorithm.provider().styler, run.algorithm.displayName(), provenance(run)

    def apply(layer: QgsMapLayer) -> None:
        annotate(layer, title, record, units)
        if style:
            styler(layer, style)

    return apply


def save_style(run: Run, layer: QgsMapLayer, path: Path, style: Style | None, units: Mapping[str, str]) -> None:
    """Store the style and the metadata as the file's defaults: inside a GeoPackage, or else beside the file."""
    if not layer.isValid():
        return
    layer_styler(run, style, units)(layer)
    if isinstance(layer, QgsVectorLayer):
        # A style that reads features leaves the file open in QGIS's pool, and Windows could not move it.
        layer.dataProvider().reloadData()
    layer.saveDefaultMetadata()
    if not (style and layer.isSpatial()):
        return
    if path.suffix.lower() == ".gpkg":
        layer.saveStyleToDatabase(path.stem, "", True, "")
    else:
        layer.saveNamedStyle(str(path.with_suffix(".qml")))


def style_on_load(run: Run, target: str, style: Style | None, units: Mapping[str, str]) -> None:
    """If QGIS will load an output when the run ends, have it styled, named and put in its place then."""
    if not run.context.willLoadLayerOnCompletion(target):
        return
    details = run.context.layerToLoadOnCompletionDetails(target)
    outputs = sorted(run.algorithm.destinationParameterDefinitions(), key=lambda output: output.name() != "OUTPUT")
    rank = next((rank for rank, output in enumerate(outputs) if output.name() == details.outputName), 0)
    label, is_raster = outputs[rank].description(), outputs[rank].type() == "rasterDestination"
    name = layer_name(label, style, outputs[0].description(), is_raster=is_raster)
    is_named = bool(run.destination(details.outputName).destinationName)
    loaded = _loaded_layers.setdefault(run, _LoadedLayers(run.algorithm.displayName()))
    apply_style, project = layer_styler(run, style, units), details.project

    def present(layer: QgsMapLayer) -> None:
        apply_style(layer)
        if not is_named:
            # QGIS has named it after its file, if the user chose one, and that tells two runs apart.
            layer.setName(name if layer.name() == label else f"{name} \N{EN DASH} {layer.name()}")
        if project:
            loaded.place(project, layer, rank)

    details.setPostProcessor(_PostProcessor(present))


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    waiting: set[_PostProcessor] = set()  # noqa: RUF012
    """QGIS drops a post-processor that Python does not hold on to."""

    def __init__(self, present: Callable[[QgsMapLayer], None]) -> None:
        super().__init__()
        self._present = present
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: Any) -> None:
        self._present(layer)
        layer.triggerRepaint()
        self.waiting.discard(self)


# The names of the layers, and their places in the project


def layer_name(label: str, style: Style | None, main_label: str, *, is_raster: bool) -> str:
    """``label`` is the output's, and ``main_label`` that of the algorithm's main result."""
    if isinstance(style, ContourLines):
        return tr("Contours: {}").format(layer_name(main_label, style.grid, main_label, is_raster=True))
    if isinstance(style, Reliability):
        return with_unit(tr("{}: standard deviation").format(main_label), "cm")
    if not isinstance(style, Graduated):
        return label
    # The label of a density's output says more than its quantity's: where the density comes from.
    shown = "" if style.role == DENSITY else worded(quantity(style.field).label)
    name = (shown or label) if is_raster or not shown else tr("{}: {}").format(label, shown)
    return with_unit(name, style.classes.unit)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


@dataclass
class _LoadedLayers:
    """The layers of one run: the main result on top, and the others in a group below it.

    QGIS loads them one by one and in no set order, so each arrival arranges all that have come.
    """

    title: str
    ranks: dict[str, int] = field(default_factory=dict)
    """By the layers' ids. The lowest is the main result."""

    def place(self, project: QgsProject, layer: QgsMapLayer, rank: int) -> None:
        root = project.layerTreeRoot()
        self.ranks[layer.id()] = rank
        nodes = [node for key in sorted(self.ranks, key=self.ranks.__getitem__) if (node := root.findLayer(key))]
        if not nodes:
            return
        chosen = QgsSettings().value(_RESULTS_GROUP_SETTING, "")
        home = (root.findGroup(chosen) if chosen else None) or root
        main, *others = (node.clone() for node in nodes)
        # A layer leaves the project with its last node, so the new nodes go in first.
        main.setItemVisibilityChecked(True)
        main.setExpanded(True)
        home.insertChildNode(0, main)
        main.setItemVisibilityCheckedParentRecursive(True)
        if others:
            _fill_group(home.insertGroup(1, tr("More from: {}").format(self.title)), others)
        for node in nodes:
            parent = node.parent()
            parent.removeChildNode(node)
            if parent.customProperty(_GROUP_PROPERTY) and not parent.children():
                parent.parent().removeChildNode(parent)


_loaded_layers: WeakKeyDictionary[Run, _LoadedLayers] = WeakKeyDictionary()


def _fill_group(group: QgsLayerTreeGroup, nodes: list[QgsLayerTreeNode]) -> None:
    """Rasters go last and hidden, since they would cover the rest."""
    group.setCustomProperty(_GROUP_PROPERTY, True)
    for node in sorted(nodes, key=lambda node: isinstance(node.layer(), QgsRasterLayer)):
        node.setItemVisibilityChecked(not isinstance(node.layer(), QgsRasterLayer))
        node.setExpanded(False)
        group.addChildNode(node)
