"""The numbers that each report prints, against the standard library's statistics of the result's own arrays."""

import html
import math
import re
from statistics import fmean, median, pstdev, stdev

import numpy as np
import pytest
from matplotlib.figure import Figure

from orthogeoid import core
from reference.rock_blocks import Blocks
from synthetic import geographic, level, mountains, rough, scattered

MM, CM = 1000, 100
GEOID = geographic(rough((60, 60), 46, 52), 1, 48, 0.06, "model")
LON, LAT = scattered(GEOID, 40, margin=0.05)
NAMES = [f"P{row}" for row in range(40)]
NOISE = np.random.default_rng(1).uniform(-0.03, 0.03, 40)
BLUNDER = 1.5 * (np.arange(40) == 7)
_NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:\.\d+)?(?![\w²³])")


@pytest.fixture(autouse=True)
def figures(monkeypatch):
    """Those of the report. They are not rendered, which would take most of the time."""
    drawn = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))
    return drawn


def text(markup):
    return html.unescape(re.sub(r"<[^>]*>", " ", markup)).replace("\N{MINUS SIGN}", "-")


def row(page, label, after=""):
    """The other cells of the first row that has this label."""
    for line in re.findall(r"<tr>(.*?)</tr>", page[page.index(after) :]):
        first, *cells = map(text, re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", line))
        if first == label:
            return " | ".join(cells)
    raise AssertionError(f"no row '{label}'")


def sentence(page, start, end):
    words = text(page.partition("<body>")[2])
    return words[(first := words.index(start)) : words.index(end, first)]


def check(printed, *expected):
    """The numbers in a text are the expected ones, rounded to as many decimals as they show."""
    numbers = _NUMBER.findall(printed)
    assert len(numbers) == len(expected), printed
    for number, value in zip(numbers, expected, strict=True):
        assert float(number) == pytest.approx(value, abs=0.501 * 10 ** -len(number.partition(".")[2])), printed


def rms(values):
    return math.sqrt(fmean(value**2 for value in values))


def six_figures(residuals):
    values = (CM * residuals).tolist()
    return len(values), fmean(values), stdev(values), rms(values), min(values), max(values)


def test_a_wrong_last_digit_or_unit_would_not_pass():
    check("-1.25 cm at 3 points", -1.254, 3)
    for wrong in (-1.256, 1.25, -12.5):
        with pytest.raises(AssertionError):
            check("-1.25", wrong)


def test_congruency():
    residual, terms = 0.4 + NOISE + BLUNDER, {"c_terrain": NOISE / 2, "c_density": NOISE / 4}
    lower = core.GeoidModel(geographic(GEOID.values - 0.1, 1, 48, 0.06, "lower"))
    undulation = GEOID.sample(LON, LAT) + residual
    found = core.congruency(LON, LAT, undulation, [core.GeoidModel(GEOID), lower], corrections=terms)
    page = core.congruency_report(found, names=NAMES)
    check(sentence(page, "Their mean", "agree"), CM * fmean(residual), CM * stdev(residual.tolist()))
    check(row(page, "All points"), *six_figures(residual))
    check(row(page, "Without outliers"), *six_figures(np.delete(residual, 7)))
    check(row(page, "Helmert heights"), *six_figures(residual))
    check(row(page, "+ Terrain (c_terrain)"), *six_figures(residual - NOISE / 2))
    check(row(page, "+ Density (c_density)"), *six_figures(residual - 0.75 * NOISE))
    check(row(page, "lower (geoid)"), *six_figures(residual + 0.1))
    check(row(page, "P7").rpartition("|")[0], LON[7], LAT[7], CM * residual[7])
    # An offset that is fitted to the others misses a point by n / (n - 1) of its departure from the mean.
    check(row(page, "Offset alone (the raw fit)"), CM * stdev(residual.tolist()), CM * 40 / 39 * residual.std())
    (pairs,) = (one for one in found.baselines if one.shortest == 5e4)
    check(row(page, "50 to 100"), pairs.pairs, CM * pairs.rms, pairs.ppm)

    sigma = np.linspace(0.01, 0.04, 40)
    page = core.congruency_report(core.congruency(LON, LAT, undulation, [core.GeoidModel(GEOID)], sigma=sigma))
    weights = sigma**-2
    mean = np.average(residual, weights=weights)
    factor = weights @ (residual - mean) ** 2 / 39
    check(
        row(page, "Weighted"), 40, CM * mean, CM / weights.sum() ** 0.5, CM * (factor / weights.mean()) ** 0.5, factor
    )


def test_hybrid_geoid():
    residual, height = 0.4 + 0.05 * np.sin(2 * LON) + NOISE / 3 + BLUNDER, np.linspace(100, 900, 40)
    found = core.fit_geoid(LON, LAT, height + GEOID.sample(LON, LAT) + residual, height, GEOID, resolution=0.2)
    assert np.flatnonzero(found.is_blunder).tolist() == [7]
    page = core.hybrid_report(found, names=NAMES)

    def figures(error, sigma):
        count, mean, _, size, lowest, highest = six_figures(error[known := np.isfinite(error)])
        return count, mean, size, lowest, highest, 100 * fmean(np.abs(error[known]) <= sigma[known])

    error, sigma, kept = found.left_out.error, found.left_out.sigma, np.delete(residual, 7).tolist()
    check(row(page, "One at a time"), *figures(np.delete(error, 7), np.delete(sigma, 7)))
    check(row(page, "The same, with the blunders"), *figures(error, sigma))
    check(row(page, f"Squares of {found.block_side / 1000:.3g} km"), *figures(found.blocked.error, found.blocked.sigma))
    check(
        sentence(page, "is predicted to", "In a gap"), CM * rms(np.delete(error, 7)), CM * stdev(kept), CM * fmean(kept)
    )
    check(sentence(page, "In a gap", "The band"), found.block_side / 1000, CM * rms(np.delete(found.blocked.error, 7)))
    check(sentence(page, "has a sigma of", "differs"), CM * found.signal, found.half_length / 1000, CM * found.nugget)
    check(row(page, "This fit"), CM * rms(error))
    check(row(page, "P7").rpartition("|")[0], LON[7], LAT[7], CM * error[7], CM * sigma[7])
    after, before = (
        next(one for one in rows if one.shortest == 5e4) for rows in (found.baselines, found.before.baselines)
    )
    check(row(page, "50 to 100"), after.pairs, CM * after.rms, after.ppm, CM * before.rms)


@pytest.fixture(scope="module")
def assessment():
    dem = mountains(shape=(96, 96), cell=1 / 600)
    lon, lat = scattered(dem, 12, margin=0.2)
    height = dem.sample(lon, lat)
    gnss = {"ellipsoidal": height + 50.3 + NOISE[:12], "geoid": core.GeoidModel(level(50))}
    return core.assess_heights(core.Ground(dem, world_relief=False), lon, lat, height, **gnss)


def check_terms(page, result):
    for label, name in (("Terrain", "c_terrain"), ("Normal gravity", "c_normal"), ("Total", "c_total")):
        values = (MM * getattr(result, name)).tolist()
        printed = row(page, f"{label} ({name})", after="<h2>The terms")
        check(printed, min(values), max(values), fmean(values), stdev(values), rms(values))
    assert row(page, "Density (c_density)", after="<h2>The terms").startswith("left out")
    sigmas, variance = (
        MM * result.s_density,
        sum(np.mean(s**2) for s in (result.s_terrain, result.s_density, result.s_nt)),
    )
    printed = " ".join(row(page, "Density (c_density)", after="<h2>What limits").split("|")[:3])
    check(printed, rms(sigmas), max(sigmas), 100 * np.mean(result.s_density**2) / variance)


def test_corrections(assessment):
    page, total = core.corrections_report(assessment.corrections), MM * assessment.corrections.c_total
    check(sentence(page, "'points' has", ", with an rms"), 12, min(total), max(total))
    check_terms(page, assessment.corrections)


def test_assessment(assessment):
    page, result = core.assessment_report(assessment, names=NAMES), assessment.corrections
    total, sigma = MM * result.c_total, MM * result.s_total
    check(sentence(page, "typically", ", and largest"), rms(total), min(total), max(total), 1, sum(abs(total) > 10), 12)
    assert f"largest at P{np.argmax(abs(total))}." in page
    check(sentence(page, "is uncertain by", "(one sigma"), rms(sigma), max(sigma))
    check_terms(page, result)

    helmert = CM * (0.3 + NOISE[:12])
    sides = helmert.tolist(), (helmert - CM * result.c_total).tolist()
    check(sentence(page, "follow the geoid", "vertical datums"), stdev(sides[0]), fmean(sides[0]))
    check(
        sentence(page, "than Helmert's:" if "than Helmert" in page else "as Helmert's:", "cm."),
        *map(stdev, sides[::-1]),
    )
    for label, figure in (
        ("Mean, the datum's offset", fmean),
        ("Standard deviation", stdev),
        ("Minimum", min),
        ("Maximum", max),
    ):
        check(row(page, f"{label} (cm)"), *map(figure, sides))
    plane = np.column_stack([np.ones(12), result.longitude, result.latitude])
    after_plane = (math.sqrt(np.linalg.lstsq(plane, side, rcond=None)[1][0] / 9) for side in sides)
    check(row(page, "The same for all, after a plane (cm)"), *after_plane)
    height = assessment.height[3]
    printed = row(page, "P3", after="<h2>The heights")
    check(printed, result.longitude[3], result.latitude[3], height, height + total[3] / MM, total[3], sigma[3])


def band(name, lowest, highest):
    return geographic(rough((10, 10), lowest, highest), 7, 46, 0.1, name)


def check_band(page, label, grid):
    values = grid.values.ravel().tolist()
    check(row(page, f"{label} ({grid.name})"), min(values), max(values), fmean(values), pstdev(values))


CONVERGENCE = core.Convergence(
    watched="misfit", history=[9.0, 2.0, 0.4, 0.03], target=0.05, condition=41.3, misfit=0.0312, variance_factor=1.234
)


def test_geoid():
    bands = {"geoid": band("geoid", 47, 52), "n_near": band("n_near", -0.4, 0.3), "sigma": band("sigma", 0.004, 0.02)}
    anomalies = {"helmert": band("helmert", -80, 120)}
    page = core.geoid_report(
        core.Geoid(bands=bands, notes=[], units=dict.fromkeys(bands, "m"), anomalies=anomalies, convergence=CONVERGENCE)
    )
    for label, name in (
        ("Geoid height", "geoid"),
        ("Near zone", "n_near"),
        ("Standard deviation of the geoid", "sigma"),
    ):
        check_band(page, label, bands[name])
    check_band(page, "Helmert's anomaly on the geoid", anomalies["helmert"])
    check(sentence(page, "The sigma is at most", "of the area"), 1, np.count_nonzero(bands["sigma"].values <= 0.01))


def test_downward_continuation():
    bands = {"anomaly": band("anomaly", -80, 120), "effect": band("effect", -3, 5)}
    units = dict.fromkeys(bands, "mGal")
    page = core.geoid_report(core.ContinuedGrid(bands=bands, notes=[], units=units, convergence=CONVERGENCE))
    check(sentence(page, "It took", "Result"), 3, 0.0312, 41.3, 1.234)
    check_band(page, "Effect of the continuation", bands["effect"])


def test_search(figures):
    std = np.array([[0.041, 0.037, 0.039], [0.036, 0.0352, 0.0331]])
    found = core.GeoidSearch(
        degrees=[120, 160], caps=[0.5, 0.75, 1.0], mean=-4 * std, std=std, spread=5 * std,
        best=core.Kernel(degree=160, cap=1.0), cross_validated=0.0344, residual=np.append(NOISE, np.nan),
        status=["ok"] * 41, notes=[], settings={},
    )  # fmt: skip
    check(sentence(core.geoid_report(found), "At 40", "to publish"), 40, 160, 1, 3.31, -13.24, 3.44)
    cells = {label.get_position(): label.get_text() for label in figures[0].axes[0].texts}
    assert (cells[2, 1], cells[1, 0]) == ("3.31", "3.70")


def test_density():
    blocks = Blocks(mountains(shape=(64, 64), cell=1 / 240), np.array([[2350, 2900]]), 300)
    units = [
        core.RockUnit(outline, name=name) for outline, name in zip(blocks.outlines(), ("west", "east"), strict=True)
    ]
    ground = core.Ground(blocks.dem(), world_relief=False)
    found = core.estimate_density(blocks.stations(0), ground, resolution=0.02, units=units)
    page, resolved = core.density_report(found), found.bands["resolved"].values > 0.5
    density, sigma = (found.bands[name].values[resolved].tolist() for name in ("density", "sigma"))
    check(sentence(page, "Gravity gives", "of the grid"), 100 * len(density) / resolved.size)
    check(sentence(page, "There the mean", "kg/m³."), fmean(density), median(sigma))
    for index, name in enumerate(("west", "east")):
        columns = ("stations", "prior", "s_prior", "density", "s_relief", "sigma", "resolved")
        check(" ".join(row(page, name).split("|")[:5]), *(found.columns[column][index] for column in columns))


def test_gravity_check():
    survey = {"misfit": 13.81, "scatter": 1.26, "bias": 13.94, "s_bias": 0.42, "dem_offset": -2.17, "correction": 0.0}
    shift = {"shift_e": -61.4, "shift_n": 12.6, "s_shift": 7.2, "corrected": ()}
    surveys = [
        core.SurveyFinding(name=name, stations=count, found=findings, **survey, **shift)
        for name, count, findings in (("sound", 25, ()), ("old", 15, ("potsdam",)))
    ]
    misfit = np.where(np.arange(40) < 39, 3 + 100 * NOISE, np.nan)
    found = core.GravityCheck(
        surveys=surveys, stations=None, values={"misfit": misfit, "bias": NOISE}, longitude=LON, latitude=LAT,
        status=["ok"] * 40, notes=[], settings={},
    )  # fmt: skip
    page = core.gravity_check_report(found)
    check(sentence(page, "The 39 stations", "Maps"), 39, fmean(misfit[:39]), pstdev(misfit[:39].tolist()), 1, 2)
    check(row(page, "old"), 15, 13.81, 1.26, 13.94, 0.42, -2.17, -61.4, 12.6, 7.2)
    assert page.index(">old<") < page.index(">sound<")
