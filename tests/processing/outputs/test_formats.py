"""A format is refused before the work or else written, and one output's failure leaves the others."""

import numpy as np
import pytest
from in_qgis import Log, column, points, run
from qgis.core import QgsProcessingException, QgsVectorFileWriter, QgsVectorLayer

from orthogeoid import core
from orthogeoid.processing.outputs import tables
from synthetic import MM, mountains, save


@pytest.fixture
def geoid(tmp_path_factory):
    dem = mountains(shape=(40, 40))
    return save(core.Grid(50 + dem.values / 3000, dem.transform, dem.crs), tmp_path_factory.mktemp("in") / "geoid.tif")


def test_each_format_holds_the_rows_or_is_refused_before_the_work(geoid, tmp_path):
    marks = points([7.01, 7.02, 30.0], [45.99, 45.98, 0.0], N=[50.5, 50.6, 50.7])
    written, refusals = set(), {}
    for extension in QgsVectorFileWriter.supportedFormatExtensions():
        job, log = {"INPUT": marks, "UNDULATION_FIELD": "N", "GEOID": geoid}, Log()
        try:
            found = run("congruency", log, **job, OUTPUT=str(path := tmp_path / f"as_{extension}.{extension}"))
        except QgsProcessingException as error:
            refusals[extension] = "Save it as .gpkg" in str(error), max(log.percents, default=0), path.exists()
        else:
            written.add(extension)
            if (layer := QgsVectorLayer(found["OUTPUT"])).isValid():
                assert [value not in (None, "") for value in column(layer, "residual")].count(True) == 2, extension
                assert layer.featureCount() in (3, -1), extension
    assert written >= {"gpkg", "shp", "csv", "geojson", "xlsx", "ods", "kml", "sqlite"}
    assert refusals == dict.fromkeys({*refusals, "dxf", "gpx", "tab"}, (True, 0, False))


def test_a_report_is_not_written_under_the_name_of_another_format(geoid, tmp_path):
    job = {"INPUT": points([7.01], [45.99], N=[50.5]), "UNDULATION_FIELD": "N", "GEOID": geoid}
    with pytest.raises(QgsProcessingException, match=r"must end in \.html"):
        run("congruency", **job, REPORT=str(tmp_path / "report.docx"))
    assert list(tmp_path.iterdir()) == []


def test_contours_go_to_cad_with_their_level_as_z(geoid, tmp_path):
    job = {"INPUT": geoid, "SCALE": 50_000, "INTERVAL": 0.05, "DPI": 50}
    run("mapseries", **job, OUTPUT=str(tmp_path / "s.pdf"), EXACT_CONTOURS=str(tmp_path / "c.dxf"))
    assert (tmp_path / "s.pdf").is_file()
    grid, lines = core.read_grid(geoid), list(QgsVectorLayer(str(tmp_path / "c.dxf")).getFeatures())
    assert {line["Layer"] for line in lines} == {"CONTOURS", "INDEX_CONTOURS"}
    for line in lines:
        x, y, z = np.array([(vertex.x(), vertex.y(), vertex.z()) for vertex in line.geometry().vertices()]).T
        assert grid.sample(x, y) == pytest.approx(z, abs=0.01 * MM)
        assert (line["Layer"] == "INDEX_CONTOURS") == (round(z[0] / 0.05) % 5 == 0)


def test_a_grids_contours_go_to_cad_too(tmp_path):
    job = {"EXTENT": "7,8,45,46", "MAX_DEGREE": 60, "INTERVAL": 0.1}
    found = run("modelgrid", **job, OUTPUT=str(tmp_path / "a.tif"), CONTOURS=str(tmp_path / "c.DXF"))
    vertex = next(QgsVectorLayer(found["CONTOURS"]).getFeatures()).geometry().vertexAt(0)
    assert core.read_grid(found["OUTPUT"]).sample([vertex.x()], [vertex.y()]) == pytest.approx(vertex.z(), abs=0.1 * MM)


@pytest.mark.parametrize("contours", ["{}/c.gpkg", "ogr:dbname='{}/c.dxf' table=\"lines\" (geom)"])
def test_one_outputs_failure_leaves_the_others(tmp_path, monkeypatch, contours):
    def fail(*_):
        raise OSError(5, "Input/output error")

    monkeypatch.setattr(tables, "_write_file", fail)
    job = {"EXTENT": "7,8,45,46", "MAX_DEGREE": 60, "CONTOURS": contours.format(tmp_path)}
    with pytest.raises(QgsProcessingException, match=r"The other files were written: '.*a\.tif'"):
        run("modelgrid", **job, OUTPUT=str(tmp_path / "a.tif"))
    assert np.isfinite(core.read_grid(tmp_path / "a.tif").values).all()
    assert not (tmp_path / "c.gpkg").exists()
