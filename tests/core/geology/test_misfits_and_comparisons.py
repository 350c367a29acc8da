"""Stations beside a section, the difference of two models, and a borehole: against prisms and closed forms."""

import numpy as np
import pytest
from pyproj import Transformer
from shapely.geometry import box

from orthogeoid import core
from orthogeoid.core.geology import workbench
from orthogeoid.core.geology.rock_map import build_rock_map
from orthogeoid.core.geology.workbench import open_workbench
from reference.buried import PLANE, prism_field, prism_geoid
from reference.rock_blocks import Blocks
from synthetic import MM, level, mountains

FLAT = level(2000, 6.5, 45.5, shape=(120, 120))
TWO_PI_G = 2 * np.pi * 6.6743e-11 / 1e-5


def test_the_anomalies_of_stations_on_mountains_of_standard_density_are_the_planted_field():
    blocks = Blocks(mountains(shape=(64, 64), cell=1 / 300), np.array([[2670]]), 40)
    planted = 3e-4 * blocks.east + 4e-8 * blocks.east * blocks.north
    stations = blocks.stations(planted, noise=0)
    stations.height[0] += 400
    ground = core.Ground(blocks.heights, world_relief=False)
    section = core.cross_section(ground, [7, 7.213], [45.9, 45.9], stations=stations, corridor=20e3, field=None)
    found = section.stations
    assert found.rows.tolist() == list(range(1, 40))
    assert "stations_off_the_ground" in [note.kind for note in section.notes]
    plane = np.column_stack([np.ones(39), blocks.east[1:], blocks.north[1:]])
    expected = found.bouguer - plane @ np.linalg.lstsq(plane, found.bouguer, rcond=None)[0]
    assert (found.degree, found.misfit) == (1, pytest.approx(expected, abs=0.01))
    # The anomaly also holds the topography's indirect effect and the atmosphere, which are smooth.
    assert np.std(found.bouguer - planted[1:]) < 0.2 < np.std(planted)


def test_the_difference_of_two_models_is_the_field_of_what_differs(monkeypatch):
    monkeypatch.setattr(workbench, "_MAP_CELLS", 64)
    bench, outline = open_workbench(core.Ground(FLAT, world_relief=False)), box(-1500, -1000, 1500, 1000)
    same = core.Body(box(4000, 0, 6000, 2000), crs=PLANE, contrast=-300)
    before, after = (
        bench.state(None, [same, core.Body(outline, crs=PLANE, density=density, top=1600, bottom=700)]).pieces
        for density in (2800, 3200)
    )
    bands = bench.difference(after - before).grids.bands
    x, y = Transformer.from_crs(4326, PLANE, always_xy=True).transform(*bands["g_density"].centres())
    prism = np.array([[-1500, 1500, -1000, 1000, 700, 1600.0]])
    assert bands["g_density"].values == pytest.approx(prism_field("g_z", prism, 400, x, y), abs=0.05)
    assert bands["n_density"].values == pytest.approx(prism_geoid(prism, 400, x, y), abs=0.3 * MM)
    on_geoid, on_ground = (prism_field("potential", prism, 400, x, y, height) for height in (0, 2000))
    correction = -(on_geoid - on_ground - 2000e-5 * prism_field("g_z", prism, 400, x, y)) / 9.801
    assert bands["c_density"].values == pytest.approx(correction, abs=0.1 * MM)


def test_the_share_of_a_class_is_its_area_less_what_covers_it():
    outlines = box(7.0, 45.0, 7.1, 45.1), box(7.1, 45.0, 7.15, 45.1), box(7.08, 45.02, 7.12, 45.05)
    units = [
        core.RockUnit(outline, rock=rock) for outline, rock in zip(outlines, ("shale", "shale", "basalt"), strict=True)
    ]
    rocks = build_rock_map(units, "EPSG:4326", core.RockTable.read())
    share = rocks.share_of(rocks.classes["shale"])
    assert share.values.sum() * share.transform.a**2 == pytest.approx(0.15 * 0.1 - 0.04 * 0.03, rel=1e-3)


def test_down_a_borehole_in_a_wide_plate_gravity_follows_poincare_and_prey():
    wide = level(1000, -3, 55, 0.5, (40, 40))
    ground = core.Ground(wide, world_relief=False, density=level(2300, -3, 55, 0.5, (40, 40)))
    found = core.plumbline(ground, [7], [45], gravity=[980_400], spacing=250, field=None).columns
    depth = np.arange(0, 1001, 250)
    assert found["d_density"] == pytest.approx(2 * TWO_PI_G * 370 * depth, rel=0.002)
    assert found["g_model"] - 980_400 == pytest.approx((0.3085 - 2 * TWO_PI_G * 2300) * depth, abs=0.15)
