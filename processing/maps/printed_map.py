"""What a single map and a series share: reading the grid, making the layers, wording the notes, and printing."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)

from ... import core
from ...core.reference import QUANTITIES, STANDARD_DENSITY
from ...core.runtime import round_step, stage
from ..algorithm import Run
from ..groups import MapAlgorithm
from ..inputs import parameters
from ..inputs.credits import input_credits
from ..inputs.ground import DEM
from ..inputs.rasters import crs_text, optional_raster, required_raster
from ..outputs import contents
from ..outputs.grids import write_contours
from ..outputs.presentation import ContourLines, Diverging, Plain
from ..outputs.quantities import with_unit
from ..text import tr
from . import map_parameters as shared
from .export import export
from .map_layers import SideFiles, in_step_with, line_table, overlay, own_renderer
from .map_notes import Subject, contour_note, imprint, projection_notes, ratio
from .page import PAPERS, Page, arrangements
from .plan import MapLayers, MapPlan

if TYPE_CHECKING:
    from ...core.presentation import Bounds, MapScale

_METRES = ("metre", "meter", "metres", "meters")
_GRID_MILLIMETRES = 22.0
_OTHER_LETTERS = 450
"""Of the notes that are worded after the page is laid out."""


@dataclass(frozen=True)
class Frames:
    """What a map covers."""

    scale: MapScale
    bounds: list[Bounds]
    page: Page
    has_grid: bool = True
    """That of a projection which was made for this one map would mean nothing."""


class MapJob:
    """One run of a map algorithm."""

    def __init__(self, run: Run) -> None:
        self.run, self.project = run, run.context.project() or QgsProject.instance()
        self.target = Path(run.get("FileOutput", parameters.OUTPUT))
        self.template = shared.read_template(run, self.project)
        self._source, self._band = required_raster(run, parameters.INPUT), max(run.get("Int", shared.BAND), 1)
        self._dem_source = optional_raster(run, DEM)
        self.given_crs = run.get("Crs", shared.CRS) if run.is_set(shared.CRS) else None
        if self.given_crs is not None and not self.given_crs.isValid():
            raise core.InputError(tr("QGIS does not know the CRS of the map. Choose one such as EPSG:2056."))
        self.grid, self.dem, self.subject = run.compute(self._read, 0, 4)
        self.title = run.get("String", shared.TITLE) or self.subject.title
        self.subtitle = run.get("String", shared.SUBTITLE) or self.subject.title * (self.title != self.subject.title)
        others = [tr("Shading: {}").format(self._dem_source.name)] if self._dem_source else []
        self._origin = [*self.subject.origin(others), *input_credits(run)]

    def _read(self) -> tuple[core.Grid, core.Grid | None, Subject]:
        from ...core.files import declaration
        from ...core.files.rasters import described

        source, band = self._source, self._band
        with stage(0, 0.5):
            grid = source.open_dem(band)
        with stage(0.5, 1):
            dem = self._dem_source.open_dem() if self._dem_source else None
        (names, tags), declared = described(source.path), declaration(source.path, band)
        name = names[band - 1] if names and names[band - 1] else source.name
        is_metres = grid.unit.lower() in _METRES or (not grid.unit and declared.quantity == "undulation")
        file = Path(source.path).name if Path(source.path).is_file() and tags.get("software") else source.name
        return replace(grid, unit="m" if is_metres else grid.unit), dem, Subject(name, file, names, tags, declared)

    @property
    def crs_wkt(self) -> str:
        """Of the CRS that the user chose, or empty."""
        return crs_text(self.given_crs) if self.given_crs else ""

    def pages(self, paper: str, *, is_sheet: bool) -> list[Page]:
        """Those to choose from. With a template there is only its own."""
        lines = (self.title.count("\n") + 1, self.subtitle.count("\n") + 1)
        letters = _OTHER_LETTERS + sum(map(len, self._origin))
        page = Page(PAPERS[paper], True, is_sheet, *lines, letters)
        if self.template:
            _, size, frame = self.template
            return [replace(page, size=size, has_column=size[0] > size[1], frame_size=frame)]
        return arrangements(page.size, self.run.get("Enum", shared.ORIENTATION), page)

    def draw(self, frames: Frames, percent: float) -> MapPlan:
        """Make the layers, and say what the page shows."""
        from ...core.presentation import generalise

        run, start, scale = self.run, self.run.feedback.progress(), frames.scale
        self.files = SideFiles(run, self.target)
        self.crs = self.given_crs or QgsCoordinateReferenceSystem.fromWkt(scale.wkt)
        interval, tint = parameters.optional_number(run, parameters.INTERVAL), self.files.folder / "tint.tif"
        traced, shaded = (start + share * (percent - start) for share in (0.6, 0.9))
        run.feedback.setProgressText(tr("Generalising the contours…"))
        self.contours, spread = run.compute(
            lambda: generalise(self.grid, scale, frames.bounds, interval, tint), start, traced
        )
        run.warn(self.contours.notes)
        look = Diverging(self.subject.band, spread, False, self.grid.unit, interval=self.contours.interval)
        self._colours = own_renderer(run.get("RasterLayer", parameters.INPUT), self._band)
        self.look = _by_role(in_step_with(look, self._colours) if self._colours else look, self.subject)
        layers = self.shaded(self.tinted(tint), frames, "", shaded)
        if self._dem_source and not layers.relief:
            note = tr("'{}' lies outside the map, which therefore has no hill shading.")
            run.warn([note.format(self._dem_source.name)])
        layers = replace(layers, contours=self._contour_layer(percent))
        if run.is_set(shared.POINTS):
            layers = replace(layers, overlay=overlay(run, run.get("VectorLayer", shared.POINTS), self.look))
        return self.plan(layers, frames, contour_note(self.contours, spread, self.look))

    def _contour_layer(self, percent: float) -> QgsVectorLayer:
        lines = self.contours.lines
        look = ContourLines(self.contours.interval, self.look, printed_levels=len({line.level for line in lines}))
        table = line_table(lines, self.crs, self.grid.unit)
        return self.files.vector(self.files.contours, tr("Contours"), table, look, percent)

    def tinted(self, path: Path) -> QgsRasterLayer:
        layer = self.files.raster(path, with_unit(self.subject.quantity, self.look.classes.unit), self.crs)
        if self._colours:
            layer.setRenderer(self._colours.clone())
            layer.renderer().setBand(1)
        else:
            self.run.algorithm.provider().styler(layer, self.look)
        return layer

    def shaded(self, tint: QgsRasterLayer, frames: Frames, prefix: str, percent: float) -> MapLayers:
        """With the relief and the coast, whose files begin with ``prefix``."""
        from ...core.presentation import write_relief

        run, dem, path = self.run, self.dem, self.files.folder / f"{prefix}relief.tif"
        if dem is None:
            return MapLayers(tint)
        coast = run.compute(
            lambda: write_relief(path, dem, frames.scale, frames.bounds), run.feedback.progress(), percent
        )
        if coast is None:
            return MapLayers(tint)
        run.algorithm.provider().styler(relief := self.files.raster(path, tr("Hill shading"), self.crs), Plain.SHADOWS)
        if not coast:
            return MapLayers(tint, relief)
        table, path = line_table(coast, self.crs, "m"), self.files.folder / f"{prefix}coast.gpkg"
        return MapLayers(tint, relief, self.files.vector(path, tr("Sea level in the DEM"), table, Plain.COAST, percent))

    def plan(self, layers: MapLayers, frames: Frames, remark: str) -> MapPlan:
        from ...core.presentation import around

        scale, is_projected = frames.scale, not self.crs.isGeographic()
        has_grid = is_projected and frames.has_grid
        step = round_step(_GRID_MILLIMETRES * frames.page.zoom * scale.millimetre) if has_grid else 0.0
        place = self.run.compute(lambda: projection_notes(scale, around(frames.bounds), step), 0, 0)
        system = tr("Height system: {}.").format(
            self.run.get("String", shared.HEIGHT_SYSTEM) or self.subject.height_system()
        )
        paragraphs = ([*self.subject.usage(), remark], [*place, system], self._origin, [imprint()])
        notes = ("\n\n" if frames.page.has_column else "\n").join("\n".join(lines) for lines in paragraphs)
        words, template = ratio(scale.denominator) * is_projected, self.template[0] if self.template else None
        extent = QgsRectangle(*frames.bounds[0])
        return MapPlan(
            self.title, self.subtitle, notes, layers, frames.page, self.crs, extent, words, step, False, template
        )

    def write_exact_contours(self) -> dict[str, Any]:
        from ...core.spatial import contours

        run, unit, percent = self.run, self.grid.unit, self.run.feedback.progress()
        if not run.is_set(shared.EXACT_CONTOURS):
            return {}
        lines = run.compute(lambda: contours(self.grid, self.contours.interval, unit), percent, percent)
        run.warn(lines.notes)
        target = write_contours(run, shared.EXACT_CONTOURS, lines, self._source.crs, unit, self.look, percent)
        return {shared.EXACT_CONTOURS: target}


def _by_role(look: Diverging, subject: Subject) -> Diverging:
    """A raster that records no roles goes by its bands' names."""
    role = contents.from_tag(subject.tags.get(contents.ROLES_TAG, "")).get(look.field)
    if role == contents.SIGMA or (not role and ("sigma" in look.field or QUANTITIES.get(look.field) == "sigma")):
        return replace(look, one_sided=True)
    return replace(look, centre=STANDARD_DENSITY) if contents.DENSITY in (role, look.field) else look


