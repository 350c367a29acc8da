"""The fit of densities, against planted densities and plain least squares."""

from dataclasses import replace

import numpy as np
import pytest
from shapely.geometry import box

from orthogeoid import core
from reference.buried import PLANE, prism_field
from reference.rock_blocks import Blocks
from synthetic import level, mountains

FLAT = level(2000, 6.5, 45.5, shape=(120, 120))
PRISMS = np.array([[-6000, -1000, -4000, 3000, 1400, 2000], [1000, 5000, -2000, 5000, 900, 1700.0]])
CONTRASTS = np.array([-350.0, 250.0])
NOISE = 0.3
X, Y = np.random.default_rng(0).uniform(-9000, 9000, (2, 120))
DESIGN = np.column_stack([prism_field("g_z", prism[None], 1.0, X, Y) for prism in PRISMS])
ANOMALY = 15 + DESIGN @ CONTRASTS + np.random.default_rng(1).normal(0, NOISE, len(X))


def body(prism, **values):
    west, east, south, north, bottom, top = prism
    return core.Body(box(west, south, east, north), crs=PLANE, bottom=bottom, top=top, **values)


def ground_with(*more):
    bodies = [body(PRISMS[0], density=2600, name="fill"), body(PRISMS[1], contrast=100, name="sill"), *more]
    return core.Ground(FLAT, world_relief=False, bodies=bodies)


def stations_with(anomaly, rows=slice(None)):
    return core.Stations(X[rows], Y[rows], np.full(len(X), 2000.0)[rows], anomaly[rows], PLANE, NOISE)


@pytest.fixture(scope="module")
def fitted():
    return core.fit_densities(stations_with(ANOMALY), ground_with(), regional="constant")


def test_without_a_regional_field_the_fit_is_plain_least_squares(fitted):
    design = np.column_stack([DESIGN, np.ones(len(X))])
    solution = np.linalg.lstsq(design, ANOMALY, rcond=None)[0]
    sigma = NOISE * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))[:2]
    assert fitted.prior.tolist() == [2600, 100]
    assert (np.abs(fitted.density - [2670, 0] - solution[:2]) < 1.5 * sigma).all()
    # Allowing for a regional field that is not there costs some precision, and never gains any.
    assert (sigma < fitted.sigma).all()
    assert (fitted.sigma < 2.5 * sigma).all()
    assert fitted.resolved == pytest.approx(1 - (fitted.sigma / 500) ** 2)
    assert fitted.rms == pytest.approx(np.std(ANOMALY - design @ solution), abs=0.01)
    assert fitted.rms_before == pytest.approx(np.std(ANOMALY - DESIGN @ [-70, 100]), abs=0.02)


def test_neither_the_order_of_the_rows_nor_the_polynomial_changes_the_densities(fitted):
    other = core.fit_densities(stations_with(ANOMALY, slice(None, None, -1)), ground_with(), regional="quadratic")
    assert other.density == pytest.approx(fitted.density, abs=0.01)


def test_blunders_that_were_not_screened_out_weigh_little(fitted):
    anomaly = ANOMALY.copy()
    anomaly[np.argsort(-DESIGN[:, 1])[:6:2]] += 8
    found = core.fit_densities(replace(stations_with(anomaly), outlier_limit=0), ground_with())
    plain = np.linalg.lstsq(np.column_stack([DESIGN, np.ones(len(X))]), anomaly, rcond=None)[0]
    assert plain[1] - CONTRASTS[1] > 50
    assert found.density == pytest.approx(fitted.density, abs=20)


def test_a_body_that_no_station_feels_keeps_its_density_and_is_named():
    far = body([30_000, 30_500, 30_000, 30_500, 1000, 1100], density=3000, name="far")
    found = core.fit_densities(stations_with(ANOMALY), ground_with(far), bodies=[2, 0, 1])
    assert (found.names, found.bodies) == (["far", "fill", "sill"], [2, 0, 1])
    assert (found.density[0], found.sigma[0], found.resolved[0]) == pytest.approx((3000, 500, 0), abs=0.5)
    assert " far" in next(note for note in found.notes if note.kind == "parts_unresolved")


def test_both_functions_return_the_densities_planted_in_mountains():
    """The regional field is the same at all heights, since so small a survey cannot show its vertical gradient."""
    blocks = Blocks(mountains(shape=(64, 64), cell=1 / 300), np.array([[2400, 2850]]), 300)
    stations = blocks.stations(blocks.deep_field(rise=0), noise=0.2)
    ground = core.Ground(blocks.heights, world_relief=False)
    units = [core.RockUnit(outline, density=2670, sigma=200) for outline in blocks.outlines()]
    estimate = core.estimate_density(stations, ground, units=units).columns
    fit = core.fit_densities(stations, ground, units=units)
    for density, sigma in ((estimate["density"], estimate["s_relief"]), (fit.density, fit.sigma)):
        assert density == pytest.approx([2400, 2850], abs=10)
        assert (np.abs(density - [2400, 2850]) < 3 * sigma).all()


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"bodies": [5]}, "unknown_parts"),
        ({"classes": ["granite"]}, "unknown_parts"),
        ({"bodies": []}, "parts_to_fit"),
        ({"regional": "cubic"}, "unknown_choice"),
    ],
)
def test_refusals(options, kind):
    with pytest.raises(core.InputError) as error:
        core.fit_densities(stations_with(ANOMALY), ground_with(), **options)
    assert error.value.kind == kind
