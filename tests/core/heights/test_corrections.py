"""Known right answers, and what becomes of awkward points."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import Cancelled, Grid, Ground, InputError, correct_heights, correction_grid, read_grid
from orthogeoid.core.reference.normal_gravity import GRS80
from orthogeoid.core.spatial import layout
from synthetic import MM, geographic, half_a_cell_off, level, mountains, rocks, rough, scaled, scattered

DEM = mountains()
LON, LAT = scattered(DEM, 4, margin=0.3)
HEIGHT = DEM.sample(LON, LAT)


@pytest.fixture(scope="module")
def clean():
    return correct_heights(Ground(DEM, density=rocks(DEM)), LON, LAT, HEIGHT, field=None)


def check_the_alps_points(dem, density, alps_points):
    ground = Ground(dem, world_relief=False, density=density)
    found = correct_heights(
        ground,
        alps_points["lon"],
        alps_points["lat"],
        alps_points["height"],
        gravity=alps_points["gravity"],
        field=None,
    )
    for term, tolerance in {
        "c_terrain": 0.05,
        "c_density": 0.05,
        "c_mader": 0.05,
        "c_normal": 0.01,
        "c_shell": 0.01,
    }.items():
        np.testing.assert_allclose(getattr(found, term), alps_points[term], atol=tolerance * MM, rtol=0, err_msg=term)
    assert set(found.status) == {"ok"}


def test_the_alps_points(alps, alps_density, alps_points):
    check_the_alps_points(alps, alps_density, alps_points)


@pytest.mark.parametrize(
    ("fault", "term"),
    [
        pytest.param(lambda dem, density: (half_a_cell_off(dem), density), "c_terrain", id="half a cell of the DEM"),
        pytest.param(lambda dem, density: (scaled(dem, 1.002), density), "c_terrain", id="a factor of 1.002"),
        pytest.param(lambda dem, density: (dem, half_a_cell_off(density)), "c_density", id="half a cell of density"),
        pytest.param(lambda dem, density: (dem, scaled(density, -1, 2670)), "c_density", id="the contrast's sign"),
    ],
)
def test_the_alps_points_catch_a_planted_fault(alps, alps_density, alps_points, fault, term):
    with pytest.raises(AssertionError, match=term):
        check_the_alps_points(*fault(alps, alps_density), alps_points)


def test_the_tower():
    ground = Ground(level(0, 86.7, 28.2), world_relief=False)
    found = correct_heights(ground, 86.9, 28.0, 8800, gravity=977_800, on_surface=False, field=None)
    assert found.c_terrain[0] == pytest.approx(-8.84805, abs=0.01 * MM)
    assert (found.c_normal[0], found.c_shell[0]) == pytest.approx((30.4 * MM, -10.8 * MM), abs=0.05 * MM)


@pytest.mark.parametrize("with_local_dem", [False, True])
def test_the_plateau(with_local_dem):
    world = level(8800, -180, 90, 10, (18, 36))
    ground = Ground(level(8800), regional_dem=world) if with_local_dem else Ground(world)
    lon, lat = ([7.2, 7.0], [45.8, 46.0]) if with_local_dem else ([7.2, 180, 0, 33], [45.8, 0, 90, -89.9])
    found = correct_heights(ground, lon, lat, [8800] * len(lon), field=None)
    np.testing.assert_allclose([found.c_terrain, found.c_mader], 0, atol=0.03 * MM)


def test_the_terms_add_up_to_the_true_mean_gravity_of_a_layered_earth():
    """A shell of 2900 kg/m³ on the normal Earth, with gravity summed in steps down the plumbline."""

    def gravity(height):
        r, radius = 6_371_008.7714 + height, 6_371_008.7714
        return (
            GRS80.normal_gravity(np.full_like(r, 45), height)
            + 4 / 3 * np.pi * 6.6743e-11 * 2900 * (r**3 - radius**3) / r**2
        )

    mean, surface = gravity(np.arange(5000) + 0.5).mean(), gravity(np.array([5000.0]))[0]
    helmert = surface + 0.0424e-5 * 5000
    ground = Ground(level(5000, -180, 90, 10, (18, 36)), density=level(2900, -180, 90, 10, (18, 36)))
    found = correct_heights(ground, 7, 45, 5000, gravity=surface * 1e5, field=None)
    assert found.h_rigorous[0] == pytest.approx(5000 * helmert / mean, abs=0.03 * MM)


def test_the_density_term_is_linear_in_the_contrast():
    place, models = scattered(DEM, 30), [rocks(DEM, seed=seed) for seed in (1, 2)]

    def term(density):
        return correct_heights(Ground(DEM, density=density), *place, DEM.sample(*place), field=None).c_density

    first, second = map(term, models)
    for a, b in np.random.default_rng(1).uniform(-2, 2, (3, 2)):
        mixed = replace(models[0], values=2670 + a * (models[0].values - 2670) + b * (models[1].values - 2670))
        assert term(mixed) == pytest.approx(a * first + b * second, abs=0.002 * MM)


def test_kingdons_table_3_4(shared):
    dem = read_grid(shared / "data/canada/bc_3s.tif")
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(-123, -122, 121), np.linspace(50, 51, 121)))
    terrain = 100 * correct_heights(Ground(dem), lon, lat, dem.sample(lon, lat), field=None).c_terrain
    assert (terrain.mean(), terrain.std()) == pytest.approx((-2.77, 4.06), abs=0.3)
    assert terrain.min() == pytest.approx(-30.96, abs=3)


def test_a_misfit_to_the_dem_only_scales_the_correction(clean):
    found = correct_heights(Ground(DEM), LON, LAT, HEIGHT + np.array([10, -10, 80, -200]), field=None)
    np.testing.assert_allclose(found.c_terrain / (HEIGHT + found.dem_offset), clean.c_terrain / HEIGHT, rtol=1e-4)
    assert found.status == ["ok", "ok", "80 m above the DEM surface", "200 m below the DEM surface"]


def test_missing_terms_are_nan_and_the_notes_say_how_large(clean):
    found = correct_heights(Ground(level(3000)), 7.25, 45.75, 3000, field=None)
    assert np.isnan([found.c_density, found.c_nt]).all()
    assert found.c_total == pytest.approx(found.c_terrain + found.c_normal + found.c_shell)
    density_note, nt_note = (note for note in found.notes if "partial" in note)
    assert "c_density" in density_note
    assert "12 cm" in density_note
    assert "c_nt" in nt_note
    assert not any("c_density" in note for note in clean.notes)


def test_rows_that_cannot_be_computed_are_kept_with_a_reason():
    lon, lat = [LON[0], 9.0, np.nan, LON[1], LON[2]], [LAT[0], 45.9, 45.9, LAT[1], LAT[2]]
    found = correct_heights(Ground(DEM), lon, lat, [HEIGHT[0], 500, 500, np.nan, -9999], field=None)
    clean = correct_heights(Ground(DEM), LON, LAT, HEIGHT, field=None)
    assert found.status[:4] == ["ok", "outside the DEM", "no valid position", "no height"]
    assert "-9999 is not plausible" in found.status[4]
    assert np.isnan([found.c_normal[1:], found.c_total[1:], found.h_rigorous[1:], found.dem_offset[1:]]).all()
    assert found.c_terrain[0] == pytest.approx(clean.c_terrain[0], abs=1e-7)


def test_the_coast_and_a_depression():
    dem = geographic(np.tile(np.linspace(-400, 400, 81), (80, 1)), 35, 32, 1 / 120)
    lon = 35 + (np.array([0, 40, 40.001, 40.5]) + 0.5) / 120
    found = correct_heights(Ground(dem, world_relief=False), lon, [31.7] * 4, [-400, 0, 20, 5], field=None)
    assert found.status == ["ok"] * 4
    np.testing.assert_allclose(found.c_terrain, 0, atol=0.01 * MM)
    # There is air, not Helmert's rock, between the depression's floor and the geoid.
    assert found.c_shell[0] == pytest.approx(-0.1119 * 400**2 / 979_560, rel=1e-3)


def test_voids_are_named_where_they_matter(clean):
    column, row = (int(index[0]) for index in DEM.pixels(LON, LAT))
    values = DEM.values.copy()
    values[row - 6 : row + 6, column + 14 : column + 26] = -32768
    lon, lat = DEM.lonlat(np.array([column + 20.0]), np.array([float(row)]))
    found = correct_heights(
        Ground(replace(DEM, values=values), world_relief=False),
        [LON[0], *lon],
        [LAT[0], *lat],
        [HEIGHT[0]] * 2,
        field=None,
    )
    whole = correct_heights(Ground(DEM, world_relief=False), LON[:1], LAT[:1], HEIGHT[:1], field=None)
    assert found.status[1] == "in a void of the DEM"
    assert found.status[0].startswith("voids in the DEM move the result")
    assert float(found.status[0].split()[-2]) * MM == pytest.approx(
        abs(found.c_terrain[0] - whole.c_terrain[0]), rel=0.1
    )
    assert any("not declared as nodata" in note for note in found.notes)


@pytest.mark.parametrize("factor", [1, 1e-3, 1e-5, 10])
def test_gravity_in_any_unit(factor):
    found = correct_heights(
        Ground(DEM), LON, LAT, HEIGHT, gravity=np.array([979_500, 979_500, np.nan, -35]) * factor, field=None
    )
    normal = correct_heights(Ground(DEM), LON, LAT, HEIGHT, field=None)
    ratio = (979_500 + 0.0424 * HEIGHT[0]) / (980_700 - 0.2662 * HEIGHT[0])
    assert found.c_terrain[0] * ratio == pytest.approx(normal.c_terrain[0], rel=3e-5)
    np.testing.assert_array_equal(found.c_terrain[2:], normal.c_terrain[2:])
    assert all("normal gravity used" in status for status in found.status[2:])


def test_densities_in_grams_give_the_same_result(clean):
    grams = replace(rocks(DEM), values=rocks(DEM).values / 1000)
    found = correct_heights(Ground(DEM, density=grams), LON, LAT, HEIGHT, field=None)
    np.testing.assert_allclose(found.c_density, clean.c_density, atol=1e-7)
    assert "taken as g/cm3" in found.notes[0]


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (lambda: Ground(level(12_000)), "in feet"),
        (lambda: Ground(level(np.nan)), "every cell is nodata"),
        (lambda: Ground(DEM, density=level(-200)), "not contrasts"),
        (lambda: Ground(DEM, density=level(0)), "set it as nodata"),
        (lambda: Ground(DEM, density=level(2500, 20, 10)), "does not overlap"),
        (lambda: Ground(DEM, regional_dem=level(500, 20, 10)), "does not overlap"),
        (lambda: correct_heights(Ground(DEM), LAT, LON, HEIGHT, field=None), "seem to be swapped"),
        (lambda: correct_heights(Ground(DEM), LON + 3, LAT, HEIGHT, field=None), "do not overlap"),
        (
            lambda: correct_heights(Ground(DEM), LON, LAT, HEIGHT, crs=None, field=None),
            "no coordinate reference system",
        ),
        (lambda: correct_heights(Ground(DEM), LON, LAT, HEIGHT[:2], field=None), "one value for each point"),
        (lambda: correct_heights(Ground(DEM), LON, LAT, ["a"] * 4, field=None), "must hold numbers"),
        (lambda: correct_heights(Ground(DEM), LON, LAT, HEIGHT, gravity=[30] * 4, field=None), "not anomalies"),
    ],
)
def test_bad_input_is_named(job, message):
    with pytest.raises(InputError, match=message):
        job()


def test_progress_rises_to_one_and_can_cancel():
    seen = []
    correct_heights(Ground(DEM), LON, LAT, HEIGHT, nt_disturbance=level(10), progress=seen.append, field=None)
    assert np.diff(seen).min() > -1e-12
    assert (seen[0], seen[-1]) == (0, 1)

    def cancel(fraction):
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        correct_heights(Ground(DEM), LON, LAT, HEIGHT, progress=cancel, field=None)


SMALL_DEM = Grid(rough((200, 240)), Affine(80, 0, 380_000, 0, -80, 5_100_000), "EPSG:32632")


def test_cells_hold_the_point_results_at_their_centres(monkeypatch):
    monkeypatch.setattr(layout, "_CELLS_PER_STRIP", 3000)
    ground, disturbance = (
        Ground(SMALL_DEM, density=rocks(SMALL_DEM)),
        geographic(rough((60, 60), -200, -100), 7.2, 46.3, 1 / 60),
    )
    bands = correction_grid(
        ground,
        extent=(385_010, 5_090_000, 393_000, 5_098_020),
        resolution=90,
        nt_disturbance=disturbance,
        mader=True,
        field=None,
    ).bands
    assert list(bands) == ["c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_mader"]
    assert (bands["c_total"].shape, bands["c_total"].transform) == ((90, 89), Affine(90, 0, 385_010, 0, -90, 5_098_020))
    row, column = np.random.default_rng(0).integers(0, 89, (2, 300))
    x, y = 385_055 + 90 * column, 5_097_975 - 90 * row
    height = SMALL_DEM.sample(*bands["c_total"].lonlat(column, row))
    points = correct_heights(ground, x, y, height, crs="EPSG:32632", nt_disturbance=disturbance, field=None)
    for name, band in bands.items():
        np.testing.assert_allclose(band.values[row, column], getattr(points, name), atol=0.01 * MM, rtol=0)


def test_the_default_layout_is_the_dems():
    dem = mountains(shape=(30, 50))
    result = correction_grid(Ground(dem), field=None)
    assert list(result.bands) == ["c_total", "c_terrain", "c_normal", "c_shell"]
    assert result.bands["c_total"].shape == dem.shape
    assert result.bands["c_total"].transform.almost_equals(dem.transform, 1e-12)
    assert sum("partial" in note for note in result.notes) == 2


def test_cells_without_dem_or_disturbance_are_nodata():
    result = correction_grid(
        Ground(level(1000)), extent=(6.8, 45.8, 7.4, 45.9), resolution=0.1, nt_disturbance=level(5, 7.2), field=None
    )
    assert np.isnan(result.bands["c_terrain"].values[0]).tolist() == [True] * 2 + [False] * 4
    assert np.isnan(result.bands["c_total"].values[0]).tolist() == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("dem", "options", "message"),
    [
        (SMALL_DEM, {"resolution": 0.001}, r"19200000 x 16000000 cells.*\(metre\)"),
        (level(1), {"resolution": 90}, r"resolution is 90.*\(degree\)"),
        (SMALL_DEM, {"extent": (0, 0, 1000, 1000)}, "does not overlap"),
        (SMALL_DEM, {"extent": (5, 0, 5, 1)}, "has no area"),
    ],
)
def test_a_wrong_layout_is_refused(dem, options, message):
    with pytest.raises(InputError, match=message):
        correction_grid(Ground(dem), **options, field=None)
