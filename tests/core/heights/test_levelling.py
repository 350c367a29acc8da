"""Each section's corrections against the textbook's formulas, with boule's normal gravity."""

import csv
import inspect

import boule
import numpy as np
import pytest
from pyproj import Transformer
from scipy.integrate import solve_ivp

from orthogeoid.core import InputError, Sections, adjust_levelling
from synthetic import MM, level


def lattice(side, seed=0, noise=1.0):
    """A flat net of 1 km sections, levelled with ``noise`` mm per root kilometre."""
    random = np.random.default_rng(seed)
    index = np.arange(side * side).reshape(side, side)
    start, end = np.append(index[:, :-1], index[:-1]), np.append(index[:, 1:], index[1:])
    truth, length = random.uniform(0, 50, side * side), random.uniform(0.5, 3, len(start))
    rise = truth[end] - truth[start] + noise * MM * np.sqrt(length) * random.normal(size=len(start))
    return {
        "start": start,
        "end": end,
        "rise": rise,
        "length": length,
        "truth": truth,
        "x": 7 + index.ravel() % side / 100,
        "y": 45 + index.ravel() // side / 100,
    }


def adjust(net, fixed=(0,), **options):
    names = np.array([f"B{number}" for number in range(len(net["truth"]))])
    known = np.full(len(names), np.nan)
    known[list(fixed)] = net["truth"][list(fixed)]
    sections = Sections(names[net["start"]].tolist(), names[net["end"]].tolist(), net["rise"], length=net["length"])
    options = {"known_system": "dynamic", "system": "dynamic", "gravity": np.full(len(names), 980_619.9203), **options}
    return adjust_levelling(names.tolist(), net["x"], net["y"], known, sections, **options, field=None)


def test_a_loop_through_a_known_field_closes_with_gravity_only():
    """A uniform field and a buried mass. Along the line, the level reads dn = dC / g."""
    count, mass = 2000, 9e4 * 0.5

    def place(turn):
        return np.array([6000 * np.cos(turn), 6000 * np.sin(turn), 1500 + 1000 * np.sin(turn)])

    def field(at):
        offset = at - np.array([[5000], [0], [-4000]]).reshape(3, *[1] * (at.ndim - 1))
        distance = np.linalg.norm(offset, axis=0)
        gradient = mass * offset / distance**3
        gradient[2] += 9.8 - 2e-6 * at[2]
        return 9.8 * at[2] - 1e-6 * at[2] ** 2 - mass / distance, gradient

    def reading(turn, _):
        gradient = field(place(turn))[1]
        return [gradient @ [-6000 * np.sin(turn), 6000 * np.cos(turn), 1000 * np.cos(turn)] / np.linalg.norm(gradient)]

    turns = np.linspace(0, 2 * np.pi, count + 1)
    levelled = solve_ivp(reading, (0, 2 * np.pi), [0], "DOP853", turns, rtol=1e-13, atol=1e-11).y[0]
    numbers, gradient = field(place(turns[:-1]))
    ring = np.arange(count)
    net = {
        "start": ring,
        "end": (ring + 1) % count,
        "rise": np.diff(levelled),
        "length": None,
        "truth": numbers,
        "x": 7 + place(turns[:-1])[0] / 8e4,
        "y": 45 + place(turns[:-1])[1] / 11e4,
    }
    found = adjust(net, known_system="geopotential", gravity=np.linalg.norm(gradient, axis=0) * 1e5)
    (loop,) = found.loops
    assert abs(loop.misclosure) == pytest.approx(abs(levelled[-1]), abs=1e-9)
    assert abs(loop.misclosure) > 50 * MM
    assert abs(loop.misclosure_with_gravity) < 0.01 * MM
    np.testing.assert_allclose(found.geopotential, numbers, atol=9.8 * 0.01 * MM, rtol=0)


@pytest.mark.parametrize("fixed", [(0,), (3, 40, 41)])
def test_everything_agrees_with_dense_algebra(fixed):
    net = lattice(9, noise=1.5)
    found = adjust(net, fixed)
    design = np.zeros((len(net["rise"]), 81))
    design[np.arange(len(design)), net["end"]], design[np.arange(len(design)), net["start"]] = 1, -1
    free, weights = np.setdiff1d(np.arange(81), fixed), 1 / (MM**2 * net["length"])
    observed, design = net["rise"] - design[:, fixed] @ net["truth"][list(fixed)], design[:, free]
    covariance = np.linalg.inv(design.T @ (weights[:, None] * design))
    heights = covariance @ design.T @ (weights * observed)
    residuals = design @ heights - observed
    factor = residuals**2 @ weights / (len(design) - len(free))
    np.testing.assert_allclose(found.height[free], heights, atol=1e-8)
    np.testing.assert_allclose(found.residual, residuals, atol=1e-8)
    np.testing.assert_allclose(found.sigma[free], np.sqrt(factor * np.diag(covariance)), rtol=1e-6)
    np.testing.assert_allclose(found.redundancy, 1 - weights * np.diag(design @ covariance @ design.T), atol=1e-9)
    assert (found.variance_factor, found.freedom) == (pytest.approx(factor), len(design) - len(free))
    assert [len(loop.benchmarks) for loop in found.loops[:64]] == [5] * 64
    assert len(found.loops) == found.freedom


