"""The classical reduction, on land, at sea and in hollows."""

import lzma
from dataclasses import replace

import boule
import numpy as np
import pytest

from orthogeoid.core import Ground, InputError, Stations, builtin_field, gravity_anomalies, model_points, open_dem
from orthogeoid.core.files.rasters import world_relief
from orthogeoid.core.gravity.stations import check_stations
from orthogeoid.core.gravity.working_grid import check_gravity_input
from orthogeoid.core.runtime.job import findings_apart
from orthogeoid.core.topography.shells import cap_attraction
from reference.bouguer import cap, lafehr, terrain_correction
from reference.polar import G
from synthetic import geographic, level, mountains, rocks, rough, save, scattered

ATLANTIC, DEAD_SEA, HOLLAND = (-30.0, 30.0), (35.3, 31.7), (5.3, 52.6)
PLATE = 2 * np.pi * G * 1e5
TOLERANCE = 0.05
COARSE = {"rings": 500, "spokes": 240}

pytestmark = pytest.mark.filterwarnings("ignore:Formulas used are valid for points outside")


def normal(latitude, height):
    return boule.GRS80.normal_gravity((None, latitude, height))


def air(height):
    return 0.874 - 9.9e-5 * height + 3.56e-9 * height**2


def kinds(notes):
    return {note.kind for note in notes}


def whole_earth(height):
    return Ground(geographic(np.full((18, 36), height), -180, 90, 10))


def sea_gravity(longitude, latitude):
    """On the real sea's surface, by which ships are told from the floor."""
    zero = np.zeros(len(latitude))
    anomaly = model_points(builtin_field(), longitude, latitude, zero, functionals=["anomaly"], ellipsoidal=False)
    return normal(latitude, zero) + anomaly.values["anomaly"], anomaly.values["anomaly"]


def test_the_cap_is_lafehrs():
    height = np.array([-430.0, 1, 1000, 2100, 8800])
    assert cap_attraction(height, height) * 2670e5 == pytest.approx(2670 * lafehr(height), abs=1e-5)


def test_a_plateau_has_the_cap_and_no_terrain_correction():
    latitude, height = np.array([45.0, 45.1]), np.array([2000.0, 2010])
    stations = Stations([7, 7.1], latitude, height, normal(latitude, height) + 100)
    found = gravity_anomalies(stations, whole_earth(2000.0), reduction_density=2400, field=None).values
    assert found["terr_corr"] == pytest.approx([0, 0], abs=0.002)
    assert found["boug_simp"] == pytest.approx(100 + air(height) - 2400 * lafehr(height), abs=0.002)
    assert np.isnan(found["sea_depth"]).all()
    plain = gravity_anomalies(stations, whole_earth(2000.0), reduction_density=2.4, atmosphere=False, field=None).values
    assert plain["boug_comp"] == pytest.approx(100 - 2400 * lafehr(height), abs=0.003)
    with pytest.raises(InputError, match="Bouguer reduction is 26700"):
        gravity_anomalies(stations, whole_earth(0.0), reduction_density=26700, field=None)


def test_the_terrain_correction_in_the_alps(alps):
    """Mont Blanc, the Matterhorn's flank, Zermatt, and the Rhône at Visp beside the DEM's edge."""
    longitude, latitude = np.array([6.8650, 7.6601, 7.7480, 7.8830]), np.array([45.8325, 45.9772, 46.02, 46.2940])
    height = alps.sample(longitude, latitude) + np.array([0, 8, -5, 0])
    found = gravity_anomalies(Stations(longitude, latitude, height, np.zeros(4)), Ground(alps), field=None).values
    slow = [terrain_correction([alps, world_relief()], *at, **COARSE) for at in zip(longitude, latitude, strict=True)]
    assert found["terr_corr"] == pytest.approx(slow, abs=TOLERANCE)
    assert found["boug_comp"] == pytest.approx(air(height) - 2670 * lafehr(height) + slow, abs=TOLERANCE)


