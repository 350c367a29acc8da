"""The names that dialogs offer. They need neither numba nor rasterio."""

BELOW_SEA_LEVEL = ("auto", "dry_land", "ship", "sea_floor")
ANOMALY_SAMPLINGS = ("auto", "cell_means", "points")
GRIDDING_METHODS = {"kriging": 0, "inverse_square": 2, "inverse_cube": 3}
"""Each with the power of the distance in its weights."""
CONTINUATION_METHODS = ("tikhonov", "jacobi", "krylov", "least_squares")
CORRECTIONS = ("shift", "potsdam", "bias")
"""Of the faults that the check of surveys finds."""
HEIGHT_REFERENCES = ("ellipsoid", "egm2008")
"""What the heights of altimetry may be above."""
