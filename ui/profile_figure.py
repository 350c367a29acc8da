"""The terms of the correction along a line, over the terrain, as in figure 2 of Santos et al. (2006)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QWidget

from ..core.wording import length_unit
from ..processing.heights.probe import TERMS
from ..processing.text import tr

# Okabe and Ito's colours, with dashes that also tell the lines apart in grey.
_LINES = (("#000000", "-"), ("#d55e00", "-"), ("#009e73", "--"), ("#0072b2", "-."), ("#cc79a7", ":"), ("#999999", ":"))


def term_labels() -> dict[str, str]:
    labels = tr("Total"), tr("Terrain"), tr("Density"), tr("Below the geoid"), tr("Normal gravity"), tr("Bouguer shell")
    return dict(zip(TERMS, labels, strict=True))


def profile_figure(kilometres: Sequence[float], found: Mapping[str, Any], inches: tuple[float, float]) -> Any:
    # The plugin must load without matplotlib.
    from matplotlib.figure import Figure

    figure = Figure(figsize=inches, constrained_layout=True)
    above, below = figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
    unit, factor = length_unit(float(np.nanmax(np.abs(found["c_total"]))))
    above.axhline(0, color="0.8", linewidth=0.6)
    for (name, label), (colour, dashes) in zip(term_labels().items(), _LINES, strict=True):
        if np.isfinite(values := factor * np.array(found[name])).any():
            above.plot(kilometres, values, dashes, color=colour, label=label, lw=1.8 if name == "c_total" else 1.1)
    place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0, "frameon": False}
    above.legend(ncol=max(int((inches[0] - 0.8) / 1.45), 1), fontsize=8, columnspacing=1, **place)
    height = np.array(found["height"])
    floor = max(np.nanmin(height) - 0.2 * (np.nanmax(height) - np.nanmin(height)) - 1, 0)
    below.fill_between(kilometres, height, floor, facecolor="#c9a77c", edgecolor="#6b4f2d", linewidth=0.7)
    below.set(xlim=(0, kilometres[-1]), ylim=(floor, None))
    below.set_xlabel(tr("Distance (km)"), fontsize=8)
    for axis, label in ((above, tr("Correction ({})").format(unit)), (below, tr("Height (m)"))):
        axis.set_ylabel(label, fontsize=8)
        axis.tick_params(labelsize=8)
    return figure


class ProfileView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(380, 320)
        self.profile: tuple[Sequence[float], Mapping[str, Any]] | None = None
        self._picture = QImage()

    def show_profile(self, kilometres: Sequence[float], found: Mapping[str, Any]) -> None:
        self.profile, self._picture = (kilometres, found), QImage()
        self.update()

    def paintEvent(self, event: Any) -> None:
        if not self.profile:
            return
        from matplotlib.backends.backend_agg import FigureCanvasAgg

        ratio = self.devicePixelRatioF()
        if abs(self._picture.width() - ratio * self.width()) + abs(self._picture.height() - ratio * self.height()) > 2:
            figure = profile_figure(*self.profile, (self.width() / 96, self.height() / 96))
            figure.set_dpi(96 * ratio)
            pixels, size = FigureCanvasAgg(figure).print_to_buffer()
            self._picture = QImage(pixels, *size, QImage.Format.Format_RGBA8888).copy()
            self._picture.setDevicePixelRatio(ratio)
        QPainter(self).drawImage(0, 0, self._picture)
