"""Rasters as outputs, with their contours and their maps of standard deviations."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterRasterDestination, QgsRasterLayer

from ... import core
from ...core import spatial
from ...core.presentation import Spread
from ...core.reference import quantity
from ...core.runtime import stage
from ..inputs import Number, quiet_gdal
from ..run import Run
from ..text import tr
from .destinations import is_drawing
from .provenance import ROLES_TAG, as_tag, provenance, raster_tags
from .result import NumberOutput, Output, draft_path, target_path
from .styles import ContourLines, Graduated, Reliability, Style, graduated, save_style, style_on_load
from .tables import Table, TableOutput, columns_of, lines

_GOOD_SIGMA = 0.01  # m


@dataclass(frozen=True)
class Raster:
    """Grids of one layout, by the names of their bands. The first is shown.

    ``units`` are needed only for a band that has no Quantity, or that has another unit here.
    """

    bands: Mapping[str, core.Grid]
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class WrittenRaster:
    """A raster of one band, in metres, that the core has written to ``draft_path`` because it may be too large to hold.

    It gets colours if it is ``shown``, and is otherwise left grey.
    """

    band: str
    shown: bool = False


class RasterOutput(Output):
    """A GeoTIFF with named bands."""

    IS_LAYER = True

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._add(algorithm, QgsProcessingParameterRasterDestination)

    def write(self, run: Run, content: Any) -> dict[str, Any]:
        if not self._is_wanted(run, content):
            return {}
        if isinstance(content, WrittenRaster):
            return {self.name: _finish_written(run, self.name, content)}
        return {self.name: _write_raster(run, self.name, content, _style(content))}


class GridOutput(RasterOutput):
    """The raster OUTPUT, and the CONTOURS of its first band at an INTERVAL, which is in ``unit``."""

    def __init__(self, label: str, unit: str = "m") -> None:
        super().__init__("OUTPUT", label, tr("A GeoTIFF with named bands."))
        meaning = tr("Lines of the grid's first band. Every fifth is an index line.")
        self._contours = TableOutput("CONTOURS", tr("Contours"), meaning, "line", optional=True, by_default=unit == "m")
        self._interval = contour_interval(unit)

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._interval.declare(algorithm)
        super().declare(algorithm)
        self._contours.declare(algorithm)

    def write(self, run: Run, content: Any) -> dict[str, Any]:
        if content is None:
            return {}
        style = _style(content)
        with stage(0, 0.25):
            written = {self.name: _write_raster(run, self.name, content, style)}
        with stage(0.25, 1):
            grid = content.bands[style.field]
            return written | write_contours(run, self._contours, grid, self._interval.value(run), style)


class SigmaOutput(RasterOutput):
    """OUTPUT_SIGMA and GOOD_PERCENT. Its content is a dictionary of grids (m): the total first, and then its parts."""

    def __init__(self, help_text: str) -> None:
        super().__init__("OUTPUT_SIGMA", tr("Where it is good to 1 cm"), help_text, optional=True)
        self._share = NumberOutput("GOOD_PERCENT", tr("Share of the grid with a sigma of at most 1 cm (%)"))

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        super().declare(algorithm)
        self._share.declare(algorithm)

    def write(self, run: Run, content: Mapping[str, core.Grid] | None) -> dict[str, Any]:
        if not content:
            return self._share.write(run, None)
        name, total = next(iter(content.items()))
        values = total.overview.values
        share = 100 * float(np.mean(values[np.isfinite(values)] <= _GOOD_SIGMA))
        run.log(tr("The sigma is at most 1 cm over {:.0f} % of the grid.").format(share))
        written = self._share.write(run, share)
        if run.is_set(self.name):
            style = Reliability(name, _GOOD_SIGMA, Spread.of(values))
            written[self.name] = _write_raster(run, self.name, Raster(content, dict.fromkeys(content, "m")), style)
        return written


def contour_interval(unit: str) -> Number:
    label = tr("Contour interval ({})").format(unit) if unit else tr("Contour interval")
    meaning = tr("In the unit of the band: 0.01 m is one centimetre. By default, a round interval that suits it.")
    return Number("INTERVAL", label, meaning, advanced=True)


def _units(raster: Raster) -> dict[str, str]:
    return {band: raster.units.get(band, quantity(band).unit) for band in raster.bands}


def _roles(raster: Raster) -> dict[str, str]:
    """A band that has no Quantity, such as one level of a density model, takes the role of the first."""
    first = quantity(next(iter(raster.bands)))
    return {band: (quantity(band) if quantity(band).unit else first).role for band in raster.bands}


def _style(raster: Raster) -> Graduated:
    name, first = next(iter(raster.bands.items()))
    return graduated(name, first.overview.values, _units(raster)[name])


def _write_raster(run: Run, name: str, raster: Raster, style: Style) -> str:
    target, units = target_path(run, name), _units(raster)
    tags = raster_tags(run) | {ROLES_TAG: as_tag(_roles(raster))}
    with run.writing(target) as draft:
        run.compute(lambda: core.write_grids(draft, raster.bands, units=units, metadata=tags))
        _save_style(run, draft, style, units)
    style_on_load(run, target, style, units)
    return target


def _finish_written(run: Run, name: str, raster: WrittenRaster) -> str:
    """The file's tags date from before the work. They now get what the core chose, and its warnings on the inputs."""
    target, draft, tags, units = target_path(run, name), draft_path(run, name), provenance(run), {raster.band: "m"}

    def finish() -> Graduated | None:
        import rasterio

        with rasterio.open(draft, "r+") as file:
            file.update_tags(**tags)
        return graduated(raster.band, core.open_dem(draft).overview.values, "m") if raster.shown else None

    style = run.compute(finish)
    _save_style(run, draft, style, units)
    style_on_load(run, target, style, units)
    return target


