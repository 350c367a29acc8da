"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

INDEX_EVERY = 5
"""Every so many contours, one is an index line."""
