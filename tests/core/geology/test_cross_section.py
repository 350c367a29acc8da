"""Sections and plumblines: against exact discs, harmonica's prisms, and the corrections that they must add up to."""

import numpy as np
import pytest
from pyproj import Geod, Transformer
from shapely.geometry import LineString, box

from orthogeoid import core
from orthogeoid.core.geology.section import section_blocks, section_line
from reference.buried import PLANE, dipping_prisms, disc_gravity, prism_field, prism_geoid
from reference.discs import DISCS
from synthetic import MM, disc, geographic, level, mountains, rocks, scattered

FLAT = level(2000, 6.5, 45.5, shape=(120, 120))
SLAB = core.Body(box(-3000, -3000, 3000, 3000), crs=PLANE, contrast=500, top=1400, bottom=900, dip=15, dip_direction=90)
PRISMS = dipping_prisms(3000, 1400, 900, 15)


def test_over_a_buried_disc_the_section_has_the_exact_gravity_and_geoid():
    exact = DISCS[1]
    body = core.Body(disc(exact.diameter), contrast=exact.contrast, top=exact.top, bottom=exact.bottom)
    ground = core.Ground(FLAT, world_relief=False, bodies=[body])
    section = core.cross_section(ground, [-6000, 6000], [0, 0], crs=PLANE, spacing=1500, step=300, field=None)
    assert section.curves["g_density"][4] == pytest.approx(disc_gravity(exact), abs=0.1)
    assert section.curves["n_density"][4] == pytest.approx(exact.pite + exact.stokes, abs=0.5 * MM)


def test_a_dipping_body_and_its_stations_agree_with_prisms():
    random, ground = np.random.default_rng(0), core.Ground(FLAT, world_relief=False, bodies=[SLAB])
    x, y = random.uniform(-7000, 7000, 60), random.uniform(-900, 1900, 60)
    bare = core.Stations(x, y, np.full(60, 2000.0), np.zeros(60), PLANE)
    options = {"crs": PLANE, "spacing": 500, "corridor": 700}
    terrain = core.cross_section(
        core.Ground(FLAT, world_relief=False), [-6000, 6000], [500, 500], stations=bare, **options, field=None
    )
    assert np.isnan([terrain.curves[name] for name in ("g_density", "n_density", "c_density")]).all()

    free_air = 30 + 0.4e-3 * x + prism_field("g_z", PRISMS, 500, x, y)
    stations = core.Stations(x, y, bare.height, free_air, PLANE)
    section = core.cross_section(ground, [-6000, 6000], [500, 500], stations=stations, step=400, **options, field=None)
    assert section.curves["g_density"] == pytest.approx(prism_field("g_z", PRISMS, 500, section.x, section.y), abs=0.1)
    assert section.curves["n_density"] == pytest.approx(prism_geoid(PRISMS, 500, section.x, section.y), abs=0.5 * MM)
    (rows,) = np.nonzero((np.abs(x) < 6000) & (np.abs(y - 500) < 700))
    assert section.stations.rows.tolist() == rows.tolist()
    assert section.station_distance == pytest.approx(x[rows] + 6000, rel=0.004, abs=3)
    assert section.station_offset == pytest.approx(y[rows] - 500, abs=3)
    assert section.stations.observed == pytest.approx(prism_field("g_z", PRISMS, 500, x[rows], y[rows]), abs=0.1)
    assert section.stations.rms < 0.05

    (body,) = [block for block in section.blocks if block.kind == "body"]
    east = np.interp(body.distance, section.distance, section.x)
    assert east[[0, -1]] == pytest.approx([-3000, 3000], abs=1)
    assert body.top == pytest.approx(np.clip(1400 - np.tan(np.radians(15)) * east, 0, 2000), abs=1)


def test_a_bent_line_has_its_length_on_the_ellipsoid_and_crosses_outlines_where_shapely_does():
    x, y = [-9000, 0, 0, 8000], [-2000, 1000, 1000, -5000]
    line = section_line(x, y, PLANE, FLAT)
    lonlat = Transformer.from_crs(PLANE, "EPSG:4326", always_xy=True).transform(x, y)
    assert line.length == pytest.approx(Geod(ellps="GRS80").line_length(*lonlat), abs=0.1)
    ring = box(-7000, -4000, 5000, 4000).difference(box(-2000, -1000, 1500, 2000))
    ground = core.Ground(FLAT, bodies=[core.Body(ring, crs=PLANE, density=3000)])
    ends = [end for block in section_blocks(line, ground.density_model, None)[1:] for end in block.distance[[0, -1]]]
    expected = sorted(point.x for point in LineString(zip(x, y, strict=True)).intersection(ring.boundary).geoms)
    assert np.interp(ends, line.distance, line.x) == pytest.approx(expected, abs=1)


