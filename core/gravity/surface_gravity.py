"""Gravity at benchmarks: observed, predicted from anomalies, or normal."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..checks import checked_anomalies
from ..reference import GRS80, MGAL, ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Floats, Message, counted, findings, joined, length_text, require_choice
from ..spatial import NORMAL_GRAVITY_USED, Grid, Points, sample_at

if TYPE_CHECKING:
    from .predicted_gravity import GravityPredictor

ANOMALY_KINDS = ("free_air", "bouguer")

_PLATE = SHEET_ATTRACTION * STANDARD_DENSITY
_COMMON_ANOMALY = 50.0
_SAMPLES_A_CELL_SIDE = 12


class OldSurfaceGravity:
    """``observed`` gravity (mGal); else from a grid of ``anomaly`` (mGal); else the ``predictor``'s; else normal.

    A simple Bouguer anomaly is restored with the point's height. A free-air anomaly holds for the mean height of its
    cell, so with a ``dem`` the plate between that and the point is added.
    """

    def __init__(
        self,
        points: Points,
        observed: ArrayLike | None,
        anomaly: Grid | None,
        kind: str,
        dem: Grid | None,
        predictor: GravityPredictor | None = None,
    ) -> None:
        require_choice(Message("the_anomaly_kind", "The anomaly kind"), kind, ANOMALY_KINDS)
        self._points, count = points, len(points.height)
        instead = Message("predicted", "predicted") if anomaly or predictor else NORMAL_GRAVITY_USED
        self.observed = np.full(count, np.nan) if observed is None else points.observed_gravity(observed, instead)
        self._anomaly, self._plate_from = np.full(count, np.nan), np.full(count, np.nan)
        if anomaly:
            anomaly = checked_anomalies(anomaly, [kind])
            self._anomaly = sample_at(anomaly, points)
            wanted = np.isnan(self.observed) & np.isfinite(self._anomaly)
            points.heed(findings(), wanted)
            if kind == "bouguer":
                self._plate_from[:] = 0
            elif dem:
                self._plate_from[wanted] = _mean_ground(anomaly, dem, points.longitude[wanted], points.latitude[wanted])
        is_lacking = points.usable & np.isnan(self.observed) & np.isnan(self._anomaly)
        self.has_modelled = bool(predictor and is_lacking.any())
        if predictor and self.has_modelled:
            gravity = predictor.at(points, is_lacking, self.observed)
            anomalies = (gravity - GRS80.normal_gravity(points.latitude, predictor.height)) / MGAL
            self._anomaly[is_lacking], self._plate_from[is_lacking] = (
                anomalies[is_lacking],
                predictor.height[is_lacking],
            )
        self.source = np.where(
            np.isfinite(self.observed), "observed", np.where(np.isfinite(self._anomaly), "predicted", "normal")
        )
        if anomaly:
            remark = Message("no_anomaly_here", "no anomaly here: normal gravity used")
            points.remark(points.usable & (self.source == "normal"), remark)

    def at(self, height: Floats) -> Floats:
        """In m/s², for points at these orthometric heights H (m). Where it is not observed:

            g = γ(H) + Δg + 2πGρ (H - H₀)

        That is the anomaly's definition, with a Bouguer plate from the height H₀ for which the anomaly holds.
        """
        plate = np.nan_to_num(_PLATE * (height - self._plate_from))
        predicted = GRS80.normal_gravity(self._points.latitude, height) + np.nan_to_num(self._anomaly) * MGAL + plate
        return np.where(np.isfinite(self.observed), self.observed, predicted)

    def notes(self, height: Floats | None) -> list[Message]:
        """Which gravity was used. Given the heights that hang on it, also what its lack can do to them."""
        usable = self._points.usable
        observed, predicted, normal = (usable & (self.source == name) for name in ("observed", "predicted", "normal"))
        counts = [
            counted(observed.sum(), "observed_at", "observed at {count} point", "observed at {count} points"),
            counted(predicted.sum(), "predicted_at", "predicted at {count} point", "predicted at {count} points"),
            counted(normal.sum(), "normal_at", "normal at {count} point", "normal at {count} points"),
        ]
        sources = joined((one for one in counts if one.arguments["count"]), ", ")
        notes = [Message("gravity_sources", "Gravity is {sources}.", sources=sources)]
        if (predicted & np.isnan(self._plate_from)).any():
            notes.append(
                Message(
                    "anomalies_without_dem",
                    "Free-air anomalies were not carried to the points' heights with a DEM, which is rough in "
                    "mountains.",
                )
            )
        if normal.any() and height is not None:
            highest = float(np.nanmax(np.abs(height[normal]), initial=0))
            notes.append(
                Message(
                    "normal_gravity_is_rough",
                    "Normal gravity is only a rough stand-in: at {height:.0f} m, an anomaly of {anomaly:g} mGal moves "
                    "a height by {length}. Use the built-in model, or give observed gravity or anomalies.",
                    height=highest,
                    anomaly=_COMMON_ANOMALY,
                    length=length_text(highest * _COMMON_ANOMALY * MGAL / ROUGH_GRAVITY),
                )
            )
        return notes


def _mean_ground(anomaly: Grid, dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """The DEM's mean over each anomaly cell, interpolated to points as the anomalies are. NaN off the DEM."""
    column, row = anomaly.pixels(longitude, latitude)
    corners = [(np.floor(column) + right, np.floor(row) + down) for right in (0, 1) for down in (0, 1)]
    cells, which = np.unique(np.concatenate([x + 1j * y for x, y in corners]), return_inverse=True)
    sums, counts = np.zeros(len(cells)), np.zeros(len(cells))
    steps = (np.arange(_SAMPLES_A_CELL_SIDE) + 0.5) / _SAMPLES_A_CELL_SIDE - 0.5
    for down in steps:
        heights = dem.sample(
            *anomaly.lonlat(*np.broadcast_arrays(cells.real[:, None] + steps, cells.imag[:, None] + down))
        )
        sums, counts = sums + np.nansum(np.maximum(heights, 0), axis=1), counts + np.isfinite(heights).sum(axis=1)
    means = (sums / np.where(counts, counts, np.nan))[which].reshape(4, -1)
    return np.sum(
        [mean * (1 - np.abs(column - x)) * (1 - np.abs(row - y)) for mean, (x, y) in zip(means, corners, strict=True)],
        axis=0,
    )
