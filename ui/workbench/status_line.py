"""Under the section: what the workbench is doing, what it has found, and what is under the mouse."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from ...processing.text import tr

_FAULT, _RESULT = "background: #fde3dc; color: #222; padding: 3px", "background: #e6f1f8; color: #222; padding: 3px"


class StatusLine(QWidget):
    """A fault lasts while its cause does. A result stays until it is closed, or the next takes its place."""

    def __init__(self) -> None:
        super().__init__()
        self.fault, self.result, self.line = (QLabel(textFormat=Qt.TextFormat.PlainText) for _ in range(3))
        self._activity = self._reading = ""
        self._close = QToolButton(text="×", autoRaise=True, toolTip=tr("Close"))
        self._close.clicked.connect(lambda: self.say(""))
        self.fault.setStyleSheet(_FAULT)
        for label in (self.fault, self.result):
            label.setWordWrap(True)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        font = self.line.font()
        font.setPointSizeF(max(0.9 * font.pointSizeF(), 7))
        self.setFont(font)
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(2, 0, 2, 0)
        column.setSpacing(1)
        row.addWidget(self.result, 1)
        row.addWidget(self._close)
        column.addWidget(self.fault)
        column.addLayout(row)
        column.addWidget(self.line)
        self.show_fault("")
        self.say("")

    def show_fault(self, text: str) -> None:
        self.fault.setText(text)
        self.fault.setVisible(bool(text))

    def say(self, text: str, style: str = _RESULT) -> None:
        self.result.setText(text)
        self.result.setStyleSheet(style)
        for widget in (self.result, self._close):
            widget.setVisible(bool(text))

    def warn(self, text: str) -> None:
        self.say(text, _FAULT)

    def show_activity(self, text: str) -> None:
        self._activity = text
        self.line.setText(self._reading or text)

    def show_reading(self, text: str) -> None:
        self._reading = text
        self.line.setText(text or self._activity)


def with_status(view: QWidget, status: StatusLine) -> QWidget:
    both = QWidget()
    column = QVBoxLayout(both)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(1)
    column.addWidget(view, 1)
    column.addWidget(status)
    return both