def test_strata_and_levels_are_drawn_where_they_lie():
    def over_all(value):
        return geographic(np.full((4, 4), value), 6.5, 45.5, 0.25)

    strata = [core.Stratum(over_all(100), 1900, "thickness"), core.Stratum(over_all(250), 2300, "thickness")]
    ground = core.Ground(FLAT, strata=strata, levels=[core.DensityLevel(over_all(2900), 2500, 700)])
    blocks = section_blocks(section_line([6.9, 7.1], [45, 45], "EPSG:4326", FLAT), ground.density_model, None)
    found = [(block.density, block.top.mean(), block.bottom.mean()) for block in blocks]
    assert np.allclose(found, [(2670, 2000, 0), (2900, 2000, 700), (1900, 2000, 1900), (2300, 1900, 1650)])


@pytest.mark.parametrize(
    ("x", "y", "options", "kind"),
    [
        ([7], [45], {}, "line_without_length"),
        ([7, 7], [45, 45], {}, "line_without_length"),
        ([20, 21], [45, 45], {}, "line_off_dem"),
        ([7, 7], [45, 95], {}, "line_off_the_earth"),
        ([7, 90], [45, 45], {}, "line_too_long"),
        ([7, 7.1], [45, 45], {"spacing": 0.001}, "spacing_too_small"),
        ([7, 7.1], [45, 45], {"corridor": -5}, "corridor_without_width"),
        ([7, 7.1], [45, 45], {"regional": "cubic"}, "unknown_choice"),
    ],
)
def test_a_bad_line_is_refused(x, y, options, kind):
    with pytest.raises(core.InputError) as error:
        core.cross_section(core.Ground(FLAT), x, y, **options, field=None)
    assert error.value.kind == kind


def test_gravity_down_a_borehole_through_a_dipping_body_agrees_with_prisms():
    found = core.plumbline(
        core.Ground(FLAT, world_relief=False, bodies=[SLAB]), [705], [-300], crs=PLANE, spacing=150, field=None
    )
    height = found.columns["height"]
    assert height == pytest.approx([*range(2000, 0, -150), 0])
    expected = prism_field("g_z", PRISMS, 500, 705, -300, height)
    assert found.columns["d_density"] == pytest.approx(expected - expected[0], abs=0.1)
    assert np.diff(found.columns["g_helmert"]) == pytest.approx(-0.0848 * np.diff(height))


def test_the_mean_of_the_rows_gives_c_total():
    dem = mountains()
    body = core.Body(box(7.05, 45.85, 7.15, 45.95), density=3100, top_depth=200, bottom=500)
    ground, (x, y) = core.Ground(dem, density=rocks(dem), bodies=[body]), scattered(dem, 5, margin=0.2)
    height, gravity = dem.sample(x, y) + np.array([0, 12, -9, 3, 0]), np.full(5, 980_100.0)
    disturbance = geographic(np.random.default_rng(1).normal(-100, 15, (30, 30)), 6.8, 46.2, 0.02)
    x[-1] = 20
    inputs = {"gravity": gravity, "nt_disturbance": disturbance}
    found, expected = (job(ground, x, y, height, **inputs) for job in (core.plumbline, core.correct_heights))
    for point in range(4):
        own = {name: values[found.point == point] for name, values in found.columns.items()}
        helmert = gravity[point] + 0.0424 * height[point]
        for term in ("terrain", "density", "nt", "normal", "shell", "total"):
            rows = own["g_model"] - helmert if term == "total" else own[f"d_{term}"]
            mean = (rows[1:] + rows[:-1]).mean() / 2
            correction = getattr(expected, f"c_{term}")[point]
            assert -height[point] * mean / helmert == pytest.approx(correction, abs=0.1 * MM), term
    assert np.isnan(found.columns["g_model"][found.point == 4]).tolist() == [True]
    assert found.status[4] == "outside the DEM"
