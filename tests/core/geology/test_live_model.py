"""A model that follows its edits piece by piece must stay what the whole would be; and the fit must find the truth."""

from dataclasses import replace

import numpy as np
import pytest
from shapely.geometry import box

from orthogeoid import core
from orthogeoid.core.geology import pieces, rock_map, workbench
from orthogeoid.core.geology.pieces import surface_effects
from orthogeoid.core.geology.rock_map import build_rock_map
from orthogeoid.core.geology.workbench import open_workbench
from orthogeoid.core.spatial.points import locate_points
from orthogeoid.core.topography.newton import NewtonIntegrator
from reference.buried import PLANE, disc_gravity, prism_field
from reference.discs import DISCS
from synthetic import MM, disc, level, mountains, scattered

WGS84 = "EPSG:4326"
DEM, FLAT = mountains(shape=(120, 120)), level(2000, 6.5, 45.5, shape=(120, 120))
PLACES = locate_points(*scattered(DEM, 25, margin=0.1), WGS84)
UNITS = [
    core.RockUnit(box(7.0, 45.9, 7.05, 46.0), density=2400),
    core.RockUnit(box(7.05, 45.9, 7.09, 46.0), rock="basalt"),
    core.RockUnit(box(7.01, 45.97, 7.03, 45.99), density=3000),
]
BODIES = [
    core.Body(box(7.03, 45.92, 7.07, 45.96), density=3100, top=1200, bottom=300),
    core.Body(box(7.06, 45.94, 7.08, 45.98), density=2000, bottom=800),
    core.Body(box(7.01, 45.93, 7.04, 45.95), contrast=-300, top_depth=100),
]


@pytest.fixture(scope="module")
def table():
    return core.RockTable.read()


def assert_adds_up(model):
    whole = surface_effects(NewtonIntegrator(model.ground), PLACES)
    for name, bound in (("g_density", 0.1), ("c_density", 0.1 * MM), ("pite", 0.1 * MM)):
        assert model.pieces.effect(name, PLACES) == pytest.approx(whole[name], abs=bound)


def test_after_each_kind_of_edit_only_what_changed_is_new_and_the_sum_is_the_whole(table):
    bench, units, bodies = open_workbench(core.Ground(DEM, world_relief=False)), list(UNITS), list(BODIES)
    rocks = build_rock_map(units, WGS84, table)
    first = model = bench.state(rocks, bodies)
    seen = set(model.pieces)
    for things, index, change, new_pieces in (
        (bodies, 2, {"contrast": 450}, 0),
        (bodies, 0, {"density": 2900}, 1),
        (bodies, 0, {"density": 2500}, 0),
        (units, 0, {"density": 2800}, 2),
        (units, 0, {"density": 2550}, 0),
        (bodies, 1, {"bottom": 400}, 1),
        (units, 1, {"outline": box(7.05, 45.89, 7.1, 46.0)}, 1),
    ):
        things[index] = replace(things[index], **change)
        model = bench.state(rocks := build_rock_map(units, WGS84, table, rocks), bodies)
        assert len(set(model.pieces) - seen) == new_pieces, change
        seen |= set(model.pieces)
        if "density" in change and not new_pieces:
            assert_adds_up(model)
    assert_adds_up(model)
    for undone in ([units[0], *UNITS[1:]], UNITS):
        rocks = build_rock_map(undone, WGS84, table, rocks)
        model = bench.state(rocks, BODIES)
    assert model.pieces - first.pieces == {}


def test_many_bodies_are_integrated_together_and_one_of_them_can_still_be_edited():
    bench = open_workbench(core.Ground(DEM, world_relief=False))
    bodies = [core.Body(box(7.01 + n / 200, 45.91, 7.014 + n / 200, 45.99), density=3000, top=1500) for n in range(14)]
    assert len(bench.state(None, bodies).pieces) == 1
    bodies[3:5] = replace(bodies[3], top=900), replace(bodies[4], density=2200)
    model = bench.state(None, bodies)
    assert len(model.pieces) == 4
    assert_adds_up(model)


