"""The algorithm convertraster."""

from __future__ import annotations

from pathlib import Path

from ... import core
from ...core.reference import GEOID_SYSTEMS, HEIGHT_KINDS, SYSTEMS, wrong_quantity
from ...core.runtime import refuse, stage
from ..algorithm import Algorithm, Draft
from ..inputs import (
    Arguments,
    Choice,
    DemInput,
    GeoidInput,
    GeoidSource,
    Input,
    RasterSource,
    contradicts,
    geoid_grid,
    geoid_systems,
    system_labels,
    vertical_system,
)
from ..outputs import Output, RasterOutput, Result, WrittenRaster
from ..run import Run
from ..text import tr


class _HeightRaster(DemInput):
    """It gives the ``raster`` unread, and the height system that its layer's CRS declares."""

    def read(self, run: Run) -> Arguments:
        raster = run.value(self.name)
        return {"raster": raster, "system_of_crs": vertical_system(raster.crs)}


class ConvertRaster(Algorithm):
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

    def inputs(self) -> list[Input]:
        return [
            _HeightRaster(tr("In any CRS."), name="INPUT", label=tr("Raster of heights")),
            Choice(
                "FROM",
                tr("From"),
                tr("By default, what the raster declares. Failing that, ellipsoidal heights, unless those are wanted."),
                system_labels(),
                argument="source",
            ),
            Choice(
                "TO",
                tr("To"),
                tr("By default, the heights that the geoid gives; or, from those, ellipsoidal heights."),
                system_labels(),
                argument="target",
            ),
            GeoidInput(tr("Geoid or quasigeoid (m)")),
            Choice(
                "GEOID_KIND",
                tr("That model is"),
                tr("By default, of the kind that suits the heights. With another, they are converted by gravity too."),
                geoid_systems(),
            ),
            GeoidInput(
                tr("Second geoid (m)"),
                tr("Only to change the geoid: the one that the new heights are above."),
                name="TARGET_GEOID",
            ),
            Draft(),
        ]

    def outputs(self) -> list[Output]:
        return [RasterOutput("OUTPUT", tr("Converted heights"), tr("A GeoTIFF with the band 'height'."))]

    def compute(
        self,
        raster: RasterSource,
        system_of_crs: str,
        source: str | None,
        target: str | None,
        geoid: GeoidSource,
        geoid_kind: str | None,
        target_geoid: GeoidSource,
        path: Path,
        metadata: dict[str, str],
    ) -> Result:
        raster.check(HEIGHT_KINDS)
        declared, geoid_kind = raster.declared(), geoid_kind if geoid.is_given else None
        of_geoid = geoid_kind or _declared_system(geoid)
        of_second = _declared_system(target_geoid) if target_geoid.is_given else None
        source = _source_system(
            raster.name, declared.height_system or system_of_crs, source, target, of_geoid, of_second
        )
        target = target or of_second or (of_geoid if source == "ellipsoidal" else "ellipsoidal")
        with stage(0, 0.15):
            heights = raster.open_dem()
        with stage(0.15, 1):
            found = core.convert_raster(
                heights,
                path,
                source,
                target,
                _reference(geoid, geoid_kind or (target if source == "ellipsoidal" else source)),
                target_geoid=_reference(target_geoid, target) if of_second else None,
                datum=declared.vertical_datum,
                metadata=metadata,
            )
        return Result({"OUTPUT": WrittenRaster("height")}, settings={"converted_from": source} | found.settings)


def _source_system(
    name: str, declared: str, chosen: str | None, target: str | None, of_geoid: str, of_second: str | None
) -> str:
    """The system of the raster's heights: as chosen, or else as declared, or else as the other choices imply."""
    if chosen and contradicts(declared, chosen):
        refuse(wrong_quantity(f"'{name}'", declared, chosen))
    if chosen or declared in SYSTEMS:
        return chosen or declared
    if not (declared or of_second or target == "ellipsoidal"):
        return "ellipsoidal"
    return "helmert" if declared == "orthometric" else of_geoid


def _declared_system(geoid: GeoidSource) -> str:
    """That of the heights which a geoid gives, as far as its file says."""
    if not geoid.grid:
        return "helmert"
    declared = geoid.grid.declared(name="geoid")
    if declared.height_system in GEOID_SYSTEMS:
        return declared.height_system
    return "normal" if declared.quantity == "quasigeoid" else "helmert"


def _reference(geoid: GeoidSource, heights: str) -> core.HeightReference:
    """The geoid is taken to give the ``heights`` that it is used with, if any geoid can."""
    system = heights if heights in GEOID_SYSTEMS else _declared_system(geoid)
    if not geoid.grid:
        return core.HeightReference(geoid.field(), "helmert" if system == "rigorous" else system)
    band = "quasigeoid" if system == "normal" else "geoid"
    return core.HeightReference(
        geoid_grid(geoid.grid, band, system), system, geoid.grid.declared(name=band).vertical_datum
    )
