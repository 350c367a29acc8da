"""The geoid: Helmert's condensation, Stokes's integral, the chain of both, and the effect of density."""

KERNELS = ("vanicek_kleusberg", "stokes", "spheroidal", "meissl", "featherstone")
