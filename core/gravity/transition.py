"""TRANSITION: the former calls, until their users have moved to ``check_stations`` and ``bouguer_stations``."""

from __future__ import annotations

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..spatial import Points
from . import reduction as new
from .screening import screen_stations
from .stations import check_stations
from .terrain_effects import Terrain


class Survey(Points):
    def __init__(self, stations: Any, ground: Any = None) -> None:
        self._checked = checked = check_stations(stations, ground)
        vars(self).update(vars(checked.points))
        self.free_air, self.sigma, self.placing = checked.free_air, checked.sigma, checked.placing

    @property
    def footprint(self) -> Any:
        return replace(self._checked, points=self).footprint

    def reduce(self, reducer: Any) -> Any:
        return new.reduce_stations(replace(self._checked, points=self), reducer)[::-1]

    def screen(self, reducer: Any) -> Any:
        reduction, reduced = self.reduce(reducer)
        found = screen_stations(replace(self._checked, points=self), reduced)
        self.sigma[self.usable] = found.stations.sigma
        used = np.isin(np.arange(len(reduced)), found.used)
        return SimpleNamespace(reduction=reduction, used=used, change=found.stations.free_air - reduced.free_air)


def FormerReducer(ground: Any, field: None, region: Any) -> Any:
    return new.Reducer(Terrain(ground, region))


def FormerObservations(*columns: Any) -> Any:
    found = new.ReducedGravity.at(*columns[:3], *columns[4:6], background=columns[6]).collocation()
    return SimpleNamespace(covariance=found.covariance, noise=found.observations.noise)
