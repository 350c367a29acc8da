import pytest
from in_qgis import points, run
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QSize

from synthetic import mountains, scattered


def assert_diverging_points(layer):
    classes = [entry for entry in layer.renderer().ranges() if entry.label() != "no result"]
    assert [entry.lowerValue() for entry in classes] == pytest.approx([-entry.upperValue() for entry in classes[::-1]])
    assert all(entry.label().endswith((" cm", " mm")) for entry in classes)
    assert classes[0].symbol().color().blue() > classes[0].symbol().color().red()
    assert classes[-1].symbol().color().red() > classes[-1].symbol().color().blue()


def assert_diverging_raster(layer):
    items = layer.renderer().shader().rasterShaderFunction().colorRampItemList()
    assert [item.value for item in items] == pytest.approx([-item.value for item in items[::-1]])
    assert items[len(items) // 2].label in ("0 cm", "0 mm")


def drawn_labels(layer):
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(900, 900))
    settings.setExtent(layer.extent().buffered(0.05))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return [label.labelText for label in job.takeLabelingResults().labelsWithinRect(settings.visibleExtent())]


@pytest.mark.parametrize("name", [None, "a.gpkg", "a.shp", "a.geojson"])
def test_points_load_styled_and_keep_their_style(dem_file, project, tmp_path, name):
    lon, lat = scattered(mountains(), 4)
    layer = points([*lon, 7.21], [*lat, 45.9], H=[*mountains().sample(lon, lat).tolist(), 1.0])
    target = str(tmp_path / name) if name else "TEMPORARY_OUTPUT"
    run("correctheights", load=True, INPUT=layer, HEIGHT_FIELD="H", DEM=dem_file, OUTPUT=target)
    (loaded,) = project.mapLayers().values()
    for styled in [loaded, QgsVectorLayer(target)] if name else [loaded]:
        assert_diverging_points(styled)
        assert styled.renderer().ranges()[-1].label() == "no result"
        values = [feature["c_total"] for feature in styled.getFeatures()][:4]
        assert sorted(drawn_labels(styled)) == sorted(f"{100 * value:+.1f} cm".replace("-", "−") for value in values)


def test_the_grid_and_its_contours_load_styled_and_keep_their_style(dem_file, project, tmp_path):
    grid, lines = str(tmp_path / "a.tif"), str(tmp_path / "lines.gpkg")
    run("correctiongrid", load=True, DEM=dem_file, RESOLUTION=0.002, OUTPUT=grid, CONTOURS=lines)
    loaded = {type(layer): layer for layer in project.mapLayers().values()}
    for raster, contours in (
        (loaded[QgsRasterLayer], loaded[QgsVectorLayer]),
        (QgsRasterLayer(grid), QgsVectorLayer(lines)),
    ):
        assert_diverging_raster(raster)
        _, plain, index = (rule.symbol().width() for rule in contours.renderer().rootRule().children())
        assert index > 2 * plain
        levels = {round(100 * feature["level"], 3) for feature in contours.getFeatures()}
        labels = {float(text.replace("−", "-")) for text in drawn_labels(contours)}
        assert len(labels) > 1
        assert labels <= levels
