"""The choices that dialogs offer. They stand apart because dialogs must open without numba and rasterio."""

REGIONALS = ("constant", "plane", "quadratic")
"""The regional polynomials that can be taken out of the stations' misfits, by their degree."""
