"""Gravity along plumblines as a figure: a row of two plots for each point."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..geology import TERMS, Plumblines
from ..runtime import Floats, InputError, Message, Translate, in_english, in_words
from . import palette
from .reports.page import Words, number

MOST_DRAWN = 4
_SIZE = 8


def plumbline_figure(
    result: Plumblines, *, names: Sequence[str] | None = None, translate: Translate = in_english
) -> Figure:
    """The figure of the first four plumblines that have a result.

    Args:
        result: From ``plumbline``.
        names: One for each point.
        translate: From an English text to that of another language.

    Returns:
        A matplotlib figure. Its ``savefig`` writes PNG, SVG or PDF.
    """

    def words(text: str) -> str:
        return in_words(text, translate).replace("$", r"\$")

    points = np.unique(result.point[np.isfinite(result.columns["g_model"])])[:MOST_DRAWN].tolist()
    if not points:
        raise InputError(Message("nothing_to_draw", "No point has a result, so there is no figure to draw."))
    figure = Figure(figsize=(7.1, 0.9 + 2.6 * len(points)), constrained_layout=True)
    rows = figure.subplots(len(points), 2, sharey="row", squeeze=False)
    for point, (left, right) in zip(points, rows, strict=True):
        own = {name: values[result.point == point] for name, values in result.columns.items()}
        _draw(left, right, own, words)
        name = names[point] if names and names[point] else Message("point_number", "Point {number}", number=point + 1)
        left.set_title(words(name), loc="left", size=_SIZE + 1, weight="bold")
        mean = Message(
            "mean_difference",
            "Mean {mean} mGal, so c_total = {correction} mm",
            mean=number(own["gm_model"][0] - own["gm_helmert"][0]),
            correction=number(1000 * own["c_total"][0], 1),
        )
        right.set_title(words(mean), loc="left", size=_SIZE)
    for axis in rows[0]:
        axis.legend(fontsize=_SIZE - 1, framealpha=0.8, edgecolor="none")
    return figure


def _draw(left: Any, right: Any, own: dict[str, Floats], words: Words) -> None:
    height, at_top = own["height"], own["g_helmert"][0]
    left.plot(own["g_helmert"] - at_top, height, "--", color="0.45", label=words(Message("curve", "Helmert's rule")))
    left.plot(own["g_model"] - at_top, height, color=palette.INK, label=words(Message("curve", "Model")))
    left.set_xlabel(words(Message("axis", "Gravity less {top:.2f} (mGal)", top=at_top)), size=_SIZE)
    left.set_ylabel(words(Message("axis", "Height (m)")), size=_SIZE)
    right.axvline(0, color="0.8", linewidth=0.6)
    for name in ("g_diff", *TERMS):
        label, colour, dashes = palette.TERM_LINES["c_total" if name == "g_diff" else f"c{name[1:]}"]
        if np.isfinite(own[name]).any():
            right.plot(own[name], height, dashes, color=colour, lw=2 if name == "g_diff" else 1.1, label=words(label))
    right.set_xlabel(words(Message("axis", "Model less Helmert's rule (mGal)")), size=_SIZE)
    for axis in (left, right):
        axis.tick_params(labelsize=_SIZE)
        axis.margins(y=0)
