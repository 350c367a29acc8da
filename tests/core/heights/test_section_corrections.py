"""Each section's corrections against the textbook's formulas, with boule's normal gravity."""

import csv
import inspect

import boule
import numpy as np
import pytest
from pyproj import Transformer

from orthogeoid.core import Sections, adjust_levelling
from synthetic import MM

MEAN_GRAVITY = 980_619.9203


def normal_gravity(latitude, height):
    takes_coordinates = "coordinates" in inspect.signature(boule.GRS80.normal_gravity).parameters
    return boule.GRS80.normal_gravity(*([(None, latitude, height)] if takes_coordinates else [latitude, height]))


def textbook(found, rise, latitude):
    """Σ (g - γ0) / γ0 · δn, plus (ḡ - γ0) / γ0 · H at the start, minus that at the end."""
    start, end = found.section_ends.T
    gravity, height = found.gravity, found.height
    dynamic = ((gravity[start] + gravity[end]) / 2 - MEAN_GRAVITY) / MEAN_GRAVITY * rise
    normal_height = height
    for _ in range(3):
        mean_normal = np.average([normal_gravity(latitude, normal_height * at) for at in (0, 0.5, 1)], 0, [1, 4, 1])
        normal_height = height * (gravity + 0.0424 * height) / mean_normal
    ends = {
        "helmert": (gravity + 0.0424 * height - MEAN_GRAVITY) / MEAN_GRAVITY * height,
        "normal": (mean_normal - MEAN_GRAVITY) / MEAN_GRAVITY * normal_height,
        "dynamic": 0 * height,
    }
    return {system: dynamic + term[start] - term[end] for system, term in ends.items()}


def line(latitude, rise, first, **options):
    names = [str(at) for at in range(len(latitude))]
    known = [first] + [np.nan] * len(rise)
    return adjust_levelling(
        names, [7.0] * len(names), latitude, known, Sections(names[:-1], names[1:], rise), **options, field=None
    )


def test_over_a_pass():
    latitude, rise = np.linspace(46, 46.3, 7), np.array([400.0, 700, 650, -30, -900, -500])
    height = 600 + np.append(0, np.cumsum(rise))
    found = line(latitude, rise, 600.0, gravity=normal_gravity(latitude, height) - 140 + 0.09 * height)
    for system, expected in textbook(found, rise, latitude).items():
        assert np.abs(expected).max() > 10 * MM
        np.testing.assert_allclose(found.corrections[system], expected, atol=0.001 * MM, rtol=0)
    np.testing.assert_allclose(rise + found.corrections["helmert"], np.diff(found.height), atol=1e-9, rtol=0)


def test_a_level_line_northwards_has_the_classical_normal_correction():
    """The level surfaces converge to the pole: -0.0053 sin 2φ · H · Δφ."""
    found = line([44.9, 45.1], [0.0], 1000.0)
    assert found.corrections["normal"][0] == pytest.approx(-0.0053 * 1000 * np.radians(0.2), rel=0.005)
    assert found.corrections["dynamic"][0] == 0


def test_the_network_of_melbourne(shared):
    marks, rows = (
        list(csv.DictReader((shared / f"data/other/levelling_melbourne_{name}.csv").read_text().splitlines()))
        for name in ("marks", "sections")
    )
    names = [mark["name"] for mark in marks]
    east, north, height = np.array([[mark[key] for key in ("easting", "northing", "H")] for mark in marks], float).T
    rise, sigma = np.array([[row["dH_m"], row["sigma_m"]] for row in rows], float).T
    sections = Sections([row["from"] for row in rows], [row["to"] for row in rows], rise, sigma=sigma)
    known = np.where(np.isin(names, ["1", "108", "2201"]), height, np.nan)
    found = adjust_levelling(names, east, north, known, sections, crs="EPSG:28355", field=None)
    latitude = Transformer.from_crs(28355, 4283).transform(east, north)[0]
    start, end = found.section_ends.T
    for system, expected in textbook(found, rise, latitude).items():
        np.testing.assert_allclose(found.corrections[system], expected, atol=0.001 * MM, rtol=0)
    adjusted = rise + found.corrections["helmert"] + found.residual
    np.testing.assert_allclose(adjusted, found.height[end] - found.height[start], atol=1e-9, rtol=0)
