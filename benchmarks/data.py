"""The reference data, which lie beside the checkout and are not part of it."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import core

Floats = NDArray[Any]
Flags = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("ORTHOGEOID_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
ALPS = DATA / "alps/alps_3s.tif"
ALPS_DENSITY = DATA / "alps/made_up_density.tif"
COLORADO_DEM = DATA / "colorado/colorado_3s.tif"

# The areas of the two geoids: west, south, east and north, in degrees.
AUVERGNE = (1.5, 45, 4.5, 47)
COLORADO = (-109.05, 35.95, -102.95, 39.05)


def imported(name: str) -> core.Grid:
    """A grid of the reference data, in any format."""
    return core.import_grid(DATA / name).bands["value"]


def satellite_field() -> core.ModelField:
    return core.ModelField(core.read_model(DATA / "models/ITU_GGC16.gfc"))


def colorado_stations() -> Floats:
    """Rows of longitude, latitude, height (m) and gravity (mGal)."""
    latitude, longitude, height, gravity = np.loadtxt(DATA / "colorado/gravity.dat", usecols=range(4)).T
    return np.array([longitude - 360, latitude, height, gravity])


def colorado_benchmarks() -> Floats:
    """Rows of latitude, longitude, ellipsoidal height and Helmert height, for the marks in the geoid's area."""
    marks = np.loadtxt(DATA / "colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4), comments=None)
    return marks[(np.abs(marks[:, 0] - 37.5) <= 1.5) & (np.abs(marks[:, 1] - 254) <= 3)].T
