"""A tiny job that calls every kernel of the workbench, so that no click has to wait for the compiler."""

from __future__ import annotations

import numpy as np
from affine import Affine
from shapely.geometry import box

from ...gravity import PoissonIntegrator, Stations
from ...models import builtin_field, sites_at
from ...numerics import Lattice, Steps
from ...runtime import stage
from ...spatial import WGS84, Grid
from ...topography import Body, Ground, RockTable, RockUnit
from .fit import chosen_parts, fit_parts
from .live import Workbench
from .pieces import Places
from .rock_map import RockMap


def warm_up() -> None:
    """It compiles them, or loads them from the cache. Its results mean nothing."""
    generator = np.random.default_rng(0)
    dem = Grid(generator.uniform(5, 25, (8, 8)).astype(np.float32), Affine(0.01, 0, 5, 0, -0.01, 52.08), WGS84)
    places = Places(*(generator.uniform(first, first + 0.06, 70) for first in (5.01, 52.01)))
    height = dem.sample(places.longitude, places.latitude)
    with stage(0, 0.1):
        bench = Workbench(Ground(dem, world_relief=False), None, None)
    rocks = RockMap([RockUnit(box(5.02, 52.02, 5.04, 52.04), rock="basalt")], WGS84, RockTable.read())
    model = bench.model(rocks, [Body(box(5.03, 52.03, 5.05, 52.05), density=2000)])
    with stage(0.1, 0.5):
        bench.curves(model, places)
    lattice = Lattice(places.longitude, places.latitude, height, Steps(1.0, 100.0, 4))
    lattice.interpolate(lattice.height[:, None])
    field = builtin_field()
    with stage(0.5, 0.7):
        field.potential(sites_at(places.longitude, places.latitude, field.degree), 0.0)
    stations = Stations(places.longitude, places.latitude, height, generator.normal(size=len(height)))
    parts = chosen_parts(model.ground, rocks, None, ())
    with stage(0.7, 0.9):
        fit_parts(stations, model.ground, parts, "plane", bench.maker)
    with stage(0.9, 1):
        PoissonIntegrator(dem).continue_upward(places.longitude, places.latitude, height)
