"""Build resources/world_field.tif, with which the inputs are checked, from the built-in model and the world relief.

Usage, with orthogeoid on the path: python -m orthogeoid.scripts.build_world_field
"""

import numpy as np
import rasterio
from affine import Affine

from ..core import ModelField, builtin_model, model_grid
from ..core.files import world_relief
from ..core.topography import FIELD_FILE, FIELD_STEP

DEGREE = 720
BANDS = {"zeta": ("m", 0.2), "free_air": ("mGal", 4.0), "height": ("m", 20.0)}
"""The unit of each band, and the step to which it is rounded."""


def main() -> None:
    relief = world_relief()
    field = ModelField(builtin_model(), max_degree=DEGREE, zero_degree=False)
    model = model_grid(field, functionals=["zeta", "anomaly"], resolution=FIELD_STEP / 2).bands
    rows, columns = round(180 / FIELD_STEP), round(360 / FIELD_STEP)
    with rasterio.open(
        FIELD_FILE, "w", driver="GTiff", width=columns, height=rows, count=3, dtype="int16", crs="EPSG:4326",
        transform=Affine(FIELD_STEP, 0, -180, 0, -FIELD_STEP, 90), interleave="band", blockysize=rows,
        compress="deflate", predictor=2, zlevel=9,
    ) as raster:  # fmt: skip
        raster.descriptions = tuple(BANDS)
        raster.units, raster.scales = zip(*BANDS.values(), strict=True)
        for band, (grid, step) in enumerate(zip((*model.values(), relief), raster.scales, strict=True), 1):
            means = grid.values.reshape(rows, grid.shape[0] // rows, columns, -1).mean(axis=(1, 3))
            raster.write(np.rint(means / step).astype("int16"), band)
        raster.update_tags(SOURCE=f"Cell means of EGM2008 (NGA) to degree {DEGREE} on GRS80, and of ETOPO5 (NOAA)")


if __name__ == "__main__":
    main()
