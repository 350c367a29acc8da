"""An output's metadata says what its fields and bands hold. Names decide only where a file records nothing."""

import shutil

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, points, run
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from orthogeoid.core.files.rasters import Declaration
from orthogeoid.processing.maps.notes import Subject
from synthetic import mountains, scattered

FOOT = 0.3048
LON, LAT = scattered(mountains(), 5, margin=0.1)
HEIGHT = mountains().sample(LON, LAT)


def map_notes(band, bands, tags):
    return " ".join(Subject(band, "c.tif", bands, tags, Declaration()).origin([]))


def in_feet(field):
    """NAD27 with NGVD29 heights, which are in US survey feet."""
    systems = map(QgsCoordinateReferenceSystem, ("EPSG:4326", "EPSG:7406"))
    shift = QgsCoordinateTransform(*systems, QgsProject.instance())
    places = [shift.transform(*place) for place in zip(LON, LAT, strict=True)]
    return points(*np.transpose([(one.x(), one.y()) for one in places]), "EPSG:7406", **{field: HEIGHT * 3937 / 1200})


def corrected(dem_file, field="H", **options):
    options = {"HEIGHT_FIELD": field, "DEM": dem_file, "WORLD_RELIEF": False} | options
    return run("correctheights", INPUT=in_feet(field), **options, BUILTIN_MODEL=False)["OUTPUT"]


def converted(layer, field, log=None):
    """From Helmert to Helmert heights, with the layer's heights said to be in feet."""
    return run(
        "convertheights", log, INPUT=layer, HEIGHT_FIELD=field, HEIGHT_UNIT=2, FROM=3, TO=3, BUILTIN_MODEL=False
    )["OUTPUT"]


def as_read(layer, field):
    return column(converted(layer, field), "h_helmert")


@pytest.mark.parametrize("name", ["TEMPORARY_OUTPUT", "out.gpkg", "out.shp", "out.geojson"])
def test_the_metadata_tells_our_metres_from_the_users_feet_whatever_their_names(tmp_path, dem_file, name):
    output = corrected(dem_file, "h_normal", OUTPUT=str(tmp_path / name) if "." in name else name)
    assert as_read(output, "h_rigorous") == pytest.approx(HEIGHT, abs=0.5)
    assert as_read(output, "h_normal") == pytest.approx(HEIGHT, abs=0.01)


def test_the_units_are_found_for_a_selection(project, tmp_path, dem_file):
    layer = project.addMapLayer(QgsVectorLayer(corrected(dem_file, "h_normal", OUTPUT=str(tmp_path / "out.gpkg"))))
    layer.selectAll()
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert sorted(as_read(selection, "h_normal")) == pytest.approx(sorted(HEIGHT), abs=0.01)


def test_units_pass_to_the_next_output_even_for_a_renamed_field(dem_file):
    third = converted(converted(corrected(dem_file), "H"), "h_helmert")
    assert {"h_rigorous=m", "h_helmer_1=m", "g_used=mGal"} <= set(third.metadata().keywords("orthogeoid:units"))
    assert as_read(third, "h_helmer_1") == pytest.approx(HEIGHT, abs=0.01)


def test_a_released_file_is_known_by_its_names(shared, tmp_path):
    path = str(shutil.copy(shared / "released/f9bec0f/heights.gpkg", tmp_path))
    layer, log = QgsVectorLayer(path), Log()
    assert not layer.metadata().keywords("orthogeoid:units")
    again = converted(path, "h_rigorous", log)
    assert column(again, "h_helmert") == pytest.approx(column(layer, "h_rigorous"), abs=1e-6)
    assert not any("feet" in warning for warning in log.warnings)
    assert "h_rigorous=m" in again.metadata().keywords("orthogeoid:units")
    assert as_read(path, "c_total") == pytest.approx(FOOT * np.array(column(layer, "c_total")), abs=1e-6)


def test_a_raster_records_its_roles_and_its_choices_in_no_language(tmp_path, dem_file):
    options = {"DEM": dem_file, "WORLD_RELIEF": False, "RESOLUTION": 0.05, "DEM_UNIT": 1}
    with rasterio.open(
        run("correctiongrid", OUTPUT=str(tmp_path / "c.tif"), **options, BUILTIN_MODEL=False)["OUTPUT"]
    ) as raster:
        tags = raster.tags()
    assert "c_total:difference" in tags["band_roles"].split()
    in_french = tags | {"parameter_DEM_UNIT": "Mètres", "parameter_REFERENCE": "Le modèle latéral"}
    notes = map_notes("c_total", ["c_total"], in_french)
    assert "Unit of the DEM's heights: Metres" in notes
    assert not any(text in notes for text in ("Show what 3D adds", "band roles", "choices"))


def test_the_notes_of_a_released_raster_leave_out_its_defaults(shared):
    with rasterio.open(shared / "released/f9bec0f/correction.tif") as raster:
        notes = map_notes("c_total", raster.descriptions, raster.tags())
    assert "DEM: " in notes
    assert "Show what 3D adds" not in notes


def test_the_notes_name_the_sources_of_parameters_that_the_algorithm_no_longer_has(qgis):
    tags = {"algorithm": "orthogeoid:correctiongrid", "parameter_INTERFACES": "basement.tif"}
    assert "basement.tif" in map_notes("c_total", ["c_total"], tags).partition("Computed by")[0]
