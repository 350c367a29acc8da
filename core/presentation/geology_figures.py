"""Figures for a paper: a cross-section with its curves above the ground, and gravity along plumblines."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..geology import PLUMBLINE_TERMS, CrossSection, Plumblines
from ..reference import STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, Translate, in_english
from . import palette
from .page import Words, figure_words, number

# The layout of a section, in inches.
_WIDTH = 7.1
"""That of a journal's page."""
_LEFT_MARGIN = 0.82
_RIGHT_MARGIN = 0.14
_TOP_MARGIN = 0.3
_PLOT_WIDTH = _WIDTH - _LEFT_MARGIN - _RIGHT_MARGIN
_STRIP_GAP = 0.12
_GRAVITY_STRIP = 1.3
_CURVE_STRIP = 0.95
_AXIS_LABELS = 0.5
_COLOUR_BAR = 0.5
_LEGEND_ROW = 0.17
_USUAL_GROUND = 2.3
_TALLEST_GROUND = 20.0

_FONT_SIZE = 8  # points
_HEADROOM = 1.08
"""The top of the plot, over the highest ground."""
_LEGEND_COLUMNS = 3
_MOST_ENTRIES = 24
_LONGEST_NAME = 30
_MOST_PLUMBLINES = 4
_EXAGGERATIONS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100, 200, 500, 1000)
_REGIONALS = Message("regional", "a constant"), Message("regional", "a plane"), Message("regional", "a quadratic")
_BOX = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1.5}


def section_figure(
    section: CrossSection,
    *,
    exaggeration: float | None = None,
    other: tuple[str, Mapping[str, Any]] | None = None,
    terms: Sequence[str] = ("c_total", "c_density"),
    translate: Translate = in_english,
) -> Figure:
    """The figure of a cross-section, 18 cm wide.

    Args:
        section: From ``cross_section``.
        exaggeration: Of its heights; by default a round number that suits the page.
        other: The name and the ``curves`` of another model along the same line, which are drawn dashed.
        terms: The corrections to draw, by the names of their curves.
        translate: From an English text to that of another language.

    Returns:
        A matplotlib figure. Its ``savefig`` writes PNG, SVG or PDF.
    """
    words = figure_words(translate)
    ceiling = _HEADROOM * max(float(np.nanmax(section.height)), 1)
    true_height = _PLOT_WIDTH * ceiling / section.distance[-1]
    exaggeration = _checked_exaggeration(exaggeration, true_height)
    strips = _strips(section, terms)
    entries = palette.legend_blocks(section.blocks)
    below = (
        _AXIS_LABELS + _COLOUR_BAR + _LEGEND_ROW * math.ceil(min(len(entries), _MOST_ENTRIES) / _LEGEND_COLUMNS) + 0.1
    )
    heights = [height for _, height in strips] + [true_height * exaggeration]
    total = _TOP_MARGIN + sum(heights) + _STRIP_GAP * len(strips) + below
    figure = Figure(figsize=(_WIDTH, total))

    def axes(bottom: float, height: float, left: float = _LEFT_MARGIN, width: float = _PLOT_WIDTH) -> Any:
        axis = figure.add_axes((left / _WIDTH, bottom / total, width / _WIDTH, height / total))
        axis.tick_params(labelsize=_FONT_SIZE)
        return axis

    *above, ground = (
        axes(below + sum(heights[index + 1 :]) + _STRIP_GAP * (len(strips) - index), height)
        for index, height in enumerate(heights)
    )
    for axis, (draw, _) in zip(above, strips, strict=True):
        axis.axhline(0, color="0.8", linewidth=0.6)
        draw(axis, _Curves(section, other, words))
        axis.tick_params(labelbottom=False)
        axis.spines["top"].set_visible(False)
        axis.spines["right"].set_visible(False)
    _draw_ground(ground, section, ceiling, exaggeration, words)
    for axis in (*above, ground):
        axis.set_xlim(0, section.distance[-1] / 1000)
        axis.yaxis.label.set_size(_FONT_SIZE)
        axis.yaxis.set_label_coords(-0.075, 0.5)
    for place, azimuth, side in zip(
        (_LEFT_MARGIN, _WIDTH - _RIGHT_MARGIN), section.azimuths, ("left", "right"), strict=True
    ):
        point = words(palette.compass_point(azimuth))
        figure.text(place / _WIDTH, 1 - 0.2 / total, point, ha=side, size=_FONT_SIZE + 1, weight="bold")
    _draw_scale(axes(below - _AXIS_LABELS - 0.13, 0.1, _LEFT_MARGIN + 1.6, 3), words)
    _draw_legend(figure, entries, (below - _AXIS_LABELS - _COLOUR_BAR + 0.1) / total, words)
    return figure


def _checked_exaggeration(given: float | None, true_height: float) -> float:
    if given is None:
        return max((one for one in _EXAGGERATIONS if one * true_height <= _USUAL_GROUND), default=_EXAGGERATIONS[0])
    if not 0 < given * true_height <= _TALLEST_GROUND:
        raise InputError(
            Message(
                "exaggeration_too_large",
                "An exaggeration of {given:g} does not fit on a page. Give one above 0 and up to {most:.2g}.",
                given=given,
                most=0.95 * _TALLEST_GROUND / true_height,
            )
        )
    return given


