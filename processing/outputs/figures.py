"""A figure as an output."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterFileDestination

from ...core.presentation import figure_bytes, figure_format
from ..algorithm import Run
from ..inputs.parameters import add
from ..text import tr

FIGURE = "FIGURE"


def figure_filter() -> str:
    return tr("PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)")


def add_figure(algorithm: QgsProcessingAlgorithm, help_text: str) -> None:
    figure = QgsProcessingParameterFileDestination(
        FIGURE, tr("Figure"), figure_filter(), optional=True, createByDefault=True
    )
    add(algorithm, figure, help_text)


class FigureOutput:
    """Made before computing, so that a bad name fails early."""

    def __init__(self, run: Run) -> None:
        self._run, self.path = run, run.get("FileOutput", FIGURE) if run.is_set(FIGURE) else ""
        self._format = figure_format(Path(self.path)) if self.path else ""

    def render(self, draw: Callable[[], Any]) -> bytes:
        """The file's content, or nothing if none is wanted. Call it within the job."""
        return figure_bytes(draw(), self._format) if self.path else b""

    def write(self, content: bytes) -> dict[str, str]:
        if not self.path:
            return {}
        with self._run.writing(self.path) as draft:
            draft.write_bytes(content)
        return {FIGURE: self.path}
