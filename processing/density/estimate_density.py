"""The algorithm estimatedensity."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    Arguments,
    ErrorsInput,
    Features,
    Field,
    GridLayout,
    GroundInput,
    Input,
    RockTableInput,
    RockUnitsInput,
    Rows,
    StationsInput,
    TextField,
    density_field,
    rock_field,
    rock_units,
)
from ..outputs import GridOutput, Output, Report, ReportOutput, Result, Table, TableOutput
from ..run import Run
from ..text import tr


class _UnitsToFit(RockUnitsInput):
    """They need no densities, since those are only priors. It also gives their ``layer``."""

    def read(self, run: Run) -> Arguments:
        return super().read(run) | {"layer": run.value(self.name), "classes": run.value("CLASS_FIELD")}

    def _units(self, rows: Rows, fields: Mapping[str, str]) -> list[core.RockUnit]:
        return rock_units(rows, fields, None if "rock" in fields else [""] * len(rows.ids))


class EstimateDensity(Algorithm):
    def displayName(self) -> str:
        return tr("Estimate density from gravity")

    def tags(self) -> list[str]:
        return tr("Nettleton,Parasnis,Bouguer,inversion,geology,rock").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Finds the density of hills and mountains from gravity stations on them: as a smooth raster or, given "
            "polygons, as one density for each rock unit. It starts from the density raster, or else from 2670 kg/m³, "
            "and flat ground keeps that prior.\n"
            "The bands are <b>density</b> and its <b>sigma</b>, in kg/m³; <b>resolved</b>, which says from 0 to 1 how "
            "much comes from gravity; and <b>s_column</b>, the sigma of the whole column down to the geoid, which "
            "heights and the geoid use. Give the result as the density of any other algorithm.\n"
            "Light sediment in valleys falsifies the result. The log warns where it finds signs of that."
        )

    def inputs(self) -> list[Input]:
        return [
            StationsInput(),
            GroundInput(),
            _UnitsToFit(
                "UNITS",
                tr("Rock units"),
                tr("Polygons in any CRS. Each gets one density, and the ground outside them keeps the prior."),
                TextField(
                    "CLASS_FIELD",
                    tr("Class of each unit"),
                    tr("Polygons with the same value share one density. Without it, each polygon has its own."),
                    layer="UNITS",
                ),
                rock_field("UNITS", tr("The rock table's density and sigma are then the unit's prior.")),
                density_field("UNITS", tr("Prior density of each unit (kg/m³)")),
                Field(
                    "UNIT_SIGMA_FIELD",
                    tr("Sigma of that prior (kg/m³)"),
                    tr(
                        "By default the rock table's, or else the sigma of the density. 0 holds a unit's density fixed."
                    ),
                    layer="UNITS",
                    advanced=True,
                ),
            ),
            RockTableInput(
                tr("As in 'Build a density model'. The built-in rocks serve for the names that it lacks."),
                advanced=True,
            ),
            GridLayout(
                tr("The area of the grid. By default, that of the DEM. Stations outside it still count."),
                tr("By default the DEM's own, or as much coarser as gives two million cells."),
            ),
            ErrorsInput(correlation=False),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Density from gravity"), "kg/m³"),
            TableOutput(
                "OUTPUT_UNITS",
                tr("Rock units with fitted densities"),
                tr(
                    "Only with rock units. Their field 'sigma' is that of the whole column, and 's_relief' the "
                    "relief's."
                ),
                "polygon",
                optional=True,
            ),
            ReportOutput(),
        ]

    def compute(self, layer: Features | None, units_crs: str | None, **options: Any) -> Result:
        found = core.estimate_density(crs=units_crs or "EPSG:4326", **options)
        fitted = layer and Table(found.columns, added_to=layer, shown="density", units={"sigma": "kg/m3"})
        return Result({"OUTPUT": found, "OUTPUT_UNITS": fitted, "REPORT": Report(core.density_report, found)})
