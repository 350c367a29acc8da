"""The one linear model of both forms, and the rounds that fit it.

    Bouguer anomaly = Σ contrast × that rock's attraction + regional field + valley fill + noise

The regional covariance, the robust weights and the contrasts depend on each other, so they are found in turn.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...runtime import Floats, advance
from .blocks import Blocks
from .doubts import Doubts, find_doubts
from .readings import Readings
from .regional import Neighbours, Regional
from .relief import Relief

_ROUNDS, _COVARIANCE_ROUNDS = 6, (0, 1, 3)
_STATIONS_A_BLOCK = 6
_OUTLYING = 3.0
"""An innovation of so many local sigmas has half the weight."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a round knows of each station. Innovations are in sigmas."""

    regional: Regional
    anomaly: Floats
    """The innovation of the Bouguer anomaly, less the valley fill's."""
    reliability: Floats
    """The share of the innovation of the DEM's attraction that the stations' own heights bear out."""
    weight: Floats


@dataclass(frozen=True, eq=False)
class Explained:
    """What a form makes of the evidence."""

    residual: Floats
    """The innovations that it leaves."""
    relief: Floats
    """The innovation for 1 kg/m³ in all the relief."""
    remainder: Floats
    """The Bouguer anomaly (mGal) without the contrasts' part."""


class Form(Protocol):
    def fit(self, evidence: Evidence) -> Explained: ...


@dataclass(frozen=True, eq=False)
class Outcome:
    evidence: Evidence
    explained: Explained
    doubts: Doubts


def station_blocks(readings: Readings) -> Blocks:
    return Blocks(readings.positions, len(readings.height) // _STATIONS_A_BLOCK)


def fit_in_rounds(form: Form, readings: Readings, relief: Relief, blocks: Blocks) -> Outcome:
    neighbours, place = Neighbours(readings.positions), (readings.longitude, readings.latitude)
    trust = neighbours.trust * relief.ruggedness(*place) ** 2
    shapes = np.column_stack([relief.lowness(*place, readings.surface), relief.smooth.sample(*place)])
    remainder, fill, residual = readings.bouguer, np.zeros(len(trust)), None
    for done in range(_ROUNDS):
        advance(done / _ROUNDS)
        if done in _COVARIANCE_ROUNDS:
            regional = Regional(readings, neighbours, remainder)
            reliability = _reliability(readings, regional, neighbours)
            floors, landforms = (regional.whitening @ np.nan_to_num(shapes)).T
        anomaly = regional.whitening @ readings.bouguer - fill * floors
        if residual is None or done in _COVARIANCE_ROUNDS:
            residual = regional.whitening @ remainder - fill * floors
        evidence = Evidence(regional, anomaly, reliability, trust * robust_weights(residual, neighbours))
        explained = form.fit(evidence)
        remainder, residual = explained.remainder, explained.residual
        weight = trust * robust_weights(residual, neighbours)
        doubts = find_doubts(blocks, weight, explained.relief, residual, floors, fill, landforms)
        if done:
            residual, fill = residual - (doubts.fill - fill) * floors, doubts.fill
    return Outcome(evidence, explained, doubts)


def _reliability(readings: Readings, regional: Regional, neighbours: Neighbours) -> Floats:
    """The first stage of two-stage least squares.

    An error in a station's height enters its anomaly and its attraction alike, and would pass for rock of 7400 kg/m³.
    So the anomalies are regressed on the attraction that the DEM predicts, scaled down where the DEM's own errors
    make up a part of it.
    """
    predicted, own = regional.whitening @ readings.on_dem, regional.whitening @ readings.attraction
    both, alone = (
        (products := neighbours.trust * predicted * other)[neighbours.numbers].sum(axis=1) + products
        for other in (own, predicted)
    )
    return np.clip(both / np.maximum(alone, 1e-30), 0, 1)


def robust_weights(residual: Floats, neighbours: Neighbours) -> Floats:
    """Small where the field is rougher than the covariance says, as at a fault, and smaller still for an outlier."""
    size = np.abs(residual)
    around = np.quantile(np.column_stack([size, size[neighbours.numbers]]), 0.75, axis=1) / 1.15
    variance = 0.85 * around**2 + 0.15 * max(float(np.median(around)), 0.3) ** 2
    return 1 / variance / (1 + (residual**2 / variance / _OUTLYING**2) ** 2)
