"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

HEIGHT_REFERENCES = ("ellipsoid", "egm2008")
