import numpy as np
import pytest
from in_qgis import band, points, run
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QSize

from synthetic import mountains, scattered


def assert_classes_cover(labels, values):
    """The legend's numbers, in its one unit, span the values, and the outer classes are in use."""
    (unit,) = {label.split()[-1] for label in labels}
    bounds = [[float(word.replace("−", "-")) for word in label.split()[::2][:2]] for label in labels]
    shown = np.multiply(values, {"cm": 100, "mm": 1000}[unit])
    assert bounds[0][0] <= shown.min() < bounds[0][1]
    assert bounds[-1][0] < shown.max() <= bounds[-1][1]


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
    run("correctheights", load=True, INPUT=layer, HEIGHT_FIELD="H", DEM=dem_file, OUTPUT=target, BUILTIN_MODEL=False)
    (loaded,) = project.mapLayers().values()
    for styled in [loaded, QgsVectorLayer(target)] if name else [loaded]:
        assert styled.renderer().ranges()[-1].label() == "no result"
        values = [feature["c_total"] for feature in styled.getFeatures()][:4]
        assert_classes_cover([entry.label() for entry in styled.renderer().ranges()[:-1]], values)
        assert sorted(drawn_labels(styled)) == sorted(f"{100 * value:+.1f} cm".replace("-", "−") for value in values)


def test_the_grid_and_its_contours_load_styled_and_keep_their_style(dem_file, project, tmp_path):
    grid, lines = str(tmp_path / "a.tif"), str(tmp_path / "lines.gpkg")
    run("correctiongrid", load=True, DEM=dem_file, RESOLUTION=0.002, OUTPUT=grid, CONTOURS=lines, BUILTIN_MODEL=False)
    loaded = {type(layer): layer for layer in project.mapLayers().values()}
    for raster, contours in (
        (loaded[QgsRasterLayer], loaded[QgsVectorLayer]),
        (QgsRasterLayer(grid), QgsVectorLayer(lines)),
    ):
        items = raster.renderer().shader().rasterShaderFunction().colorRampItemList()
        assert_classes_cover([item.label for item in items], band(grid, "c_total"))
        _, plain, index = (rule.symbol().width() for rule in contours.renderer().rootRule().children())
        assert index > 2 * plain
        levels = {round(100 * feature["level"], 3) for feature in contours.getFeatures()}
        labels = {float(text.replace("−", "-")) for text in drawn_labels(contours)}
        assert len(labels) > 1
        assert labels <= levels


def test_the_main_result_is_on_top_and_the_others_are_in_a_group_below(dem_file, project):
    import processing

    project.addMapLayer(QgsRasterLayer(dem_file, "dem"))
    others = {"CONTOURS": "TEMPORARY_OUTPUT", "OUTPUT_SIGMA": "TEMPORARY_OUTPUT"}
    job = {"DEM": dem_file, "RESOLUTION": 0.01, "OUTPUT": "TEMPORARY_OUTPUT", **others}
    processing.runAndLoadResults("orthogeoid:correctiongrid", job)
    main, group, dem = project.layerTreeRoot().children()
    assert (main.name(), main.isVisible(), dem.name()) == ("Correction to Helmert heights (cm)", True, "dem")
    assert [(node.name(), node.isVisible()) for node in group.children()] == [
        ("Contours: Correction to Helmert heights (cm)", True),
        ("Height correction: standard deviation (cm)", False),
    ]
    assert len(project.mapLayers()) == 4