def test_a_large_map_is_rasterised_again_only_around_an_edit(table, monkeypatch):
    monkeypatch.setattr(rock_map, "_MOST_RASTERISED_WHOLE", 0)
    edited = [*UNITS[:2], replace(UNITS[2], outline=box(7.04, 45.95, 7.06, 45.98))]
    found = build_rock_map(edited, WGS84, table, build_rock_map(UNITS, WGS84, table)).grid.values
    assert found == pytest.approx(core.build_density_model(edited).bands["density"].values, abs=0.01)


def test_the_live_curves_and_the_need_of_3d_are_those_of_an_exact_disc(monkeypatch):
    monkeypatch.setattr(workbench, "_MAP_CELLS", 100)
    monkeypatch.setattr(pieces, "_USUAL_CELLS", 600)
    exact, bench = DISCS[3], open_workbench(core.Ground(FLAT, world_relief=False))
    model = bench.state(None, [core.Body(disc(exact.diameter), contrast=exact.contrast, bottom=exact.bottom)])
    lacking, answer = bench.need_of_3d(model)
    curves = bench.curves(model, locate_points([7], [45], WGS84))
    assert curves["g_density"] == pytest.approx(disc_gravity(exact), abs=0.1)
    assert curves["n_density"] == pytest.approx(exact.pite + exact.stokes, abs=0.5 * MM)
    assert lacking.largest["n_density"] == pytest.approx(-exact.pite - exact.stokes, abs=0.5 * MM)
    assert answer.arguments["part0"].kind == "needs_3d"


def stations_over(prisms, contrasts, seed):
    random = np.random.default_rng(seed)
    x, y = random.uniform(-9000, 9000, (2, 150))
    regional = 20 + 3e-4 * x + 3 * np.sin(y / 9000) + random.normal(0, 0.2, len(x))
    return core.Stations(
        x, y, np.full(len(x), 2000.0), regional + prism_field("g_z", prisms, contrasts, x, y), PLANE, 0.2
    )


def bodies_of(prisms):
    return [
        core.Body(box(west, south, east, north), crs=PLANE, density=2670, bottom=bottom, top=top, name=name)
        for name, (west, east, south, north, bottom, top) in zip("ABC", prisms, strict=False)
    ]


def test_the_fit_returns_three_densities_within_two_sigmas():
    prisms = np.array(
        [
            [-7000, -2000, -6000, 0, 1500, 2000],
            [0, 6000, -5000, -1000, 500, 1600],
            [-3000, 2000, 2000, 7000, 1000, 1900.0],
        ]
    )
    contrasts, ground = np.array([-450, 320, 150]), core.Ground(FLAT, world_relief=False, bodies=bodies_of(prisms))
    found = core.fit_densities(stations_over(prisms, contrasts, 0), ground, regional="quadratic")
    assert (np.abs(found.density - 2670 - contrasts) < 2 * found.sigma).all()
    assert (found.sigma < 25).all()
    assert found.rms < 0.3 < found.rms_before
    assert "not_told_apart" not in [note.kind for note in found.notes]


def test_the_fit_finds_a_unit_and_warns_of_two_bodies_that_look_alike():
    prisms = np.array(
        [
            [1000, 7000, -3000, 3000, 900, 1000],
            [1000, 7000, -3000, 3000, 800, 900],
            [-8000, -2000, -5000, 5000, 0, 2000.0],
        ]
    )
    ground = core.Ground(FLAT, world_relief=False, bodies=bodies_of(prisms[:2]))
    units = [core.RockUnit(box(-8000, south, -2000, south + 5000), rock="granite") for south in (-5000, 0)]
    found = core.fit_densities(stations_over(prisms, [400, 400, -120], 1), ground, units=units, crs=PLANE)
    assert (found.names, found.units) == (["A", "B", "granite"], [[0, 1]])
    assert abs(found.density[2] - 2550) < 2 * found.sigma[2] < 30
    assert next(note for note in found.notes if note.kind == "not_told_apart").endswith(": A and B.")
