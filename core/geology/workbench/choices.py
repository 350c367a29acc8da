"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

REGIONALS = ("constant", "plane", "quadratic")
"""The regional fields that can be taken out of the stations, by their degree."""