class _Curves:
    """Plots the curves of a section, each with that of the other model, if there is one to compare with."""

    def __init__(self, section: CrossSection, other: tuple[str, Mapping[str, Any]] | None, words: Words) -> None:
        self.section, self.words, self._other = section, words, other

    def plot(self, axis: Any, name: str, factor: float, label: str, colour: str, dashes: str = "-") -> None:
        kilometres, values = self.section.distance / 1000, self.section.curves[name]
        if np.isfinite(values).any():
            axis.plot(kilometres, factor * values, dashes, color=colour, linewidth=1.2, label=self.words(label))
        if self._other and name in ("g_density", "c_density", "n_density"):
            label = self.words(self._other[0]) if name == "g_density" else "_"
            axis.plot(kilometres, factor * self._other[1][name], "--", color=palette.INK, linewidth=0.9, label=label)


def _legend_above(axis: Any) -> None:
    """The legend gets a band of its own above the curves, so that it hides none."""
    count = len(axis.get_legend_handles_labels()[0])
    low, high = axis.get_ylim()
    inches = axis.get_position().height * axis.figure.get_figheight()
    axis.set_ylim(low, low + (high - low) * inches / (inches - 0.18))
    layout = {"borderaxespad": 0, "borderpad": 0.1, "columnspacing": 1.2, "handletextpad": 0.4, "handlelength": 1.6}
    axis.legend(loc="upper right", ncol=max(count, 1), fontsize=_FONT_SIZE - 1, frameon=False, **layout)


def _strips(section: CrossSection, terms: Sequence[str]) -> list[tuple[Callable[[Any, _Curves], None], float]]:
    """What draws each strip of curves that has anything to show, and its height."""

    def corrections(axis: Any, curves: _Curves) -> None:
        for name in terms:
            curves.plot(axis, name, 1000, *palette.TERM_LINES[name])
        axis.set_ylabel(curves.words(Message("axis", "Height\ncorrection (mm)")))
        _legend_above(axis)

    def geoid(axis: Any, curves: _Curves) -> None:
        curves.plot(axis, "n_density", 1000, "_", palette.DENSITY_LINE)
        axis.set_ylabel(curves.words(Message("axis", "Geoid\neffect (mm)")))

    has_gravity = section.stations or np.isfinite(section.curves["g_density"]).any()
    strips: list[tuple[Callable[[Any, _Curves], None], float]] = (
        [(_draw_gravity, _GRAVITY_STRIP)] if has_gravity else []
    )
    return [*strips, (corrections, _CURVE_STRIP)] + [(geoid, _CURVE_STRIP)] * bool(
        np.isfinite(section.curves["n_density"]).any()
    )


def _draw_gravity(axis: Any, curves: _Curves) -> None:
    section, words = curves.section, curves.words
    curves.plot(axis, "g_density", 1, Message("curve", "Model"), palette.DENSITY_LINE)
    if (stations := section.stations) and section.station_distance is not None:
        along = section.station_distance / 1000
        # A station beside the line has a computed value of its own, to which its stalk leads.
        axis.vlines(along, stations.computed, stations.observed, color=palette.STATIONS, linewidth=0.5, alpha=0.6)
        label = Message(
            "curve",
            "Observed within {reach:g} km, less {regional}: rms misfit {rms:.2f} mGal",
            reach=section.corridor / 1000,
            regional=_REGIONALS[stations.degree],
            rms=stations.rms,
        )
        axis.plot(along, stations.observed, "o", color=palette.STATIONS, markersize=2.6, label=words(label))
    axis.set_ylabel(words(Message("axis", "Gravity\neffect (mGal)")))
    _legend_above(axis)


def _draw_ground(axis: Any, section: CrossSection, ceiling: float, exaggeration: float, words: Words) -> None:
    for block in section.blocks:
        colour = palette.density_colour(block.density)
        edge, width = {"body": (palette.INK, 0.9), "unit": ("0.35", 0.3), "stratum": ("0.25", 0.5)}.get(
            block.kind, (colour, 0.3)
        )
        place = block.distance / 1000, block.bottom, block.top
        axis.fill_between(
            *place, where=palette.with_ends(block.top > block.bottom), facecolor=colour, edgecolor=edge, lw=width
        )
    for entry, distance, height in palette.block_labels(section.blocks, _MOST_ENTRIES):
        axis.text(distance / 1000, height, str(entry + 1), ha="center", va="center", size=_FONT_SIZE - 1, bbox=_BOX)
    axis.plot(section.distance / 1000, section.height, color=palette.INK, linewidth=0.8)
    axis.set_ylim(0, ceiling)
    axis.set_ylabel(words(Message("axis", "Height (m)")))
    axis.set_xlabel(words(Message("axis", "Distance (km)")), size=_FONT_SIZE)
    stated = words(Message("exaggeration", "Vertical exaggeration {times:g}×", times=exaggeration))
    axis.annotate(
        stated, (1, 0), (0, -26), xycoords="axes fraction", textcoords="offset points", ha="right", size=_FONT_SIZE
    )


