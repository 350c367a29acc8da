"""The sections that reports share, and the words for what was compared.

A report opens a page, adds sections to it, and closes it with the record of how to repeat the run.
"""

from __future__ import annotations

import platform
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from ..numerics import Statistics
from ..reference import KINDS, Quantity, unit_sign
from ..runtime import Floats, Message, Statuses, Translate, joined
from .figures import Dots, grid_maps, point_maps
from .page import Page, number
from .palette import TERM_LINES

if TYPE_CHECKING:
    from ..geoid import Congruency
    from ..numerics import Baselines
    from ..spatial import Grid

MOST_LISTED = 100
"""Of the points in one table."""
UNNAMED_SOURCE = Message("default_name", "points")
FLAGGED_POINTS = Message("heading", "Points that need a look")
ALL_FIGURES = ("count", "mean", "std", "rms", "min", "max")

_FIGURES = {
    "mean": Message("column", "Mean"),
    "std": Message("column", "Standard deviation"),
    "rms": Message("column", "RMS"),
    "min": Message("column", "Minimum"),
    "max": Message("column", "Maximum"),
}
_SYSTEMS = KINDS | {
    "helmert": Message("system", "Helmert orthometric heights"),
    "orthometric": Message("system", "orthometric heights with no stated kind"),
}
_LIBRARIES = ("numpy", "scipy", "numba", "rasterio", "pyproj")


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportContext:
    """What a report should say that its result does not hold. All of it may be left out.

    Attributes:
        height_field: The name of the column that the levelled heights are from.
        height_system: Their system, as ``convert_heights`` names it, or "orthometric" if the kind is unknown.
        ellipsoidal_field: The name of the column of the GNSS heights.
        difference_field: That of the column of their difference, if that was given in their place.
        byline: A line under the title, such as the date and the software.
        doubts: Warnings on the inputs, which stand before everything else.
        remarks: What the status of every row says, beside its own remarks.
        inputs: The name, the label and the value of each parameter.
        credits: The notices that the producers of the inputs ask for.
    """

    height_field: str = ""
    height_system: str = ""
    ellipsoidal_field: str = ""
    difference_field: str = ""
    byline: str = ""
    doubts: Sequence[Message] = ()
    remarks: Sequence[Message] = ()
    inputs: Sequence[tuple[str, str, str]] = ()
    credits: Sequence[str] = ()


NO_CONTEXT = ReportContext()


@dataclass(frozen=True)
class NumberFormat:
    """How a table prints values: ``factor`` of the ``unit`` make one of theirs. An empty unit is left unsaid."""

    unit: str
    factor: float
    decimals: int

    def text(self, value: float) -> str:
        return number(self.factor * value, self.decimals)

    def texts(self, *values: float) -> list[str]:
        return list(map(self.text, values))

    def column(self, values: Floats) -> Callable[[int], str]:
        """For a table of points: from a point's row to its cell."""
        return lambda row: self.text(float(values[row]))

    def heading(self, figure: str) -> Message:
        """For one of the attributes of ``Statistics``."""
        if figure == "count":
            return Message("column", "Points")
        return in_brackets(_FIGURES[figure], self.unit) if self.unit else _FIGURES[figure]


MILLIMETRES = NumberFormat("mm", 1000, 1)
CENTIMETRES = NumberFormat("cm", 100, 2)


# Opening and closing


def open_page(title: Message, translate: Translate, context: ReportContext = NO_CONTEXT) -> Page:
    """A page with its title and its byline. Any warnings on the inputs come before all results."""
    page = Page(title, translate)
    if context.byline:
        page.byline(context.byline)
    if context.doubts:
        page.heading(Message("heading", "Check the inputs before you use these results"))
        page.items(context.doubts, "alarms")
    return page


def add_notes(page: Page, notes: Sequence[Message], context: ReportContext = NO_CONTEXT) -> None:
    """Those that the page has not opened with."""
    page.items([note for note in notes if note not in context.doubts], "notes")


