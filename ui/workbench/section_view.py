"""The live section: hovering reads it, a click selects in it, and a drag moves the top or the bottom of a body.

It is painted with Qt, which is quick enough to follow the mouse. The figure that is saved is matplotlib's.
"""

from __future__ import annotations

import html
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QFont, QPainter, QPen, QPixmap, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ...core.presentation import (
    DENSITY_LINE,
    DENSITY_REACH,
    INK,
    STATIONS,
    TERM_LINES,
    compass_point,
    density_colour,
    density_text,
    with_ends,
)
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import Floats, round_step
from ...processing.text import tr, worded
from .engine import Answer, Selection

if TYPE_CHECKING:
    from ... import core
    from ...core.geology import Block

MARK_COLOUR = "#7b3294"

# For each plot: its share of the height, the least range of its values, and the factor from the core's unit to its own.
_SHARES = {"g_density": 0.25, "c_density": 0.17, "n_density": 0.15, "height": 0.43}
_LEAST_RANGE = {"g_density": 0.5, "c_density": 1.0, "n_density": 1.0, "height": 10.0}
_FACTORS = {"g_density": 1, "c_density": 1000, "n_density": 1000, "height": 1}
_DASHES = {
    "-": Qt.PenStyle.SolidLine,
    "--": Qt.PenStyle.DashLine,
    "-.": Qt.PenStyle.DashDotLine,
    ":": Qt.PenStyle.DotLine,
}
_LEGEND_ROWS = 2
_GRID_COLOUR = "#e6e6e6"
_STALE_COLOUR = "#f0c9ab"
_GRIP_REACH = 6  # pixels
_LEAST_DRAG = 2  # pixels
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
    """The axes of one plot, which turn metres along the line, and a value, into pixels."""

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
        is_there = with_ends(block.top > block.bottom) & np.isfinite(block.top)
        return [
            QPolygonF(self.points(along, block.top[run]) + self.points(along, block.bottom[run])[::-1])
            for run in _runs(is_there)
            if len(along := block.distance[run]) > 1
        ]


def _runs(flags: Any) -> list[slice]:
    return [slice(*ends) for ends in np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)]


class Chart:
    """Paints a section under its curves.

    The axes keep at least the ranges of the ``steady`` plots, so that they do not jump during a drag. A ``stale`` geoid
    is shown, faded, until there is a new one.
    """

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
            label, colour, dashes = TERM_LINES[name]
            self._add(
                "c_density", section.curves[name], pen(colour, 1.6 if name == "c_density" else 1, dashes), worded(label)
            )
        for name in ("g_density", "n_density"):
            self._add(name, section.curves[name], pen(DENSITY_LINE, 1.6), tr("Model") * (name == "g_density"))
        if stale is not None and not self._curves["n_density"]:
            self._add("n_density", stale, pen(_STALE_COLOUR, 1.6), tr("Before the edit"))
        for name in ("g_density", "c_density", "n_density") if answer.other else ():
            title, curves = answer.other or ("", {})
            self._add(name, curves[name], pen(INK, 1, "--"), title * (name == "g_density"))
        self.plots: dict[str, Plot] = {}

    def _add(self, plot: str, values: Floats, line: QPen, label: str) -> None:
        if np.isfinite(values).any():
            self._curves[plot].append((values * _FACTORS[plot], line, label))

    def paint(self, painter: QPainter, area: QRectF) -> None:
        self._painter, self._row = painter, painter.fontMetrics().height()
        row, left = self._row, self._width("\N{MINUS SIGN}0000") + 8
        free, top = area.height() - row * (len(_SHARES) + 1.3 + _LEGEND_ROWS) - 12, 2.0
        ends = (worded(compass_point(azimuth)) for azimuth in self._section.azimuths)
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

    def _text(self, box: QRectF, align: Any, text: str, colour: str = INK) -> None:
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
            self._painter.setPen(pen(_GRID_COLOUR if count else "#b5b5b5"))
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
            keys.append((pen(STATIONS), tr("Observed: rms misfit {:.2f}").format(stations.rms)))
        for line, label in keys[::-1]:
            if (right := right - self._width(label) - 26) < plot.box.left() + taken:
                break
            self._text(QRectF(right + 26, plot.box.top() - row, plot.box.width(), row), _LEFT, label)
            painter.setPen(line)
            middle = plot.box.top() - row / 2
            if line == pen(STATIONS):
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
            self._painter.setPen(QPen(QColor(STATIONS), 4.5, cap=Qt.PenCapStyle.RoundCap))
            self._painter.drawPoints(QPolygonF(observed))

    def _paint_ground(self, plot: Plot) -> None:
        painter, section, box, row = self._painter, self._section, plot.box, self._row
        for block in section.blocks:
            colour = density_colour(block.density)
            painter.setBrush(QColor(colour))
            painter.setPen({"body": pen(INK, 1.2), "unit": pen("#777777", 0.6)}.get(block.kind, pen(colour)))
            for area in plot.areas(block):
                painter.drawPolygon(area)
        painter.setPen(pen(INK))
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
        """Paint as many entries as fit after the scale of colours."""
        place, rows = QRectF(first_row), 1
        place.setLeft(self._paint_scale(place))
        for number, block in enumerate(self._answer.legend, 1):
            name = self._painter.fontMetrics().elidedText(
                worded(block.name), Qt.TextElideMode.ElideRight, 11 * self._row
            )
            text = f"{number} " + ", ".join(filter(None, (name, density_text(block))))
            if self._width(text) + 16 > place.width() - 12 * (rows == _LEGEND_ROWS):
                if rows == _LEGEND_ROWS:
                    self._text(place, _LEFT, "…")
                    return
                place, rows = first_row.translated(0, rows * self._row), rows + 1
            self._painter.setPen(pen(INK, 1.2 if block.kind == "body" else 0.4))
            self._painter.setBrush(QColor(density_colour(block.density)))
            self._painter.drawRect(QRectF(place.left(), place.top() + 3, 11, self._row - 6))
            self._text(place.adjusted(15, 0, 0, 0), _LEFT, text)
            place.setLeft(place.left() + self._width(text) + 25)

    def _paint_scale(self, place: QRectF) -> float:
        """Paint the scale of colours, and return the x at which it ends."""
        lowest, highest = STANDARD_DENSITY - DENSITY_REACH, STANDARD_DENSITY + DENSITY_REACH
        self._text(place, _LEFT, first := f"{lowest:.0f}")
        left = place.left() + self._width(first) + 3
        for step, density in enumerate(np.linspace(lowest, highest, 11)):
            swatch = QRectF(round(left) + 5 * step, place.top() + 3, 5, self._row - 6)
            self._painter.fillRect(swatch, QColor(density_colour(density)))
        self._text(QRectF(left + 58, place.top(), place.width(), self._row), _LEFT, last := f"{highest:.0f} kg/m³")
        return float(left + 58 + self._width(last) + 14)


