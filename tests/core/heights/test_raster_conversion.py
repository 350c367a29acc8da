"""Rasters of heights, against PROJ and against the conversion of points."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from pyproj import CRS, Transformer

from orthogeoid import core
from orthogeoid.core import HeightReference
from orthogeoid.core.gravity.gravity_field import GravityField
from synthetic import MM, geographic, level, rough, save

RAF20, LHN95 = "fr_ign_RAF20.tif", "ch_swisstopo_chgeo2004_ETRS89_LHN95.tif"


def dem_at(crs, west, north, cell, shape=(70, 90), turn=0):
    values = rough(shape).astype(np.float32)
    values[5:9, 20:30] = np.nan
    return core.Grid(values, Affine.translation(west, north) * Affine.rotation(turn) * Affine.scale(cell, -cell), crs)


def by_proj(path, dem):
    x, y = dem.coordinates(*np.meshgrid(np.arange(dem.shape[1]), np.arange(dem.shape[0])))
    place = Transformer.from_crs(dem.crs, dem.crs.geodetic_crs, always_xy=True).transform(x, y)
    return Transformer.from_pipeline(f"+proj=vgridshift +multiplier=1 +grids={path}").transform(*place, 0 * x)[2]


def converted(folder, dem, *arguments, **options):
    result = core.convert_raster(dem, folder / "converted.tif", *arguments, **options)
    return core.read_grid(result.path), [note.kind for note in result.notes]


def assert_within(found, expected, bound=MM):
    assert np.array_equal(np.isnan(found), np.isnan(expected))
    assert np.nanmax(np.abs(found - expected)) < bound


@pytest.mark.parametrize(
    ("file", "place"),
    [
        (RAF20, ("EPSG:2154", 990e3, 6530e3, 25)),
        (RAF20, ("EPSG:4326", 0, 48, 0.05)),
        (LHN95, ("EPSG:25832", 400e3, 5150e3, 90, (70, 90), 30)),
        ("us_noaa_g1999u06.tif", ("EPSG:4269", -106, 39, 1 / 1200, (65, 1))),
        ("ca_nrc_HT2_2010v70.tif", ("EPSG:3979", -1900e3, 550e3, 30)),
    ],
)
def test_rasters_agree_with_proj(shared, tmp_path, file, place):
    dem, path = dem_at(*place), shared / "data/geoids" / file
    geoid, undulation = HeightReference(core.read_grid(path)), by_proj(path, dem)
    assert_within(converted(tmp_path, dem, "ellipsoidal", "helmert", geoid)[0].values, dem.values - undulation)
    assert_within(converted(tmp_path, dem, "helmert", "ellipsoidal", geoid)[0].values, dem.values + undulation)


@pytest.mark.parametrize("place", [("EPSG:3031", -9e3, 7e3, 200), ("EPSG:3460", 2_125_000, 4_020_000, 100)])
def test_a_global_geoid_holds_at_a_pole_and_over_its_seam(tmp_path, place):
    longitude, latitude = np.radians(np.meshgrid(np.arange(-180, 180), np.arange(90, -91, -1)))
    world = geographic(40 * np.cos(latitude) * np.sin(longitude + 1) + np.cos(latitude) ** 9, -180.5, 90.5, 1)
    dem = dem_at(*place)
    found, _ = converted(tmp_path, dem, "helmert", "ellipsoidal", HeightReference(world))
    assert_within(found.values, dem.values + world.sample(*dem.centres()))


def test_from_one_geoid_to_another_with_the_vertical_crs(shared, tmp_path):
    dem, paths = dem_at("EPSG:4258+5729", 6.8, 46.1, 0.002), [shared / "data/geoids" / one for one in (LHN95, RAF20)]
    swiss, french = map(core.read_grid, paths)
    references = HeightReference(swiss, datum="EPSG:5729"), HeightReference(french, "normal", "EPSG:5720")
    found, notes = converted(tmp_path, dem, "helmert", "normal", references[0], target_geoid=references[1])
    flat = replace(dem, crs="EPSG:4258")
    assert_within(found.values, dem.values + by_proj(paths[0], flat) - by_proj(paths[1], flat))
    assert ([part.to_epsg() for part in found.crs.sub_crs_list], notes) == ([4258, 5720], [])
    back, notes = converted(tmp_path, found, "helmert", "ellipsoidal", references[0], datum="EPSG:5720")
    assert (back.crs.to_epsg(), notes) == (4937, ["other_datum"])
    assert converted(tmp_path, back, "ellipsoidal", "helmert", HeightReference(swiss))[0].crs == CRS(4258)


def test_a_dem_on_disk_in_feet_beyond_the_geoid(tmp_path, small_budget):
    small_budget()
    values = np.add.outer(np.arange(130.0), np.arange(2200.0))
    values[100, 2100] = -32768
    path = save(geographic(values, 7, 46, 1e-4), tmp_path / "dem.tif", tiled=True)
    dem, geoid = replace(core.open_dem(path), unit="ft"), level(50, 7.04, 46.5, 0.02)
    found, notes = converted(tmp_path, dem, "helmert", "ellipsoidal", HeightReference(geoid))
    values[100, 2100] = values[:, :500] = np.nan
    assert_within(found.values, 0.3048 * values + 50)
    assert {"converted_to_metres", "cells_without_geoid"} <= set(notes)


@pytest.mark.parametrize(("source", "target"), [("helmert", "normal"), ("dynamic", "helmert"), ("normal", "dynamic")])
def test_a_change_of_system_is_that_of_points(tmp_path, monkeypatch, source, target):
    """``./run bench raster_conversion`` compares them with the built-in model's anomalies."""
    dem, anomalies = dem_at("EPSG:4326", 7.1, 45.9, 0.001), level(-150)
    monkeypatch.setattr(GravityField, "bouguer_grid", lambda *_: anomalies)
    place, gravity = (axis.ravel() for axis in dem.centres()), {"anomaly": anomalies, "anomaly_kind": "bouguer"}
    points = core.convert_heights(*place, dem.values.ravel(), source, target, **gravity, field=None)
    assert_within(converted(tmp_path, dem, source, target)[0].values.ravel(), points.height)


def test_the_built_in_geoid_is_near_ngas_in_hills(shared, tmp_path):
    dem, data = level(900, 2.7, 45.6, 0.04, (4, 5)), shared / "data"
    found = converted(tmp_path, dem, "ellipsoidal", "helmert")[0]
    assert_within(found.values, dem.values - by_proj(data / "geoids/egm2008_geoid_2.5m_france_alps.tif", dem), 0.03)
    assert found.crs.sub_crs_list[1].to_epsg() == 3855


@pytest.mark.parametrize(
    ("source", "target", "geoid", "kind"),
    [
        ("ellipsoidal", "rigorous", level(50), "not_for_rasters"),
        ("normal", "geopotential", level(50), "not_for_rasters"),
        ("ellipsoidal", "helmert", level(50, west=20), "no_overlap"),
    ],
)
def test_what_cannot_be_converted_leaves_no_file(tmp_path, source, target, geoid, kind):
    with pytest.raises(core.InputError) as error:
        converted(tmp_path, level(900), source, target, HeightReference(geoid))
    assert (error.value.kind, list(tmp_path.iterdir())) == (kind, [])
