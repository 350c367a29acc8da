"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

CORRECTIONS = ("shift", "potsdam", "bias")
