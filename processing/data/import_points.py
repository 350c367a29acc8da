"""The algorithm importpoints."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ... import core
from ...core import spatial
from ..algorithm import Algorithm
from ..inputs import Arguments, Auxiliary, Crs, File, Input, Text, encoding_input, geographic_crs, table_source
from ..outputs import Output, Result, Table, TableOutput, points
from ..run import Run
from ..text import tr


class _TableFile(File):
    """It gives the ``source`` that ``core.read_points`` takes, and the file's ``name``."""

    def read(self, run: Run) -> Arguments:
        path = Path(run.value(self.name))
        return {"source": table_source(path, run.value("SHEET")), "name": path.name}


class ImportPoints(Algorithm):
    def displayName(self) -> str:
        return tr("Import a table of points")

    def tags(self) -> list[str]:
        return tr("CSV,TSV,text,Excel,xlsx,spreadsheet,benchmarks,stations,degrees minutes seconds").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a point layer of benchmarks or stations in a text file or a spreadsheet, as it is: with or "
            "without a header, with title rows, semicolons, decimal commas, or degrees, minutes and seconds.\n"
            "It finds the columns of the position by their names or values, and asks if that is not safe. No row is "
            "dropped for lack of a position. The log shows which column became what.\n"
            "Columns <b>h</b> and <b>H</b> side by side become <b>h_ell</b> and <b>H_ortho</b>."
        )

    def inputs(self) -> list[Input]:
        how = tr("A name, or a number from 1. '4 5 6' joins degrees, minutes and seconds. By default it is found.")
        return [
            _TableFile("INPUT", tr("Table"), tr("CSV, TSV, text with blanks, xlsx or ods."), tr("All files (*)")),
            Text("X_COLUMN", tr("Column of the longitude or easting"), how, argument="x"),
            Text("Y_COLUMN", tr("Column of the latitude or northing"), how, argument="y"),
            Crs(
                "CRS",
                tr("CRS"),
                tr("By default, degrees of WGS 84. Geocentric X, Y and Z become degrees and an ellipsoidal height."),
            ),
            Auxiliary(Text("SHEET", tr("Sheet"), tr("Needed if several have rows."), advanced=True)),
            encoding_input(tr("Encoding")),
        ]

    def outputs(self) -> list[Output]:
        return [TableOutput("OUTPUT", tr("Imported points"), tr("With every column of the table."))]

    def compute(self, source: Path | list[list[str]], crs: str | None, **options: Any) -> Result:
        found = core.read_points(source, crs=crs, **options)
        if crs and found.crs is crs:
            # For its warnings of coordinates that do not suit the CRS.
            spatial.position_remarks(list(zip(found.x, found.y, strict=True)), crs, crs)
        elif crs:
            # Geocentric coordinates have become geographic ones.
            crs = found.crs.to_wkt()
        shapes = points(found.x.tolist(), found.y.tolist())
        table = Table(found.columns, shapes=shapes, crs=crs or geographic_crs())
        return Result({"OUTPUT": table}, summary=found.understood)
