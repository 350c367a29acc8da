"""DEMs against the world relief. The real ones are the sample's and the Alps; the mistakes are made here."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import (
    Grid,
    Ground,
    HeightReference,
    InputError,
    convert_raster,
    open_dem,
    read_grid,
    trusting_inputs,
    write_grids,
)
from orthogeoid.core.checks.ground_points import place_on_ground
from orthogeoid.core.files.rasters import world_relief
from orthogeoid.core.spatial.points import locate_points
from synthetic import geographic


def status_on(ground, x, y, height):
    place_on_ground(points := locate_points(x, y, "EPSG:4326", height), ground)
    return points.status()


@pytest.fixture(scope="module")
def sample(root):
    return read_grid(root / "resources/sample/jacksboro_dem.tif")


@pytest.fixture(scope="module")
def mountains(alps):
    return replace(alps, values=alps.values[::4, ::4].copy(), transform=alps.transform * Affine.scale(4))


def cut_of_the_world(west, north, cells, times=8):
    """The world relief in finer cells."""
    layout = geographic(np.zeros((cells * times,) * 2), west, north, 1 / 12 / times)
    return replace(layout, values=world_relief().sample(*layout.centres()))


def with_values(dem, change):
    return replace(dem, values=change(dem.values.copy()))


def with_fill(dem, where, value=0):
    values = dem.values.copy()
    values[where] = value
    return replace(dem, values=values)


def cause(dem):
    (note,) = Ground(dem).notes
    return note.arguments["cause"]


def test_real_ground_passes(sample, mountains, alps):
    summit = replace(
        alps, values=alps.values[1390:1410, 1030:1050], transform=alps.transform * Affine.translation(1030, 1390)
    )
    assert summit.values.max() > 4700
    everest, pico = (
        geographic(np.full((9, 9), 8000.0), 86.92, 27.99, 0.001),
        geographic(np.full((9, 9), 1500.0), -28.4, 38.47, 0.001),
    )
    dead_sea = geographic(np.tile(np.linspace(-430, 500, 50), (50, 1)), 35.5, 31.6, 0.003)
    for dem in (sample, mountains, summit, everest, pico, dead_sea, cut_of_the_world(5, 62, 30)):
        assert Ground(dem).notes == []


@pytest.mark.parametrize(("factor", "name"), [(1 / 0.3048, "feet"), (8.3, "decimetres"), (0.001, "kilometres")])
def test_another_unit_is_named_and_nothing_is_changed(sample, factor, name):
    wrong = with_values(sample, lambda values: values * factor)
    assert cause(wrong).kind == name
    np.testing.assert_array_equal(Ground(wrong).dem.values, wrong.values)


def test_decimetres_are_named_where_they_are_too_high_for_metres(mountains):
    with pytest.raises(InputError, match="in decimetres"):
        Ground(with_values(mountains, lambda values: values * 10))


def test_a_sign_an_offset_and_a_place_are_named(mountains):
    assert cause(with_values(mountains, np.negative)).kind == "sign"
    assert cause(with_values(mountains, lambda values: values + 1500)).arguments["offset"] == pytest.approx(
        1500, abs=150
    )
    for name, mirror in (("east_or_west", Affine.scale(-1, 1)), ("north_or_south", Affine.scale(1, -1))):
        assert cause(replace(mountains, transform=mirror * mountains.transform)).kind == name
    assert cause(replace(mountains, transform=Affine.permutation() * mountains.transform)).kind == "swapped_axes"


def test_a_hillshade_and_rows_in_the_wrong_order_are_no_likeness(mountains):
    shade = with_values(mountains, lambda values: np.clip(180 + np.gradient(values)[0] / 3, 1, 255))
    assert "hillshade" in cause(shade)
    assert "does not rise and fall" in Ground(with_values(mountains, lambda values: values[::-1, ::-1])).notes[0]


def test_a_sea_at_the_height_of_the_geoid_shows_ellipsoidal_heights():
    """EGM2008's geoid is 45 to 47 m high off Genoa."""
    coast = cut_of_the_world(8.5, 44.6, 10)
    assert "ellipsoidal" in Ground(with_values(coast, lambda values: values + 45.5)).notes[0]


