"""Files with a row for each node: ICGEM's .gdf, and plain rows of latitude, longitude and value."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...runtime import Floats, InputError, Message
from ...spatial import WGS84, Grid, parse_crs
from ..tables.headings import is_name, packed_form, position_pairs, side_of, unit_of
from ..tables.point_table import read_points
from ..tables.splitting import SAMPLE
from .grid_text import GridText, cells, has_decimal_commas, is_number
from .nodes import lattice


def read_gdf(source: GridText, head: str, start: int) -> Grid:
    """A grid of the ICGEM service, whose rows start at ``start`` in the text."""
    header = {words[0]: words[1] for line in head.split("\n") if len(words := line.split(maxsplit=2)) > 1}
    if not (first := source.first_row(start)):
        source.refuse(Message("no_rows", "has no rows of numbers"))
    rows, promised = source.numbers(start, len(first[1])), header.get("number_of_gridpoints", "")
    if is_number(promised) and len(rows) != float(promised):
        source.refuse(
            Message(
                "cut_short",
                "has {count} points, but its header promises {promised}. It may be cut short",
                count=len(rows),
                promised=promised,
            )
        )
    source.read_as(Message("grid_form", "a grid of the ICGEM service"))
    if functional := header.get("functional"):
        source.notes.append(
            Message(
                "header_type",
                "The header of '{name}' calls it {functional}, in {unit}.",
                name=source.name,
                functional=functional,
                unit=header.get("unit", Message("no_unit", "no unit")),
            )
        )
    x, y = rows.T[1::-1] if header.get("grid_format", "").startswith("lat") else rows.T[:2]
    gap = float(header["gapvalue"]) if is_number(header.get("gapvalue", "")) else np.nan
    return replace(
        lattice(source, x, y, np.where(rows[:, -1] == gap, np.nan, rows[:, -1])), unit=header.get("unit", "")
    )


def read_node_rows(source: GridText, path: str | os.PathLike[str], order: str | None, column: str) -> Grid:
    """A grid with a row for each node. Three plain numbers are read directly, and all else as a table."""
    first = source.first_row()
    heading = _heading(source, first[0] if first else len(source.text))
    is_plain = not any(side_of(one) in ("S", "W") or packed_form(one) for one in heading)
    # Which way X points depends on the CRS.
    is_plain = is_plain and not (heading and first and _crs(source, abs(float(first[1][0]))) != WGS84)
    if first and len(first[1]) == 3 and is_plain and not column:
        return _read_triples(source, first[0], heading, order)
    try:
        return _read_table(source, path, order, column)
    except InputError as error:
        if error.kind == "no_numeric_rows":
            source.refuse(Message("no_rows", "has no rows of numbers. Each must hold latitude, longitude and value"))
        raise


def _heading(source: GridText, end: int) -> list[str]:
    """The cells of the last line before ``end`` that names a position."""
    above = [line for at, line in source.lines() if at < end][:SAMPLE]
    for line in reversed(above):
        bare = line.strip("#%/! ").replace('"', "")
        # A heading may have several words if something else than blanks separates it from the next.
        found = re.split(r"[,;|\t]", bare) if re.search(r"[,;|\t]", bare) else re.split(r" +(?![(\[ ])", bare)
        found = [cell.strip() for cell in found if cell.strip()]
        # In a longer line, which may be prose, only the first two words can be trusted to be columns.
        if len(found) == 3 and position_pairs(found):
            return found
        if position_pairs(found[:2]):
            return found[:2]
    return []


def _read_triples(source: GridText, start: int, heading: list[str], order: str | None) -> Grid:
    above = source.text[max(start - 2000, 0) : start].strip().rpartition("\n")[2]
    words = cells(above, has_decimal_commas(above))
    if not above.startswith("#") and len(words) <= 4 and sum(map(is_number, words)) > 1:
        source.refuse(
            Message(
                "bad_heading",
                "has '{text}' above its rows, which is neither a heading nor a row of numbers",
                text=above[:60],
            )
        )
    rows, pair = source.numbers(start, 3), next(iter(position_pairs(heading)), None)
    largest = np.fmax.reduce(np.abs(rows), axis=0)
    crs = _crs(source, largest[:2].min())
    if order:
        x, y = (0, 1) if order == "lonlat" else (1, 0)
    elif pair:
        x, y = pair.east, pair.north
    else:
        x, y = (0, 1) if largest[0] > 90 else (1, 0)
        if not (largest[:2] > 90).any():
            source.notes.append(
                Message(
                    "column_order_assumed",
                    "The columns of '{name}' were taken as latitude, longitude and value.",
                    name=source.name,
                )
            )
    source.read_as(
        Message(
            "grid_form",
            "rows of nodes, with the longitude or easting in column {x} and the latitude or northing in column {y}. "
            "The first row has the value {value:g} at {east:.10g}, {north:.10g}",
            x=x + 1,
            y=y + 1,
            value=rows[0, 3 - x - y],
            east=rows[0, x],
            north=rows[0, y],
        )
    )
    name = heading[3 - x - y] if len(heading) == 3 else ""
    return _in_its_unit(source, rows[:, x], rows[:, y], rows[:, 3 - x - y], name, crs)


def _crs(source: GridText, size: float) -> Any:
    """The given CRS if coordinates of this ``size`` can be in it. QGIS may give degrees its project's CRS."""
    return source.crs if source.crs and size > 360 and parse_crs(source.crs, source.name).is_projected else WGS84


def _read_table(source: GridText, path: str | os.PathLike[str], order: str | None, column: str) -> Grid:
    x, y = {"lonlat": ("1", "2"), "latlon": ("2", "1"), None: ("", "")}[order]
    crs = source.crs if source.crs and parse_crs(source.crs, source.name).is_projected else None
    table = read_points(path, x=x, y=y, crs=crs)
    names = list(table.columns)
    others = [
        name
        for name, values in table.columns.items()
        if name not in table.position_columns and any(isinstance(value, (int, float)) for value in values)
    ]
    column = names[int(column) - 1] if column.isdecimal() and 0 < float(column) <= len(names) else column
    chosen = [name for name in others if (name.lower() == column.lower() if column else not is_name(name))]
    if len(chosen) != 1:
        source.refuse(
            Message(
                "value_column_unclear",
                "does not show which column holds the values. Import it with the name or the number of that column. "
                "Beside the position, these hold nothing but numbers: {columns}",
                columns=", ".join(others) or "-",
            )
        )
    source.notes += table.notes
    source.read_as(Message("grid_form", "a table of nodes, with the values in '{column}'", column=chosen[0]))
    source.understood += table.understood
    placed = np.isfinite(table.x)
    values = np.array(table.columns[chosen[0]], float)
    return _in_its_unit(source, table.x[placed], table.y[placed], values[placed], chosen[0], crs or WGS84)


def _in_its_unit(source: GridText, x: Floats, y: Floats, values: Floats, heading: str, crs: Any) -> Grid:
    """The grid of the nodes in metres, if the ``heading`` of their values names a unit, as "N (cm)" does."""
    return lattice(source, x, y, values * (source.metres_in(unit_of(heading)) or 1), crs)
