from pathlib import Path

import numpy as np
import pytest
from in_qgis import column, points, run
from printed import poppler, text_of
from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutSize,
    QgsProcessingException,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QImage

from synthetic import geographic, mountains, save, scattered


def tint_items(project, found):
    tint = project.layoutManager().layoutByName(found["LAYOUT"]).referenceMap().layers()[-1]
    return tint.renderer().shader().rasterShaderFunction().colorRampItemList()


def test_the_map_says_how_it_was_made_and_stays_in_the_project(project, dem_file, tmp_path):
    grid = run("correctiongrid", DEM=dem_file, RESOLUTION=0.004, OUTPUT=str(tmp_path / "c.tif"), BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    project.addMapLayer(dem := QgsRasterLayer(dem_file, "dem"))
    (metadata := dem.metadata()).setRights(["© The makers of the DEM, who ask for a long notice. " * 20 + "The end."])
    dem.setMetadata(metadata)
    marks = points(*scattered(mountains(), 2), name=["P1", "P2"], c_total=[-0.0123, 0.04])
    job = {"DEM": dem, "POINTS": marks, "OUTPUT": str(tmp_path / "a.pdf"), "DPI": 72}
    first = run("correctionmap", INPUT=grid, EXACT_CONTOURS="TEMPORARY_OUTPUT", **job)
    text = text_of(first["OUTPUT"])
    for words in ("Correction to Helmert heights (cm)", "DEM: dem.tif", "0.004", "is partial", "ETOPO5", "Mercator"):
        assert words in text
    assert ("P1 −1.2" in text, "notice. The end." in text, "c_total" in text) == (True, True, False)
    assert set(column(QgsVectorLayer(first["CONTOURS"]), "level")) <= set(column(first["EXACT_CONTOURS"], "level"))
    layout = project.layoutManager().layoutByName(first["LAYOUT"])
    assert [project.mapLayer(layer.id()) is layer for layer in layout.referenceMap().layers()] == [True] * 4
    assert dem.renderer().type() == "singlebandgray"
    assert tint_items(project, first)[0].color != QColor("green")

    # The user's colours are kept, and the earlier layout's files too.
    project.addMapLayer(own := QgsRasterLayer(grid))
    items = (ramp := own.renderer().shader().rasterShaderFunction()).colorRampItemList()
    items[0].color = QColor("green")
    ramp.setColorRampItemList(items)
    second = run("correctionmap", INPUT=own, OUTPUT=job["OUTPUT"], DPI=50)
    assert (second["LAYOUT"], second["CONTOURS"] != first["CONTOURS"]) == (first["LAYOUT"] + " (2)", True)
    assert tint_items(project, second)[0].color == QColor("green")


def test_any_raster_fills_the_page_and_is_coloured_by_its_sign(project, tmp_path):
    slope = save(geographic(np.tile(np.linspace(-1, 1, 30), (40, 1)), 7, 46, 0.01), tmp_path / "slope.tif")
    found = run("correctionmap", INPUT=slope, OUTPUT=str(tmp_path / "map_v1.2.png"), DPI=50, PAPER=2)
    page, frame = QImage(found["OUTPUT"]), project.layoutManager().layoutByName(found["LAYOUT"]).referenceMap().rect()
    assert (page.width(), page.height()) == (425, 550)
    assert frame.width() * frame.height() > 0.5 * 215.9 * 279.4
    west, east = (QColor(page.pixel(x, 301)) for x in (41, 261))
    assert (west.blue() > west.red() + 40, east.red() > east.blue() + 40) == (True, True)
    with pytest.raises(QgsProcessingException, match=r"must end in \.pdf or \.png"):
        run("correctionmap", INPUT=slope, OUTPUT=str(tmp_path / "a.doc"))


def test_words_are_printed_as_typed_also_through_a_template(project, tmp_path):
    grid = save(geographic(np.tile(np.linspace(1, 2, 40), (20, 1)), 7, 46, 0.01), tmp_path / "g [% 2*3 %].tif")
    (marks := points([7.1], [45.9], H=[1.0])).setName("p [% 6*7 %]")
    title, job = "A [% 1 + 1 %] $CURRENT_DATE <b>\nsecond line", {"INPUT": grid, "POINTS": marks, "DPI": 50}
    found = run("correctionmap", TITLE=title, OUTPUT=str(tmp_path / "a.pdf"), **job)
    text = text_of(found["OUTPUT"])
    assert [words in text for words in (" ".join(title.split()), "p [% 6*7 %]", "g [% 2*3 %]")] == [True] * 3
    assert "42" not in text.split()

    layout = project.layoutManager().layoutByName(found["LAYOUT"])
    (own := QgsLayoutItemLabel(layout)).setText("Our survey")
    layout.addLayoutItem(own)
    own.attemptResize(QgsLayoutSize(60, 6))
    layout.saveAsTemplate(template := str(tmp_path / "own.qpt"), QgsReadWriteContext())
    again = run("correctionmap", TITLE="Anew", TEMPLATE=template, PAPER=5, OUTPUT=str(tmp_path / "b.pdf"), **job)
    text = text_of(again["OUTPUT"])
    assert [words in text for words in ("Our survey", "Anew", "p [% 6*7 %]", "second line")] == [True] * 3 + [False]
    assert "(A4)" in poppler("pdfinfo", again["OUTPUT"])
    Path(template).write_text("<qgis/>")
    with pytest.raises(QgsProcessingException, match="not a layout template"):
        run("correctionmap", TEMPLATE=template, OUTPUT=str(tmp_path / "c.pdf"), **job)