def _save_style(run: Run, path: Path, style: Style | None, units: Mapping[str, str]) -> None:
    with quiet_gdal():
        layer = QgsRasterLayer(str(path), next(iter(units)), "gdal")
    save_style(run, layer, path, style, units)
    # Closing the raster makes QGIS store bulky histograms that the style does not use.
    del layer
    Path(f"{path}.aux.xml").unlink(missing_ok=True)


def write_contours(
    run: Run, output: TableOutput, grid: core.Grid, interval: float | None, style: Graduated
) -> dict[str, Any]:
    """The exact contours of a grid, if they are wanted. ``style`` is the grid's."""
    if not run.is_set(output.name):
        return {}
    with stage(0, 0.3):
        traced, wkt = run.compute(lambda: (spatial.contours(grid, interval, style.unit), grid.wkt))
    is_for_cad = is_drawing(run.destination(output.name).sink.staticValue() or "")
    with stage(0.3, 1):
        return output.write(run, _cad_table(traced, wkt) if is_for_cad else _contour_table(traced, wkt, style))


def _contour_table(traced: spatial.Contours, wkt: str, style: Graduated) -> Table:
    rows = [(contour.level, contour.is_index, length) for contour in traced.levels for length in contour.lengths]
    return Table(
        columns_of({"level": float, "is_index": int, "length": float}, rows),
        shapes=lines([line for contour in traced.levels for line in contour.lines]),
        crs=wkt,
        style=ContourLines(traced.interval, style),
        units={"level": style.unit, "length": "m"},
    )


def _cad_table(traced: spatial.Contours, wkt: str) -> Table:
    """Each line has its level as Z, and the index lines are on a layer of their own."""
    found = [(contour, line) for contour in traced.levels for line in contour.lines]
    return Table(
        {"Layer": ["INDEX_CONTOURS" if contour.is_index else "CONTOURS" for contour, _ in found]},
        shapes=lines([np.insert(line, 2, contour.level, axis=1) for contour, line in found], has_z=True),
        crs=wkt,
    )
