"""Parameters that several algorithms share, and reading them."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCsException,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ... import core
from ...core.reference import INTERNATIONAL_FEET, METRE, SURVEY_FEET
from ...core.runtime import Scratch
from ..algorithm import Run
from ..text import tr

INPUT = "INPUT"
HEIGHT_FIELD = "HEIGHT_FIELD"
GRAVITY_FIELD = "GRAVITY_FIELD"
ON_SURFACE = "ON_SURFACE"
MAX_OFFSET = "MAX_OFFSET"
NT_DISTURBANCE = "NT_DISTURBANCE"
EXTENT = "EXTENT"
RESOLUTION = "RESOLUTION"
INTERVAL = "INTERVAL"
CONTOURS = "CONTOURS"
OUTPUT = "OUTPUT"
SCHEDULER = "SCHEDULER"
HEIGHT_UNIT = "HEIGHT_UNIT"
STATION_UNIT = "STATION_UNIT"
DEM_UNIT = "DEM_UNIT"
IN_DEM_UNITS = "in_dem_units"
"""In the metadata of RESOLUTION, where it is in the units of the DEM's CRS."""


def add(algorithm: QgsProcessingAlgorithm, parameter: Any, help_text: str, *, advanced: bool = False) -> None:
    parameter.setHelp(help_text)
    if advanced:
        make_advanced(parameter)
    algorithm.addParameter(parameter)


def make_advanced(parameter: Any) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def number(
    name: str, label: str, default: float | None = None, decimals: int = 6, *, signed: bool = False
) -> QgsProcessingParameterNumber:
    """A number from 0 up unless ``signed``, which is optional unless it has a default."""
    kind = QgsProcessingParameterNumber.Type.Double
    parameter = QgsProcessingParameterNumber(name, label, kind, default, optional=default is None)
    if not signed:
        parameter.setMinimum(0)
    parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return parameter


def whole_number(name: str, label: str, default: int | None = None) -> QgsProcessingParameterNumber:
    kind = QgsProcessingParameterNumber.Type.Integer
    return QgsProcessingParameterNumber(name, label, kind, default, optional=default is None, minValue=0)


def field(name: str, label: str, layer: str = INPUT) -> QgsProcessingParameterField:
    """An optional field of any type, since numbers often come as text."""
    return QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=True)


def add_point_layer(algorithm: QgsProcessingAlgorithm, label: str) -> None:
    add(
        algorithm,
        QgsProcessingParameterFeatureSource(INPUT, label, [QgsProcessing.SourceType.TypeVectorPoint]),
        tr("Points in any CRS. Every row is kept in the output."),
    )


def add_points(algorithm: QgsProcessingAlgorithm, label: str, height_label: str, height_help: str = "") -> None:
    add_point_layer(algorithm, label)
    add(
        algorithm,
        QgsProcessingParameterField(HEIGHT_FIELD, height_label, parentLayerParameterName=INPUT),
        height_help or tr("Height above the geoid, in metres. Numbers stored as text are read too."),
    )
    add_unit(algorithm, HEIGHT_UNIT)


def add_point_output(algorithm: QgsProcessingAlgorithm, label: str, help_text: str) -> None:
    add(
        algorithm, QgsProcessingParameterFeatureSink(OUTPUT, label, QgsProcessing.SourceType.TypeVectorPoint), help_text
    )


def add_unit(algorithm: QgsProcessingAlgorithm, name: str) -> None:
    """``HEIGHT_UNIT``, ``STATION_UNIT`` or ``DEM_UNIT``, once."""
    if algorithm.parameterDefinition(name):
        return
    label = {
        DEM_UNIT: tr("Unit of the DEM's heights"),
        HEIGHT_UNIT: tr("Unit of the points' heights"),
        STATION_UNIT: tr("Unit of the stations' heights"),
    }[name]
    choices = [tr("As the layer declares, or else metres"), tr("Metres"), tr("Feet"), tr("US survey feet")]
    add(
        algorithm,
        QgsProcessingParameterEnum(name, label, choices, defaultValue=0),
        tr("A vertical CRS declares it. Results are always in metres."),
        advanced=True,
    )


def chosen_unit(run: Run, name: str) -> str:
    """Empty for the layer's own."""
    units = ("", METRE, INTERNATIONAL_FEET, SURVEY_FEET)
    return units[run.get("Enum", name)] if run.algorithm.parameterDefinition(name) else ""


def add_scheduler(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        QgsProcessingParameterString(SCHEDULER, tr("Dask scheduler"), optional=True),
        tr("Its address, such as tcp://host:8786, to compute on a cluster. By default, this machine's cores do."),
        advanced=True,
    )


