"""The figures of the check of surveys, against faults planted on an Earth whose gravity is known in closed form."""

from dataclasses import replace

import boule
import numpy as np
import pytest
from pyproj import Geod

from orthogeoid import core
from reference.harmonics import random_model
from synthetic import geographic, level, scattered

NORMAL_FIELD = core.ModelField(random_model(360, size=0), w0=62_636_860.850)
"""GRS80 itself, to a degree at which the relief of distant continents adds nothing to it."""
PLAIN = core.Ground(level(0, west=-130, north=-45, cell=1 / 60), world_relief=False)
"""In the South Pacific, since a model plus terrain always has the world's relief around the DEM."""
BIASES = {"sound": 0.0, "also sound": 0.0, "Potsdam": 14.3, "low": -5.0}
COUNTS = [160, 140, 120, 100]
NAMES, PLANTED = np.repeat(list(BIASES), COUNTS), np.repeat(list(BIASES.values()), COUNTS)
AIR = 0.874
"""The air above sea level (mGal), which normal gravity holds and a gravimeter does not feel (Hinze et al. 2005)."""
BLUNDER, UNREAD = 5, 6


def geology(longitude, latitude):
    return 2 * np.sin(14 * longitude) * np.cos(19 * latitude)


@pytest.fixture(scope="module")
def biased():
    """The stations, their true misfits (mGal), and the check with the biases corrected."""
    longitude, latitude = scattered(PLAIN.dem, len(NAMES), margin=0.05)
    misfit = np.random.default_rng(0).normal(geology(longitude, latitude), 0.3) + PLANTED
    misfit[BLUNDER] += 60
    misfit[UNREAD] = np.nan
    height = np.zeros(len(NAMES))
    gravity = boule.GRS80.normal_gravity((None, latitude, height)) - AIR + misfit
    stations = core.Stations(longitude, latitude, height, gravity)
    return stations, misfit, core.check_gravity(stations, PLAIN, surveys=NAMES, field=NORMAL_FIELD, correct=["bias"])


def test_misfits_are_gravity_minus_that_of_the_model(biased):
    _, misfit, found = biased
    # Tables of the atmosphere differ by 0.01 mGal, and the distant relief leaves as much.
    assert found.values["misfit"] == pytest.approx(misfit, abs=0.02, nan_ok=True)
    assert [(one.name, one.stations) for one in found.surveys] == list(zip(BIASES, [159, *COUNTS[1:]], strict=True))
    for survey in found.surveys:
        own = misfit[(survey.name == NAMES) & np.isfinite(misfit)]
        assert survey.misfit == pytest.approx(np.median(own), abs=0.02)
        assert survey.scatter == pytest.approx(np.median(np.abs(own - np.median(own))) / 0.6745, abs=0.02)


def test_biases_are_found_within_their_sigmas(biased):
    found = biased[2]
    assert [one.found for one in found.surveys] == [(), (), ("potsdam",), ("bias",)]
    for survey in found.surveys:
        assert survey.bias == pytest.approx(BIASES[survey.name], abs=0.15)
        # The level rests on at most two sound surveys and the model, each good to 0.5 mGal.
        assert 0.5 / 3**0.5 < survey.s_bias < 0.6
    assert [row for row, status in enumerate(found.status) if "mGal off the model" in status] == [BLUNDER]


def test_potsdam_is_corrected_by_its_constant_and_a_bias_by_its_estimate(biased):
    stations, _, found = biased
    corrections = [0, 0, -14, -found.surveys[3].bias]
    assert [one.correction for one in found.surveys] == corrections
    expected = stations.gravity + np.repeat(corrections, COUNTS)
    assert found.stations.gravity == pytest.approx(expected, abs=1e-6, nan_ok=True)
    assert np.isnan([found.values[name][UNREAD] for name in ("misfit", "bias", "g_checked")]).all()


def test_gravity_in_si_units_comes_back_in_milligals_and_uncorrected(biased):
    stations, _, corrected = biased
    in_si = replace(stations, gravity=stations.gravity * 1e-5)
    found = core.check_gravity(in_si, PLAIN, surveys=NAMES, field=NORMAL_FIELD)
    assert found.values["g_checked"] == pytest.approx(stations.gravity, abs=1e-6, nan_ok=True)
    assert found.values["bias"] == pytest.approx(corrected.values["bias"], abs=1e-3, nan_ok=True)


def hills(longitude, latitude):
    return 600 + 80 * np.sin(300 * longitude) * np.cos(400 * latitude) + 50 * np.sin(170 * longitude + 230 * latitude)


def test_a_misplaced_survey_is_moved_back_to_where_its_heights_were_read():
    cells = level(0, cell=1 / 1200, shape=(120, 120))
    ground = core.Ground(geographic(hills(*cells.centres()), 7, 46, 1 / 1200), world_relief=False)
    longitude, latitude = scattered(ground.dem, 120, margin=0.1)
    names = np.repeat(["placed", "misplaced"], [70, 50])
    is_misplaced, geod = names == "misplaced", Geod(ellps="GRS80")
    # Its positions lack 120 m to the east and 90 m to the south, and its heights are 3 m too high.
    azimuth = np.full(120, np.degrees(np.arctan2(-120, 90)))
    x, y, _ = geod.fwd(longitude, latitude, azimuth, 150.0 * is_misplaced)
    height = np.random.default_rng(0).normal(hills(longitude, latitude) + 3 * is_misplaced, 0.5)
    stations = core.Stations(x, y, height, 0.112 * height)
    found = core.check_gravity(stations, ground, surveys=names, field=NORMAL_FIELD, correct=["shift"])
    placed, misplaced = found.surveys
    assert ("shift" in placed.found, "shift" in misplaced.found, misplaced.corrected) == (False, True, ("shift",))
    assert (misplaced.shift_e, misplaced.shift_n) == pytest.approx((120, -90), abs=3 * misplaced.s_shift)
    assert misplaced.s_shift < 1.5
    assert (placed.dem_offset, misplaced.dem_offset) == pytest.approx((0, 3), abs=0.3)
    assert geod.inv(found.stations.x, found.stations.y, longitude, latitude)[2].max() < 3
    assert np.array_equal(found.stations.x[~is_misplaced], x[~is_misplaced])