def add_record(page: Page, settings: Mapping[str, str], context: ReportContext = NO_CONTEXT) -> None:
    """The inputs, the settings, the software and the credits."""
    page.heading(Message("heading", "How to repeat this"))
    if context.inputs:
        page.table(
            [Message("column", "Input"), Message("column", "Value"), Message("column", "Name in scripts")],
            [[label, value, name] for name, label, value in context.inputs],
            Message("caption", "All other parameters have their defaults."),
        )
    if settings:
        rows = [[name.replace("_", " "), value] for name, value in settings.items()]
        page.table([Message("column", "Setting"), Message("column", "Value")], rows)
    page.paragraph(Message("paragraph", "Software: {versions}.", versions=joined(_versions(), ", ")))
    if context.credits:
        page.heading(Message("heading", "Credits"))
        page.items(context.credits)


def _versions() -> list[str]:
    modules = {name: import_module(name) for name in _LIBRARIES}
    return [
        f"Python {platform.python_version()}",
        *(f"{name} {module.__version__}" for name, module in modules.items()),
        f"GDAL {modules['rasterio'].__gdal_version__}",
        f"PROJ {modules['pyproj'].proj_version_str}",
    ]


# Statistics


def add_statistics(
    page: Page,
    rows: Sequence[tuple[str, Statistics | None]],
    figures: Sequence[str],
    shown: NumberFormat,
    caption: str = "",
    *,
    corner: str = "",
    more: Mapping[Message, Sequence[str]] | None = None,
) -> None:
    """A table of some ``figures`` of each row's statistics. A row without any is marked as left out.

    ``corner`` heads the labels of the rows, and ``more`` are further columns by their headings.
    """
    more = more or {}

    def cells(found: Statistics | None) -> list[str]:
        if found is None:
            return [Message("row", "left out"), *[""] * (len(figures) - 1)]
        return [str(found.count) if figure == "count" else shown.text(getattr(found, figure)) for figure in figures]

    lines = [[label, *cells(found), *own] for (label, found), *own in zip(rows, *more.values(), strict=True)]
    page.table([corner, *map(shown.heading, figures), *more], lines, caption)


def add_baselines(
    page: Page,
    baselines: Sequence[Baselines],
    shown: NumberFormat,
    caption: Message,
    more: Mapping[Message, Sequence[str]] | None = None,
) -> None:
    """A table of the errors of height differences, by the length of the baseline. ``more`` are further columns."""
    more, lines = more or {}, []
    for row, *own in zip(baselines, *more.values(), strict=True):
        span = Message("row", "{shortest:g} to {longest:g}", shortest=row.shortest / 1000, longest=row.longest / 1000)
        lines.append([span, str(row.pairs), shown.text(row.rms), number(row.ppm), *own])
    header = [Message("column", "Length (km)"), Message("column", "Pairs"), shown.heading("rms")]
    page.table([*header, Message("column", "Mean (ppm)"), *more], lines, caption)


def add_term_by_term(page: Page, result: Congruency, caption: Message) -> None:
    """The fit to GNSS as each correction is added, as in Foroughi's table 4.4."""
    if not result.by_term:
        return
    page.heading(Message("heading", "The fit, term by term"))
    page.paragraph(
        Message(
            "paragraph",
            "Each row adds one more correction to the Helmert heights. Only the last row is for rigorous heights, "
            "as far as their terms were computed.",
        )
    )
    rows = [
        (Message("row", "Helmert heights") if name == "helmert" else joined(["+", term_label(name)]), found)
        for name, found in result.by_term.items()
    ]
    add_statistics(page, rows, ALL_FIGURES, CENTIMETRES, caption)


# Grids


def add_band_statistics(page: Page, bands: Mapping[Quantity, Grid]) -> None:
    """A row for each band, in the unit of the first."""
    first, rows = next(iter(bands)), []
    for band, grid in bands.items():
        values = grid.values.astype(float)
        # The cells are all that there are, and not a sample, so their variance is divided by n.
        rows.append((in_brackets(band.label, band.name), replace(Statistics.of(values), std=float(np.nanstd(values)))))
    corner = Message("column", "Values in {unit}", unit=unit_sign(first.unit))
    add_statistics(page, rows, ("min", "max", "mean", "std"), NumberFormat("", 1, first.decimals), corner=corner)


def add_grid_maps(page: Page, bands: Mapping[Quantity, Grid], caption: str = "") -> None:
    page.figure(grid_maps(bands, page.words), _maps_of([band.label for band in bands]), caption)


# Points


