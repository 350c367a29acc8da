"""crosssection and plumbline in QGIS."""

import numpy as np
import pytest
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsProcessingException

from synthetic import MM, mountains, save, scattered

DEM = mountains(shape=(96, 96))


@pytest.fixture(scope="module")
def dem(qgis, tmp_path_factory):
    return save(DEM, tmp_path_factory.mktemp("section") / "dem.tif")


def lines(*texts):
    return memory_layer([[text] for text in texts], [], kind="MultiLineString")


def test_a_section_with_units_bodies_and_stations_has_its_fields_and_its_figure(dem, tmp_path):
    square = "POLYGON(({0} 45.93, {1} 45.93, {1} 45.99, {0} 45.99, {0} 45.93))".format
    units = memory_layer([(square(7.0, 7.04), "basalt")], ["kind:string"], kind="Polygon")
    fields = ["name:string", "density:double", "top_depth:double"]
    bodies = memory_layer([(square(7.03, 7.06), "Pluton $1$", 2500, 300)], fields, kind="Polygon")
    x, y = scattered(DEM, 30)
    stations = points(x, y, g=np.linspace(10, 90, 30), h=DEM.sample(x, y))
    line = lines("MULTILINESTRING((6.99 45.96, 7.04 45.96), (7.04 45.96, 7.07 45.95))", "MULTILINESTRING((7 46, 7 45))")
    found = run(
        "crosssection", log := Log(), INPUT=line, DEM=dem, UNITS=units, LITHOLOGY_FIELD="kind", BODIES=bodies,
        GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="h", CORRIDOR=2000, STEP=600, SPACING=200, EXAGGERATION=1.5,
        FIGURE=str(tmp_path / "section.svg"), OUTPUT_STATIONS="TEMPORARY_OUTPUT", BUILTIN_MODEL=False,
    )  # fmt: skip
    section = found["OUTPUT"]
    assert any("only the first is taken" in warning for warning in log.warnings)
    names = ("height", "c_total", "c_density", "g_density", "n_density")
    assert [column(section, name)[0] for name in (*names, "status")] == [None] * 5 + ["outside the DEM"]
    assert None not in [column(section, name)[-1] for name in names]
    assert column(section, "height")[-1] == pytest.approx(DEM.sample([7.07], [45.95])[0], abs=0.01)
    assert found["RMS"] == pytest.approx(np.sqrt(np.mean(np.square(column(found["OUTPUT_STATIONS"], "misfit")))))
    drawn = (tmp_path / "section.svg").read_text()
    for words in ("Vertical exaggeration 1.5×", "Pluton $1$, 2500", "basalt, ", f"rms misfit {found['RMS']:.2f} mGal"):
        assert words in drawn


def test_a_plumbline_needs_only_points_and_a_dem(dem, tmp_path):
    marks = points([7.04, 8.0], [45.96, 45.96], h=[float(DEM.sample([7.04], [45.96])[0]), 100.0])
    rows = run("plumbline", INPUT=marks, DEM=dem, FIGURE=str(tmp_path / "lines.pdf"), BUILTIN_MODEL=False)["OUTPUT"]
    expected = column(
        run("correctheights", INPUT=marks, HEIGHT_FIELD="h", DEM=dem, BUILTIN_MODEL=False)["OUTPUT"], "c_total"
    )[0]
    height, model, helmert = (np.array(column(rows, name)[:-1]) for name in ("height", "g_model", "g_helmert"))
    mean = ((model - helmert)[1:] + (model - helmert)[:-1]).mean() / 2
    assert -height[0] * mean / helmert.mean() == pytest.approx(expected, abs=0.1 * MM)
    assert [column(rows, name)[-1] for name in ("point", "g_model", "status")] == [2, None, "outside the DEM"]
    assert set(column(rows, "d_density")) == {None}
    assert (tmp_path / "lines.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("line", "figure", "words"),
    [
        ("MULTILINESTRING((7 45.95, 7.02 45.95), (7.03 45.95, 7.05 45.95))", "a.png", "parts that do not meet"),
        ("", "a.png", "has no line"),
        ("MULTILINESTRING((7 45.95, 7.02 45.95))", "a.jpg", "a.jpg"),
    ],
)
def test_what_is_no_section_is_refused(dem, tmp_path, line, figure, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("crosssection", INPUT=lines(line), DEM=dem, FIGURE=str(tmp_path / figure), BUILTIN_MODEL=False)
