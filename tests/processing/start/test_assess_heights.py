"""One run gives what the single algorithms give one after another, and a report that says so truthfully."""

import html
import re
from pathlib import Path

import numpy as np
import pytest
from harness.integrals import integrating_once
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsProcessingException

from orthogeoid import core
from synthetic import MM, level, mountains, save, scattered

DEM = mountains(shape=(100, 100))
LON, LAT = scattered(DEM, 10, margin=0.25)
HEIGHT = DEM.sample(LON, LAT)
GNSS = HEIGHT + 50 + 0.01 * np.sin(np.arange(10)) + np.eye(10)[3]
CORRECTIONS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_total", "h_rigorous", "c_mader")
SIGMAS, RESIDUALS = ("s_total", "s_terrain", "s_density", "s_nt"), ("n_test", "n_model", "residual", "res_demean")


@pytest.fixture
def cut_model_at(monkeypatch):
    """For speed, both sides of a comparison get a coarser model, and equal integrals are computed once."""
    build = core.ModelField.__init__

    def cut(degree):
        monkeypatch.setattr(
            core.ModelField, "__init__", lambda *given, **more: build(*given, **more | {"max_degree": degree})
        )

    with integrating_once():
        yield cut


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assess")
    return {"DEM": save(DEM, folder / "dem.tif"), "GEOID": save(level(50), folder / "flat.tif")}


def benchmarks(height=HEIGHT, gnss=GNSS):
    return points(LON, LAT, name=[f"<B{at}>" for at in range(10)], lev=height, ell=gnss)


def text(path):
    return html.unescape(re.sub(r"<[^>]*>", " ", Path(path).read_text(encoding="utf-8").partition("<body>")[2]))


def assert_same(layer, other, names):
    for name in names:
        assert column(layer, name) == pytest.approx(column(other, name), abs=0.001 * MM), name


def test_with_every_input_it_equals_the_chain_of_single_algorithms(files, cut_model_at):
    cut_model_at(60)
    halves = [(7.0, "granite"), (7.04, "sandstone")]
    outlines = [(f"POLYGON(({x} 45.9, {x + 0.04} 45.9, {x + 0.04} 46, {x} 46, {x} 45.9))", rock) for x, rock in halves]
    geology = memory_layer(outlines, ["kind:string"], kind="Polygon")
    east, north = scattered(DEM, 40, seed=5)
    up = DEM.sample(east, north)
    gravity = {"GRAVITY": points(east, north, z=up, g=0.11 * up - 130 + 100 * (east - 7)), "GRAVITY_FIELD": "g"}
    job, dem = {"INPUT": benchmarks(), "HEIGHT_FIELD": "lev"}, {"DEM": files["DEM"]}
    gnss, log = {"ELLIPSOIDAL_FIELD": "ell", "GEOID": files["GEOID"]}, Log()
    more = {"GEOLOGY": geology, "LITHOLOGY_FIELD": "kind", "STATION_HEIGHT_FIELD": "z", "REPORT": "TEMPORARY_OUTPUT"}
    found = run("assessheights", log, **job, **dem, **gnss, **gravity, **more)

    dem |= {"DENSITY": run("builddensitymodel", INPUT=geology, LITHOLOGY_FIELD="kind")["OUTPUT"], "BUILTIN_MODEL": True}
    disturbance = run("ntdisturbance", **gravity, HEIGHT_FIELD="z", **dem)["OUTPUT"]
    corrected = run("correctheights", **job, **dem, NT_DISTURBANCE=disturbance)["OUTPUT"]
    assert_same(found["OUTPUT"], corrected, (*CORRECTIONS, *SIGMAS, "dem_offset"))
    assert None not in column(corrected, "c_density") + column(corrected, "c_nt")
    helmert = run("congruency", INPUT=corrected, HEIGHT_FIELD="lev", **gnss, REPORT="TEMPORARY_OUTPUT")
    rigorous = run("congruency", INPUT=corrected, HEIGHT_FIELD="h_rigorous", **gnss, REPORT="TEMPORARY_OUTPUT")
    assert_same(found["OUTPUT"], helmert["OUTPUT"], RESIDUALS)
    assert column(found["OUTPUT"], "res_rigor") == pytest.approx(column(rigorous["OUTPUT"], "residual"), abs=1e-9)
    assert [status.partition(":")[0] for status in column(found["OUTPUT"], "status")] == ["ok"] * 3 + ["outlier"] + [
        "ok"
    ] * 6

    page, total = text(found["REPORT"]), 1000 * np.array(column(corrected, "c_total"))
    opening = page.partition("The corrections")[0].replace("−", "-")
    assert f"from {total.min():+.0f} mm to {total.max():+.0f} mm" in opening
    assert f"{100 * rigorous['STD']:.1f} cm against {100 * helmert['STD']:.1f} cm" in opening
    assert "1 of 10: <B3>." in opening
    assert "Helmert orthometric heights (field 'lev')" in opening
    assert all(word in page for word in ("dem.tif", "flat.tif", "OrthoGeoid 0.", "Santos", "Pavlis"))
    assert len(log.stages) >= 8

    # Both compare the same layer of rigorous heights, and only the field tells which heights they are.
    assert "rigorous orthometric heights (field 'h_rigorous')" in text(rigorous["REPORT"])
    assert "no stated kind (field 'lev')" in text(helmert["REPORT"])
    assert "rigorous orthometric" not in text(helmert["REPORT"])


def test_normal_heights_and_gaps_with_the_built_in_model(files, cut_model_at):
    cut_model_at(840)
    gnss, height = GNSS.tolist(), HEIGHT.tolist()
    gnss[0] = height[1] = None
    job = {"INPUT": benchmarks(height, gnss), "HEIGHT_FIELD": "lev", "DEM": files["DEM"]}
    found = run("assessheights", **job, HEIGHT_KIND=1, ELLIPSOIDAL_FIELD="ell", REPORT="TEMPORARY_OUTPUT")
    converted = run("convertheights", **job, FROM=2, TO=6)["OUTPUT"]
    # The conversion takes predicted gravity for the corrections too, which moves them by under 0.1 %.
    assert column(found["OUTPUT"], "h_rigorous") == pytest.approx(column(converted, "h_rigorous"), abs=0.3 * MM)
    compared = run("congruency", **job, HEIGHT_KIND=1, ELLIPSOIDAL_FIELD="ell")["OUTPUT"]
    assert_same(found["OUTPUT"], compared, RESIDUALS)
    assert column(found["OUTPUT"], "res_rigor") == [None] * 10
    assert column(found["OUTPUT"], "status")[:2] == ["ok", "no height"]
    page = text(found["REPORT"])
    assert "normal heights (field 'lev')" in page
    assert "W0 = 62636855.69 m²/s²" in page


def test_inputs_that_cannot_be_meant_are_refused(files):
    job = {"INPUT": benchmarks(), "HEIGHT_FIELD": "lev", "DEM": files["DEM"]}
    unnamed = memory_layer([("POLYGON((7 45.9, 7.1 45.9, 7 46, 7 45.9))", "granite")], ["kind:string"], kind="Polygon")
    for wrong, cause in (
        ({"ELLIPSOIDAL_FIELD": "lev"}, "equal the levelled"),
        ({"GEOLOGY": unnamed}, "the rock names"),
    ):
        with pytest.raises(QgsProcessingException, match=cause):
            run("assessheights", **job, **wrong)
