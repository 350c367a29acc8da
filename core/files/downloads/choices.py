"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

CREDITS_TAG = "credits"
"""A raster's tag, and a result's setting, for the notices of the data that went into it: one a line."""

DEM_ROOTS = {
    "glo90": "https://copernicus-dem-90m.s3.amazonaws.com",
    "glo30": "https://copernicus-dem-30m.s3.amazonaws.com",
}
GEOID_ROOT = "https://cdn.proj.org"
MODEL_ROOT = "https://icgem.gfz.de"

USUAL_MARGIN = 30_000.0
"""Around the area of work (m). Beyond it, the world relief serves a height's correction as well as the DEM."""
