"""Geoids, anomalies and disturbances against the built-in model. The real grids are from other producers."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import convert_heights, import_grid, read_grid
from orthogeoid.core.checks.grids import check_disturbance, check_geoid, checked_anomalies
from orthogeoid.core.files.rasters import world_relief
from orthogeoid.core.runtime.job import findings_apart
from orthogeoid.core.topography.builtin_earth import BuiltinEarth

PLACES = ([-106.32, -105.0], [38.83, 39.7])


@pytest.fixture(scope="module")
def geoid(shared):
    return read_grid(shared / "data/geoids/geoid18_colorado.tif")


@pytest.fixture(scope="module")
def anomalies(shared):
    """Free-air and simple Bouguer."""
    free_air, dem = (
        import_grid(shared / f"data/auvergne/{name}.xyz").bands["value"] for name in ("anomaly", "elevation")
    )
    return free_air, replace(free_air, values=free_air.values - 0.1119 * dem.sample(*free_air.centres()))


def cause(check, grid, *more):
    with findings_apart() as notes:
        check(grid, *more)
    return notes[0].arguments["cause"].kind if notes else None


def test_the_world_field_against_ngas_own_geoid_and_the_world_relief(shared):
    nga = read_grid(shared / "data/geoids/egm2008_geoid_2.5m_france_alps.tif")
    earth = BuiltinEarth(*(axis.ravel() for axis in nga.centres()))
    # Cells of 15' leave out some 0.2 m of the geoid on average, and more in the Alps. NGA's lacks 0.41 m.
    assert np.sqrt(np.mean((earth.quasigeoid - nga.values.ravel() - 0.41) ** 2)) < 0.5
    np.testing.assert_allclose(earth.relief, world_relief().sample(earth.longitude, earth.latitude), atol=0.01)
    assert np.mean(earth.mean_height) == pytest.approx(np.mean(earth.relief), rel=0.02)


def test_a_geoid(geoid):
    for factor, offset, expected in (
        (1, 0, None),
        (1, 2, None),
        (-1, 0, "sign"),
        (1 / 0.3048, 0, "feet"),
        (1, 30, "unexplained"),
    ):
        assert cause(check_geoid, replace(geoid, values=geoid.values * factor + offset)) == expected
    west = geoid.transform if geoid.bounds[0] < 0 else Affine.translation(-360, 0) * geoid.transform
    assert cause(check_geoid, replace(geoid, transform=Affine.scale(-1, 1) * west)) == "east_or_west"


def test_the_rows_of_a_wrong_geoid_are_marked_and_it_is_used_as_it_is(geoid):
    def converted(values):
        return convert_heights(
            *PLACES, [3429, 1600], "ellipsoidal", "helmert", geoid=replace(geoid, values=values), field=None
        )

    right, wrong = converted(geoid.values), converted(-geoid.values)
    assert right.status == ["ok", "ok"]
    assert all(status.startswith("the geoid is +") for status in wrong.status)
    np.testing.assert_allclose((right.height + wrong.height) / 2, [3429, 1600])
    longitude, latitude = geoid.centres()
    is_hole = np.hypot((longitude + 285) % 360 - 180, latitude - 39.7) < 0.1
    assert [status == "ok" for status in converted(np.where(is_hole, 0, geoid.values)).status] == [True, False]


def test_anomalies_of_the_other_kind(anomalies):
    free_air, bouguer = anomalies
    assert cause(checked_anomalies, free_air, ["free_air"]) is None
    assert cause(checked_anomalies, bouguer, ["bouguer"]) is None
    assert cause(checked_anomalies, bouguer, ["free_air", "bouguer"]) is None
    assert cause(checked_anomalies, bouguer, ["free_air"]) == "like_bouguer"
    assert cause(checked_anomalies, free_air, ["bouguer"]) == "like_free_air"
    assert cause(checked_anomalies, replace(free_air, values=-free_air.values), ["free_air"]) == "sign"
    found = convert_heights([3.0], [45.5], [1000], "helmert", "normal", anomaly=bouguer, field=None)
    assert found.status == ["the anomalies do not fit the built-in model"]


def test_another_grid_as_a_disturbance(anomalies, geoid):
    assert cause(check_disturbance, anomalies[0]) == "like_free_air"
    assert cause(check_disturbance, geoid) == "like_geoid"