class PrintedMap(MapAlgorithm):
    """An algorithm that prints layouts, and leaves them in the project."""

    def flags(self) -> Any:
        # Layouts can only be drawn on the main thread.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def plans(self, job: MapJob) -> list[MapPlan]:
        """In the order of the pages. The last is the main one."""
        raise NotImplementedError

    def execute(self, run: Run) -> dict[str, Any]:
        self._made: tuple[list[QgsMapLayer], list[QgsMapLayer], list[QgsPrintLayout]] | None = None
        job = MapJob(run)
        plans = self.plans(job)
        exact = job.write_exact_contours()
        layouts = [self.provider().composer(job.project, plan) for plan in plans]
        title, manager = " ".join(job.title.split()), job.project.layoutManager()
        for layout, plan in zip(layouts, plans, strict=True):
            name = tr("{}: index").format(title) if plan.is_index else title
            names = (name if number == 1 else f"{name} ({number})" for number in count(1))
            layout.setName(next(name for name in names if not manager.layoutByName(name)))
        with run.writing(str(job.target)) as draft:
            export(run, layouts, draft, run.get("Int", shared.DPI), 99)
        shown = plans[-1].layers.stack
        self._made = shown, [layer for plan in plans for layer in plan.layers.stack if layer not in shown], layouts
        files = {parameters.OUTPUT: str(job.target), parameters.CONTOURS: str(job.files.contours)}
        return files | exact | {shared.LAYOUT: layouts[-1].name()}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        made, self._made = getattr(self, "_made", None), None
        if made and (project := context.project()):
            shown, hidden, layouts = made
            group = project.layerTreeRoot().insertGroup(0, layouts[-1].name())
            for layer in (*shown, *hidden):
                # The legends keep the plain names. Here these must not pass for the user's exact grid and contours.
                layer.setName((tr("For print: {}") if layer in shown else tr("For the index: {}")).format(layer.name()))
                node = group.addLayer(project.addMapLayer(layer, False))
                node.setItemVisibilityChecked(layer in shown)
                node.setExpanded(layer is shown[-1])
            for layout in layouts:
                project.layoutManager().addLayout(layout)
        return {}
