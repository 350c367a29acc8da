"""Paints a section and its curves with Qt, which is quick enough to follow the mouse."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...core.presentation import palette
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import Floats, round_step
from ...processing.text import tr, worded
from .requests import Answer

if TYPE_CHECKING:
    from ... import core
    from ...core.geology import Block

_SHARES = {"g_density": 0.25, "c_density": 0.17, "n_density": 0.15, "height": 0.43}
_LEAST_RANGE = {"g_density": 0.5, "c_density": 1.0, "n_density": 1.0, "height": 10.0}
_FACTORS = {"g_density": 1, "c_density": 1000, "n_density": 1000, "height": 1}
_DASHES = {
    "-": Qt.PenStyle.SolidLine,
    "--": Qt.PenStyle.DashLine,
    "-.": Qt.PenStyle.DashDotLine,
    ":": Qt.PenStyle.DotLine,
}
_LEGEND_ROWS, _GRID, _FADED = 2, "#e6e6e6", "#f0c9ab"
_LEFT, _RIGHT, _CENTRE = (
    side | Qt.AlignmentFlag.AlignVCenter
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight, Qt.AlignmentFlag.AlignHCenter)
)


def signed(text: str) -> str:
    return text.replace("-", "\N{MINUS SIGN}")


def pen(colour: str, width: float = 1.0, dashes: str = "-") -> QPen:
    return QPen(QColor(colour), width, _DASHES[dashes])


@dataclass(frozen=True)
class Plot:
    """From metres along the line, and a value, to pixels."""

    box: QRectF
    length: float
    low: float
    high: float

    def x(self, distance: Any) -> Any:
        return self.box.left() + distance * (self.box.width() / self.length)

    def y(self, value: Any) -> Any:
        return self.box.bottom() - (value - self.low) * (self.box.height() / (self.high - self.low))

    def at(self, point: QPointF) -> tuple[float, float]:
        across, up = (
            (point.x() - self.box.left()) / self.box.width(),
            (self.box.bottom() - point.y()) / self.box.height(),
        )
        return across * self.length, self.low + up * (self.high - self.low)

    def points(self, distance: Floats, values: Floats) -> list[QPointF]:
        return list(map(QPointF, self.x(distance).tolist(), self.y(values).tolist()))

    def lines(self, distance: Floats, values: Floats) -> list[QPolygonF]:
        return [QPolygonF(self.points(distance[run], values[run])) for run in _runs(np.isfinite(values))]

    def areas(self, block: Block) -> list[QPolygonF]:
        is_there = palette.with_ends(block.top > block.bottom) & np.isfinite(block.top)
        return [
            QPolygonF(self.points(along, block.top[run]) + self.points(along, block.bottom[run])[::-1])
            for run in _runs(is_there)
            if len(along := block.distance[run]) > 1
        ]


def _runs(flags: Any) -> list[slice]:
    return [slice(*ends) for ends in np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)]


class Chart:
    """``steady`` plots keep at least their ranges. A ``stale`` geoid is shown, faded, until there is a new one."""

    def __init__(
        self,
        answer: Answer,
        section: core.CrossSection,
        terms: list[str],
        stale: Floats | None,
        steady: dict[str, Plot],
    ) -> None:
        self._answer, self._section, self._steady = answer, section, steady
        self._curves: dict[str, list[tuple[Floats, QPen, str]]] = {name: [] for name in _SHARES}
        for name in terms:
            label, colour, dashes = palette.TERM_LINES[name]
            self._add(
                "c_density", section.curves[name], pen(colour, 1.6 if name == "c_density" else 1, dashes), worded(label)
            )
        for name in ("g_density", "n_density"):
            self._add(name, section.curves[name], pen(palette.DENSITY_LINE, 1.6), tr("Model") * (name == "g_density"))
        if stale is not None and not self._curves["n_density"]:
            self._add("n_density", stale, pen(_FADED, 1.6), tr("Before the edit"))
        for name in ("g_density", "c_density", "n_density") if answer.other else ():
            title, curves = answer.other or ("", {})
            self._add(name, curves[name], pen(palette.INK, 1, "--"), title * (name == "g_density"))
        self.plots: dict[str, Plot] = {}

    def _add(self, plot: str, values: Floats, line: QPen, label: str) -> None:
        if np.isfinite(values).any():
            self._curves[plot].append((values * _FACTORS[plot], line, label))

    def paint(self, painter: QPainter, area: QRectF) -> None:
        self._painter, self._row = painter, painter.fontMetrics().height()
        row, left = self._row, self._width("\N{MINUS SIGN}0000") + 8
        free, top = area.height() - row * (len(_SHARES) + 1.3 + _LEGEND_ROWS) - 12, 2.0
        ends = (worded(palette.compass_point(azimuth)) for azimuth in self._section.azimuths)
        titles = (
            tr("Gravity effect (mGal)"),
            tr("Height correction (mm)"),
            tr("Geoid effect (mm)"),
            tr("Height (m), from {} to {}").format(*ends),
        )
        for (name, share), title in zip(_SHARES.items(), titles, strict=True):
            box = QRectF(left, top + row, area.width() - left - 10, max(free, 40) * share)
            self.plots[name], top = Plot(box, float(self._section.distance[-1]), *self._range(name)), box.bottom() + 2
            self._paint_frame(self.plots[name], title)
            self._paint_curves(self.plots[name], self._curves[name], self._width(title))
        self._paint_stations(self.plots["g_density"])
        self._paint_ground(self.plots["height"])
        self._paint_legend(QRectF(4, top + 1.3 * row, area.width() - 8, row))

    def _width(self, text: str) -> int:
        return int(self._painter.fontMetrics().horizontalAdvance(text))

    def _text(self, box: QRectF, align: Any, text: str, colour: str = palette.INK) -> None:
        self._painter.setPen(QColor(colour))
        self._painter.drawText(box, int(align), text)

    def _range(self, name: str) -> tuple[float, float]:
        if name == "height":
            return 0.0, 1.06 * max(float(np.nanmax(self._section.height)), _LEAST_RANGE[name])
        shown = [values for values, _, _ in self._curves[name]] + [np.zeros(1)]
        if name == "g_density" and (stations := self._section.stations):
            shown += [stations.observed, stations.computed]
        low, high = float(np.nanmin(np.concatenate(shown))), float(np.nanmax(np.concatenate(shown)))
        if (old := self._steady.get(name)) and old.low <= low and high <= old.high:
            return old.low, old.high
        margin = max(0.08 * (high - low), (_LEAST_RANGE[name] - (high - low)) / 2)
        return (min(low - margin, old.low), max(high + margin, old.high)) if old else (low - margin, high + margin)

    def _paint_frame(self, plot: Plot, title: str) -> None:
        box, row = plot.box, self._row
        self._text(QRectF(box.left(), box.top() - row, box.width(), row), _LEFT, title)
        span = plot.high - plot.low
        # However low the plot, there is a number beside the zero.
        step = min(round_step(span * 1.1 * row / box.height()), round_step(max(plot.high, -plot.low) / 2.5))
        for count in range(math.ceil(plot.low / step), math.floor(plot.high / step) + 1):
            y = round(plot.y(count * step)) + 0.5
            self._painter.setPen(pen(_GRID if count else "#b5b5b5"))
            self._painter.drawLine(QLineF(box.left(), y, box.right(), y))
            if step / span * box.height() > 0.75 * row or count:
                self._text(QRectF(0, y - row / 2, box.left() - 4, row), _RIGHT, signed(f"{count * step:g}"), "#555555")
        self._painter.setPen(pen("#999999"))
        self._painter.drawLine(QLineF(box.topLeft(), box.bottomLeft()))

    def _paint_curves(self, plot: Plot, curves: list[tuple[Floats, QPen, str]], taken: int) -> None:
        painter, row, right = self._painter, self._row, plot.box.right()
        for values, line, _ in curves:
            painter.setPen(line)
            for stretch in plot.lines(self._section.distance, values):
                painter.drawPolyline(stretch)
        keys = [(line, label) for _, line, label in curves if label]
        if plot is self.plots["g_density"] and (stations := self._section.stations):
            keys.append((pen(palette.STATIONS), tr("Observed: rms misfit {:.2f}").format(stations.rms)))
        for line, label in keys[::-1]:
            if (right := right - self._width(label) - 26) < plot.box.left() + taken:
                break
            self._text(QRectF(right + 26, plot.box.top() - row, plot.box.width(), row), _LEFT, label)
            painter.setPen(line)
            middle = plot.box.top() - row / 2
            if line == pen(palette.STATIONS):
                painter.setBrush(line.color())
                painter.drawEllipse(QPointF(right + 19, middle), 2, 2)
            else:
                painter.drawLine(QLineF(right + 9, middle, right + 23, middle))

    def _paint_stations(self, plot: Plot) -> None:
        stations, along = self._section.stations, self._section.station_distance
        if stations and along is not None:
            observed, computed = plot.points(along, stations.observed), plot.points(along, stations.computed)
            self._painter.setPen(pen("#8dbfdc"))
            self._painter.drawLines(list(map(QLineF, observed, computed)))
            self._painter.setPen(QPen(QColor(palette.STATIONS), 4.5, cap=Qt.PenCapStyle.RoundCap))
            self._painter.drawPoints(QPolygonF(observed))

    def _paint_ground(self, plot: Plot) -> None:
        painter, section, box, row = self._painter, self._section, plot.box, self._row
        for block in section.blocks:
            colour = palette.density_colour(block.density)
            painter.setBrush(QColor(colour))
            painter.setPen({"body": pen(palette.INK, 1.2), "unit": pen("#777777", 0.6)}.get(block.kind, pen(colour)))
            for area in plot.areas(block):
                painter.drawPolygon(area)
        painter.setPen(pen(palette.INK))
        for stretch in plot.lines(section.distance, section.height):
            painter.drawPolyline(stretch)
        for entry, distance, height in self._answer.labels:
            width = self._width(number := str(entry + 1)) + 4
            place = QRectF(plot.x(distance) - width / 2, plot.y(height) - 0.4 * row, width, 0.8 * row)
            painter.fillRect(place, QColor(255, 255, 255, 170))
            self._text(place.adjusted(0, -row, 0, row), _CENTRE, number)
        times = box.height() / plot.high * plot.length / box.width()
        stated = tr("Vertical exaggeration {}×").format(f"{float(f'{times:.2g}'):g}")
        self._text(QRectF(box.left(), box.top() - row, box.width(), row), _RIGHT, stated)
        step = round_step(plot.length * 55 / box.width())
        for count in range(int(plot.length / step) + 1):
            x = plot.x(count * step)
            painter.drawLine(QLineF(x, box.bottom(), x, box.bottom() + 3))
            self._text(
                QRectF(x - 40, box.bottom() + 2, 80, row), _CENTRE, f"{count * step / 1000:g}" + " km" * (not count)
            )

    def _paint_legend(self, first_row: QRectF) -> None:
        """As many entries as fit after the scale of colours."""
        place, rows = QRectF(first_row), 1
        place.setLeft(self._paint_scale(place))
        for number, block in enumerate(self._answer.legend, 1):
            name = self._painter.fontMetrics().elidedText(
                worded(block.name), Qt.TextElideMode.ElideRight, 11 * self._row
            )
            text = f"{number} " + ", ".join(filter(None, (name, palette.density_text(block))))
            if self._width(text) + 16 > place.width() - 12 * (rows == _LEGEND_ROWS):
                if rows == _LEGEND_ROWS:
                    self._text(place, _LEFT, "…")
                    return
                place, rows = first_row.translated(0, rows * self._row), rows + 1
            self._painter.setPen(pen(palette.INK, 1.2 if block.kind == "body" else 0.4))
            self._painter.setBrush(QColor(palette.density_colour(block.density)))
            self._painter.drawRect(QRectF(place.left(), place.top() + 3, 11, self._row - 6))
            self._text(place.adjusted(15, 0, 0, 0), _LEFT, text)
            place.setLeft(place.left() + self._width(text) + 25)

    def _paint_scale(self, place: QRectF) -> float:
        """And return where it ends."""
        lowest, highest = STANDARD_DENSITY - palette.DENSITY_REACH, STANDARD_DENSITY + palette.DENSITY_REACH
        self._text(place, _LEFT, first := f"{lowest:.0f}")
        left = place.left() + self._width(first) + 3
        for step, density in enumerate(np.linspace(lowest, highest, 11)):
            swatch = QRectF(round(left) + 5 * step, place.top() + 3, 5, self._row - 6)
            self._painter.fillRect(swatch, QColor(palette.density_colour(density)))
        self._text(QRectF(left + 58, place.top(), place.width(), self._row), _LEFT, last := f"{highest:.0f} kg/m³")
        return float(left + 58 + self._width(last) + 14)