def _draw_scale(axis: Any, words: Words) -> None:
    lowest, highest = STANDARD_DENSITY - palette.DENSITY_REACH, STANDARD_DENSITY + palette.DENSITY_REACH
    edges = np.linspace(lowest, highest, 41)
    middles = (edges[1:] + edges[:-1]) / 2
    colours = ListedColormap([palette.density_colour(density) for density in middles])
    axis.pcolormesh(edges, [0, 1], [middles], cmap=colours, norm=Normalize(lowest, highest), edgecolors="face")
    ticks = np.linspace(lowest, highest, 5)
    axis.set_xticks(ticks)
    axis.set_xticklabels([f"{sign}{tick:.0f}" for sign, tick in zip(("≤ ", "", "", "", "≥ "), ticks, strict=True)])
    axis.set_yticks([])
    axis.set_ylabel(words(Message("axis", "Density (kg/m³)")), rotation=0, ha="right", va="center", size=_FONT_SIZE)


def _draw_legend(figure: Figure, entries: Sequence[Any], top: float, words: Words) -> None:
    handles = []
    for entry, block in enumerate(entries[:_MOST_ENTRIES], 1):
        name = words(block.name)
        name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
        label = f"{entry}  " + ", ".join(filter(None, (name, palette.density_text(block))))
        edge = {"edgecolor": palette.INK, "linewidth": 0.9 if block.kind == "body" else 0.3}
        handles.append(Patch(facecolor=palette.density_colour(block.density), label=label, **edge))
    if len(entries) > _MOST_ENTRIES:
        more = Message("and_more", "{names} and {count} more", names="", count=len(entries) - _MOST_ENTRIES)
        handles[-1].set_label(handles[-1].get_label() + words(more))
    if handles:
        place = {
            "loc": "upper center",
            "bbox_to_anchor": ((_LEFT_MARGIN + _PLOT_WIDTH / 2) / _WIDTH, top),
            "borderaxespad": 0,
        }
        figure.legend(
            handles=handles, ncol=_LEGEND_COLUMNS, fontsize=_FONT_SIZE - 1, frameon=False, handlelength=1.4, **place
        )


# Plumblines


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
    words = figure_words(translate)
    points = np.unique(result.point[np.isfinite(result.columns["g_model"])])[:_MOST_PLUMBLINES].tolist()
    if not points:
        raise InputError(Message("nothing_to_draw", "No point has a result, so there is no figure to draw."))
    figure = Figure(figsize=(_WIDTH, 0.9 + 2.6 * len(points)), constrained_layout=True)
    rows = figure.subplots(len(points), 2, sharey="row", squeeze=False)
    for point, (left, right) in zip(points, rows, strict=True):
        own = {name: values[result.point == point] for name, values in result.columns.items()}
        _draw_plumbline(left, right, own, words)
        name = names[point] if names and names[point] else Message("point_number", "Point {number}", number=point + 1)
        left.set_title(words(name), loc="left", size=_FONT_SIZE + 1, weight="bold")
        mean = Message(
            "mean_difference",
            "Mean {mean} mGal, so c_total = {correction} mm",
            mean=number(own["gm_model"][0] - own["gm_helmert"][0]),
            correction=number(1000 * own["c_total"][0], 1),
        )
        right.set_title(words(mean), loc="left", size=_FONT_SIZE)
    for axis in rows[0]:
        axis.legend(fontsize=_FONT_SIZE - 1, framealpha=0.8, edgecolor="none")
    return figure


def _draw_plumbline(left: Any, right: Any, own: dict[str, Floats], words: Words) -> None:
    height, at_top = own["height"], own["g_helmert"][0]
    left.plot(own["g_helmert"] - at_top, height, "--", color="0.45", label=words(Message("curve", "Helmert's rule")))
    left.plot(own["g_model"] - at_top, height, color=palette.INK, label=words(Message("curve", "Model")))
    left.set_xlabel(words(Message("axis", "Gravity less {top:.2f} (mGal)", top=at_top)), size=_FONT_SIZE)
    left.set_ylabel(words(Message("axis", "Height (m)")), size=_FONT_SIZE)
    right.axvline(0, color="0.8", linewidth=0.6)
    for name in ("g_diff", *PLUMBLINE_TERMS):
        label, colour, dashes = palette.TERM_LINES["c_total" if name == "g_diff" else f"c{name[1:]}"]
        if np.isfinite(own[name]).any():
            right.plot(own[name], height, dashes, color=colour, lw=2 if name == "g_diff" else 1.1, label=words(label))
    right.set_xlabel(words(Message("axis", "Model less Helmert's rule (mGal)")), size=_FONT_SIZE)
    for axis in (left, right):
        axis.tick_params(labelsize=_FONT_SIZE)
        axis.margins(y=0)
