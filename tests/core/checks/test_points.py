"""Positions, heights and gravity of points against the built-in Earth."""

import numpy as np
import pytest
from pyproj import Transformer

from orthogeoid.core import Ground, InputError, Sections, Stations, adjust_levelling, convert_heights, read_grid
from orthogeoid.core.gravity.screening import find_disputes
from orthogeoid.core.gravity.stations import check_stations
from orthogeoid.core.runtime.job import findings_apart
from orthogeoid.core.spatial.points import locate_points

FOOT = 0.3048
DENVER = (-104.96, 39.68, 1634.0, 979_597.0)


@pytest.fixture(scope="module")
def ground(root):
    return Ground(read_grid(root / "resources/sample/jacksboro_dem.tif"))


@pytest.fixture(scope="module")
def marks(ground):
    x, y = np.random.default_rng(0).uniform([[-84.4], [36.46]], [[-84.1], [36.72]], (2, 12))
    return x, y, ground.dem.sample(x, y)


def kinds(status):
    return [[remark.kind for remark in row] for row in status.remarks]


def converted(x, y, height, **options):
    return convert_heights(x, y, height, "helmert", "normal", **options, field=None)


def test_real_oddities_pass():
    places = {
        "Everest": (86.925, 27.988, 8849),
        "K2": (76.513, 35.881, 8611),
        "Aoraki": (170.142, -43.595, 3724),
        "Pico, which the world relief lacks": (-28.399, 38.468, 2351),
        "the Dead Sea": (35.47, 31.5, -430),
        "the Grand Canyon": (-112.09, 36.1, 740),
        "the Eiffel Tower": (2.294, 48.858, 363),
        "Dome A": (77.35, -80.37, 4091),
        "a ship": (-30, 30, 0),
        "the sea floor": (-30, 30, -4000),
    }
    assert dict(zip(places, converted(*np.transpose(list(places.values()))).status, strict=True)) == dict.fromkeys(
        places, "ok"
    )


def test_a_mine_and_an_aircraft_get_a_result_and_their_gravity_passes():
    x, y, ground_height, gravity = DENVER
    height = ground_height + np.array([-2500, 7000])
    # Poincaré and Prey's gradient in the rock, and the free-air gradient above it.
    gravity = gravity - np.array([0.0848, 0.3086]) * (height - ground_height)
    found = converted([x, x], [y, y], height, gravity=gravity)
    assert kinds(found.status) == [["off_the_relief"]] * 2
    assert np.isfinite(found.height).all()
    assert converted([x, x], [y, y], height, gravity=gravity, on_surface=False).status == ["ok"] * 2


def test_gravity_tells_each_rows_own_mistake():
    x, y, height, gravity = DENVER
    zermatt = (7.75, 46.02, 1608, 980_210)
    rows = {
        None: DENVER,
        "feet": (x, y, height / FOOT, gravity),
        "sign": (x, y, -height, gravity),
        "swapped_axes": (zermatt[1], zermatt[0], *zermatt[2:]),
        "code_for_unknown": (x, y, 0, gravity),
        "gravity_misfit": (x, y, height, gravity + 900),
    }
    *columns, observed = np.transpose(list(rows.values()))
    found = converted(*columns, gravity=observed)
    assert [row[-1] if row else None for row in kinds(found.status)] == list(rows)
    np.testing.assert_allclose(found.gravity, observed)


def test_normal_gravity_is_not_taken_for_a_wrong_position(alps):
    found = converted(6.865, 45.8326, 4780, gravity=979_222.1, ground=Ground(alps))
    assert found.status == ["ok"]
    assert "gravity_is_normal" in [note.kind for note in found.notes]


def test_a_whole_table_without_a_dem_or_gravity(marks):
    x, y, height = marks
    assert set(converted(x, y, height).status) == {"ok"}
    for name, columns in (
        ("feet", (x, y, height / FOOT)),
        ("decimetres", (x, y, 10 * height)),
        ("north_or_south", (x, -y, height)),
    ):
        assert {row[-1] for row in kinds(converted(*columns).status)} == {name}
    assert kinds(converted(x, y, np.append(height[:-1], -999)).status)[-2:] == [
        [],
        ["off_the_relief", "code_for_unknown"],
    ]


def test_a_dem_that_is_given_is_used_for_the_check(ground, marks):
    x, y, height = marks
    assert set(converted(x, y, height, ground=ground).status) == {"ok"}
    blunder = converted(x, y, height + 200 * (np.arange(12) == 3), ground=ground).status
    assert blunder == ["ok"] * 3 + ["200 m above the DEM surface"] + ["ok"] * 8
    # The geoid of Tennessee is some 30 m below the ellipsoid.
    for name, wrong in (("points_ellipsoidal", height - 30), ("dem_ellipsoidal", height + 30)):
        assert {row[-1] for row in kinds(converted(x, y, wrong, ground=ground).status)} == {name}
    assert {row[-1] for row in kinds(converted(x, y, -height, ground=ground).status)} == {"sign"}
    assert set(converted(x, y, height + 2, ground=ground).status) == {"ok"}
    with pytest.raises(InputError, match="in feet"):
        converted(x, y, height / FOOT, ground=ground)


