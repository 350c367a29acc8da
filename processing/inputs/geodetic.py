"""Parameters of the algorithms that convert and compare heights: systems, gravity and geoid grids."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingParameterEnum,
    QgsProcessingParameterRasterLayer,
    QgsProcessingUtils,
    QgsRasterLayer,
)

from ... import core
from ...core.files import is_model_file
from ...core.reference import ANOMALIES, FREE_AIR, SYSTEMS, UNDULATIONS
from ...core.runtime import Floats, Message, warn
from ..algorithm import Run, is_text_grid
from ..text import tr
from . import parameters
from .declared import check_geoid, check_quantity
from .features import Features
from .rasters import named_band, raster_source

GEOID = "GEOID"
GEOID_KIND = "GEOID_KIND"
ANOMALY = "ANOMALY"
ANOMALY_KIND = "ANOMALY_KIND"
ELLIPSOIDAL_FIELD = "ELLIPSOIDAL_FIELD"
UNDULATION_FIELD = "UNDULATION_FIELD"
GEOIDS = (GEOID, "TARGET_GEOID", "OTHER_GEOIDS", "OTHER_QUASIGEOIDS", "GEOID_SIGMA")
"""The parameters whose grids are only sampled, and so may stay on disk."""

_SYSTEM_OF = {"geoid": "orthometric", "quasigeoid": "normal"}
_TAKES = {"geoid": UNDULATIONS, "quasigeoid": UNDULATIONS, "free_air": FREE_AIR, "anomaly": ANOMALIES}


def system_parameter(name: str, label: str, default: str = "") -> QgsProcessingParameterEnum:
    labels = [
        tr("Geopotential number (m²/s²)"),
        tr("Dynamic"),
        tr("Normal"),
        tr("Helmert orthometric"),
        tr("Mader orthometric"),
        tr("Niethammer orthometric"),
        tr("Rigorous orthometric"),
        tr("Ellipsoidal"),
    ]
    number = list(SYSTEMS).index(default) if default else None
    return QgsProcessingParameterEnum(name, label, labels, defaultValue=number, optional=not default)


def geoid_help() -> str:
    return tr(
        "A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, the built-in "
        "EGM2008."
    )


def chosen_system(run: Run, name: str) -> str:
    return str(list(SYSTEMS)[run.get("Enum", name)])


def add_gravity(algorithm: QgsProcessingAlgorithm, layer: str = parameters.INPUT, *, advanced: bool = False) -> None:
    parameters.add(
        algorithm,
        parameters.field(parameters.GRAVITY_FIELD, tr("Observed gravity (mGal)"), layer),
        tr("Gravity at each point. Where it is empty, it is predicted from the anomalies or the built-in model."),
        advanced=advanced,
    )
    parameters.add(
        algorithm,
        QgsProcessingParameterRasterLayer(ANOMALY, tr("Gravity anomalies (mGal)"), optional=True),
        tr("A grid to predict gravity from. Without it or the built-in model, normal gravity is a rough stand-in."),
        advanced=advanced,
    )
    parameters.add(
        algorithm,
        QgsProcessingParameterEnum(
            ANOMALY_KIND, tr("The anomalies are"), [tr("Free-air"), tr("Simple Bouguer")], defaultValue=0
        ),
        tr("Free-air anomalies hold for the mean height of their cells. With a DEM, they are carried to each point's."),
        advanced=True,
    )


class GravitySources:
    """The parameters of ``add_gravity``, as plain values that another thread can load."""

    def __init__(self, run: Run, layer: Features) -> None:
        self._observed, self._anomaly = layer.chosen(parameters.GRAVITY_FIELD), geodetic_grid(run, ANOMALY)
        self._kind = ("free_air", "bouguer")[run.get("Enum", ANOMALY_KIND)]

    def load(self) -> dict[str, Any]:
        return {
            "gravity": self._observed,
            "anomaly": self._anomaly.load(self._kind) if self._anomaly else None,
            "anomaly_kind": self._kind,
        }


@dataclass(frozen=True)
class GeodeticGrid:
    """A grid that the core reads by its own rules, since GDAL misreads some text grids that it does open."""

    path: str
    name: str
    wkt: str = ""
    nodata: tuple[tuple[float, float], ...] = ()
    """Of the first band, as set on the layer."""
    remarks: list[Message] = field(default_factory=list, compare=False)
    """The run's."""
    may_stay_on_disk: bool = False
    """For a geoid that is only sampled."""

    def band(self, name: str) -> core.Grid | None:
        return named_band(self.path, name, self.wkt, self.name, self.nodata, self.may_stay_on_disk)

    def sigmas(self, kind: str) -> core.Grid | None:
        """Of its "geoid" or its "quasigeoid"."""
        return (self.band("s_quasi") if kind == "quasigeoid" else None) or self.band("sigma")

    def tags(self) -> dict[str, str]:
        from ...core.files.rasters import described

        return {} if is_text_grid(self.path) else described(self.path)[1]

    def load(self, band: str = "", system: str = "", converts: bool = False) -> core.Grid:
        """The band of that name if there is one, or else the first, which must not declare another quantity.

        A geoid is taken to give heights of the ``system``, which the job may convert further.
        """
        from ...core.files import declaration

        if band:
            check_quantity(declared := declaration(self.path, names=[band]), self.name, _TAKES.get(band, (band,)))
            if band in _SYSTEM_OF:
                check_geoid(declared, self.name, system or _SYSTEM_OF[band], converts, self.remarks)
        if band and (named := self.band(band)):
            return named
        imported = core.import_grid(self.path, crs=self.wkt, nodata=self.nodata, by_windows=self.may_stay_on_disk)
        warn(*imported.notes)
        return replace(imported.bands["value"], name=self.name)


