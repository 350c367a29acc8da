"""From a grid to the layers of a printed map. They are saved beside it, so that its layout can be edited later."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from ... import core
from ...core import presentation
from ...core.runtime import Message, not_written, round_step, stage, warn
from ..inputs import layer_label
from ..outputs import (
    Benchmarks,
    ContourLines,
    Graduated,
    Plain,
    Style,
    Table,
    columns_of,
    has_own_colours,
    lines,
    with_unit,
    write_table_file,
)
from ..run import Run
from ..text import tr
from .notes import Subject, contour_note, imprint, projection_notes, ratio
from .plan import PAPERS, MapLayers, MapPlan, Page, arrangements

_GRID_SPACING = 22.0  # mm on A4
"""The least between the lines of the CRS's grid."""
_OTHER_LETTERS = 450
"""About so many letters are in the notes that are worded after the page is laid out."""


class Template(NamedTuple):
    """The user's own layout, with the sizes (mm) of its page and of its map."""

    document: QDomDocument
    page_size: tuple[float, float]
    frame_size: tuple[float, float]


@dataclass(frozen=True)
class MapRequest:
    """What the user asked for, with the grids read.

    Attributes:
        origin: The lines of the notes that give the sources, the settings and the credits.
        wkt: The CRS that the user chose for the map, or empty.
    """

    run: Run
    target: Path
    grid: core.Grid
    band: int
    dem: core.Grid | None
    subject: Subject
    title: str
    subtitle: str
    origin: list[str]
    wkt: str
    template: Template | None

    def pages(self, paper: str, *, is_sheet: bool) -> list[Page]:
        """Those to choose from. With a template there is only its own."""
        title_lines, subtitle_lines = (text.count("\n") + 1 for text in (self.title, self.subtitle))
        letters = _OTHER_LETTERS + sum(map(len, self.origin))
        page = Page(PAPERS[paper], True, is_sheet, title_lines, subtitle_lines, letters)
        if self.template:
            size = self.template.page_size
            return [replace(page, size=size, has_column=size[0] > size[1], frame_size=self.template.frame_size)]
        return arrangements(page, self.run.value("ORIENTATION"))


@dataclass(frozen=True)
class Frames:
    """What a map, or each sheet of a series, covers on the ground, and the page that shows it."""

    scale: presentation.MapScale
    bounds: list[presentation.Bounds]
    page: Page
    has_grid: bool = True
    """Whether the CRS's grid is drawn. That of a projection which was made for this one map would mean nothing."""


@dataclass(frozen=True)
class SideFiles:
    """The files beside a map: NAME_contours.gpkg, and the folder NAME_layers for the rest."""

    run: Run
    contours: Path
    folder: Path
    crs: QgsCoordinateReferenceSystem
    _layers: list[QgsMapLayer] = field(default_factory=list)

    def raster(self, name: str, title: str) -> QgsRasterLayer:
        """The layer of a file that the core has written into the folder."""
        layer = QgsRasterLayer(str(self.folder / name), title, "gdal", QgsRasterLayer.LayerOptions(False))
        return self._kept(layer)

    def vector(self, path: Path, title: str, table: Table) -> QgsVectorLayer:
        write_table_file(path, replace(table, crs=self.crs), self.run)
        return self._kept(QgsVectorLayer(str(path), title, "ogr"))

    def _kept(self, layer: QgsMapLayer) -> Any:
        layer.setCrs(self.crs)
        self._layers.append(layer)
        return layer

    def remove(self) -> None:
        for layer in self._layers:
            # Windows would not delete a file that a layer holds open.
            layer.setDataSource("", "", layer.providerType())
        shutil.rmtree(self.folder, ignore_errors=True)
        for ending in ("", "-wal", "-shm"):
            Path(f"{self.contours}{ending}").unlink(missing_ok=True)


def _new_side_files(run: Run, target: Path, crs: QgsCoordinateReferenceSystem) -> SideFiles:
    """Those of an earlier layout stay, and the new ones get a number."""
    start = target.absolute().with_suffix("")
    names = ((f"{start}_contours{number or ''}.gpkg", f"{start}_layers{number or ''}") for number in count())
    contours, folder = next(pair for pair in names if not any(Path(name).exists() for name in pair))
    files = SideFiles(run, Path(contours), Path(folder), crs)
    # The layout needs them in their places, so they cannot wait among the drafts.
    run.cleanup.push(lambda failure, *_: files.remove() if failure else None)
    try:
        files.folder.mkdir(parents=True)
    except OSError as error:
        raise not_written(files.folder, error) from error
    return files


