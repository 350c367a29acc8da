"""Physical constants, and the limits of what is plausible on the Earth."""

import math

GRAVITATIONAL_CONSTANT = 6.67430e-11  # m³/(kg s²)
RADIUS = 6_371_008.7714  # m
"""The mean radius of GRS80. The geoid is taken as this sphere, with geodetic latitude as spherical latitude."""

STANDARD_DENSITY = 2670.0  # kg/m³
SEA_WATER_DENSITY = 1027.0  # kg/m³
CAP_RADIUS = 166_735.0  # m
"""The radius of the classical Bouguer reduction, along the geoid: the rim of Hayford's zone O."""
SHEET_ATTRACTION = 2 * math.pi * GRAVITATIONAL_CONSTANT  # m³/(kg s²)
"""2πG: the attraction of an infinite Bouguer plate of 1 kg/m²."""
BOUGUER_GRADIENT = SHEET_ATTRACTION * STANDARD_DENSITY  # 1/s²
"""2πGρ0: the attraction of a Bouguer plate of the standard density, for each metre of its thickness."""
ROUGH_GRAVITY = 9.8  # m/s²
"""For estimates in messages, and for tolerances."""
MGAL = 1e-5  # m/s²
FOOT = 0.3048  # m
SURVEY_FOOT = 1200 / 3937  # m

HIGHEST_GROUND = 9000.0  # m
DEEPEST_GROUND = -11_100.0  # m
LARGEST_UNDULATION = 130.0  # m
LARGEST_ANOMALY = 1500.0  # mGal

LIGHTEST = 300.0  # kg/m³, the density of firn
HEAVIEST = 8000.0  # kg/m³, the density of ore

GEOID_POTENTIAL = 62_636_855.69  # m²/s²
"""W0, that of NGA's EGM2008 heights: their zero-degree term is -0.41 m on WGS 84."""
