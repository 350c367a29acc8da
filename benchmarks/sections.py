"""The accuracy of sections, plumblines and the fit to gravity, against exact discs and harmonica's prisms."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from affine import Affine
from pyproj import Transformer
from shapely.geometry import Point, box

from .. import core
from ..core.geology import Places, Workbench, geoid_of
from ..core.runtime import Floats
from .measure import ALPS, ALPS_DENSITY, reference, report
from .workbench_model import bodies

buried = reference("buried")
FLAT = core.Grid(np.full((240, 360), 2000.0), Affine(1 / 120, 0, 5.5, 0, -1 / 120, 46), "EPSG:4326")
_TRIALS, _STATIONS, _NOISE = 15, 300, 0.2


def _compare(label: str, body: core.Body, reach: float, exact: Callable[[Floats], Any]) -> None:
    """Along a line through the body's middle. ``exact`` is NaN where it is not known."""
    ground = core.Ground(FLAT, world_relief=False, bodies=[body])
    section = core.cross_section(ground, [-reach, reach], [0, 0], crs=buried.PLANE, field=None)
    places = Places(*Transformer.from_crs(buried.PLANE, 4326, always_xy=True).transform(section.x, section.y))
    live = geoid_of(Workbench(ground, None, None).model(None, [body]).terms, places)
    gravity, geoid = exact(section.x)
    off = [
        np.nanmax(np.abs(one))
        for one in (section.curves["g_density"] - gravity, section.curves["n_density"] - geoid, live - geoid)
    ]
    report(label, f"{off[0]:.3f} mGal; {1000 * off[1]:.3f} mm; {1000 * off[2]:.3f} mm")


def _on_axis(values: tuple[float, float], x: Floats) -> Floats:
    return np.outer(values, np.where(abs(x) < 1, 1, np.nan))


def _bodies() -> None:
    print("  Most off: gravity; the geoid of crosssection; the geoid of the panel")
    for disc in reference("discs").DISCS:
        outline = Point(0, 0).buffer(disc.diameter / 2, 90)
        body = core.Body(outline, crs=buried.PLANE, contrast=disc.contrast, top=disc.top, bottom=disc.bottom)
        values = buried.disc_gravity(disc), disc.pite + disc.stokes
        label = f"disc of {disc.diameter / 1000:g} km, on its axis"
        _compare(label, body, disc.diameter / 2, partial(_on_axis, values))
    slab = core.Body(
        box(-3e3, -3e3, 3e3, 3e3), crs=buried.PLANE, contrast=500, top=1400, bottom=900, dip=15, dip_direction=90
    )
    prisms = buried.dipping_prisms(3000, 1400, 900, 15, 2400)
    _compare(
        "slab dipping 15°, all along the line",
        slab,
        8000,
        lambda x: (buried.prism_field("g_z", prisms, 500, x, 0), buried.prism_geoid(prisms, 500, x, 0)),
    )


def _plumblines() -> None:
    dem, random = core.read_grid(ALPS), np.random.default_rng(0)
    ground = core.Ground(
        dem, density=core.read_grid(ALPS_DENSITY), bodies=[core.Body(shape, **own) for shape, own in bodies()]
    )
    along = random.uniform(size=60)
    x, y = 6.55 + 0.9 * along, 45.75 + 0.4 * along + random.normal(0, 0.03, len(along))
    found = core.plumbline(ground, x, y, field=core.builtin_field())
    height, model, helmert, total = (
        found.columns[name].reshape(len(x), -1) for name in ("height", "g_model", "g_helmert", "c_total")
    )
    mean = (model[:, 1:] + model[:, :-1]).mean(axis=1) / 2
    off = np.abs(height[:, 0] * (helmert.mean(axis=1) - mean) / helmert.mean(axis=1) - total[:, 0])
    report(f"{len(x)} plumblines in the Alps: mean of the rows against c_total", f"{1000 * off.max():.3f} mm at most")


def _fits() -> None:
    """Each trial has other stations, noise, densities and regional field."""
    prisms = np.array(
        [[-7e3, -2e3, -6e3, 0, 1500, 2000], [0, 6e3, -5e3, -1e3, 500, 1600], [-3e3, 2e3, 2e3, 7e3, 1000, 1900]]
    )
    drawn = [core.Body(box(w, s, e, n), crs=buried.PLANE, density=2670, bottom=b, top=t) for w, e, s, n, b, t in prisms]
    ground, errors, sigmas = core.Ground(FLAT, world_relief=False, bodies=drawn), [], []
    for seed in range(_TRIALS):
        random = np.random.default_rng(seed)
        (x, y), contrasts = random.uniform(-10e3, 10e3, (2, _STATIONS)), random.uniform(-500, 500, 3)
        east, north, depth = random.uniform((-20e3, -20e3, 8e3), (20e3, 20e3, 20e3), (6, 3)).T[:, :, None]
        regional = random.normal(0, 10, 6) @ (depth**3 / ((x - east) ** 2 + (y - north) ** 2 + depth**2) ** 1.5)
        gravity = regional + buried.prism_field("g_z", prisms, contrasts, x, y) + random.normal(0, _NOISE, _STATIONS)
        found = core.fit_densities(
            core.Stations(x, y, np.full(_STATIONS, 2000.0), gravity, buried.PLANE, _NOISE), ground
        )
        errors += (found.density - 2670 - contrasts).tolist()
        sigmas += found.sigma.tolist()
    within = np.mean(np.abs(errors) < 2 * np.array(sigmas))
    figures = f"{100 * within:.0f} %; {np.sqrt(np.mean(np.square(errors))):.1f}; {np.mean(sigmas):.1f} kg/m3"
    report(f"{_TRIALS} fits of 3 bodies: within two sigmas; rms error; sigma", figures)


def run() -> None:
    _bodies()
    _plumblines()
    _fits()
