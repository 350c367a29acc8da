"""The height systems, and the names of the corrections to heights."""

SYSTEMS = {
    "geopotential": "geopot",
    "dynamic": "h_dynamic",
    "normal": "h_normal",
    "helmert": "h_helmert",
    "mader": "h_mader",
    "niethammer": "h_niethamm",
    "rigorous": "h_rigorous",
    "ellipsoidal": "h_ellips",
}
"""The height systems in the order of the algorithms' choices, and the field that holds each."""

GEOID_SYSTEMS = ("helmert", "normal", "rigorous")
"""The systems of the heights that a geoid or quasigeoid can give."""

SURFACES = ("offset", "plane", "4-parameter", "5-parameter", "7-parameter")
"""The corrector surfaces that can be fitted to GNSS/levelling residuals."""

TERMS = ("c_nt", "c_terrain", "c_density", "c_normal", "c_shell")
"""The corrections to Helmert heights, in the order in which Foroughi's table 4.4 adds them."""

SIGMAS = ("s_total", "s_terrain", "s_density", "s_nt")
