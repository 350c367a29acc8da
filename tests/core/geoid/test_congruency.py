from itertools import combinations

import numpy as np
import pytest
from pyproj import Geod

from orthogeoid.core import GeoidModel, InputError, congruency, congruency_report
from synthetic import MM, geographic, level, rough, scattered

GEOID = geographic(rough((60, 60), 46, 52), 1, 48, 0.06, "<b>model</b>")
LON, LAT = scattered(GEOID, 60, margin=0.05)
TRUE = GEOID.sample(LON, LAT)
NOISE = np.random.default_rng(1).uniform(-0.03, 0.03, 60)
HEIGHT = np.linspace(100, 2500, 60)


def compare(extra, models=None, **options):
    return congruency(LON, LAT, TRUE + extra, models or [GeoidModel(GEOID)], **options)


def test_surfaces_against_refitting_without_each_point():
    residual = NOISE + 0.4 + 0.05 * (LAT - 46) ** 2
    found = compare(residual).surfaces
    cos, sin, lon = np.cos(np.radians(LAT)), np.sin(np.radians(LAT)), np.radians(LON)
    shift = [np.ones(60), cos * np.cos(lon), cos * np.sin(lon), sin]
    curved = [term * sin / np.sqrt(1 - 0.00669438 * sin**2) for term in shift[1:]]
    for name, terms in (
        ("offset", shift[:1]),
        ("4-parameter", shift),
        ("5-parameter", [*shift, sin**2]),
        ("7-parameter", shift + curved),
    ):
        design = np.column_stack(terms)
        predicted = [
            design[at] @ np.linalg.lstsq(np.delete(design, at, 0), np.delete(residual, at), rcond=None)[0]
            for at in range(60)
        ]
        np.testing.assert_allclose(found[name].left_out, residual - predicted, atol=1e-6)
    assert compare(0.02 * LON + 0.03 * LAT).surfaces["plane"].std < 0.5 * MM


def test_weights_and_the_variance_factor():
    sigma = np.linspace(0.01, 0.04, 60)
    found = compare(NOISE + 0.2, [GeoidModel(GEOID, sigma=level(0.02, 1, 48, 0.06))], sigma=sigma)
    weights = 1 / (sigma**2 + 0.02**2)
    mean = np.average(NOISE, weights=weights)
    assert (found.weighted.mean, found.weighted.variance_factor) == pytest.approx(
        (0.2 + mean, weights @ (NOISE - mean) ** 2 / 59)
    )
    np.testing.assert_allclose(found.standardised, (NOISE - mean) / np.sqrt(1 / weights - 1 / weights.sum()), atol=1e-6)


def test_outliers_are_flagged_and_still_counted():
    found = compare(NOISE + np.isin(np.arange(60), [4, 9]) * 5)
    assert np.flatnonzero(found.is_outlier).tolist() == [4, 9]
    assert found.status.remarks[4][-1].startswith("outlier: +")
    assert (found.statistics.count, found.without_outliers.count) == (60, 58)


def test_rounding_makes_no_outliers_and_a_lone_point_checks_no_plane():
    assert not compare(np.random.default_rng(0).normal(0, 0.006, 60).round(2)).is_outlier.any()
    lon, lat = np.append(np.full(11, 2.0), 2.5), np.linspace(45, 47, 12)
    found = congruency(lon, lat, GEOID.sample(lon, lat) + NOISE[:12], [GeoidModel(GEOID)])
    assert np.isnan(found.surfaces["plane"].left_out).tolist() == [False] * 11 + [True]
    assert "nearly in a line" in " ".join(found.notes)


def test_baselines_against_geodesics():
    pairs = np.array(list(combinations(range(60), 2))).T
    length = Geod(a=6_371_008.7714, f=0).inv(LON[pairs[0]], LAT[pairs[0]], LON[pairs[1]], LAT[pairs[1]])[2]
    at = (length >= 5e4) & (length < 1e5)
    difference = np.abs(np.subtract(*NOISE[pairs]))[at]
    (row,) = (row for row in compare(NOISE).baselines if row.shortest == 5e4)
    assert (row.pairs, row.rms, row.ppm) == pytest.approx(
        (at.sum(), np.sqrt(np.mean(difference**2)), 1e6 * np.mean(difference / length[at]))
    )


def test_a_mismatch_is_converted_or_warned_about():
    """The geoid lies at the Bouguer anomaly times H over gravity from the quasigeoid."""
    normal = {"kind": "quasigeoid", "height": HEIGHT}
    assert "compared as they are" in " ".join(compare(0, **normal).notes)
    found = compare(0, **normal, anomaly=level(-150, 1, 48, 0.06), anomaly_kind="bouguer")
    np.testing.assert_allclose(found.residual, -150 * HEIGHT / 980_400, rtol=0.005)
    assert "converted to Helmert" in " ".join(found.notes)


def test_terms_models_and_names_reach_the_report_as_text():
    corrections = {"c_terrain": NOISE / 2, "c_density": NOISE / 2, "c_nt": np.full(60, np.nan)}
    other = GeoidModel(geographic(GEOID.values[:, :30] + 0.1, 1, 48, 0.06, "half"))
    found = compare(NOISE + (np.arange(60) == 0), [GeoidModel(GEOID), other], corrections=corrections, height=HEIGHT)
    assert list(found.by_term) == ["helmert", "c_terrain", "c_density"]
    assert found.by_term["c_density"].min == pytest.approx(0, abs=1e-9)
    (_, first), (_, second) = found.by_model
    assert (first.count, first.mean - second.mean) == (np.count_nonzero(LON < 2.77), pytest.approx(0.1))
    page = congruency_report(found, source="<i>x", names=["<script>alert(1)</script>$\\x$"] * 60)
    assert not any(tag in page for tag in ("<script", "<b>", "<i>", "http:", "https:"))
    assert all(text in page for text in ("&lt;script&gt;", "&lt;b&gt;model", "+ Terrain", "half (geoid)"))


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_few_points_still_get_a_report(count):
    found = congruency(LON[:count], LAT[:count], TRUE[:count] + 0.25, [GeoidModel(GEOID)])
    assert "25.0 cm" in congruency_report(found)


def test_likely_slips_are_named():
    assert "heights seem to be swapped" in " ".join(congruency(LON, LAT, -TRUE, [GeoidModel(GEOID)]).notes)
    with pytest.raises(InputError, match="seem to be swapped"):
        congruency(LAT, LON, TRUE, [GeoidModel(GEOID)])
    with pytest.raises(InputError, match="positive, in metres"):
        compare(0, sigma=np.full(60, 20.0))