def geodetic_grids(run: Run, name: str) -> list[GeodeticGrid]:
    if not run.is_set(name):
        return []
    given, grids = run.parameters[name], []
    for value in given if isinstance(given, list) else [given]:
        if is_text_grid(value):
            grids.append(GeodeticGrid(value, Path(value).name, remarks=run.remarks))
            continue
        layer = QgsProcessingUtils.mapLayerFromString(value, run.context) if isinstance(value, str) else value
        layer = layer if isinstance(layer, QgsMapLayer) else run.get("RasterLayer", name)
        if not isinstance(layer, QgsRasterLayer):
            raise core.InputError(tr("'{}' cannot be opened as a grid.").format(value))
        source = raster_source(layer)
        grids.append(GeodeticGrid(source.path, source.name, source.wkt, source.nodata, run.remarks, name in GEOIDS))
    return grids


def geodetic_grid(run: Run, name: str) -> GeodeticGrid | None:
    return next(iter(geodetic_grids(run, name)), None)


def add_geoid_kind(algorithm: QgsProcessingAlgorithm, label: str, kinds: list[str], help_text: str) -> None:
    """The second of the ``kinds`` is the quasigeoid."""
    usual = tr("By default a quasigeoid if its file says so, and else the first choice.")
    parameters.add(
        algorithm, QgsProcessingParameterEnum(GEOID_KIND, label, kinds, optional=True), f"{help_text} {usual}"
    )


class GeoidSource:
    """A parameter that names a geoid. A file of spherical harmonics is no ``grid``, but a global model."""

    def __init__(self, run: Run, name: str = GEOID) -> None:
        value = run.parameters.get(name)
        self.model_path: str = value if isinstance(value, str) and is_model_file(value) else ""
        self.grid = None if self.model_path else geodetic_grid(run, name)

    def field(self) -> core.ModelField | None:
        return core.ModelField(core.read_model(self.model_path)) if self.model_path else None


class GeoidChoice(GeoidSource):
    """The parameters GEOID and GEOID_KIND."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.kind: int = run.get("Enum", GEOID_KIND) if run.is_set(GEOID_KIND) else 0
        """The number of the option. If none was chosen, a file that calls itself a quasigeoid is one."""
        if self.grid and not run.is_set(GEOID_KIND) and run.compute(self._is_quasigeoid, 0, 0):
            self.kind = 1
            run.feedback.pushInfo(tr("'{}' is taken as a quasigeoid, as it declares.").format(self.grid.name))

    def _is_quasigeoid(self) -> bool:
        from ...core.files import declaration

        return self.grid is not None and declaration(self.grid.path, names=["geoid"]).quantity == "quasigeoid"


def required_grid(run: Run, name: str) -> GeodeticGrid:
    if not (grid := geodetic_grid(run, name)):
        raise core.InputError(run.algorithm.invalidRasterError(run.parameters, name))
    return grid


def undulations(points: Features, height: list[float] | None) -> Floats:
    """Ellipsoidal minus levelled heights, from whichever fields were chosen."""
    ellipsoidal, given = points.heights(ELLIPSOIDAL_FIELD, system="ellipsoidal"), points.undulations(UNDULATION_FIELD)
    if given and not ellipsoidal:
        return np.array(given)
    if ellipsoidal and height and not given:
        return np.subtract(ellipsoidal, height)
    usual = [name for name in ("n_test", "undulation") if points.find_field([name])]
    if usual and not (given or ellipsoidal):
        points.run.feedback.pushInfo(tr("The differences are read from the field '{}'.").format(usual[0]))
        return np.array(points.numbers(usual[0]))
    raise core.InputError(
        tr("Choose the fields of the ellipsoidal and the levelled height, or else the field of their difference.")
    )
