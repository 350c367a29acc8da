"""The density from gravity, against stations from prisms of known density."""

import numpy as np
import pytest
from shapely.geometry import box

from orthogeoid.core import (
    Ground,
    InputError,
    InputErrors,
    RockUnit,
    Stations,
    correct_heights,
    density_report,
    estimate_density,
)
from reference.rock_blocks import Blocks, crop
from synthetic import geographic, level

BASIN = "light_basin"


def estimate(blocks, stations, **options):
    return estimate_density(stations, Ground(blocks.dem(), world_relief=False), resolution=0.005, **options)


def kinds(result):
    return {note.kind for note in result.notes}


@pytest.fixture(scope="module")
def blocks(alps):
    """The Valais, 66 by 95 km."""
    return Blocks(crop(alps, 600, 1200, 256, 4), np.array([[2350, 2900], [2750, 2550]]), 2000)


@pytest.fixture(scope="module")
def stations(blocks):
    """One in fifty is a blunder."""
    random = np.random.default_rng(4)
    blunders = np.where(random.random(blocks.count) < 0.02, random.normal(0, 30, blocks.count), 0)
    return blocks.stations(blocks.deep_field() + blunders, height_error=1.0)


@pytest.fixture(scope="module")
def smooth(blocks, stations):
    return estimate(blocks, stations)


def test_blocks_return_within_40_and_two_sigmas(blocks, smooth):
    density, sigma, resolved = (blocks.inside(smooth.bands[name]) for name in ("density", "sigma", "resolved"))
    error = density - blocks.densities.reshape(-1, 1)
    assert np.abs(error.mean(axis=1)).max() < 40
    assert np.mean(np.abs(error) < 40) > 0.9
    assert np.mean(np.abs(error) < 2 * sigma) > 0.95
    assert resolved.min() > 0.8
    assert BASIN not in kinds(smooth)


def test_classes_of_many_polygons_return_within_20(blocks, stations):
    halves = [
        box(west, low, east, high)
        for west, south, east, north in (outline.bounds for outline in blocks.outlines())
        for low, high in ((south, (south + north) / 2), ((south + north) / 2, north))
    ]
    units = [*(RockUnit(half) for half in halves), RockUnit(box(0, 0, 1, 1), density=2.2, sigma=60)]
    found = estimate(blocks, stations, units=units, classes=[*"aabbccdd", None])
    error = found.columns["density"][:8] - np.repeat(blocks.densities, 2)
    assert np.abs(error).max() < 20
    assert (np.abs(error) < 2 * found.columns["s_relief"][:8]).all()
    assert (found.columns["sigma"][:8] > 2 * found.columns["s_relief"][:8]).all()
    assert [found.columns[name][8] for name in ("density", "sigma", "resolved")] == pytest.approx([2200, 60, 0])
    assert blocks.inside(found.bands["density"])[:, 0] == pytest.approx(found.columns["density"][:8:2])
    assert "The fit of each unit" in density_report(found)


def test_flat_ground_keeps_the_prior_despite_errors_of_heights():
    flat = Blocks(level(800.0, shape=(64, 64), cell=1 / 240), np.array([[2350, 2900]]), 400)
    ground = Ground(flat.dem(), world_relief=False, density=level(2500.0))
    found = estimate_density(flat.stations(flat.deep_field(), height_error=3.0), ground)
    assert np.abs(found.bands["density"].values - 2500).max() < 1
    assert found.bands["resolved"].values.max() < 0.01
    assert found.bands["s_column"].values == pytest.approx(150, abs=1)
    assert "nothing_resolved" in kinds(found)


def test_a_light_basin_is_warned_of_and_within_the_sigmas(blocks):
    found = estimate(blocks, blocks.stations(blocks.deep_field() + blocks.valley_fill(750, step=1)))
    error = blocks.inside(found.bands["density"], 0.2) - blocks.densities.reshape(-1, 1)
    assert BASIN in kinds(found)
    assert np.mean(np.abs(error) < 2 * blocks.inside(found.bands["sigma"], 0.2)) > 0.95


def test_heights_keep_the_prior_below_the_valleys(blocks, smooth):
    place = blocks.longitude[:40], blocks.latitude[:40], blocks.height[:40]
    ground = Ground(blocks.heights, world_relief=False, density=smooth.bands["density"])

    def share(band):
        errors = InputErrors(density_grid=smooth.bands[band]) if band else InputErrors()
        return correct_heights(ground, *place, errors=errors, field=None).s_density

    without = correct_heights(Ground(blocks.heights, world_relief=False), *place, field=None).s_density
    # A smooth raster is not many independent units.
    assert share(None) == pytest.approx(without, rel=0.01)
    assert (share("sigma") < share("s_column")).all()
    assert (share("s_column") < without).all()


def test_the_column_of_a_high_plateau_is_mostly_unsensed(blocks):
    hills = geographic(3000 + blocks.heights.values[:64, :64] / 10, 7, 46, 1 / 600)
    plateau = Blocks(hills, np.array([[2450]]), 300)
    found = estimate_density(plateau.stations(noise=0.1), Ground(hills, world_relief=False))
    assert np.median(found.bands["sigma"].values) < 60
    assert found.bands["s_column"].values.min() > 120


def test_bouguer_anomalies_are_not_taken_silently(blocks):
    place = (values[:300] for values in (blocks.longitude, blocks.latitude, blocks.height, blocks.deep_field()))
    assert "not_a_density" in kinds(estimate(blocks, Stations(*place)))


@pytest.mark.parametrize(
    ("count", "options", "kind"),
    [
        (10, {}, "too_few_stations"),
        (100, {"units": [RockUnit(box(0, 0, 1, 1))]}, "no_station_on_units"),
        (100, {"units": []}, "no_station_on_units"),
        (100, {"extent": (0, 0, 1, 1)}, "no_overlap"),
    ],
)
def test_refusals(blocks, stations, count, options, kind):
    few = Stations(*(values[:count] for values in (stations.x, stations.y, stations.height, stations.gravity)))
    with pytest.raises(InputError) as error:
        estimate(blocks, few, **options)
    assert error.value.message.kind == kind