def add_point_maps(
    page: Page,
    longitude: Floats,
    latitude: Floats,
    panels: Sequence[Dots],
    caption: str = "",
    dem: Grid | None = None,
) -> None:
    """The maps stand in pairs. Each pair is a figure of its own, so that a printed page can end between them."""
    for first in range(0, len(panels), 2):
        pair = panels[first : first + 2]
        figure = point_maps(longitude, latitude, pair, dem, page.words)
        page.figure(figure, _maps_of([panel.title for panel in pair]), caption)


def _maps_of(titles: Sequence[str]) -> Message:
    return Message("figure", "Maps: {titles}", titles=joined(titles, "; "))


Columns = Mapping[str, Callable[[int], str]]
"""Each heading of a table, with the function from a point's row to its cell."""


def add_points(
    page: Page, rows: Sequence[int], names: Sequence[str] | None, columns: Columns, caption: str = ""
) -> None:
    """A table of points by name, cut short if they are many."""
    if len(rows) > MOST_LISTED:
        page.paragraph(
            Message(
                "paragraph",
                "The first {shown} of {count}. The output layer has them all.",
                shown=MOST_LISTED,
                count=len(rows),
            )
        )
    lines = [[point_name(row, names), *(cell(row) for cell in columns.values())] for row in rows[:MOST_LISTED]]
    page.table([Message("column", "Point"), *columns], lines, caption)


def add_flagged(
    page: Page,
    rows: Sequence[int],
    status: Statuses,
    names: Sequence[str] | None,
    columns: Columns,
    caption: str = "",
    heading: Message = FLAGGED_POINTS,
) -> None:
    """The points that need a look, if there are any, each with its status."""
    if rows:
        page.heading(heading)
        add_points(page, rows, names, {**columns, Message("column", "Status"): status.message}, caption)


def flagged_rows(status: Statuses, *faults: Floats) -> list[int]:
    """The rows that have a remark, by the size of the first of the ``faults``, then of the next; the largest first."""
    flagged = np.flatnonzero([bool(remarks) for remarks in status.remarks])
    keys = [-np.abs(np.nan_to_num(fault[flagged])) for fault in reversed(faults)]
    return list(map(int, flagged[np.lexsort([flagged, *keys])]))


def place_columns(longitude: Floats, latitude: Floats) -> dict[str, Callable[[int], str]]:
    degrees = NumberFormat("°", 1, 5)
    return {
        Message("column", "Longitude"): degrees.column(longitude),
        Message("column", "Latitude"): degrees.column(latitude),
    }


# Words


def in_brackets(label: str, addition: str) -> Message:
    return Message("in_brackets", "{label} ({addition})", label=label, addition=addition)


def term_label(name: str) -> Message:
    """Of one term of the correction to Helmert heights, with the name of its field."""
    return in_brackets(TERM_LINES[name][0], name)


def point_name(row: int, names: Sequence[str] | None) -> str:
    return (names[row] if names else "") or Message("row", "row {number}", number=row + 1)


def heights_named(context: ReportContext) -> Message:
    system = _SYSTEMS.get(context.height_system, Message("system", "levelled heights"))
    if not context.height_field:
        return system
    return Message("in_field", "{heights} (field '{field}')", heights=system, field=context.height_field)


def model_named(result: Congruency) -> Message:
    model = result.by_model[0][0]
    if model.kind == "geoid":
        return Message("the_geoid", "the geoid '{name}'", name=model.grid.name)
    return Message("the_quasigeoid", "the quasigeoid '{name}'", name=model.grid.name)


def gnss_named(context: ReportContext) -> Message:
    gnss = Message("gnss_heights", "GNSS heights")
    if context.difference_field:
        return Message("difference_in_field", "GNSS heights (difference in '{field}')", field=context.difference_field)
    if context.ellipsoidal_field:
        return Message("in_field", "{heights} (field '{field}')", heights=gnss, field=context.ellipsoidal_field)
    return gnss


def comparison_caption(result: Congruency, context: ReportContext) -> Message:
    return Message(
        "caption",
        "Compared: {gnss}, {heights}, and {model}.",
        gnss=gnss_named(context),
        heights=heights_named(context),
        model=model_named(result),
    )


def add_sea_level(page: Page, result: Congruency) -> None:
    """Which level surface the geoid is, if it comes from a global model."""
    if result.w0 is None:
        return
    page.paragraph(
        Message(
            "paragraph",
            "The model's sea level has the potential W0 = {w0:.2f} m²/s², and its heights are above GRS80.",
            w0=result.w0,
        )
    )
