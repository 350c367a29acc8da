"""The algorithm convertraster."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from qgis.core import (
    QgsProcessingParameterEnum,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
)

from ... import core
from ...core.heights import GEOID_SYSTEMS
from ...core.reference import SYSTEMS, wrong_quantity
from ...core.reference.quantities import HEIGHTS
from ...core.runtime import refuse, stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.declared import check_quantity, contradicts
from ..inputs.geodetic import GEOID, GEOID_KIND, GeodeticGrid, GeoidSource, geoid_help, system_parameter
from ..inputs.rasters import RasterSource, required_raster, vertical_feet, vertical_system
from ..outputs.raster_file import RasterFile
from ..text import tr


@dataclass(frozen=True)
class _Geoid:
    """As plain values that another thread can load. Without a grid or a model it is the built-in one."""

    source: GeoidSource
    system: str = ""

    @property
    def file(self) -> GeodeticGrid | None:
        return self.source.grid

    def declared_system(self) -> str:
        from ...core.files import declaration

        if self.system or not self.file:
            return self.system or "helmert"
        declared = declaration(self.file.path, names=["geoid"])
        if declared.height_system in GEOID_SYSTEMS:
            return declared.height_system
        return "normal" if declared.quantity == "quasigeoid" else "helmert"

    def load(self, heights: str) -> core.HeightReference:
        """Unless its kind was chosen, it is taken to give the ``heights`` that it is used with."""
        from ...core.files import declaration

        system = self.system or (heights if heights in GEOID_SYSTEMS else self.declared_system())
        if not self.file:
            return core.HeightReference(self.source.field(), "helmert" if system == "rigorous" else system)
        band = "quasigeoid" if system == "normal" else "geoid"
        datum = declaration(self.file.path, names=[band]).vertical_datum
        return core.HeightReference(self.file.load(band, system), system, datum)


class ConvertRaster(HeightsAlgorithm):
    FROM = "FROM"
    TO = "TO"
    TARGET_GEOID = "TARGET_GEOID"
    GEODETIC_GRIDS = (GEOID, TARGET_GEOID)

    def name(self) -> str:
        return "convertraster"

    def displayName(self) -> str:
        return tr("Convert a raster of heights")

    def tags(self) -> list[str]:
        return tr("DEM,ellipsoidal,orthometric,geoid,vertical datum,vgridshift,lidar,drone").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Converts a DEM from ellipsoidal heights to heights above sea level, or back, with a <b>geoid</b>.\n"
            "To go from one geoid to another, give the DEM's own as the geoid and the new one as the <b>second "
            "geoid</b>. Without a first one the built-in EGM2008 serves, which suits the Copernicus DEM.\n"
            "The cells and the voids stay as they are, and cells that a geoid does not cover become voids. The result "
            "is in metres, and declares its heights. A DEM of any size will do."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add = parameters.add
        add(self, QgsProcessingParameterRasterLayer(parameters.INPUT, tr("Raster of heights")), tr("In any CRS."))
        parameters.add_unit(self, parameters.DEM_UNIT)
        add(
            self,
            system_parameter(self.FROM, tr("From")),
            tr("By default, what the raster declares. Failing that, ellipsoidal heights, unless those are wanted."),
        )
        add(
            self,
            system_parameter(self.TO, tr("To")),
            tr("By default, the heights that the geoid gives; or, from those, ellipsoidal heights."),
        )
        add(self, QgsProcessingParameterRasterLayer(GEOID, tr("Geoid or quasigeoid (m)"), optional=True), geoid_help())
        kinds = [
            tr("A geoid, for Helmert heights"),
            tr("A quasigeoid, for normal heights"),
            tr("A geoid, for rigorous heights"),
        ]
        add(
            self,
            QgsProcessingParameterEnum(GEOID_KIND, tr("That model is"), kinds, optional=True),
            tr("By default, of the kind that suits the heights. With another, they are converted by gravity too."),
        )
        add(
            self,
            QgsProcessingParameterRasterLayer(self.TARGET_GEOID, tr("Second geoid (m)"), optional=True),
            tr("Only to change the geoid: the one that the new heights are above."),
        )
        add(
            self,
            QgsProcessingParameterRasterDestination(parameters.OUTPUT, tr("Converted heights")),
            tr("A GeoTIFF with the band 'height'."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        raster = required_raster(run, parameters.INPUT)
        raster = replace(raster, unit=parameters.chosen_unit(run, parameters.DEM_UNIT) or vertical_feet(raster.crs))
        chosen = [list(SYSTEMS)[run.get("Enum", name)] if run.is_set(name) else "" for name in (self.FROM, self.TO)]
        has_kind = run.is_set(GEOID_KIND) and run.is_set(GEOID)
        first = _Geoid(GeoidSource(run), GEOID_SYSTEMS[run.get("Enum", GEOID_KIND)] if has_kind else "")
        second = _Geoid(GeoidSource(run, self.TARGET_GEOID)) if run.is_set(self.TARGET_GEOID) else None
        output, of_crs = RasterFile(run, parameters.OUTPUT), vertical_system(raster.crs)

        def job() -> tuple[core.ConvertedRaster, str]:
            declared, datum = _declared(raster, of_crs)
            source, target = _systems(raster.name, declared, chosen[0], chosen[1], first, second)
            with stage(0, 0.15):
                result = core.convert_raster(
                    raster.open_dem(),
                    output.draft,
                    source,
                    target,
                    first.load(target if source == "ellipsoidal" else source),
                    target_geoid=second.load(target) if second else None,
                    datum=datum,
                    metadata=output.tags,
                )
            return result, source

        result, source = run.compute(job, 0, 98)
        run.record({"converted_from": source} | result.settings)
        run.warn(result.notes)
        return {parameters.OUTPUT: output.finish("height")}


def _declared(raster: RasterSource, of_crs: str) -> tuple[str, str]:
    """The raster's height system and vertical datum, as far as its file or its layer's CRS says."""
    from ...core.files import declaration

    check_quantity(declared := declaration(raster.path), raster.name, HEIGHTS)
    return declared.height_system or of_crs, declared.vertical_datum


def _systems(
    name: str, declared: str, source: str, target: str, first: _Geoid, second: _Geoid | None
) -> tuple[str, str]:
    """Those that were chosen, or else the defaults."""
    if source and contradicts(declared, source):
        refuse(wrong_quantity(f"'{name}'", declared, source))
    if not source and declared in SYSTEMS:
        source = declared
    elif not source:
        is_levelled = declared or second or target == "ellipsoidal"
        source = (
            "ellipsoidal" if not is_levelled else "helmert" if declared == "orthometric" else first.declared_system()
        )
    if second or source == "ellipsoidal":
        return source, target or (second or first).declared_system()
    return source, target or "ellipsoidal"
