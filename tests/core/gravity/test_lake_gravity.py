"""Simulated altimetry over a random field.

The field has Tscherning and Rapp's spectrum, as the solver assumes. So these tests check the propagation of errors,
and not the calibration of the sigmas on a real lake.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from orthogeoid.core import InputError, Stations, altimetry_gravity, compare_profiles
from orthogeoid.core.gravity import lake_gravity
from orthogeoid.core.models.global_model import ModelField
from orthogeoid.core.numerics.covariance import covariance_tables
from orthogeoid.core.spatial.layout import flat_centres
from reference.harmonics import random_model
from reference.lakes import LEVEL, Lake

WATER = (-83.0, 41.3, -80.5, 42.7)
OPTIONS = {"extent": (-82.9, 41.4, -80.6, 42.6), "resolution": 0.05}


@pytest.fixture(scope="module", autouse=True)
def _tables_made_once():
    """They are most of the work of a small run."""
    tables = cache(lambda variances: covariance_tables(np.frombuffer(variances).reshape(2, -1)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lake_gravity, "covariance_tables", lambda variances: tables(variances.tobytes()))
        yield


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
    variances = lake_gravity._degree_variances(ModelField(random_model(2)))
    assert lake_gravity.covariance_tables(variances)[1, 2, 0] == pytest.approx(1787.5, abs=0.5)


def check_against_truth(found, truth):
    ours, model, sigma = (found.bands[name].values for name in ("free_air", "model", "sigma"))
    scores = ((ours - truth) / sigma)[np.isfinite(sigma)]
    assert np.nanstd(ours - truth) < np.nanstd(model - truth) / 2
    # The error of the best linear prediction is uncorrelated with it.
    assert np.nansum((truth - model) * (ours - model)) / np.nansum((ours - model) ** 2) == pytest.approx(1, abs=0.05)
    # Of 1100 cells some 600 are independent, which gives the rms to 3 % and the share to 0.02.
    assert np.sqrt(np.mean(scores**2)) == pytest.approx(1, abs=0.09)
    assert np.mean(np.abs(scores) < 1) == pytest.approx(0.683, abs=0.055)


def test_tracks_beat_the_model_and_the_errors_propagate(clean, truth):
    """The truth shares its spectrum with the solver: this checks the propagation, not the calibration."""
    check_against_truth(clean, truth)
    # Some 800 heights hold more signal than noise, which gives a variance to 5 %.
    assert float(clean.settings["covariance_scale"]) == pytest.approx(0.4, rel=0.15)
    noise = next(note for note in clean.notes if note.kind == "tracks_tested").arguments["noise"]
    # The field's own detail adds a little to the 3 cm, which 5000 heights give to 1 %.
    assert 2.9 < noise < 3.2


@pytest.mark.parametrize("fault", [(1, -1, 1), (1, 1.25, 1.25**2)], ids=["a sign", "a factor"])
def test_that_check_catches_a_fault_between_heights_and_anomalies(fault, lake, tracks, truth, monkeypatch):
    tables = lake_gravity.covariance_tables
    monkeypatch.setattr(lake_gravity, "covariance_tables", lambda errors: tables(errors) * np.array(fault)[:, None])
    found = altimetry_gravity(tracks, lake.field, scale=0.4, **OPTIONS)
    with pytest.raises(AssertionError):
        check_against_truth(found, truth)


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


def test_crowded_passes_with_echoes_from_the_shore_give_the_field(lake):
    rng, water = np.random.default_rng(3), (-82.3, 41.7, -81.7, 42.3)
    tracks = lake.tracks(water, 120, rng)
    is_echo = (tracks.y > 42.24) & np.isin(tracks.track, [f"pass {number}" for number in range(0, 120, 5)])
    echoes = replace(tracks, height=tracks.height + is_echo * (0.6 + 25 * (tracks.y - 42.24)))
    found = altimetry_gravity(echoes, lake.field, extent=water, resolution=0.03)
    is_named = np.array([status != "ok" for status in found.status])
    assert is_named[is_echo].mean() > 0.95
    assert is_named[~is_echo].mean() < 0.03
    assert "passes_merged" in {note.kind for note in found.notes}
    errors = found.bands["free_air"].values.ravel() - lake.anomaly(*flat_centres(found.bands["sigma"]))
    # Some 100 independent cells give the rms to 7 %, and the merged passes' noise is cautious.
    assert 0.6 < np.sqrt(np.nanmean((errors / found.bands["sigma"].values.ravel()) ** 2)) < 1.2


def test_heights_above_a_geoid_are_noticed(lake, tracks, clean):
    flat = replace(tracks, height=np.random.default_rng(4).normal(LEVEL, 0.03, len(tracks.x)))
    found = altimetry_gravity(flat, lake.field, scale=1, extent=(-82, 42, -81.9, 42.1))
    assert "heights_look_orthometric" in {note.kind for note in found.notes} - {note.kind for note in clean.notes}
