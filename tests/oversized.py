"""A job just past each limit of the manual. The files are sparse, so they take no room and no time to make."""

import json
import os
import sqlite3
import struct
import zipfile
from contextlib import closing

from osgeo import gdal

WORLD = "-180,180,-80,80 [EPSG:4326]"


def empty_raster(path, columns, rows, bands=1, cell=0.0002):
    band = "".join(f'<VRTRasterBand dataType="Int16" band="{number + 1}"/>' for number in range(bands))
    place = f"<SRS>EPSG:4326</SRS><GeoTransform>-100,{cell},0,60,0,{-cell}</GeoTransform>"
    path.write_text(f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}">{place}{band}</VRTDataset>')
    return str(path)


def many_features(path, points):
    """A GeoPackage counts its rows in a table of its own."""
    gdal.VectorTranslate(str(path), str(points))
    with closing(sqlite3.connect(path)) as package, package:
        package.execute("UPDATE gpkg_ogr_contents SET feature_count = 10000001")
    return str(path)


def long_text(path):
    path.write_text("lon,lat,H\n" + "-84.25,36.6,513\n" * 1000)
    os.truncate(path, 1_000_000_001)
    return str(path)


def swollen_spreadsheet(path):
    """Its directory gives the size of the unpacked sheet."""
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "<worksheet/>")
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, 1_100_000_000)
    path.write_bytes(content)
    return str(path)


def long_outline(path):
    """A comb with 600 teeth of 4400 km."""
    ring = [[at / 100, 40 * (at % 2) + 1] for at in range(1201)] + [[12, 0], [0, 0], [0, 1]]
    shape = {"type": "Polygon", "coordinates": [ring]}
    return text(path, json.dumps({"type": "Feature", "properties": {"rock": "basalt"}, "geometry": shape}))


def polar_anomalies(folder):
    gdal.Translate(str(path := folder / "polar.tif"), str(folder / "anomalies.tif"), outputBounds=[0, 88, 1, 87])
    return str(path)


def text(path, content):
    path.write_text(content)
    return str(path)


def oversized_jobs(folder):
    """By the limit: an algorithm, what differs from its small job, and a part of the refusal."""
    large = empty_raster(folder / "large.vrt", 200_000, 200_000)
    model = "earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 10801\nend_of_head\ngfc 0 0 1 0\n"
    wide = "lon,lat" + "".join(f",c{at}" for at in range(1999)) + "\n" + ("7.5," * 2000 + "7.5\n") * 3
    return {
        "a DEM": (
            "correctheights",
            {"DEM": empty_raster(folder / "huge.vrt", 1_000_001, 10**6, cell=1e-5)},
            "limit is",
        ),
        "another raster": ("convertheights", {"DEM": large, "ANOMALY": large}, "limit is 1,000,000,000"),
        "the bands of a 3D model": (
            "builddensitymodel",
            {"DENSITY_3D": empty_raster(folder / "levels.vrt", 10_000, 10_000, bands=11)},
            "1,100,000,000 cells",
        ),
        "a tiled output, on a large DEM": (
            "correctiongrid",
            {"DEM": large, "EXTENT": None, "RESOLUTION": 0.0002},
            "200000 x 200000 cells",
        ),
        "another output, on a large DEM": ("ntdisturbance", {"DEM": large, "RESOLUTION": 1e-6}, "60000 x 60000 cells"),
        "the bands of an output": (
            "modelgrid",
            {"EXTENT": WORLD, "RESOLUTION": 0.02, "FUNCTIONALS": [0, 1]},
            "limit of 1.6 GB",
        ),
        "the working grid": ("computegeoid", {"CAP": 2, "STEP": 0.001}, "limit is 4,000,000"),
        "the cap": ("stokesintegral", {"CAP": 10.1}, "up to 10 degrees"),
        "the integration step": ("densityeffect", {"STEP": 0.5}, "more than 50,000,000 cells"),
        "a long integration step": ("densityeffect", {"STEP": 201e3}, "limit is 200000 m"),
        "the pairs of a search": (
            "optimisegeoid",
            {"DEGREES": " ".join(map(str, range(2, 53))), "CAPS": " ".join(str(1 + at / 100) for at in range(100))},
            "limit is 5000",
        ),
        "the working grid's latitude": ("stokesintegral", {"INPUT": polar_anomalies(folder), "EXTENT": None}, "±86"),
        "a cross-section": ("crosssection", {"SPACING": 0.05}, "more than 100,000 points"),
        "sheets": ("mapseries", {"SCALE": 1000}, "limit is 500"),
        "a fitted geoid": ("fitgeoid", {"RESOLUTION": 3e-5}, "limit is 100,000,000"),
        "plumblines": ("plumbline", {"SPACING": 0.01}, "limit is 2,000,000"),
        "the columns of a table": ("importpoints", {"INPUT": text(folder / "wide.csv", wide)}, "2000"),
        "features": (
            "convertheights",
            {"INPUT": many_features(folder / "many.gpkg", folder / "points.geojson")},
            "10,000,001 features",
        ),
        "an outline": ("builddensitymodel", {"INPUT": long_outline(folder / "comb.geojson")}, "5,000,000 km"),
        "the scale of a covariance": ("altimetrygravity", {"SCALE": 1e12}, "between 0 and 10000"),
        "a text table": ("importpoints", {"INPUT": long_text(folder / "long.csv")}, "is 1 GB"),
        "a text grid": ("importgrid", {"INPUT": long_text(folder / "long.xyz")}, "is 1 GB"),
        "a spreadsheet": ("importpoints", {"INPUT": swollen_spreadsheet(folder / "swollen.xlsx")}, "limit is 1 GB"),
        "the degree of a model": (
            "modelpoints",
            {"MODEL": text(folder / "fine.gfc", model), "MAX_DEGREE": None},
            "10800",
        ),
        "no number": ("correctiongrid", {"INTERVAL": float("nan")}, "cannot be computed with"),
    }
