"""How a raster is to be opened. It needs neither numba nor rasterio."""

from __future__ import annotations

from collections.abc import Mapping


class RasterPath(str):
    """A path, with GDAL's open ``options``, and whether the file's own nodata value marks voids."""

    options: dict[str, str]
    uses_nodata: bool

    def __new__(cls, path: str, options: Mapping[str, str] | None = None, uses_nodata: bool = True) -> RasterPath:
        self = super().__new__(cls, path)
        self.options, self.uses_nodata = dict(options or {}), uses_nodata
        return self