@pytest.mark.parametrize(
    ("where", "value"),
    [(np.s_[300:, :300], 0), (np.s_[340:345, 262:268], 0), (np.s_[:, 550:], -999)],
    ids=["tile", "hole", "collar"],
)
def test_zeros_among_mountains_are_voids(mountains, where, value):
    ground = Ground(with_fill(mountains, where, value))
    np.testing.assert_array_equal(ground.dem.values, with_fill(mountains, where, np.nan).values)
    assert [note.kind for note in ground.notes] == ["dem_zero_fill"]


def test_points_near_the_zeros_are_marked_even_if_those_are_trusted(mountains):
    dem, place = with_fill(mountains, np.s_[300:, :300]), ([7.02, 7.9, 6.5], [45.9, 46.9, 45.5])
    height = mountains.sample(*place)
    status = status_on(Ground(dem), *place, height)
    assert status == ["near a gap in the DEM that held zeros", "ok", "in a void of the DEM"]
    with trusting_inputs():
        ground = Ground(dem)
    np.testing.assert_array_equal(ground.dem.values, dem.values)
    assert status_on(ground, *place, height)[:2] == status[:2]


def test_a_missing_tile_on_a_coast_is_a_void_but_the_sea_is_not():
    coast = cut_of_the_world(6, 45, 24)
    found = Ground(with_fill(coast, np.s_[96:, :96])).dem.values
    assert np.isnan(found[96:120, :96]).all()
    assert (found[-5:, 110:] == 0).all()
    assert not np.isnan(found[:96]).any()


def test_zeros_in_a_dem_on_disk(mountains, small_budget, tmp_path):
    write_grids(tmp_path / "dem.tif", {"height": with_fill(mountains, np.s_[301:, :299])})
    small_budget()
    dem = Ground(open_dem(tmp_path / "dem.tif")).dem
    assert dem.overview is not dem
    np.testing.assert_array_equal(dem.values[:, :], with_fill(mountains, np.s_[301:, :299], np.nan).values)


def test_made_up_terrain_is_used_as_it_is_and_its_points_are_ok():
    radius = np.hypot(*np.mgrid[-100:101, -100:101])
    for values in (np.where(radius < 40, 3000.0, 0), np.maximum(2500 - 40 * radius, 0), np.full(radius.shape, 50.0)):
        ground = Ground(dem := geographic(values, 7.3, 46.3, 0.003))
        assert [note.kind for note in ground.notes] == ["dem_unlike_earth"]
        np.testing.assert_array_equal(ground.dem.values, values)
        assert status_on(ground, *dem.lonlat(100.0, 100.0), values[100, 100]) == ["ok"]


def test_points_in_the_same_feet_as_the_dem_are_marked(sample):
    ground, place = Ground(with_values(sample, lambda values: values / 0.3048)), ([-84.3], [36.6])
    status = status_on(ground, *place, ground.dem.sample(*place))
    assert status == ["the DEM does not fit the world relief"]


@pytest.mark.parametrize(("x", "y"), [(-38.5, 72.6), (106.8, -78.5)], ids=["Summit", "Vostok"])
def test_an_ice_sheet_is_named_unless_the_densities_have_it(x, y):
    dem = geographic(np.full((20, 20), 3200.0), x - 0.1, y + 0.1, 0.01)
    ground = Ground(dem)
    # 2πG (2670 - 917) H² / g
    assert "77 cm" in ground.notes[0]
    assert status_on(ground, x, y, 3200) == ["on an ice sheet, which was taken as rock"]
    assert Ground(dem, density=replace(dem, values=np.full((20, 20), 917.0))).notes == []


def test_a_raster_that_is_converted_is_checked_as_what_it_is_said_to_be(tmp_path):
    ellipsoidal = with_values(cut_of_the_world(8.5, 44.6, 10), lambda values: values + 45.5)
    geoid = HeightReference(geographic(np.full((5, 5), 46.0), 8, 45, 0.4))
    for source, target, expected in (("ellipsoidal", "helmert", []), ("helmert", "ellipsoidal", ["dem_misfit"])):
        notes = convert_raster(ellipsoidal, tmp_path / "out.tif", source, target, geoid).notes
        assert [note.kind for note in notes] == expected


def test_a_dem_in_degrees_under_a_projected_crs(sample):
    assert "look like degrees" in Ground(Grid(sample.values, sample.transform, "EPSG:32616")).notes[0]


def test_a_ground_does_not_change_once_it_is_made(mountains):
    ground = Ground(mountains, density=with_values(mountains, lambda values: 0 * values + 2500))
    with pytest.raises(AttributeError):
        ground.surface = ground.surface
    assert (ground.bare().has_density, ground.has_density) == (False, True)
