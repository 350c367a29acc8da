"""The algorithm builddensitymodel."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterField, QgsRasterLayer

from ... import core
from ...core import topography
from ...core.runtime import Message, warn
from ..algorithm import Algorithm
from ..inputs import (
    BODY_FIELD_PARAMETERS,
    Arguments,
    Choice,
    Deferred,
    Features,
    Field,
    File,
    GridLayout,
    GridsInput,
    Input,
    NumberList,
    Parameter,
    PolygonsInput,
    RasterInput,
    RockTableInput,
    Switch,
    bodies,
    body_roles,
    density_field,
    encoding_input,
    require_densities,
    rock_field,
    rock_units,
    standard_body_fields,
    unit_fields,
    usual_fields,
)
from ..outputs import GridOutput, Output, Result, Table, TableOutput, outlines, wording_table
from ..run import Run
from ..text import tr


class _MappedUnits(PolygonsInput):
    """The geological map, its fields and its vocabulary. It gives ``units``, their ``crs`` and the rock ``table``."""

    def __init__(self) -> None:
        meaning = tr("Polygons in any CRS. Leave it empty to describe only bodies, strata or levels.")
        super().__init__("INPUT", tr("Rock units"), meaning, optional=True)
        self.is_suggested = True
        further = QgsProcessingParameterField(
            "OTHER_FIELDS", tr("Further fields with rock names"), None, "INPUT", allowMultiple=True, optional=True
        )
        self.parts = [
            density_field("INPUT", tr("Density (kg/m³)"), advanced=False),
            rock_field("INPUT"),
            Parameter(further, tr("Tried in turn where the rock name is empty, cannot be read, or is doubtful.")),
            Field(
                "SIGMA_FIELD",
                tr("Standard deviation of the density (kg/m³)"),
                tr("By default it follows from the rock's range in the table."),
                advanced=True,
            ),
            RockTableInput(
                tr(
                    "An edited table of wordings, or a table with the columns rock, density, and optionally min, max, "
                    "sigma and synonyms. It wins over the built-in rocks."
                )
            ),
            Switch(
                "BUILTIN_ROCKS",
                tr("Use the built-in rocks for names that your table lacks"),
                tr("Otherwise your table replaces them. A table of wordings never does."),
                True,
                advanced=True,
            ),
            File(
                "WORDS",
                tr("Your own modifiers and amounts"),
                tr("A table like the plugin's resources/rock_words.csv. It wins over the built-in words."),
                tr("Text tables (*.csv *.tsv *.txt)"),
                optional=True,
                advanced=True,
            ),
            encoding_input(tr("Encoding of your rock table")),
        ]

    def read(self, run: Run) -> Arguments:
        if (rows := run.value(self.name)) is None:
            return {}
        others = run.get("Fields", "OTHER_FIELDS") if run.is_set("OTHER_FIELDS") else []
        rock = run.value("LITHOLOGY_FIELD") or (others.pop(0) if others else None)
        chosen = {"density": run.value("DENSITY_FIELD"), "rock": rock, "sigma": run.value("SIGMA_FIELD")}
        require_densities(rows, fields := unit_fields(run, rows, chosen))
        own, builtin, words = run.value("TABLE"), run.value("BUILTIN_ROCKS"), run.value("WORDS") or None
        table = Deferred(lambda: own.get().extended(builtin=builtin, words=words))

        def load() -> list[core.RockUnit]:
            columns = [rows.texts(field) for field in (fields.get("rock"), *others) if field]
            rocks = [table.get().choose([column[row] for column in columns]) for row in range(len(rows.ids))]
            return rock_units(rows, fields, rocks)

        return {"units": Deferred(load), "crs": rows.wkt, "table": table}


class _LateralRaster(RasterInput):
    """It gives ``lateral`` and its ``sigma``."""

    def read(self, run: Run) -> Arguments:
        if (source := run.value(self.name)) is None:
            return {}
        return {"lateral": Deferred(source.load), "sigma": Deferred(lambda: source.band("sigma"))}


class _Bodies(PolygonsInput):
    """Bodies with any fields. It gives ``body_table``, which has them with the standard fields, or None."""

    def __init__(self) -> None:
        meaning = tr(
            "Outlines of buried bodies. Choose their fields under Advanced, unless they have the standard names."
        )
        super().__init__("BODIES", tr("3D bodies"), meaning, optional=True)
        texts = (
            (
                tr("Bodies: density (kg/m³)"),
                tr("The body's whole density. Where such bodies overlap, the later one wins."),
            ),
            (tr("Bodies: or density contrast (kg/m³)"), tr("Against the lateral model. Overlapping contrasts add up.")),
            (tr("Bodies: height of the top (m)"), tr("Above the geoid. Without a top, a body reaches the surface.")),
            (
                tr("Bodies: height of the bottom (m)"),
                tr("Above the geoid. Without a bottom, a body reaches the geoid."),
            ),
            (tr("Bodies: or depth of the top (m)"), tr("Below the surface, whose shape the top then follows.")),
            (tr("Bodies: or depth of the bottom (m)"), tr("Below the surface, whose shape the bottom then follows.")),
            (
                tr("Bodies: dip (°)"),
                tr("Tilts the top and the bottom about the outline's centroid. The sides stay upright."),
            ),
            (tr("Bodies: dip direction (°)"), tr("The direction in which the body falls, clockwise from true north.")),
        )
        self.parts = [
            Field(name, *own, layer=self.name, advanced=True)
            for name, own in zip(BODY_FIELD_PARAMETERS.values(), texts, strict=True)
        ]

    def read(self, run: Run) -> Arguments:
        if (rows := run.value(self.name)) is None:
            return {"body_table": None}
        fields = {role: field for role, name in BODY_FIELD_PARAMETERS.items() if (field := run.value(name))}
        usual = usual_fields(body_roles(), rows.cells)
        left_out = [
            usual[role] for role in BODY_FIELD_PARAMETERS if role in usual and usual[role] not in fields.values()
        ]
        if not fields:
            fields = standard_body_fields(run, rows)
        elif unused := [field for field in left_out if any(rows.values(field))]:
            warn(
                Message(
                    "unused_input",
                    "These fields of the bodies were not chosen, and are not used: {fields}.",
                    fields=", ".join(unused),
                )
            )
        return {"body_table": Deferred(lambda: _body_table(rows, fields))}


def _body_table(rows: Features, fields: dict[str, str]) -> Table:
    # So that a body that cannot be is refused here, where its fields were chosen.
    topography.checked_bodies(bodies(rows, fields))
    roles = body_roles()
    columns: dict[str, Any] = {}
    for name, known_as in (("name", ["name"]), ("rock", ["rock", "lithology"])):
        columns[name] = rows.texts(field) if (field := rows.find_field(known_as)) else [""] * len(rows.ids)
    numbers = (role for role in roles if role in BODY_FIELD_PARAMETERS)
    columns |= {roles[role].names[0]: np.array(rows.optional_numbers(fields.get(role)), float) for role in numbers}
    return Table(columns, shapes=outlines(rows.outlines), crs=rows.crs)


class _Strata(GridsInput):
    """It gives ``strata``."""

    def __init__(self) -> None:
        meaning = tr(
            "Rasters such as a lake's depth or a sediment's thickness, from the top down. "
            "The first stratum starts at the surface."
        )
        super().__init__("INTERFACES", tr("Strata: their bottoms (m)"), meaning, optional=True, advanced=True)
        self.parts = [
            Choice(
                "INTERFACE_KIND",
                tr("Strata: the rasters hold"),
                tr("Depths and thicknesses that are all negative are taken as counted downwards."),
                {
                    "depth": tr("Depths below the surface"),
                    "height": tr("Heights above the geoid"),
                    "thickness": tr("Thicknesses"),
                },
                "depth",
                advanced=True,
            ),
            NumberList(
                "INTERFACE_DENSITIES",
                tr("Strata: densities (kg/m³)"),
                tr("One for each raster, for the stratum above it, such as: 1000, 2100"),
                advanced=True,
            ),
        ]

    def read(self, run: Run) -> Arguments:
        bottoms, kind = run.value(self.name), run.value("INTERFACE_KIND")
        densities = _numbers(run, "INTERFACE_DENSITIES", len(bottoms), tr("one for each raster of the strata"))
        pairs = list(zip(bottoms, densities, strict=True))
        return {"strata": Deferred(lambda: [core.Stratum(bottom.load(), density, kind) for bottom, density in pairs])}


class _Levels(RasterInput):
    """It gives ``levels``."""

    def __init__(self) -> None:
        meaning = tr("A raster with a band for each level. Where it has no data, the lateral model holds.")
        super().__init__("DENSITY_3D", tr("Levels: density (kg/m³)"), meaning, optional=True, advanced=True)
        self.parts = [
            NumberList(
                "LEVELS",
                tr("Levels: boundaries (m)"),
                tr("One more than there are bands, in their order, such as: 0, 500, 1000, 2000"),
                advanced=True,
            ),
            Switch(
                "LEVELS_ARE_DEPTHS",
                tr("Levels: the boundaries are depths"),
                tr("Depths below the surface, rather than heights above the geoid."),
                False,
                advanced=True,
            ),
        ]

    def _cells(self, layer: QgsRasterLayer) -> int:
        return super()._cells(layer) * int(layer.bandCount())

    def read(self, run: Run) -> Arguments:
        model, are_depths = run.value(self.name), run.value("LEVELS_ARE_DEPTHS")
        count, rule = model.bands + 1 if model else 0, tr("one more than the raster of the levels has bands")
        boundaries = _numbers(run, "LEVELS", count, rule)
        if boundaries not in (sorted(boundaries), sorted(boundaries, reverse=True)):
            raise core.InputError(tr("The boundaries of the levels must all rise, or all fall."))

        def level(band: int, ends: tuple[float, float]) -> core.DensityLevel:
            top, bottom = sorted(ends, reverse=not are_depths)
            return core.DensityLevel(model.load(band), top, bottom, are_depths)

        return {"levels": Deferred(lambda: [level(*one) for one in enumerate(pairwise(boundaries), 1)])}


def _numbers(run: Run, name: str, count: int, rule: str) -> list[float]:
    if len(numbers := run.value(name) or []) != count:
        label = run.algorithm.parameterDefinition(name).description()
        raise core.InputError(tr("'{}' has {} numbers, but needs {}: {}.").format(label, len(numbers), count, rule))
    return numbers


class BuildDensityModel(Algorithm):
    def displayName(self) -> str:
        return tr("Build a density model")

    def tags(self) -> list[str]:
        return tr("geology,lithology,rock,polygons,rasterize,lateral,bodies,strata,3D").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a geological map into the density raster that the other algorithms take. Strata and the levels of "
            "a 3D model, under Advanced, become further bands of it. Buried bodies are written with the standard "
            "fields, by which the other algorithms read them.\n"
            "Each polygon needs a density, or the map's own wording of its rocks, in English, French, German, Spanish "
            "or Italian. The built-in densities are textbook values: local measurements are better. A layer made with "
            "'New density layer' needs no fields chosen.\n"
            "The table of wordings shows what each was read as, and how surely. Correct it, and give it back as your "
            "own rock table.\n"
            "The bands <b>density</b> and <b>sigma</b>, in kg/m³, are means over each cell by area. Where polygons "
            "overlap, the later one wins. Gaps and unknown rocks count as 2670 kg/m³. The log lists all three, and any "
            "repaired outlines, with their areas."
        )

    def inputs(self) -> list[Input]:
        return [
            _MappedUnits(),
            GridLayout(
                tr("The area of the grid. By default, that of the input."),
                tr("0.0083333333 is 30″, or about 900 m. By default 30″, or finer for a small area or a finer raster."),
                in_dem_crs=False,
            ),
            _LateralRaster(
                "DENSITY",
                tr("Density raster, in place of rock units"),
                tr("A lateral model that you already have, to which strata or levels are to be added."),
                optional=True,
                advanced=True,
            ),
            _Bodies(),
            _Strata(),
            _Levels(),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Density model"), "kg/m³"),
            TableOutput(
                "OUTPUT_TABLE",
                tr("Table of wordings"),
                tr("Each distinct wording, its area, what it was read as, its density and sigma, and how surely."),
                "none",
                optional=True,
            ),
            TableOutput(
                "OUTPUT_BODIES",
                tr("Bodies"),
                tr("The bodies with the standard fields. It is made only if there are bodies."),
                "polygon",
                optional=True,
            ),
        ]

    def compute(self, body_table: Table | None, **parts: Any) -> Result:
        if not any(parts.get(name) for name in ("table", "lateral", "strata", "levels")):
            if body_table is None:
                raise core.InputError(tr("Give rock units, a density raster, bodies, strata or levels."))
            return Result({"OUTPUT_BODIES": body_table})
        found = topography.density_raster(**parts)
        wordings = wording_table(found.wordings) if "units" in parts else None
        return Result({"OUTPUT": found, "OUTPUT_TABLE": wordings, "OUTPUT_BODIES": body_table})
