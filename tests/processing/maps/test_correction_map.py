import numpy as np
import pytest
from in_qgis import run
from qgis.core import QgsLayoutItemLabel, QgsLayoutItemScaleBar, QgsProcessingException, QgsRasterLayer
from qgis.PyQt.QtGui import QColor, QImage

from synthetic import geographic, save


def labels(layout):
    return "\n".join(item.text() for item in layout.items() if isinstance(item, QgsLayoutItemLabel))


def test_the_map_says_how_it_was_made_and_stays_in_the_project(project, dem_file, tmp_path):
    grid = run("correctiongrid", DEM=dem_file, RESOLUTION=0.002, OUTPUT=str(tmp_path / "c.tif"))["OUTPUT"]
    project.addMapLayer(dem := QgsRasterLayer(dem_file, "dem"))
    first, second = (run("correctionmap", INPUT=grid, DEM=dem, OUTPUT=str(tmp_path / "a.pdf"), DPI=72) for _ in "ab")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert second["LAYOUT"] == first["LAYOUT"] + " (2)"
    assert first["CONTOURS"] != second["CONTOURS"]
    layout = project.layoutManager().layoutByName(first["LAYOUT"])
    for words in ("DEM: dem.tif", "0.002", "it lacks c_density, c_nt", "ETOPO5", "OrthoGeoid"):
        assert words in labels(layout)
    assert any(isinstance(item, QgsLayoutItemScaleBar) for item in layout.items())
    assert [project.mapLayer(layer.id()) is layer for layer in layout.referenceMap().layers()] == [True] * 3
    assert dem.renderer().type() == "singlebandgray"


def test_any_raster_is_coloured_by_its_sign(tmp_path):
    slope = save(geographic(np.tile(np.linspace(-1, 1, 40), (30, 1)), 7, 46, 0.01), tmp_path / "slope.tif")
    found = run("correctionmap", INPUT=slope, OUTPUT=str(tmp_path / "a.png"), DPI=100, TITLE="[% 1 + 1 %]", PAPER=1)
    page = QImage(found["OUTPUT"])
    assert page.width() == pytest.approx(420 / 25.4 * 100, abs=1)
    west, east = (QColor(page.pixel(x, 500)) for x in (100, 950))
    assert (west.blue() > west.red() + 40, east.red() > east.blue() + 40) == (True, True)
    with pytest.raises(QgsProcessingException, match=r"must end in \.pdf or \.png"):
        run("correctionmap", INPUT=slope, OUTPUT=str(tmp_path / "a.doc"))
