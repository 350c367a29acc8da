"""Physical constants, in SI units."""

import math

GRAVITATIONAL_CONSTANT = 6.67430e-11
RADIUS = 6_371_008.7714
"""The mean radius of GRS80. The geoid is taken as this sphere, with geodetic latitude as spherical latitude."""

STANDARD_DENSITY, SEA_WATER_DENSITY = 2670.0, 1027.0
CAP_RADIUS = 166_735.0
"""Of the classical Bouguer reduction, along the geoid: the rim of Hayford's zone O."""
SHEET_ATTRACTION = 2 * math.pi * GRAVITATIONAL_CONSTANT
"""2πG: that of an infinite Bouguer plate of 1 kg/m²."""
ROUGH_GRAVITY = 9.8
"""For estimates in messages, and for tolerances."""
MGAL = 1e-5
FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937

HIGHEST_GROUND = 9000.0
DEEPEST_GROUND = -11_100.0
LARGEST_UNDULATION = 130.0
LARGEST_ANOMALY = 1500.0
"""In mGal."""

LIGHTEST, HEAVIEST = 300.0, 8000.0
"""Densities (kg/m³) from firn to ore."""

GEOID_POTENTIAL = 62_636_855.69
"""W0 (m²/s²), that of NGA's EGM2008 heights: their zero-degree term is -0.41 m on WGS 84."""
