"""The gravity that the algorithms of this group take: stations, a grid of anomalies, or both."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterRasterLayer,
)

from ... import core
from ...core.gravity import ANOMALY_SAMPLINGS, BELOW_SEA_LEVEL
from ..algorithm import Run
from ..text import tr
from .geodetic import ANOMALY, required_grid
from .parameters import GRAVITY_FIELD, HEIGHT_FIELD, HEIGHT_UNIT, STATION_UNIT, add, add_unit, field, number
from .points import PointLayer

if TYPE_CHECKING:
    from ...core.gravity import Gravity

GRAVITY = "GRAVITY"
SIGMA_FIELD = "SIGMA_FIELD"
GRAVITY_SIGMA = "GRAVITY_SIGMA"
OUTLIER_LIMIT = "OUTLIER_LIMIT"
SAMPLING = "SAMPLING"
BELOW_SEA = "BELOW_SEA"


def point_source(name: str, label: str, *, optional: bool = False) -> QgsProcessingParameterFeatureSource:
    return QgsProcessingParameterFeatureSource(
        name, label, [QgsProcessing.SourceType.TypeVectorPoint], optional=optional
    )


def add_stations(
    algorithm: QgsProcessingAlgorithm,
    name: str,
    *,
    optional: bool = False,
    height_field: str = HEIGHT_FIELD,
    screened: bool = True,
) -> None:
    """Where other points take ``HEIGHT_FIELD``, the stations have another ``height_field``, and a unit of their own.

    Only stations that are ``screened`` have sigmas and a limit for outliers.
    """
    add(
        algorithm,
        point_source(name, tr("Gravity stations"), optional=optional),
        tr("Points in any CRS. For the output of 'Gravity anomalies at stations', leave the fields unset."),
    )
    add(
        algorithm,
        field(GRAVITY_FIELD, tr("Observed gravity (mGal)"), name),
        tr("In the IGSN71 or an absolute datum. Small values are taken as free-air anomalies."),
    )
    add(
        algorithm,
        field(height_field, tr("Height of the stations (m)"), name),
        tr("Above sea level. At sea, 0 or minus the water's depth."),
    )
    if screened:
        sigma = field(SIGMA_FIELD, tr("Sigma of each station (mGal)"), name)
        add(algorithm, sigma, tr("Of its anomaly: a metre in height makes 0.2 mGal."), advanced=True)
        add_gravity_sigma(algorithm)
    add_unit(algorithm, HEIGHT_UNIT if height_field == HEIGHT_FIELD else STATION_UNIT)
    if screened:
        add(
            algorithm,
            number(OUTLIER_LIMIT, tr("Outliers lie beyond (sigmas)"), 5.0, 1),
            tr("Stations with a larger leave-one-out misfit to their neighbours are left out. 0 keeps them all."),
            advanced=True,
        )
    choices = [
        tr("Find out, and say so"),
        tr("Dry land"),
        tr("The sea, with the stations on a ship"),
        tr("The sea, with the stations on its floor"),
    ]
    add(
        algorithm,
        QgsProcessingParameterEnum(BELOW_SEA, tr("What lies below sea level"), choices, defaultValue=0),
        tr("For the stations with a negative height, which at sea is the water's depth, and for the DEM's low ground."),
        advanced=True,
    )


def add_gravity_sigma(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        number(GRAVITY_SIGMA, tr("Sigma of the anomalies (mGal)"), 1.0, 3),
        tr("Of each station or cell on its own, where no field or band 'sigma' gives one."),
        advanced=True,
    )


def add_anomaly_grid(algorithm: QgsProcessingAlgorithm, name: str, label: str, *, optional: bool = False) -> None:
    add(
        algorithm,
        QgsProcessingParameterRasterLayer(name, label, optional=optional),
        tr("On the ground's surface: a raster, or a file in any format of 'Import a geoid grid'."),
    )
    choices = [tr("Find out from the DEM"), tr("Means over the cells"), tr("Points at the cell centres")]
    add(
        algorithm,
        QgsProcessingParameterEnum(SAMPLING, tr("The grid's values are"), choices, defaultValue=0),
        tr("Means get the mean effects of the terrain. In mountains the two differ by tens of milligals."),
        advanced=True,
    )


def add_gravity_data(algorithm: QgsProcessingAlgorithm) -> None:
    add_stations(algorithm, GRAVITY, optional=True)
    add_anomaly_grid(algorithm, ANOMALY, tr("Or a grid of free-air anomalies (mGal)"), optional=True)


def _is_screened(layer: PointLayer) -> bool:
    return bool(layer.find_field(["used"]) and layer.find_field(["cv_score"]))


def only_used(layer: PointLayer, values: list[float]) -> list[float]:
    """Without the stations that ``gravityanomalies``, or its user, has set aside."""
    if not _is_screened(layer):
        return values
    return [value if used > 0 else math.nan for value, used in zip(values, layer.numbers("used"), strict=True)]


class StationSource:
    """As plain values that another thread can load. The fields of ``gravityanomalies`` are found by their names."""

    def __init__(self, run: Run, name: str, percent: float, height_field: str = HEIGHT_FIELD) -> None:
        self.layer = layer = PointLayer(run, name, None, percent)
        if run.algorithm.parameterDefinition(STATION_UNIT):
            layer.unit_parameter = STATION_UNIT
        gravity, height = layer.chosen(GRAVITY_FIELD, "free_air"), layer.heights(height_field, "h_station", "height")
        if gravity is None or height is None:
            raise core.InputError(
                tr("Choose the fields of '{}' that hold the gravity and the height.").format(layer.name)
            )
        screens = run.algorithm.parameterDefinition(OUTLIER_LIMIT) and not _is_screened(layer)
        if _is_screened(layer):
            note = tr("'{}' has been checked before: its field 'used' says which stations count, whatever the limit.")
            run.feedback.pushInfo(note.format(layer.name))
        has_sigmas = run.algorithm.parameterDefinition(GRAVITY_SIGMA)
        sigma = (layer.chosen(SIGMA_FIELD, "g_sigma") or run.get("Double", GRAVITY_SIGMA)) if has_sigmas else 1.0
        limit = run.get("Double", OUTLIER_LIMIT) if screens else 0.0
        self._values: tuple[Any, ...] = (layer.x, layer.y, height, only_used(layer, gravity), layer.wkt, sigma, limit)
        self._low = BELOW_SEA_LEVEL[run.get("Enum", BELOW_SEA) if run.algorithm.parameterDefinition(BELOW_SEA) else 0]

    def load(self) -> core.Stations:
        return replace(core.Stations(*self._values), below_sea_level=self._low)


class AnomalySource:
    def __init__(self, run: Run, name: str) -> None:
        self._grid, self._sigma = required_grid(run, name), run.get("Double", GRAVITY_SIGMA)
        self._sampling = ANOMALY_SAMPLINGS[run.get("Enum", SAMPLING)]

    def load(self) -> core.AnomalyGrid:
        return core.AnomalyGrid(self._grid.load("free_air"), self._grid.band("sigma") or self._sigma, self._sampling)


class GravityData:
    """The parameters of ``add_gravity_data``."""

    def __init__(self, run: Run, percent: float) -> None:
        if not (run.is_set(GRAVITY) or run.is_set(ANOMALY)):
            raise core.InputError(tr("Give gravity stations, or a grid of free-air anomalies."))
        self._stations = StationSource(run, GRAVITY, percent) if run.is_set(GRAVITY) else None
        self._grid = AnomalySource(run, ANOMALY) if run.is_set(ANOMALY) else None

    def load(self) -> Gravity:
        if self._stations and self._grid:
            return self._stations.load(), self._grid.load()
        return self._stations.load() if self._stations else self._grid.load()  # type: ignore[union-attr]