@dataclass(frozen=True, eq=False)
class Grip:
    """The top or the bottom of a body, where the mouse took hold of it.

    Attributes:
        end: "top" or "bottom".
        shown: Its height (m) in the section.
        drawn: The same before the surface and the geoid clip it.
        surface: The height (m) of the ground there.
        tilt: What the body's dip adds to its height there (m).
        limits: The heights (m) between which it stays in the ground, and on its own side of the other end.
    """

    answer: Answer
    selection: Selection
    end: str
    block: Block
    shown: float
    drawn: float
    surface: float
    tilt: float
    limits: tuple[float, float]


class SectionView(QWidget):
    hovered = pyqtSignal(object)
    """The index of a point of the line, or None."""
    selected = pyqtSignal(object)
    dragged = pyqtSignal(object, float, bool)
    """A ``Grip``, the height (m) that it is at, and whether it has been let go."""
    drag_cancelled = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(380, 200)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.answer: Answer | None = None
        self.plots: dict[str, Plot] = {}
        self.selection: Selection | None = None
        self.terms = ["c_total", "c_density"]
        self._picture, self._hint, self._is_outdated = QPixmap(), "", False
        self._geoid: tuple[Any, Floats] | None = None
        self.cursor_point: int | None = None
        self._grip: Grip | None = None
        self._pressed_at, self._dragged_to = 0.0, float("nan")

    def show_answer(self, answer: Answer | None, hint: str = "") -> None:
        """The ``hint`` stands in for a section."""
        self.answer, self._hint, self._is_outdated = answer if answer and answer.section else None, hint, False
        if not (answer and answer.section):
            self._grip = self.cursor_point = self._geoid = None
        elif np.isfinite(geoid := answer.section.curves["n_density"]).any():
            self._geoid = answer.line, geoid
        elif self._geoid and (self._geoid[0] is not answer.line or not answer.model.ground.has_density):
            self._geoid = None
        self.redraw()

    def fade(self) -> None:
        """Show that the picture is no longer that of the model."""
        self._is_outdated = True
        self.update()

    def redraw(self) -> None:
        self._picture = QPixmap()
        self.update()

    def resizeEvent(self, event: Any) -> None:
        self.redraw()

    def paintEvent(self, event: Any) -> None:
        if self._picture.isNull():
            self._render()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._is_outdated:
                painter.fillRect(self.rect(), QColor(255, 255, 255, 190))
            elif self.answer:
                self._paint_marks(painter, self.answer, self.plots["height"])

    def _render(self) -> None:
        ratio, font = self.devicePixelRatioF(), QFont(self.font())
        self._picture = QPixmap(self.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(QColor("white"))
        with QPainter(self._picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not (self.answer and self.answer.section):
                painter.setPen(QColor("#555555"))
                flags = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap)
                painter.drawText(QRectF(self.rect()).adjusted(30, 0, -30, 0), flags, self._hint)
                return
            font.setPointSizeF(max(0.85 * font.pointSizeF(), 7))
            painter.setFont(font)
            stale, steady = self._geoid[1] if self._geoid else None, self.plots if self._grip else {}
            chart = Chart(self.answer, self.answer.section, self.terms, stale, steady)
            chart.paint(painter, QRectF(self.rect()))
            self.plots = chart.plots

    def _paint_marks(self, painter: QPainter, answer: Answer, ground: Plot) -> None:
        painter.setPen(pen(MARK_COLOUR, 2.2))
        for block in self._blocks() if self.selection else ():
            for area in ground.areas(block) if answer.selection_of(block) == self.selection else ():
                painter.drawPolygon(area)
        if (grip := self._grip) and grip.block.drawn is not None and np.isfinite(self._dragged_to):
            painter.setClipRect(ground.box)
            painter.setPen(pen(MARK_COLOUR, 1.5, "--"))
            moved = grip.block.drawn[int(grip.end == "bottom")] + self._dragged_to - grip.drawn
            for stretch in ground.lines(grip.block.distance, moved):
                painter.drawPolyline(stretch)
        elif self.cursor_point is not None and answer.section and self.cursor_point < len(answer.section.distance):
            x = ground.x(answer.section.distance[self.cursor_point])
            painter.setPen(pen(MARK_COLOUR, 0.8))
            painter.drawLine(QLineF(x, self.plots["g_density"].box.top(), x, ground.box.bottom()))

    def _blocks(self) -> list[Block]:
        """Those that the mouse can act on, from the uppermost down."""
        is_live = self.answer and self.plots and not self._is_outdated
        return self.answer.section.blocks[::-1] if is_live and self.answer and self.answer.section else []

    def _ends_at(self, block: Block, distance: float) -> list[float]:
        return [float(np.interp(distance, block.distance, end, np.nan, np.nan)) for end in (block.top, block.bottom)]

    def _grip_at(self, point: QPointF) -> Grip | None:
        """The nearest end of a body within reach. Where two bodies meet, that of the selected one."""
        grips = []
        for block in self._blocks():
            if not (self.answer and self.answer.section and block.drawn is not None):
                continue
            plot, section, selection = self.plots["height"], self.answer.section, self.answer.selection_of(block)
            distance = plot.at(point)[0]
            shown, surface = (
                self._ends_at(block, distance),
                float(np.interp(distance, section.distance, section.height)),
            )
            *drawn, tilt = [float(np.interp(distance, block.distance, end)) for end in block.drawn]
            limits = (shown[1] + 1, surface), (0.0, shown[0] - 1)
            for end, *heights, own in zip(("top", "bottom"), shown, drawn, limits, strict=True):
                if selection and shown[0] > shown[1] and (off := abs(plot.y(heights[0]) - point.y())) <= _GRIP_REACH:
                    grip = Grip(self.answer, selection, end, block, heights[0], heights[1], surface, tilt, own)
                    grips.append(((selection != self.selection, off), grip))
        return min(grips, key=lambda entry: entry[0])[1] if grips else None

    def _block_at(self, point: QPointF) -> Block | None:
        for block in self._blocks():
            distance, height = self.plots["height"].at(point)
            top, bottom = self._ends_at(block, distance)
            if bottom <= height <= top:
                return block
        return None

    def _selection_at(self, point: QPointF) -> Selection | None:
        return self.answer.selection_of(block) if self.answer and (block := self._block_at(point)) else None

    def _name_rock_at(self, point: QPointF) -> None:
        """Name it in a tooltip, since the legend may have no room for it."""
        block = self._block_at(point)
        self.setToolTip(html.escape(f"{worded(block.name)} {density_text(block)} kg/m³".strip()) if block else "")

    def mousePressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._blocks():
            point = QPointF(event.pos())
            self._grip, self._pressed_at, self._dragged_to = self._grip_at(point), point.y(), float("nan")
            self.selected.emit(self._grip.selection if self._grip else self._selection_at(point))

    def mouseMoveEvent(self, event: Any) -> None:
        point = QPointF(event.pos())
        if self._grip:
            self._drag(self._grip, point, is_final=False)
        elif self._blocks() and self.answer and self.answer.section:
            plot, steps = self.plots["height"], len(self.answer.section.distance) - 1
            share = plot.at(point)[0] / plot.length
            self.cursor_point = round(share * steps) if 0 <= share <= 1 else None
            self.setCursor(Qt.CursorShape.SizeVerCursor if self._grip_at(point) else Qt.CursorShape.ArrowCursor)
            self._name_rock_at(point)
            self.hovered.emit(self.cursor_point)
        self.update()

    def mouseReleaseEvent(self, event: Any) -> None:
        if (grip := self._grip) and event.button() == Qt.MouseButton.LeftButton:
            self._grip = None
            self._drag(grip, QPointF(event.pos()), is_final=True)
            self.redraw()

    def _drag(self, grip: Grip, point: QPointF, *, is_final: bool) -> None:
        if abs(point.y() - self._pressed_at) >= _LEAST_DRAG or np.isfinite(self._dragged_to):
            plot = self.plots["height"]
            rise = plot.at(point)[1] - plot.at(QPointF(0, self._pressed_at))[1]
            self._dragged_to = float(np.clip(grip.shown + rise, *grip.limits))
            self.dragged.emit(grip, self._dragged_to, is_final)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape and self._grip:
            self._grip = None
            self.drag_cancelled.emit()
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: Any) -> None:
        self.cursor_point = None
        self.hovered.emit(None)
        self.update()
