"""The geoid by the Stokes-Helmert method.

stokes_helmert is the method as a whole; condensation has the DTE, SITE and PITE; cogeoid has remove-compute-restore;
stokes has Stokes's function and integral; stokes_kernels has the modified kernels; error_budget has the sigmas.
"""

KERNELS = ("vanicek_kleusberg", "stokes", "spheroidal", "meissl", "featherstone")