@pytest.mark.parametrize("distance", [150, 185])
def test_the_terrain_ends_at_the_caps_rim(distance):
    """A wall of 6 km and 10 km wide all round is worth 0.6 mGal just within the rim, and nothing just beyond."""
    dem = level(0.0, -2, 2, 1 / 50, (200, 200))
    ring = np.abs(111.195 * np.hypot(*dem.centres()) - distance) < 5
    dem = replace(dem, values=6000.0 * ring)
    found = gravity_anomalies(Stations([0], [0], [0], [0]), Ground(dem, world_relief=False), field=None).values[
        "terr_corr"
    ]
    assert found[0] == pytest.approx(terrain_correction([dem], 0, 0, rings=4000, spokes=60), abs=0.01)


def test_an_aircraft_and_a_density_model():
    dem = mountains()
    ground, (x, y) = Ground(dem, world_relief=False, density=rocks(dem)), scattered(dem, 2, margin=0.3)
    surface = dem.sample(x, y)
    found = gravity_anomalies(Stations(x, y, [surface[0], 5000], [0, 0]), ground, atmosphere=False, field=None).values
    slow = [terrain_correction([dem], x[row], y[row], up, **COARSE) for row, up in enumerate((None, 5000))]
    assert found["terr_corr"] == pytest.approx(slow, abs=TOLERANCE)
    assert found["boug_simp"][1] == pytest.approx(-2670 * cap(surface[1], 5000), abs=0.005)


def test_ships_and_the_sea_floor_agree_over_a_level_floor():
    longitude, latitude = ATLANTIC[0] + np.arange(4) / 20, np.full(4, ATLANTIC[1])
    gravity, anomaly = sea_gravity(longitude, latitude)
    # Down to the floor, gravity gains the free-air gradient and loses twice the water's plate.
    gravity[2] += normal(latitude[2], -6000.0) - normal(latitude[2], 0.0) - 2 * PLATE * 1027 * 6000
    found = gravity_anomalies(
        Stations(longitude, latitude, [0, -6000, -6000, 5], gravity), whole_earth(-6000.0), field=None
    )
    taken = ["ship_over_dem", "ship_with_depth", "on_sea_floor", "ship_over_dem"]
    assert [remarks[0].kind for remarks in found.status.remarks] == taken
    assert found.values["free_air"] == pytest.approx(anomaly + np.array([0, 0, 0, 1.543]), abs=0.002)
    assert found.values["h_station"].tolist() == [0, 0, 0, 5]
    assert found.values["sea_depth"] == pytest.approx([6000] * 4)
    assert found.values["terr_corr"] == pytest.approx([0] * 4, abs=0.005)
    assert found.values["bouguer"] == pytest.approx(found.values["free_air"], abs=0.001)
    filling = found.values["boug_simp"] - found.values["free_air"] - 0.874
    assert filling[:2] == pytest.approx([-1643 * cap(-6000, 0)] * 2, abs=0.005)
    assert filling[2] == pytest.approx(-1643 * lafehr(-6000.0), abs=1e-3)


@pytest.mark.parametrize(("corner", "lowest", "water"), [(ATLANTIC, -2500, 1027.0), (DEAD_SEA, -600, 0.0)])
def test_the_terrain_correction_has_the_sea_floor_and_dry_hollows(corner, lowest, water):
    dem = geographic(rough((120, 120), lowest, 900), *corner, 1 / 300)
    x, y = scattered(dem, 300, margin=0.1)
    rows = np.argsort(dem.sample(x, y))[[0, 1, -1]]
    x, y, height = x[rows], y[rows], dem.sample(x[rows], y[rows])
    height[0] *= not water
    stations = Stations(x, y, height, np.zeros(3), below_sea_level="sea_floor" if water else "auto")
    found = gravity_anomalies(stations, Ground(dem, world_relief=False), field=None)
    slow = [terrain_correction([dem], *at, water=water, **COARSE) for at in zip(x, y, height, strict=True)]
    assert found.values["terr_corr"] == pytest.approx(slow, abs=TOLERANCE)
    assert found.values["dem_offset"] == pytest.approx([0] * 3, abs=0.01)
    assert f"{100 * bool(water)} % of its ground" in next(note for note in found.notes if note.kind == "low_ground")


