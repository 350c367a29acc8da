"""The names and defaults that dialogs offer. They need neither numba nor rasterio."""

KERNELS = ("vanicek_kleusberg", "stokes", "spheroidal", "meissl", "featherstone")
