import re

import numpy as np
import pytest
from affine import Affine
from in_qgis import Log, memory_layer, run
from osgeo import gdal, ogr
from printed import colours_at, poppler, text_of
from qgis.core import QgsLayoutItemLabel, QgsProcessingException

from orthogeoid.core import Grid
from synthetic import save

WEST, SOUTH = 2_600_000, 1_100_000
EDGE = WEST + 9_000
"""Of the values' sign."""


@pytest.fixture(scope="module")
def slope(tmp_path_factory):
    """It rises 1 cm a km to the east, over 30 by 10 km."""
    values = np.tile((np.arange(150) + 0.5) * 200 - (EDGE - WEST), (50, 1)) / 1e5
    grid = Grid(values, Affine(200, 0, WEST, 0, -200, SOUTH + 10_000), "EPSG:2056")
    return save(grid, tmp_path_factory.mktemp("series") / "slope.tif")


def neatline(path, page):
    """West, east, south and north."""
    return ogr.CreateGeometryFromWkt(gdal.Open(f"PDF:{page}:{path}").GetMetadataItem("NEATLINE")).GetEnvelope()


def test_an_index_and_sheets_that_match_are_true_to_scale_and_georeferenced(project, slope, tmp_path):
    job = {"INPUT": slope, "SCALE": 100_000, "PAPER": 0, "DPI": 100, "INTERVAL": 0.02, "HEIGHT_SYSTEM": "LHN95"}
    path = (found := run("mapseries", log := Log(), OUTPUT=str(tmp_path / "a.pdf"), **job))["OUTPUT"]
    assert (found["SHEET_COUNT"], log.warnings, log.percents) == (2, [], sorted(log.percents))
    assert re.search(r"Pages: +3\n", poppler("pdfinfo", path))
    index, first, second = (text_of(path, page) for page in (1, 2, 3))
    assert [words in index for words in ("Index", "A1", "A2")] == [True] * 3
    assert ("Sheet A2" in first, "Sheet A1" in second, "Sheet A1" in first) == (True, True, False)
    for words in (
        "1:100 000",
        "EPSG:2056",
        "LHN95",
        "−0.12 to −0.08",
        "+0.2 to +0.24",
        "Contour interval 0.02",
        "1105",
        "The file",
    ):
        assert (words, words in first, words in second) == (words, True, True)
    assert neatline(path, 2)[1] == pytest.approx(neatline(path, 3)[0], abs=0.01)

    # At 100 dots an inch, a dot is 25.4 m. The colour must turn where the sign does, to 0.6 mm.
    assert gdal.OpenEx(f"PDF:2:{path}", open_options=["DPI=100"]).GetGeoTransform()[1] == pytest.approx(25.4, rel=1e-3)
    below, above = colours_at(path, 2, [(EDGE + offset, SOUTH + 1_300) for offset in (-60, 60)])
    assert (below[2] > below[0], above[0] > above[2]) == (True, True)
    # The only picture is the tint, so the lines are paths.
    assert poppler("pdfimages", "-list", "-f", "2", "-l", "2", path).count(" image ") <= 3
    drawing = poppler("pdftocairo", "-svg", "-f", "2", "-l", "2", path, "-")
    assert len(re.findall(r'stroke(?::|=")rgb\(21\.', drawing)) >= 6

    layout = project.layoutManager().layoutByName(found["LAYOUT"])
    assert layout.atlas().updateFeatures() == 2
    assert layout.referenceMap().scale() == pytest.approx(100_000)


def own_sheets(*rows):
    polygons = [(f"POLYGON(({w} {s}, {e} {s}, {e} {n}, {w} {n}, {w} {s}))", name) for w, s, e, n, name in rows]
    return memory_layer(polygons, ["title:string"], kind="Polygon")


def test_the_users_sheets_keep_their_names_and_order(slope, tmp_path):
    sheets = own_sheets((7.6, 46.06, 7.7, 46.12, "Sierre [% 6*7 %]"), (7.5, 46.06, 7.6, 46.12, "Évolène"))
    path = run("mapseries", INPUT=slope, SCALE=100_000, SHEETS=sheets, DPI=50, OUTPUT=str(tmp_path / "a.pdf"))["OUTPUT"]
    assert ("Sheet Évolène" in text_of(path, 2), "Sheet Sierre [% 6*7 %]" in text_of(path, 3)) == (True, True)
    assert "(A4)" in poppler("pdfinfo", path)


def test_what_fails_or_is_cancelled_leaves_nothing(project, slope, tmp_path):
    job = {"INPUT": slope, "SCALE": 200_000, "PAPER": 0, "DPI": 50, "OUTPUT": str(tmp_path / "a.pdf")}
    for sheets, cause in [
        ((7, 46, 8, 47, "large"), "Choose larger paper"),
        ((9, 47, 9.1, 47.1, "far"), "no values within"),
    ]:
        with pytest.raises(QgsProcessingException, match=cause):
            run("mapseries", SHEETS=own_sheets(sheets), **job)
    assert run("mapseries", log := Log(cancel_at=50), **job) == {}
    assert max(log.percents) < 99
    assert (list(tmp_path.iterdir()), project.mapLayers(), project.layoutManager().layouts()) == ([], {}, [])


def test_undo_takes_back_only_what_the_user_did_to_a_layout(project, slope, tmp_path):
    run("mapseries", INPUT=slope, SCALE=100_000, PAPER=0, DPI=50, OUTPUT=str(tmp_path / "a.pdf"))
    for layout in (layouts := project.layoutManager().printLayouts()):
        stack, built = layout.undoStack().stack(), len(layout.items())
        assert stack.count() == 0
        layout.addLayoutItem(QgsLayoutItemLabel(layout))
        for step, count in ((stack.undo, built), (stack.redo, built + 1)):
            for _ in range(5):
                step()
            assert len(layout.items()) == count
    assert len(layouts) == 2
