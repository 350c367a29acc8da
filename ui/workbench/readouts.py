"""The workbench's numbers as text."""

from __future__ import annotations

import html
import math
from typing import TYPE_CHECKING

from ...core.presentation import TERM_LINES
from ...processing.text import tr, worded
from .chart import signed
from .requests import Answer

if TYPE_CHECKING:
    from ... import core


def _number(value: float, form: str, unit: str, lacking: str = "\N{EN DASH}") -> str:
    return lacking if math.isnan(value) else signed(f"{value:{form}}\N{NO-BREAK SPACE}{unit}")


def hover_text(section: core.CrossSection, point: int) -> str:
    curves = {name: float(values[point]) for name, values in section.curves.items()}
    return tr("{}, {} high: {}; correction {} (density {}); geoid {}").format(
        _number(section.distance[point] / 1000, ".2f", "km"),
        _number(section.height[point], ".0f", "m"),
        _number(curves["g_density"], "+.2f", "mGal"),
        *(_number(1000 * curves[name], "+.1f", "mm") for name in ("c_total", "c_density", "n_density")),
    )


def place_table(answer: Answer | None) -> str:
    if not (answer and answer.place):
        return html.escape(tr("Click a place on the map for each term there."))
    found = {name: float(values[0]) for name, values in answer.place.items()}
    has_density, waiting = answer.model.ground.has_density, tr("computing…")

    def length(name: str, sign: str = "+") -> str:
        is_coming = name == "c_nt" or (name == "n_density" and has_density)
        return _number(1000 * found[name], f"{sign}.1f", "mm", waiting if is_coming else tr("no input"))

    total, *terms = ((worded(label), length(name)) for name, (label, _, _) in TERM_LINES.items())
    results = [
        (f"<b>{tr('Height correction')}</b>", f"<b>{total[1]}</b>"),
        (tr("Standard deviation"), length("s_total", "")),
        (tr("Height of the ground"), _number(found["height"], ".1f", "m")),
        (tr("Gravity effect"), _number(found["g_density"], "+.2f", "mGal", tr("no input"))),
        (tr("Geoid effect"), length("n_density")),
    ]
    pair = "<td>{}</td><td align='right'>{}</td>".format
    rows = (
        f"<tr>{pair(*left)}<td width='8%'></td>{pair(*right)}</tr>" for left, right in zip(results, terms, strict=True)
    )
    return f"<table width='100%' cellspacing='0'>{''.join(rows)}</table>"


def notes_text(notes: list[str]) -> str:
    return "".join(f"<p style='margin: 2px'>{html.escape(note)}</p>" for note in notes)
