"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

GRIDDING_METHODS = {"kriging": 0, "inverse_square": 2, "inverse_cube": 3}
"""With the power of the distance."""

CONTINUATION_METHODS = ("tikhonov", "jacobi", "krylov", "least_squares")
ANOMALY_SAMPLINGS = ("auto", "cell_means", "points")
BELOW_SEA_LEVEL = ("auto", "dry_land", "ship", "sea_floor")
