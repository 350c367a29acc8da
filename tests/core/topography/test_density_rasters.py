from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from shapely.geometry import Polygon, box

from orthogeoid.core import (
    DensityLevel,
    Grid,
    InputError,
    RockTable,
    RockUnit,
    Stratum,
    build_density_model,
    write_grids,
)
from orthogeoid.core.spatial.polygons import covered_cells
from orthogeoid.core.topography.density_rasters import density_raster, read_density_raster
from synthetic import geographic, level, scattered

TABLE = RockTable(
    [
        ["rock", "density", "min", "max", "synonyms"],
        ["granite", 2650, 2500, 2800, "aplite"],
        ["mica schist", 2800, 2700, 2900, ""],
    ]
)


def test_coverage_is_the_area_of_each_cells_intersection():
    random = np.random.default_rng(0)
    for _ in range(20):
        angles = (np.arange(12) + random.random(12)) * np.pi / 6
        star = Polygon(
            random.uniform(2, 7, 2) + random.uniform(2, 7, (12, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
        )
        shape = star.difference(star.buffer(-1))
        rings = [np.array(ring.coords) for ring in (shape.exterior, *shape.interiors)]
        found = np.zeros((8, 9))
        window, found[window] = covered_cells(rings, found.shape)
        expected = [[shape.intersection(box(x, y, x + 1, y + 1)).area for x in range(9)] for y in range(8)]
        np.testing.assert_allclose(found, expected, atol=1e-9)


def test_cells_get_the_mean_by_area_with_gaps_at_the_standard_density():
    units = [
        RockUnit(box(10, 0, 10.13, 0.1), rock=" GRANITE "),
        RockUnit(box(10.13, 0, 10.25, 0.1), rock="mica-schist", density=3.0),
    ]
    result = build_density_model(units, table=TABLE, extent=(10, 0, 10.4, 0.1), resolution=0.1)
    np.testing.assert_allclose(
        result.bands["density"].values, [[2650, 0.3 * 2650 + 0.7 * 3000, (3000 + 2670) / 2, np.nan]], rtol=1e-6
    )
    np.testing.assert_allclose(
        result.bands["sigma"].values * 12**0.5, [[300, 0.3 * 300 + 0.7 * 200, 200, np.nan]], rtol=1e-6
    )
    assert "g/cm3 for unit 2" in result.notes[0]
    assert "take up 185 km2, 38 %" in result.notes[1]


def test_overlaps_unknown_rocks_and_repairs_are_reported_with_their_areas():
    bow_tie = "POLYGON((504000 0, 506000 2000, 506000 0, 504000 2000, 504000 0))"
    units = [
        RockUnit(box(500_000, 0, 502_000, 2000), rock="aplite", name="A"),
        RockUnit(box(501_000, 0, 503_000, 2000), rock="garnet mica schists"),
        RockUnit(box(503_000, 0, 504_000, 1000), rock="kryptonite"),
        RockUnit(bow_tie, density=2000, name="tie"),
        RockUnit(box(507_000, 0, 508_000, 3000)),
    ]
    result = build_density_model(units, crs="EPSG:32631", table=TABLE, resolution=0.001)
    notes = "\n".join(result.notes)
    for expected in (
        "'kryptonite' (1.01 km2)",
        "unit 5 (3.02 km2)",
        "as mica schist (4.02 km2)",
        "tie (2.01 km2)",
        "parts of A (2.01 km2)",
    ):
        assert expected in notes
    mass = np.nansum(result.bands["density"].values - 2670) * 111.195**2 / 1e6
    assert mass == pytest.approx(1.0053 * (2 * -20 + 4 * 130 + 2 * -670), rel=1e-3)


@pytest.mark.parametrize(("density", "sigma"), [(2700, 50), (2.7, 50), (2700, 0.05), (2.7, 0.05)])
def test_density_and_sigma_each_have_their_own_unit(density, sigma):
    bands = build_density_model([RockUnit(box(0, 0, 1, 1), density=density, sigma=sigma)], resolution=1).bands
    assert (bands["density"].values[0, 0], bands["sigma"].values[0, 0]) == pytest.approx((2700, 50))


def test_polygons_across_the_antimeridian():
    grid = build_density_model(
        [RockUnit(box(780_000, 8_000_000, 860_000, 8_050_000), density=2900)], crs="EPSG:32760"
    ).bands["density"]
    assert grid.bounds[2] - grid.bounds[0] < 1
    assert grid.sample(np.array([179.9, -179.9]), np.array([-17.85, -17.85])) == pytest.approx(2900)


def test_nothing_to_build_from_is_refused():
    with pytest.raises(InputError, match=r"not in the table: 'Xyz' \("):
        build_density_model([RockUnit(box(0, 0, 1, 1), rock="Xyz")])
    with pytest.raises(InputError, match="not on the Earth in its CRS"):
        build_density_model([RockUnit(box(4e5, 5e6, 5e5, 6e6), density=2500)])
    with pytest.raises(InputError, match="holds no polygon"):
        build_density_model([RockUnit(box(0, 0, 1, 1), density=2500)], extent=(5, 5, 6, 6))


def test_wordings_are_tried_in_turn_and_each_outcome_is_told():
    table = RockTable([["wording", "density"], ["Gone", 2000]])
    fields = [(None, "basalt"), ("Xy", "basalt"), ("Schiefer", "slate"), ("Xy", "Schiefer"), ("Xy", "Z")]
    rocks = [*map(table.choose, fields), "Lakes", "unknown"]
    units = [RockUnit(box(5e5 + 1e3 * at, 0, 5.01e5 + 1e3 * at, 1e3), rock=rock) for at, rock in enumerate(rocks)]
    result = build_density_model(units, crs="EPSG:32631", table=table, resolution=0.001)
    areas = {wording.text: wording.area for wording in result.wordings}
    expected = {"basalt": 2e6, "slate": 1e6, "Schiefer": 1e6, "Lakes": 1e6, "unknown": 1e6, "Xy": 1e6}
    assert areas == pytest.approx(expected, rel=0.01)  # UTM's scale, and the sphere
    notes = {note.kind: note for note in result.notes}
    told = {"doubtful_rocks": "Schiefer", "water_or_ice": "Lakes", "not_rocks": "unknown", "unmatched_rocks": "Xy"}
    for kind, text in (told | {"unused_edits": "Gone"}).items():
        assert f"'{text}'" in notes[kind]


def written(tmp_path, **parts):
    model = density_raster(**parts)
    write_grids(tmp_path / "model.tif", model.bands, units=model.units, metadata=model.settings)
    return tmp_path / "model.tif", model


def test_strata_and_levels_come_back_from_one_raster(tmp_path):
    depth = geographic(np.random.default_rng(0).uniform(10, 90, (12, 16)), 7.03, 45.97, 0.005)
    rock = geographic(np.random.default_rng(1).uniform(2.3, 2.9, (6, 5)), 7.0, 46.0, 0.02)
    strata = [Stratum(replace(depth, values=-depth.values), 1.0), Stratum(depth, 2100, "thickness")]
    path, _ = written(tmp_path, strata=strata, levels=[DensityLevel(rock, 100, 400, depths=True)])
    found = read_density_raster(path)
    assert found.density is None
    assert [(one.density, one.kind) for one in found.strata] == [(1000, "depth"), (2100, "thickness")]
    assert [(one.top, one.bottom, one.depths) for one in found.levels] == [(100, 400, True)]
    place = scattered(depth, 200)
    np.testing.assert_allclose(found.strata[0].bottom.sample(*place), depth.sample(*place), atol=1e-4)
    place = scattered(rock, 200)
    np.testing.assert_allclose(found.levels[0].density.cell_values(*place), 1000 * rock.cell_values(*place), atol=1e-3)


def test_a_map_keeps_its_detail_beside_a_coarse_level_across_the_antimeridian(tmp_path):
    rock = geographic([[2400, 2500], [2600, 2700]], 179.9, -16.0, 0.1)
    units = [RockUnit(box(-179.99, -16.1, -179.98, -16.09), density=2900, sigma=40)]
    found = read_density_raster(written(tmp_path, units=units, levels=[DensityLevel(rock, 300, 0)])[0])
    place = np.array([-179.985, 179.95]), np.array([-16.095, -16.15])
    np.testing.assert_allclose(found.density.cell_values(*place), [2900, np.nan], atol=0.01)
    np.testing.assert_allclose(found.sigma.cell_values(*place), [40, np.nan], atol=0.01)
    np.testing.assert_allclose(found.levels[0].density.cell_values(*place), [2500, 2600])


def test_a_projected_raster_is_resampled_and_coarse_cells_draw_a_warning():
    east = 400_000 + 100 * (np.arange(50) + 0.5)
    ramp = Grid(np.tile(east - 400_000, (40, 1)) / 50, Affine(100, 0, 400_000, 0, -100, 5_100_000), "EPSG:32632", "bed")
    model = density_raster(lateral=geographic([[2.5]], 7.7, 46.06, 0.1), strata=[Stratum(ramp, 2000)])
    place = scattered(ramp, 50, margin=0.1)
    np.testing.assert_allclose(model.bands["stratum_1"].sample(*place), ramp.sample(*place), atol=0.01)
    np.testing.assert_array_equal(model.bands["density"].cell_values(*place), 2500)
    assert [note.kind for note in density_raster(strata=[Stratum(ramp, 2000)], resolution=0.01).notes] == [
        "detail_lost"
    ]


def test_a_model_that_cannot_be_whole_is_refused(tmp_path):
    lake = Stratum(level(30.0), 1000)
    with pytest.raises(InputError, match="outside the extent"):
        density_raster(strata=[lake], extent=(20, 40, 21, 41))
    with pytest.raises(InputError, match="not both"):
        density_raster([RockUnit(box(7, 45, 8, 46), density=2500)], lateral=level(2500.0))
    model = density_raster(strata=[lake])
    write_grids(tmp_path / "untagged.tif", model.bands, units=model.units)
    with pytest.raises(InputError, match="lost the metadata"):
        read_density_raster(tmp_path / "untagged.tif")
