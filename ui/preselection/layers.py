"""What the layers of the project seem to hold: the first rows of a table, and which raster is the DEM."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress

from qgis.core import (
    Qgis,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...processing.inputs.features import plain
from ...processing.inputs.field_names import says
from .fields import Columns

_ROWS = 40
_DEM_WORDS = (
    r"\w*dem|dtm|dsm|dgm|dhm|mnt|mdt|mde|srtm\w*|hgt|copernicus|glo|aster|alos|etopo|gebco|gmted|ned|lidar|swissalti|"
    r"elev\w*|heights?|alti\w*|relief|terrain|topo\w*"
)
_OTHER_WORDS = (
    r"dens\w*|rho|\w*geoid\w*|undul\w*|raf|anom\w*|grav\w*|bouguer|disturbance|sigma|corr\w*|\w*shade\w*|slope|aspect|"
    r"mask|error|ortho\w*"
)
_MADE_BY = re.compile(r"algorithm: orthogeoid:(\w+)")
_DEM_MAKERS = ("fetchdem", "convertraster")


class Sample:
    """The first rows of a vector layer, or the middle of a raster."""

    def __init__(self, layer: QgsMapLayer) -> None:
        self.layer = layer
        self.values: dict[str, list[object]] = {}
        self._places: list[QgsPointXY | None] = [layer.extent().center()]
        if isinstance(layer, QgsVectorLayer):
            rows = list(layer.getFeatures(QgsFeatureRequest().setLimit(_ROWS)))
            self.values = {
                name: [plain(row.attribute(at)) for row in rows] for at, name in enumerate(layer.fields().names())
            }
            self._places = [row.geometry().boundingBox().center() if row.hasGeometry() else None for row in rows]

    def columns(self, dem: QgsRasterLayer | None = None) -> Columns:
        return Columns(self.values, self.ground(dem) if dem else ())

    def ground(self, dem: QgsRasterLayer) -> list[float]:
        """The raster's values at the rows, and NaN where it has none."""
        transform = QgsCoordinateTransform(self.layer.crs(), dem.crs(), QgsProject.instance())
        return [_value_at(dem, transform, place) if place is not None else math.nan for place in self._places]


def _value_at(dem: QgsRasterLayer, transform: QgsCoordinateTransform, place: QgsPointXY) -> float:
    with suppress(QgsCsException):
        place = transform.transform(place)
        for turn in (0, -360, 360) if dem.crs().isGeographic() else (0,):
            value, is_known = dem.dataProvider().sample(QgsPointXY(place.x() + turn, place.y()), 1)
            if is_known:
                return float(value)
    return math.nan


def likely_dem(layers: Sequence[QgsMapLayer], sample: Sample | None, *, is_needed: bool) -> QgsRasterLayer | None:
    """One that lies under the ``sample``: by its fit to their heights, its name, and then its cell size.

    Unless one ``is_needed``, there must be a sign that it is a DEM. If one is, it may lie elsewhere.
    """
    ranked = []
    for layer in layers:
        if not _may_be_a_dem(layer) or (sample and layer is sample.layer):
            continue
        ground = sample.ground(layer) if sample else []
        covered = sum(map(math.isfinite, ground))
        fits = sample is not None and Columns(sample.values, ground).follows_the_ground()
        is_named = says(f"{layer.name()} {_file_name(layer)}", _DEM_WORDS)
        if is_needed or (covered and (fits or is_named)):
            ranked.append(((covered > 0, fits, is_named, covered, -_cell_size(layer)), layer))
    return max(ranked, key=lambda entry: entry[0])[1] if ranked else None


def _may_be_a_dem(layer: QgsMapLayer) -> bool:
    if not (isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.providerType() == "gdal"):
        return False
    # Opening a dialog must not wait for a network.
    if layer.bandCount() > 2 or layer.dataProvider().dataType(1) == Qgis.DataType.Byte or "://" in layer.source():
        return False
    if maker := _MADE_BY.search(layer.metadata().abstract()):
        return maker[1] in _DEM_MAKERS
    return not says(f"{layer.name()} {_file_name(layer)}", _OTHER_WORDS) or says(layer.name(), r"\w*dem|dtm|mnt")


def _file_name(layer: QgsRasterLayer) -> str:
    return re.split(r"[/\\]", layer.source())[-1]


def _cell_size(layer: QgsRasterLayer) -> float:
    """Roughly, in metres."""
    return float(layer.rasterUnitsPerPixelY()) * (111_000 if layer.crs().isGeographic() else 1)