def test_points_off_a_grid_are_told_of_a_hemisphere(ground, marks):
    x, y, height = marks
    with pytest.raises(InputError, match="western longitudes are negative"):
        locate_points(-x, y, "EPSG:4326", height).require_overlap(ground.dem, "the DEM")


@pytest.mark.parametrize(("factor", "words"), [(10, "decimetres"), (1 / FOOT, "feet"), (-1, "opposite sign")])
def test_levelled_differences_against_the_dem(ground, marks, factor, words):
    x, y, height = marks
    names, known = list("abcdefghijkl"), np.append(height[0], np.full(11, np.nan))

    def adjusted(rise):
        return adjust_levelling(names, x, y, known, Sections(names[:-1], names[1:], rise), ground=ground, field=None)

    assert set(adjusted(np.diff(height)).status) == {"ok"}
    found = adjusted(np.diff(height) * factor)
    assert words in next(note for note in found.notes if note.kind == "rises_misfit")
    assert ["rises_misfit" in row for row in kinds(found.status)] == [False] + [True] * 11


def test_a_turning_point_without_a_position_is_not_held_against_the_dem(ground, marks):
    x, y, height = (np.insert(values[:2], 1, np.nan) for values in marks)
    sections = Sections(["a", "t"], ["t", "b"], [400, height[2] - height[0] - 400])
    found = adjust_levelling(list("atb"), x, y, [height[0], np.nan, np.nan], sections, ground=ground, field=None)
    assert kinds(found.status) == [[], ["placed_between"], []]


def test_levelled_differences_steeper_than_a_wall():
    found = adjust_levelling(
        ["a", "b"], [6.869, 6.871], [45.924, 45.926], [1044, np.nan], Sections(["a"], ["b"], [1250]), field=None
    )
    assert kinds(found.status) == [[], ["rises_misfit"]]


def test_bouguer_anomalies_as_stations(shared):
    _, y, x, height, anomaly = np.loadtxt(shared / "data/newmexico/nmfa")[::20].T
    assert set(check_stations(Stations(x, y, height, anomaly)).points.status()) == {"ok"}
    assert {
        row[-1] for row in kinds(check_stations(Stations(x, y, height, anomaly - 0.1119 * height)).points.status())
    } == {"like_bouguer"}


def notes_on(x, y, crs):
    with findings_apart() as notes:
        points = locate_points([x], [y], crs)
    return [note.kind for note in notes], " ".join(notes), points.status()[0]


def test_the_area_of_a_crs():
    vardo = Transformer.from_crs(4326, 25833, always_xy=True).transform(30, 70)
    for x, y, crs in (
        (*vardo, "EPSG:25833"),
        (5e5, -2e5, "EPSG:32636"),
        (2.6e6, 1.2e6, "EPSG:2056"),
        (0, 0, "EPSG:3031"),
        (-16.6, 28.3, "EPSG:4258"),
        (183, -44, "EPSG:4167"),
    ):
        assert notes_on(x, y, crs)[0] == []
    assert "swapped" in notes_on(5.1e6, 4e5, "EPSG:25832")[1]
    assert "look like degrees" in notes_on(7.7, 46, "EPSG:32632")[1]
    assert "southern latitudes" in notes_on(145, 37.8, "EPSG:4283")[1]
    assert notes_on(6e5, 2e5, "EPSG:2056")[2].startswith("outside the area of its CRS")


def test_a_datum_that_proj_cannot_shift():
    bare = "+proj=utm +zone=32 +ellps=intl"
    assert notes_on(4e5, 5.1e6, bare)[0] == ["no_datum_shift"]
    for crs in (
        "EPSG:23032",
        f"{bare} +towgs84=-87,-98,-121",
        "+proj=utm +zone=32 +ellps=GRS80",
        "+proj=sinu +R=6371007.181",
    ):
        assert notes_on(4e5, 5.1e6, crs)[0] == []


def test_the_neighbours_decide_between_repeats_if_they_can():
    group, score = np.array([0, 0, 1, 1, 2, 2, 3]), np.array([2.8, -0.1, -1.4, 1.5, 0, 0.1, 4])
    found = find_disputes(group, 5 * score, np.full(7, 0.1), score, np.ones(7, bool), True)
    assert found.loses.tolist() == [True] + [False] * 6
    assert found.is_open.tolist() == [False, False, True, True, False, False, False]
    assert not find_disputes(group, 5 * score, np.full(7, 0.1), score, np.ones(7, bool), False).loses.any()
