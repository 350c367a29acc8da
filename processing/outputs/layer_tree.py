"""The names of a run's layers, and their places in the project: the main result on top, the others in a group below."""

from __future__ import annotations

from dataclasses import dataclass, field

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeNode, QgsMapLayer, QgsProject, QgsRasterLayer, QgsSettings

from ..text import tr
from .presentation import ContourLines, Diverging, Look, Reliability
from .quantities import quantity_name, with_unit

_RESULTS_GROUP = "Processing/Configuration/RESULTS_GROUP_NAME"


def layer_name(label: str, look: Look | None, main_label: str, *, is_raster: bool) -> str:
    """``label`` is the output's, and ``main_label`` that of the algorithm's main result."""
    if isinstance(look, ContourLines):
        return tr("Contours: {}").format(layer_name(main_label, look.of, main_label, is_raster=True))
    if isinstance(look, Reliability):
        return with_unit(tr("{}: standard deviation").format(main_label), "cm")
    if not isinstance(look, Diverging):
        return label
    # A density's label says more: where it comes from.
    quantity = "" if look.field == "density" else quantity_name(look.field)
    name = (quantity or label) if is_raster or not quantity else tr("{}: {}").format(label, quantity)
    return with_unit(name, look.classes.unit)


@dataclass
class Results:
    """The layers of one run. QGIS loads them one by one and in no set order, so each arrival arranges all so far."""

    title: str
    ranks: dict[str, int] = field(default_factory=dict)
    """By the layers' ids. The lowest is the main result."""

    def place(self, project: QgsProject, layer: QgsMapLayer, rank: int) -> None:
        root = project.layerTreeRoot()
        self.ranks[layer.id()] = rank
        nodes = [node for key in sorted(self.ranks, key=self.ranks.__getitem__) if (node := root.findLayer(key))]
        if not nodes:
            return
        chosen = QgsSettings().value(_RESULTS_GROUP, "")
        home = (root.findGroup(chosen) if chosen else None) or root
        main, *others = (node.clone() for node in nodes)
        # A layer leaves the project with its last node, so the new ones go in first.
        main.setItemVisibilityChecked(True)
        main.setExpanded(True)
        home.insertChildNode(0, main)
        main.setItemVisibilityCheckedParentRecursive(True)
        if others:
            self._fill(home.insertGroup(1, tr("More from: {}").format(self.title)), others)
        for node in nodes:
            parent = node.parent()
            parent.removeChildNode(node)
            if parent.customProperty("orthogeoid/results") and not parent.children():
                parent.parent().removeChildNode(parent)

    @staticmethod
    def _fill(group: QgsLayerTreeGroup, nodes: list[QgsLayerTreeNode]) -> None:
        """Rasters go last and unticked, since they would cover the rest."""
        group.setCustomProperty("orthogeoid/results", True)
        for node in sorted(nodes, key=lambda node: isinstance(node.layer(), QgsRasterLayer)):
            node.setItemVisibilityChecked(not isinstance(node.layer(), QgsRasterLayer))
            node.setExpanded(False)
            group.addChildNode(node)