def test_one_dem_has_both_the_mediterranean_and_the_dead_sea(tmp_path, monkeypatch):
    dem = level(0.0, 33.5, 32.5, 1 / 300, (600, 750))
    east = dem.centres()[0]
    dem = replace(dem, values=np.interp(east, [34, 34.6, 35.2, 35.45, 35.55, 35.7], [-1500, 20, 800, -430, -430, 900]))
    x, y = np.array([34.1, 35.5]), np.full(2, 31.7)
    monkeypatch.setenv("ORTHOGEOID_MEMORY_MB", "16")
    on_disk = open_dem(save(dem, tmp_path / "dem.tif"))
    assert on_disk.overview is not on_disk
    found = gravity_anomalies(Stations(x, y, [0, -430], [0, 0]), Ground(on_disk, world_relief=False), field=None)
    assert [remarks[0].kind for remarks in found.status.remarks] == ["ship_over_dem", "dry_below_sea_level"]
    sea = replace(dem, values=np.where(east < 35, dem.values, np.maximum(dem.values, 0)))
    for row, height in enumerate((0, -430)):
        water = terrain_correction([sea], x[row], y[row], height, density=0.0, water=1027.0, **COARSE)
        slow = terrain_correction([dem], x[row], y[row], height, **COARSE) + water
        assert found.values["terr_corr"][row] == pytest.approx(slow, abs=TOLERANCE)


@pytest.mark.parametrize(("corner", "height"), [(DEAD_SEA, -430.0), (HOLLAND, -5.0)])
def test_dry_land_below_sea_level_gets_its_plate(corner, height):
    ground = Ground(level(height, *corner, shape=(30, 30)), world_relief=False)
    x, y = np.array([corner[0] + 0.12]), np.array([corner[1] - 0.12])
    found = gravity_anomalies(Stations(x, y, [height], normal(y, 0 * y) - 0.3086 * height - 100), ground, field=None)
    free_air = found.values["free_air"]
    assert found.status == ["below sea level: taken as dry land"]
    assert free_air == pytest.approx([-100], abs=0.05)
    assert found.values["dem_offset"] == pytest.approx([0], abs=1e-6)
    assert found.values["bouguer"] == pytest.approx(free_air - PLATE * 2670 * height, abs=0.001)
    assert found.values["boug_simp"] == pytest.approx(free_air + air(height) - 2670 * lafehr(height), abs=0.001)


def test_what_the_user_states_wins_and_a_doubt_is_told():
    ground, (x, y) = Ground(level(-400.0, *DEAD_SEA)), (np.array([35.5]), np.array([31.5]))
    stations = Stations(x, y, [-400], sea_gravity(x, y)[0])
    with findings_apart() as notes:
        inferred = check_stations(stations, ground)
    assert {"dry_land_in_doubt", "below_sea_level_inferred"} <= kinds(notes)
    with findings_apart() as notes:
        ship, floor, dry = (
            check_stations(replace(stations, below_sea_level=one), ground) for one in ("ship", "sea_floor", "dry_land")
        )
    assert dry.free_air == inferred.free_air
    assert ship.free_air - dry.free_air == pytest.approx([400 * 0.3086], abs=0.05)
    assert ship.free_air - floor.free_air == pytest.approx([400 * (0.3086 - 2 * PLATE * 1027)], abs=0.05)
    assert "below_sea_level_inferred" not in kinds(notes)
    with pytest.raises(InputError, match="below sea level"):
        check_stations(replace(stations, below_sea_level="wet"))


def test_a_ship_without_a_depth_is_told_and_a_missing_value_is_no_depth():
    x, y = ATLANTIC[0] + np.array([0.1, 0.2]), np.full(2, ATLANTIC[1] - 0.1)
    found = gravity_anomalies(Stations(x, y, [0, -9999], [5, 5]), Ground(level(0.0, *ATLANTIC)), field=None)
    assert [remarks[0].kind for remarks in found.status.remarks] == ["no_depth", "implausible_height"]


def test_the_ships_off_south_africa_reach_the_geoid_at_sea_level(shared):
    with lzma.open(shared / "data/other/south-africa-gravity.ast.xz") as table:
        latitude, longitude, height, gravity = np.loadtxt(table).T
    with findings_apart() as notes:
        survey = check_gravity_input(
            Stations(longitude, latitude, height, gravity), Ground(world_relief()), None
        ).stations
    ships = height < 0
    assert ships.sum() == 200
    assert (survey.placing.over_water == ships).all()
    assert survey.free_air[ships] == pytest.approx(gravity[ships] - normal(latitude[ships], np.zeros(200)), abs=0.001)
    assert (survey.points.height == np.maximum(height, 0)).all()
    assert "ship_or_floor" in kinds(notes)
