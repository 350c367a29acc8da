from itertools import combinations

import numpy as np
import pytest

from orthogeoid.core import Ground, InputError, convert_heights, correct_heights
from orthogeoid.core.reference.height_systems import SYSTEMS
from orthogeoid.core.reference.normal_gravity import GRS80
from synthetic import MM, geographic, level, mountains, rocks, rough, scattered

DEM = mountains(shape=(120, 120))
LON, LAT = scattered(DEM, 12, margin=0.2)
HEIGHT = DEM.sample(LON, LAT) + 7
GROUND = Ground(DEM, world_relief=False, density=rocks(DEM))
GEOID, ANOMALY = (geographic(rough((20, 20), *ends), 6.9, 46.1, 0.02) for ends in ((48, 52), (-40, 120)))


def test_the_textbook_formulas():
    """Heiskanen and Moritz, eq. 4-9, 4-26 and 4-45, for C = 20 000 m²/s² at 47 N."""
    gamma, sin2 = 9.8080082, np.sin(np.radians(47)) ** 2
    first = 20_000 / (6_378_137 * gamma)
    normal = 20_000 / gamma * (1 + (1 + 0.00335281 + 0.00344979 - 2 * 0.00335281 * sin2) * first + first**2)
    helmert = (np.sqrt(9.8025**2 + 4 * 0.0424e-5 * 20_000) - 9.8025) / (2 * 0.0424e-5)
    for system, expected in (("dynamic", 20_000 / 9.806199203), ("helmert", helmert), ("normal", normal)):
        assert convert_heights(
            8, 47, 20_000, "geopotential", system, gravity=980_250, field=None
        ).height == pytest.approx(expected, abs=0.1 * MM)


@pytest.mark.parametrize("geoid_system", ["helmert", "normal"])
def test_every_conversion_returns(geoid_system):
    observed = np.where(np.arange(12) % 2, np.nan, 980_700 - 0.2 * HEIGHT)
    inputs = {"ground": GROUND, "gravity": observed, "anomaly": ANOMALY, "geoid": GEOID, "geoid_system": geoid_system}
    heights = {
        system: convert_heights(LON, LAT, HEIGHT, "helmert", system, **inputs, field=None).height for system in SYSTEMS
    }
    for pair in combinations(SYSTEMS, 2):
        for source, target in (pair, pair[::-1]) if geoid_system == "helmert" or "ellipsoidal" in pair else ():
            found = convert_heights(LON, LAT, heights[source], source, target, **inputs, field=None).height
            np.testing.assert_allclose(
                found, heights[target], atol=0.001 * MM, rtol=0, equal_nan=False, err_msg=f"{source} {target}"
            )


@pytest.mark.parametrize("on_surface", [True, False])
def test_refined_heights_are_those_of_correct_heights_and_return(on_surface):
    inputs = {"nt_disturbance": ANOMALY, "on_surface": on_surface}
    expected = correct_heights(GROUND, LON, LAT, HEIGHT, **inputs, field=None)
    for system, correction in (
        ("mader", expected.c_mader),
        ("niethammer", expected.c_terrain),
        ("rigorous", expected.c_total),
    ):
        found = convert_heights(LON, LAT, HEIGHT, "helmert", system, ground=GROUND, **inputs, field=None).height
        np.testing.assert_allclose(found, HEIGHT + correction, atol=1e-7, rtol=0)
        back = convert_heights(LON, LAT, found, system, "helmert", ground=GROUND, **inputs, field=None).height
        np.testing.assert_allclose(back, HEIGHT, atol=0.01 * MM, rtol=0)


def test_the_geoids_own_system_is_a_plain_subtraction():
    for system in ("helmert", "normal", "rigorous"):
        found = convert_heights(LON, LAT, HEIGHT, "ellipsoidal", system, geoid=GEOID, geoid_system=system, field=None)
        np.testing.assert_allclose(found.height, HEIGHT - GEOID.sample(LON, LAT))
        assert set(found.gravity_source) == {""}


def test_predicted_gravity_follows_the_plate_and_says_so():
    """With a constant Bouguer anomaly, a cell's free-air anomaly is that plus the plate of its mean height."""
    means = DEM.values.reshape(6, 20, 6, 20).mean(axis=(1, 3))
    expected = GRS80.normal_gravity(LAT, HEIGHT) * 1e5 - 150 + 0.11197 * HEIGHT
    for kind, values in (("free_air", -150 + 0.11197 * means), ("bouguer", np.full((6, 6), -150))):
        found = convert_heights(
            LON,
            LAT,
            HEIGHT,
            "helmert",
            "normal",
            anomaly=geographic(values, 7, 46, 1 / 60),
            anomaly_kind=kind,
            ground=GROUND,
            field=None,
        )
        np.testing.assert_allclose(found.gravity, expected, atol=0.3, rtol=0)
        assert (set(found.gravity_source), found.notes[0]) == ({"predicted"}, "Gravity is predicted at 12 points.")


def test_rows_keep_their_reasons():
    found = convert_heights(
        [7.0, 7.0, 30.0], [45.9] * 3, [2000, np.nan, 2000], "ellipsoidal", "normal", geoid=GEOID, field=None
    )
    assert found.status == ["ok", "no height", "outside the geoid model"]
    assert np.isnan(found.height).tolist() == [False, True, True]
    assert any("rough stand-in" in note and "cm" in note for note in found.notes)


@pytest.mark.parametrize(
    ("target", "inputs", "message"),
    [
        ("rigorous", {}, "needs a DEM"),
        ("ellipsoidal", {}, "need a geoid"),
        ("ellipsoidal", {"geoid": level(48_000)}, "check its unit"),
        ("normal", {"anomaly": level(980_000)}, "must be in mGal"),
        ("orthometric", {}, "is none of"),
    ],
)
def test_what_is_missing_is_named(target, inputs, message):
    with pytest.raises(InputError, match=message):
        convert_heights(LON, LAT, HEIGHT, "helmert", target, **inputs, field=None)
