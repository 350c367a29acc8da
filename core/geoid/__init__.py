"""The geoid by the Stokes-Helmert method.

stokes_helmert is the method as a whole; condensation has the DTE, SITE and PITE; cogeoid has remove-compute-restore;
stokes has Stokes's function and integral; stokes_kernels has the modified kernels; error_budget has the sigmas;
error_spectra has the errors by degree, from which kernel_choice makes a kernel.
"""

KERNELS = ("vanicek_kleusberg", "stokes", "spheroidal", "meissl", "featherstone")
