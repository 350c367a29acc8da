"""Sections, plumblines and the fit to gravity, against exact discs and prisms. With -s, the errors are printed."""

import numpy as np
import pytest
from affine import Affine
from shapely.geometry import Point, box

from orthogeoid import core
from orthogeoid.core.geology.workbench import open_workbench
from orthogeoid.core.spatial.points import locate_points
from reference import buried
from reference.discs import DISCS

FLAT = core.Grid(np.full((240, 360), 2000.0), Affine(1 / 120, 0, 5.5, 0, -1 / 120, 46), "EPSG:4326")
TRIALS = 15
STATIONS = 300
NOISE = 0.2  # mGal


def check_section(body, reach, exact):
    """Along a line through the body's middle. ``exact`` gives gravity and the geoid, or NaN where they are unknown."""
    ground = core.Ground(FLAT, world_relief=False, bodies=[body])
    section = core.cross_section(ground, [-reach, reach], [0, 0], crs=buried.PLANE, field=None)
    pieces = open_workbench(ground).state(None, [body]).pieces
    pieces.integrate_geoid()
    live = pieces.curves(locate_points(section.x, section.y, buried.PLANE))["n_density"]
    gravity, geoid = exact(section.x)
    gravity_error = np.nanmax(np.abs(section.curves["g_density"] - gravity))
    geoid_error, live_error = (1000 * np.nanmax(np.abs(one - geoid)) for one in (section.curves["n_density"], live))
    print(f"\ngravity {gravity_error:.3f} mGal; geoid {geoid_error:.3f} mm, in the workbench {live_error:.3f} mm")
    assert gravity_error < 0.01
    assert geoid_error < 0.05
    assert live_error < 0.1


@pytest.mark.parametrize("disc", DISCS, ids=lambda disc: f"{disc.diameter} m")
def test_a_section_over_the_axis_of_a_disc(disc):
    outline = Point(0, 0).buffer(disc.diameter / 2, 90)
    body = core.Body(outline, crs=buried.PLANE, contrast=disc.contrast, top=disc.top, bottom=disc.bottom)
    on_axis = buried.disc_gravity(disc), disc.pite + disc.stokes
    check_section(body, disc.diameter / 2, lambda x: np.outer(on_axis, np.where(abs(x) < 1, 1, np.nan)))


def test_a_whole_section_over_a_dipping_slab():
    outline, prisms = box(-3e3, -3e3, 3e3, 3e3), buried.dipping_prisms(3000, 1400, 900, 15, 2400)
    slab = core.Body(outline, crs=buried.PLANE, contrast=500, top=1400, bottom=900, dip=15, dip_direction=90)
    check_section(
        slab, 8000, lambda x: (buried.prism_field("g_z", prisms, 500, x, 0), buried.prism_geoid(prisms, 500, x, 0))
    )


def test_the_mean_of_alpine_plumblines_gives_their_correction(alps, alps_density):
    ends = (
        {"density": 2100, "bottom_depth": 250},
        {"density": 3000, "top": 1500, "bottom": 300},
        {"density": 2900, "top": 1400, "bottom": 600, "dip": 4, "dip_direction": 60},
        {"contrast": -300, "top_depth": 300, "bottom_depth": 900},
        {"density": 3200, "top_depth": 100},
    )
    centres, radii = np.linspace((6.55, 45.75), (7.45, 46.15), 11)[1::2], (0.04, 0.08, 0.09, 0.06, 0.025)
    bodies = [core.Body(Point(at).buffer(size, 8), **own) for at, size, own in zip(centres, radii, ends, strict=True)]
    random = np.random.default_rng(0)
    along = random.uniform(size=60)
    x, y = 6.55 + 0.9 * along, 45.75 + 0.4 * along + random.normal(0, 0.03, len(along))
    found = core.plumbline(core.Ground(alps, density=alps_density, bodies=bodies), x, y)
    height, model, helmert, total = (
        found.columns[name].reshape(len(x), -1) for name in ("height", "g_model", "g_helmert", "c_total")
    )
    mean = (model[:, 1:] + model[:, :-1]).mean(axis=1) / 2
    assert height[:, 0] * (1 - mean / helmert.mean(axis=1)) == pytest.approx(total[:, 0], abs=1e-5)


def test_fitted_densities_are_within_their_sigmas_under_any_regional_field():
    """Each trial has other stations, noise, densities and regional field."""
    prisms = np.array(
        [[-7e3, -2e3, -6e3, 0, 1500, 2000], [0, 6e3, -5e3, -1e3, 500, 1600], [-3e3, 2e3, 2e3, 7e3, 1000, 1900]]
    )
    drawn = [core.Body(box(w, s, e, n), crs=buried.PLANE, density=2670, bottom=b, top=t) for w, e, s, n, b, t in prisms]
    ground, errors, sigmas = core.Ground(FLAT, world_relief=False, bodies=drawn), [], []
    for seed in range(TRIALS):
        random = np.random.default_rng(seed)
        (x, y), contrasts = random.uniform(-10e3, 10e3, (2, STATIONS)), random.uniform(-500, 500, 3)
        east, north, depth = random.uniform((-20e3, -20e3, 8e3), (20e3, 20e3, 20e3), (6, 3)).T[:, :, None]
        regional = random.normal(0, 10, 6) @ (depth**3 / ((x - east) ** 2 + (y - north) ** 2 + depth**2) ** 1.5)
        gravity = regional + buried.prism_field("g_z", prisms, contrasts, x, y) + random.normal(0, NOISE, STATIONS)
        found = core.fit_densities(core.Stations(x, y, np.full(STATIONS, 2000.0), gravity, buried.PLANE, NOISE), ground)
        errors += (found.density - 2670 - contrasts).tolist()
        sigmas += found.sigma.tolist()
    within, error = np.mean(np.abs(errors) < 2 * np.array(sigmas)), np.sqrt(np.mean(np.square(errors)))
    print(f"\n{within:.0%} within two sigmas; rms error {error:.1f}, mean sigma {np.mean(sigmas):.1f} kg/m3")
    assert within > 0.9
    assert error < 10