@dataclass(frozen=True)
class Drawing:
    """What all the pages of a map share: its files, its contours and its colours.

    ``own_renderer`` has the user's colours, if the grid has any, in place of those of the ``style``.
    """

    request: MapRequest
    files: SideFiles
    contours: core.PrintedContours
    style: Graduated
    own_renderer: Any

    def background(self, frames: Frames, prefix: str = "") -> MapLayers:
        """The tint, which is already written, and any shaded relief and coast. Their files begin with ``prefix``."""
        run, dem, files = self.request.run, self.request.dem, self.files
        tint = files.raster(f"{prefix}tint.tif", with_unit(self.request.subject.label, self.style.classes.unit))
        if self.own_renderer:
            tint.setRenderer(self.own_renderer.clone())
            tint.renderer().setBand(1)
        else:
            _apply(run, tint, self.style)
        if dem is None:
            return MapLayers(tint)
        path = files.folder / f"{prefix}relief.tif"
        with stage(0, 0.9):
            coast = run.compute(lambda: presentation.write_relief(path, dem, frames.scale, frames.bounds))
        if coast is None:
            warn(
                Message(
                    "dem_off_the_map",
                    "'{name}' lies outside the map, which therefore has no hill shading.",
                    name=dem.name,
                )
            )
            return MapLayers(tint)
        _apply(run, relief := files.raster(path.name, tr("Hill shading")), Plain.SHADOWS)
        if not coast:
            return MapLayers(tint, relief)
        path, table = files.folder / f"{prefix}coast.gpkg", _line_table(coast, "m", Plain.COAST)
        return MapLayers(tint, relief, files.vector(path, tr("Sea level in the DEM"), table))

    def plan(self, layers: MapLayers, frames: Frames, remark: str) -> MapPlan:
        """A page of these layers. The ``remark`` opens its notes."""
        request, scale, is_projected = self.request, frames.scale, not self.files.crs.isGeographic()
        has_grid = is_projected and frames.has_grid
        grid_step = round_step(_GRID_SPACING * frames.page.zoom * scale.millimetre) if has_grid else 0.0
        place = request.run.compute(lambda: projection_notes(scale, presentation.around(frames.bounds), grid_step))
        system = tr("Height system: {}.").format(request.run.value("HEIGHT_SYSTEM") or request.subject.height_system())
        paragraphs = ([*request.subject.usage(), remark], [*place, system], request.origin, [imprint()])
        return MapPlan(
            title=request.title,
            subtitle=request.subtitle,
            notes=("\n\n" if frames.page.has_column else "\n").join(map("\n".join, paragraphs)),
            layers=layers,
            page=frames.page,
            crs=self.files.crs,
            extent=QgsRectangle(*frames.bounds[0]),
            scale=ratio(scale.denominator) if is_projected else "",
            grid_step=grid_step,
            template=request.template.document if request.template else None,
        )


def draw(request: MapRequest, frames: Frames) -> tuple[Drawing, MapPlan]:
    """Make the layers of a map or of a series, and say what its page shows."""
    run, grid, scale = request.run, request.grid, frames.scale
    crs = run.get("Crs", "CRS") if request.wkt else QgsCoordinateReferenceSystem.fromWkt(scale.wkt)
    files = _new_side_files(run, request.target, crs)
    interval, tint = run.value("INTERVAL"), files.folder / "tint.tif"
    with stage(0, 0.6, Message("stage", "Generalising the contours…")):
        contours, spread = run.compute(lambda: presentation.generalise(grid, scale, frames.bounds, interval, tint))
    style = Graduated(request.subject.band, spread, grid.unit, request.subject.role, interval=contours.interval)
    if own_renderer := _own_renderer(run.get("RasterLayer", "INPUT"), request.band):
        # A map has one unit. Unless the user's labels have ours, it is the grid's own.
        items = own_renderer.shader().rasterShaderFunction().colorRampItemList()
        style = replace(style, converts_unit=all(item.label.endswith(f" {style.classes.unit}") for item in items))
    drawing = Drawing(request, files, contours, style, own_renderer)
    with stage(0.6, 0.9):
        layers = drawing.background(frames)
    with stage(0.9, 1):
        line_style = ContourLines(contours.interval, style, printed_levels=len({line.level for line in contours.lines}))
        table = _line_table(contours.lines, grid.unit, line_style)
        layers = replace(layers, contours=files.vector(files.contours, tr("Contours"), table))
    if run.is_set("POINTS"):
        layers = replace(layers, overlay=_overlay(run, run.get("VectorLayer", "POINTS"), style))
    return drawing, drawing.plan(layers, frames, contour_note(contours, spread, style))


def _apply(run: Run, layer: QgsMapLayer, style: Style) -> None:
    run.algorithm.provider().styler(layer, style)


def _line_table(printed: Sequence[core.PrintedLine], unit: str, style: Style) -> Table:
    rows = [(line.level, line.is_index, line.length, line.is_low) for line in printed]
    return Table(
        columns_of({"level": float, "is_index": int, "length": float, "is_low": int}, rows),
        shapes=lines([line.vertices for line in printed]),
        style=style,
        units={"level": unit, "length": "m"},
    )


def _own_renderer(grid: QgsRasterLayer, band: int) -> Any:
    """The user's colours for the band, if they have changed ours or given their own; or None."""
    copy = grid.clone()
    # Processing opens a file without the style that was saved with it.
    if copy.renderer().type() != "singlebandpseudocolor":
        copy.loadDefaultStyle()
    return copy.renderer().clone() if has_own_colours(copy) and copy.renderer().usesBands() == [band] else None


def _overlay(run: Run, given: QgsVectorLayer, style: Graduated) -> QgsVectorLayer:
    """A copy of the user's layer. Points with the band's field show its values, unless the user has styled them."""
    layer, project = given.clone(), run.context.project()
    layer.setCrs(given.crs())
    layer.setName(layer_label(given))
    is_styled = bool(project and project.mapLayer(given.id())) or layer.loadDefaultStyle()[1]
    is_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    is_ours = layer.renderer().type() == "graduatedSymbol" and style.field in layer.renderer().classAttribute()
    has_values = is_points and style.field in layer.fields().names() and style.field != "sigma"
    if has_values and (is_ours or not is_styled):
        _apply(run, layer, Benchmarks(style))
        # Processing names a file's layer after the file, or not at all.
        layer.setName(tr("Benchmarks") if is_ours else layer.name())
    elif not is_styled:
        _apply(run, layer, Plain.FEATURES)
    return layer
