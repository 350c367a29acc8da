from dataclasses import replace

import numpy as np
import pytest

from orthogeoid.core import InputError, Stations, altimetry_gravity, compare_profiles
from orthogeoid.core.altimetry.collocation import covariance_tables
from orthogeoid.core.grids.geographic import flat_centres
from reference.lakes import LEVEL, Lake

WATER = (-83.0, 41.3, -80.5, 42.7)
OPTIONS = {"extent": (-82.9, 41.4, -80.6, 42.6), "resolution": 0.05}


@pytest.fixture(scope="module")
def lake():
    return Lake(3600)


@pytest.fixture(scope="module")
def tracks(lake):
    return lake.tracks(WATER, 50, np.random.default_rng(0))


@pytest.fixture(scope="module")
def clean(lake, tracks):
    return altimetry_gravity(tracks, lake.field, **OPTIONS)


@pytest.fixture(scope="module")
def truth(lake, clean):
    return lake.anomaly(*flat_centres(clean.bands["model"])).reshape(clean.bands["model"].shape)


def test_the_covariance_has_tscherning_and_rapps_variance():
    # They give 1795 mGal² for a point, of which 7.5 are of degree 2.
    assert covariance_tables(np.zeros(3))[1, 2, 0] == pytest.approx(1787.5, abs=0.5)


def test_tracks_beat_the_model_and_the_sigmas_fit(clean, truth):
    ours, model, sigma = (clean.bands[name].values for name in ("free_air", "model", "sigma"))
    assert np.nanstd(ours - truth) < np.nanstd(model - truth) / 2
    assert 0.6 < np.mean((np.abs(ours - truth) < sigma)[np.isfinite(sigma)]) < 0.76
    assert float(clean.settings["covariance_scale"]) == pytest.approx(0.4, rel=0.4)
    assert "noise of 3." in clean.notes[0]


def test_outliers_are_named_and_do_no_harm_in_any_row_order(lake, tracks, clean):
    planted, rng = np.array([0, 57, 58, 900, 2500, 4000]), np.random.default_rng(1)
    height = np.array(tracks.height)
    height[planted] += [0.6, 0.3, -0.3, 0.25, -1.0, 5.0]
    order = rng.permutation(len(height))
    mixed = replace(
        tracks, x=tracks.x[order], y=tracks.y[order], height=height[order], track=np.array(tracks.track)[order]
    )
    found = altimetry_gravity(mixed, lake.field, **OPTIONS)
    assert sorted(order[["outlier" in status for status in found.status]]) == list(planted)
    assert np.nanstd(found.bands["free_air"].values - clean.bands["free_air"].values) < 0.5


def test_land_gravity_helps_and_profiles_are_compared(lake, tracks, clean, truth):
    rng = np.random.default_rng(2)
    x, y = rng.uniform(-83, -82.4, 400), rng.uniform(41.3, 42.7, 400)
    land = Stations(x, y, np.full(400, LEVEL), rng.normal(lake.anomaly(x, y), 1.0))
    found = altimetry_gravity(tracks, lake.field, land=land, **OPTIONS)
    with_land, without = (np.nanstd((one.bands["free_air"].values - truth)[:, :8]) for one in (found, clean))
    assert with_land < 0.75 * without
    east, north = np.tile(np.linspace(-82, -81, 30), 2), np.repeat([41.8, 42.2], 30)
    table = compare_profiles(
        found, east, north, lake.anomaly(east, north) + np.repeat([0, 30], 30), names=["P1"] * 30 + ["P2"] * 30
    )
    assert [table[name][1].mean for name in ("P1", "P2")] == pytest.approx([0, -30], abs=3)
    assert table["P1"][1].std < table["P1"][0].std


def test_bad_tracks_are_named(lake, tracks):
    for wrong, cause in (
        (replace(tracks, track=list(range(len(tracks.x)))), "field that names the tracks"),
        (replace(tracks, height=100 * (tracks.height - LEVEL)), "in metres"),
        (replace(tracks, sigma=30), "in metres"),
    ):
        with pytest.raises(InputError, match=cause):
            altimetry_gravity(wrong, lake.field, **OPTIONS)
