"""A tiny job that calls every kernel of the workbench, so that no click has to wait for the compiler."""

from __future__ import annotations

import numpy as np
from affine import Affine
from shapely.geometry import box

from ..gravity.poisson import PoissonIntegrator
from ..gravity.stations import Stations
from ..grids.coordinates import WGS84
from ..grids.grid import Grid
from ..harmonics.egm2008 import builtin_field
from ..harmonics.synthesis import sites_at
from ..masses.bodies import Body
from ..masses.density_model import RockUnit
from ..masses.ground import Ground
from ..masses.rocks import RockTable
from ..quadrature.lattice import Lattice, Steps
from ..runtime.progress import Progress, part
from .fit import chosen_parts, fit_parts
from .live import Workbench
from .pieces import Places
from .rock_map import RockMap


def warm_up(progress: Progress) -> None:
    """It compiles them, or loads them from the cache. Its results mean nothing."""
    generator = np.random.default_rng(0)
    dem = Grid(generator.uniform(5, 25, (8, 8)).astype(np.float32), Affine(0.01, 0, 5, 0, -0.01, 52.08), WGS84)
    places = Places(*(generator.uniform(first, first + 0.06, 70) for first in (5.01, 52.01)))
    height = dem.sample(places.longitude, places.latitude)
    bench = Workbench(Ground(dem, world_relief=False), None, None, part(progress, 0, 0.1))
    rocks = RockMap([RockUnit(box(5.02, 52.02, 5.04, 52.04), rock="basalt")], WGS84, RockTable.read())
    model = bench.model(rocks, [Body(box(5.03, 52.03, 5.05, 52.05), density=2000)])
    bench.curves(model, places, part(progress, 0.1, 0.5))
    lattice = Lattice(places.longitude, places.latitude, height, Steps(1.0, 100.0, 4))
    lattice.interpolate(lattice.height[:, None])
    field = builtin_field()
    field.potential(sites_at(places.longitude, places.latitude, field.degree), 0.0, part(progress, 0.5, 0.7))
    stations = Stations(places.longitude, places.latitude, height, generator.normal(size=len(height)))
    parts = chosen_parts(model.ground, rocks, None, ())
    fit_parts(stations, model.ground, parts, "plane", bench.maker, part(progress, 0.7, 0.9))
    PoissonIntegrator(dem).continue_upward(places.longitude, places.latitude, height, part(progress, 0.9, 1))
