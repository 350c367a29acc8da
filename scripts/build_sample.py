"""Build resources/sample: matplotlib's copy of the real Jacksboro DEM, with made-up benchmarks, rocks and gravity.

The gravity is computed from a truth that the drawn bodies miss in three ways, for the tutorial to find.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from matplotlib import cbook
from numpy.typing import ArrayLike
from shapely import affinity
from shapely.geometry import Point, Polygon, box, mapping

from .. import core

FOLDER = Path(__file__).resolve().parents[1] / "resources" / "sample"
CELL = 1 / 1200  # degrees
_NOISE = 0.1  # mGal
_SCATTERED = 420  # stations
_ON_LINE = 50  # stations
_LINE = np.array([[-84.395, 36.62], [-84.1, 36.53]])


def write_raster(name: str, values: ArrayLike, transform: Affine, band: str, unit: str, source: str) -> None:
    rows, columns = np.shape(values)
    with rasterio.open(
        FOLDER / name, "w", driver="GTiff", width=columns, height=rows, count=1, dtype="int16",
        crs="EPSG:4326", transform=transform, compress="deflate", predictor=2,
    ) as raster:  # fmt: skip
        raster.write(np.asarray(values, "int16"), 1)
        raster.descriptions, raster.units = (band,), (unit,)
        raster.update_tags(SOURCE=source)


def build_ground_and_benchmarks() -> None:
    sample = np.load(cbook.get_sample_data("jacksboro_fault_dem.npz", asfileobj=False))
    height = sample["elevation"]
    # The file calls its northern edge ymin.
    transform = Affine(CELL, 0, float(sample["xmin"]), 0, -CELL, float(sample["ymin"]))
    write_raster(
        "jacksboro_dem.tif", height, transform, "height", "m", "Jacksboro fault, Tennessee; matplotlib sample data"
    )

    row, column = np.indices(height.shape)
    across_strike = (column + 0.8 * row + 18 * np.sin(row / 45)) / (height.shape[1] + 0.8 * height.shape[0])
    density = np.array([2560, 2450, 2620, 2850])[np.digitize(across_strike, [0.3, 0.52, 0.66])]
    write_raster("made_up_density.tif", density, transform, "density", "kg/m3", "Made up for the demo. Not geology.")

    random = np.random.default_rng(3)
    features = []
    for number, (first_row, first_column) in enumerate(np.ndindex(4, 5), 1):
        # One in each block of the DEM: in turn on its summit, on its valley floor and anywhere.
        top, left = 42 + 67 * first_row, 45 + 65 * first_column
        block = height[top : top + 50, left : left + 48]
        index = (block.argmax(), block.argmin(), random.integers(block.size))[number % 3]
        down, right = np.unravel_index(index, block.shape)
        position = transform * (left + right + 0.5, top + down + 0.5)
        properties = {
            "name": f"MADE-UP {number:02}",
            "height": round(float(block.flat[index] + random.normal(0, 2)), 3),
        }
        features.append((Point(position), properties))
    _write("made_up_benchmarks.geojson", features)


def _oval(longitude: float, latitude: float, long: float, short: float, angle: float) -> Any:
    return affinity.rotate(affinity.scale(Point(longitude, latitude).buffer(1, 4), long, short), angle)


def _units(dem: core.Grid) -> list[tuple[Any, dict[str, Any]]]:
    """The zones of made_up_density.tif."""
    rows, columns = dem.shape
    row = np.linspace(-1, rows, 24)
    borders = [
        np.column_stack(dem.lonlat(share * (columns + 0.8 * rows) - 0.8 * row - 18 * np.sin(row / 45), row))
        for share in (-0.1, 0.3, 0.52, 0.66, 1.1)
    ]
    rocks = (("Sandstone", 2560), ("Shale", 2450), ("Limestone", 2620), ("Dolomite", 2850))
    return [
        (Polygon([*west, *east[::-1]]).intersection(box(*dem.bounds)), {"name": name, "density": density, "sigma": 100})
        for west, east, (name, density) in zip(borders, borders[1:], rocks, strict=False)
    ]


def _write(name: str, features: list[tuple[Any, dict[str, Any]]]) -> None:
    def rounded(shape: Any) -> Any:
        return json.loads(json.dumps(mapping(shape)), parse_float=lambda text: round(float(text), 6))

    lines = (json.dumps({"type": "Feature", "properties": own, "geometry": rounded(shape)}) for shape, own in features)
    (FOLDER / name).write_text('{"type": "FeatureCollection", "features": [\n' + ",\n".join(lines) + "\n]}\n")


def _stations(truth: core.Ground) -> list[tuple[Any, dict[str, Any]]]:
    """Their regional field is the plane that EGM2008 has there."""
    random, dem = np.random.default_rng(7), truth.dem
    west, south, east, north = np.add(dem.bounds, 0.012 * np.array([1, 1, -1, -1]))
    scattered = random.uniform((west, south), (east, north), (_SCATTERED, 2))
    traverse = np.linspace(_LINE[0], _LINE[1], _ON_LINE + 2)[1:-1] + random.normal(0, 0.001, (_ON_LINE, 2))
    longitude, latitude = np.vstack([traverse, scattered]).round(6).T
    height = dem.sample(longitude, latitude).round(2)
    bare = core.Ground(dem)
    predicted = core.convert_heights(longitude, latitude, height, "helmert", "normal", ground=bare).gravity
    stations = core.Stations(longitude, latitude, height, predicted)
    of_bare, of_truth = (core.gravity_anomalies(stations, one, field=None).values["bouguer"] for one in (bare, truth))
    design = np.column_stack([np.ones(len(height)), longitude, latitude])
    plane = design @ np.linalg.lstsq(design, of_bare, rcond=None)[0]
    gravity = predicted - of_truth + plane + random.normal(0, _NOISE, len(height))
    return [
        (Point(place), {"name": f"MADE-UP {number:03}", "height": own_height, "gravity": round(value, 2)})
        for number, (*place, own_height, value) in enumerate(zip(longitude, latitude, height, gravity, strict=True), 1)
    ]


def build_geology() -> None:
    dem = core.read_grid(FOLDER / "jacksboro_dem.tif")
    units = _units(dem)
    sill = _oval(-84.295, 36.592, 0.05, 0.032, 20), {"name": "Gabbro sill", "density": 3000, "top": 280, "bottom": 60}
    fill = _oval(-84.16, 36.552, 0.04, 0.022, 110), {"name": "Valley fill", "density": 2400, "bottom_depth": 150}
    ore = _oval(-84.34, 36.5, 0.026, 0.018, 0), {"density": 3300, "top": 380, "bottom": 100}
    true_bodies: list[Any] = [(sill[0], sill[1] | {"top": 460}), (fill[0], fill[1] | {"density": 2100}), ore]
    model = core.build_density_model([core.RockUnit(shape, density=own["density"]) for shape, own in units])
    bodies = [core.Body(shape, **own) for shape, own in true_bodies]
    _write("made_up_units.geojson", units)
    _write("made_up_bodies.geojson", [sill, fill])
    _write("made_up_gravity.geojson", _stations(core.Ground(dem, density=model.bands["density"], bodies=bodies)))


if __name__ == "__main__":
    build_ground_and_benchmarks()
    build_geology()