def test_false_alarms_are_rare():
    alarms = [set(adjust(lattice(9, seed)).section_status) != {"ok"} for seed in range(60)]
    assert np.mean(alarms) <= 0.1


def test_planted_blunders_are_named_and_their_neighbours_are_not():
    net = lattice(20)
    net["rise"][[105, 106, 600]] += [0.5, -0.03, 0.02]
    found = adjust(net)
    assert [at for at, status in enumerate(found.section_status) if status != "ok"] == [105, 106, 600]
    assert found.section_status[600].endswith("too high")
    assert f"B{net['start'][105]} to B{net['end'][105]} (" in " ".join(found.notes)


def test_sections_in_series_are_named_together_and_spurs_are_unchecked():
    net = lattice(6, noise=0.3)
    net["rise"][0] += 0.1
    net = {
        key: np.append(net[key], value)
        for key, value in {"start": 35, "end": 36, "rise": 1, "length": 1, "truth": 0, "x": 7.1, "y": 45.1}.items()
    }
    status = adjust(net, (20,)).section_status
    assert [at for at, text in enumerate(status) if text.startswith("suspect, one of 2 that")] == [0, 30]
    assert status[-1] == "unchecked: in no loop"


def test_a_wrong_known_height_is_named_and_its_sections_are_not():
    net = lattice(8)
    net["truth"][27] += 0.3
    found = adjust(net, (0, 27, 63))
    assert found.status[27] == "suspect known height: about 30 cm too high"
    assert set(found.section_status) == {"ok"}


def test_a_double_run_line_that_misses_its_known_heights():
    index, noise = np.arange(41), np.random.default_rng(3).normal(0, MM, 80)
    net = {"start": np.append(index[:-1], index[1:]), "end": np.append(index[1:], index[:-1]), "length": np.ones(80)}
    net |= {
        "rise": np.repeat([1, -1], 40) + noise,
        "truth": index + 0.5 * (index == 40),
        "x": index / 80,
        "y": np.full(41, 45),
    }
    found = adjust(net, (0, 40))
    assert "one of the known height of B0, the known height of B40 (50 cm)" in found.notes[0]
    line = found.loops[-1]
    assert (len(line.benchmarks), abs(line.misclosure)) == (41, pytest.approx(0.5, abs=0.02))
    assert line.misclosure_with_gravity == pytest.approx(line.misclosure)
    assert "times its sigma" in line.status


def test_heights_in_another_system_with_predicted_gravity():
    net = lattice(4, noise=0)
    net["truth"] = net["truth"] + 2000
    anomaly = level(-120, 6.9, 45.2)
    found = adjust(net, known_system="helmert", system="helmert", gravity=None, anomaly=anomaly, anomaly_kind="bouguer")
    assert (found.height[0], set(found.gravity_source)) == (pytest.approx(net["truth"][0], abs=1e-7), {"predicted"})
    np.testing.assert_allclose(
        found.geopotential, found.height * (found.gravity + 0.0424 * found.height) * 1e-5, rtol=1e-10
    )


def simple(start, end, known, rise=None, names="ABCDE"):
    sections = Sections(list(start), list(end), rise or [1.0] * len(start))
    return adjust_levelling(list(names), np.arange(5) / 100, [45] * 5, known, sections, field=None)


def test_a_disconnected_network_names_its_parts():
    with pytest.raises(
        InputError, match=r"2 parts.*Without a known height: 2 benchmarks \(C, D\)\. With one: 2 benchmarks \(A, B\)"
    ):
        simple("AC", "BD", [0] + [np.nan] * 4)
    found = simple("AC", "BD", [0, np.nan, 5, np.nan, np.nan])
    assert "in 2 parts, each held" in found.notes[0]
    np.testing.assert_allclose(found.height, [0, 1, 5, 6, np.nan], atol=1e-4)
    assert found.status[4] == "in no section"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("AX", "BA", [0] * 5), "not in the benchmark layer: 'X'"),
        (("AB", "BB", [0] * 5), "same benchmark: B to B"),
        (("AB", "BC", [0] * 5, [1, np.nan]), "no levelled difference: B to C"),
        (("A", "B", [np.nan] * 5), "No benchmark of the network has a known height"),
        (("A", "B", [0] * 5, None, "ABBDE"), "same name: 'B'"),
    ],
)
def test_bad_sections_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        simple(*arguments)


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