def scale_options(run: Run) -> dict[str, Any]:
    """For a grid that is made by tiles. They are kept until all the run's files are in place."""
    return {"scheduler": run.get("String", SCHEDULER), "scratch": run.drafts.enter_context(Scratch())}


def add_surface_options(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        QgsProcessingParameterBoolean(ON_SURFACE, tr("The points are on the ground"), True),
        tr(
            "A benchmark rarely lies exactly on the DEM, so the ground's effect is taken on the DEM's surface. "
            "Turn this off for towers, tunnels and aircraft, whose heights are to be taken literally."
        ),
        advanced=True,
    )
    add(
        algorithm,
        number(MAX_OFFSET, tr("Flag points further off the DEM than (m)"), 50.0, decimals=1),
        tr("Such points get a result, and a remark in the field 'status'."),
        advanced=True,
    )


def add_disturbance(algorithm: QgsProcessingAlgorithm, *, advanced: bool = False) -> None:
    add(
        algorithm,
        QgsProcessingParameterRasterLayer(
            NT_DISTURBANCE, tr("No-topography gravity disturbance (mGal)"), optional=True
        ),
        tr("The gravity of the masses below the geoid minus normal gravity, on the geoid. It gives the term c_nt."),
        advanced=advanced,
    )


def add_grid(algorithm: QgsProcessingAlgorithm, *, has_dem: bool = True) -> None:
    if has_dem:
        extent_help = tr("The area of the grid. By default, that of the DEM. Ground outside it still counts.")
        label = tr("Cell size (units of the DEM's CRS)")
        size_help = tr(
            "In degrees for a geographic DEM, else in its metres or feet. By default, the DEM's own cell size."
        )
    else:
        extent_help, label = tr("The area of the grid. By default, that of the input."), tr("Cell size (degrees)")
        size_help = tr("0.0083333333 is 30″, or about 900 m. By default 30″, or finer for a small area.")
    add_extent(algorithm, extent_help, label, size_help, in_dem_units=has_dem)


def add_extent(
    algorithm: QgsProcessingAlgorithm, extent_help: str, size_label: str, size_help: str, *, in_dem_units: bool = False
) -> None:
    add(algorithm, QgsProcessingParameterExtent(EXTENT, tr("Extent"), optional=True), extent_help)
    resolution = number(RESOLUTION, size_label, decimals=10)
    resolution.setMetadata(resolution.metadata() | {IN_DEM_UNITS: in_dem_units})
    add(algorithm, resolution, size_help)


def add_interval(algorithm: QgsProcessingAlgorithm, unit: str) -> None:
    add(
        algorithm,
        number(INTERVAL, tr("Contour interval ({})").format(unit) if unit else tr("Contour interval")),
        tr("In the unit of the band: 0.01 m is one centimetre. By default, a round interval that suits it."),
        advanced=True,
    )


def add_grid_outputs(algorithm: QgsProcessingAlgorithm, label: str, unit: str = "m") -> None:
    add_interval(algorithm, unit)
    add(algorithm, QgsProcessingParameterRasterDestination(OUTPUT, label), tr("A GeoTIFF with named bands."))
    add(
        algorithm,
        QgsProcessingParameterFeatureSink(
            CONTOURS,
            tr("Contours"),
            QgsProcessing.SourceType.TypeVectorLine,
            optional=True,
            createByDefault=unit == "m",
        ),
        tr("Lines of the grid's first band. Every fifth is an index line."),
    )


def optional_number(run: Run, name: str) -> float | None:
    """None for a number that is unset or 0, which is what an untouched spin box may give."""
    return (run.get("Double", name) or None) if run.is_set(name) else None


def extent(run: Run, crs: QgsCoordinateReferenceSystem) -> tuple[float, float, float, float] | None:
    if not run.is_set(EXTENT):
        return None
    try:
        box = run.get("Extent", EXTENT, crs)
    except QgsCsException as error:
        raise core.InputError(tr("The extent cannot be expressed in the CRS of the grid.")) from error
    return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()


def grid_options(run: Run, crs: QgsCoordinateReferenceSystem) -> dict[str, Any]:
    """The parameters of ``add_grid``, as arguments for the core."""
    return {"extent": extent(run, crs), "resolution": optional_number(run, RESOLUTION)}


def surface_options(run: Run) -> dict[str, Any]:
    """The parameters of ``add_surface_options``, as arguments for the core."""
    return {"on_surface": run.get("Boolean", ON_SURFACE), "max_offset": run.get("Double", MAX_OFFSET)}
