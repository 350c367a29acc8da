"""The live section: hovering reads it, a click selects in it, and a drag moves the top or the bottom of a body."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QFont, QPainter, QPixmap
from qgis.PyQt.QtWidgets import QWidget

from ...core.presentation import density_text
from ...core.runtime import Floats
from ...processing.text import worded
from .chart import Chart, Plot, pen
from .requests import Answer, Selection

if TYPE_CHECKING:
    from ...core.geology import Block

MARK = "#7b3294"
_GRIP_PIXELS, _LEAST_DRAG = 6, 2


@dataclass(frozen=True, eq=False)
class Grip:
    """The top or the bottom of a body, where it was taken hold of. Heights (m) are before any clipping."""

    answer: Answer
    selection: Selection
    end: str
    block: Block
    shown: float
    drawn: float
    surface: float
    tilt: float
    limits: tuple[float, float]
    """Between which it stays in the ground, and on its own side of the other end."""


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
            self._geoid = answer.on_line, geoid
        elif self._geoid and (self._geoid[0] is not answer.on_line or not answer.model.ground.has_density):
            self._geoid = None
        self.redraw()

    def fade(self) -> None:
        """What it shows is no longer the model."""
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
        painter.setPen(pen(MARK, 2.2))
        for block in self._blocks() if self.selection else ():
            for area in ground.areas(block) if answer.selection_of(block) == self.selection else ():
                painter.drawPolygon(area)
        if (grip := self._grip) and grip.block.drawn is not None and np.isfinite(self._dragged_to):
            painter.setClipRect(ground.box)
            painter.setPen(pen(MARK, 1.5, "--"))
            moved = grip.block.drawn[int(grip.end == "bottom")] + self._dragged_to - grip.drawn
            for stretch in ground.lines(grip.block.distance, moved):
                painter.drawPolyline(stretch)
        elif self.cursor_point is not None and answer.section and self.cursor_point < len(answer.section.distance):
            x = ground.x(answer.section.distance[self.cursor_point])
            painter.setPen(pen(MARK, 0.8))
            painter.drawLine(QLineF(x, self.plots["g_density"].box.top(), x, ground.box.bottom()))

    def _blocks(self) -> list[Block]:
        """From the uppermost down."""
        is_live = self.answer and self.plots and not self._is_outdated
        return self.answer.section.blocks[::-1] if is_live and self.answer and self.answer.section else []

    def _ends_at(self, block: Block, distance: float) -> list[float]:
        return [float(np.interp(distance, block.distance, end, np.nan, np.nan)) for end in (block.top, block.bottom)]

    def _grip_at(self, point: QPointF) -> Grip | None:
        """The nearest within reach. Where two bodies meet, that of the selected one."""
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
                if selection and shown[0] > shown[1] and (off := abs(plot.y(heights[0]) - point.y())) <= _GRIP_PIXELS:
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
        """The legend may have no room for it."""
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
