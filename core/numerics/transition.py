"""TRANSITION: the former calls, until their users have moved to ``collocation``."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import collocation as new
from .neighbours import on_sphere


class Data:
    @staticmethod
    def at(positions: Any, lift: Any, noise: Any, group: Any = None) -> new.Observations:
        return new.Observations.at(positions, np.zeros(len(lift)), noise, lift, group)


def kriging_weights(covariance: Any, data: Any, targets: Any, neighbours: Any) -> Any:
    return new.Collocation(data, covariance)._weights(targets, neighbours.__getitem__, neighbours.shape[1], 0)


class FormerCollocation:
    def __init__(self, longitude: Any, latitude: Any, values: Any, *, mean: float, covariance: Any = None) -> None:
        self._fit = new.fit_collocation(on_sphere(longitude, latitude), values, mean=mean, prior=covariance)

    def predict(self, longitude: Any, latitude: Any) -> Any:
        return self._fit.predict(new.Targets.at(on_sphere(longitude, latitude)))
