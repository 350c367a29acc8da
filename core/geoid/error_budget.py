"""The geoid's error budget (Foroughi eq. 5.39).

The errors of gravity and of the DEM are drawn at random and taken through the gridding, the downward continuation and
Stokes's integral, so that no covariance is cut off. Those of the model and of the density have closed forms.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..arrays import Floats
from ..earth.constants import MGAL, RADIUS, STANDARD_DENSITY
from ..gravity.downward import Continuation
from ..gravity.gridding_errors import GriddingErrors
from ..gravity.reduction import PLATE
from ..gravity.upward import UpwardOperator
from ..gravity.working_grid import WorkingGrid
from ..grids.geographic import flat_centres
from ..masses.rock_errors import RockErrors
from ..runtime.progress import Progress, part
from ..uncertainty import InputErrors
from .cogeoid import Cogeoid
from .stokes_kernels import Kernel

BUDGET_PARTS = ("s_near", "s_far", "s_ref", "s_dem", "s_density")

DRAWS, _DRAWS_A_BATCH = 64, 8
_LAST_DEGREE = 3000
_SMOOTHING = 6000.0
"""``DRAWS`` leave 9 % of noise in a sigma. Averaging over this distance (m) takes out much of it."""


def error_budget(
    working: WorkingGrid,
    continuation: Continuation,
    cogeoid: Cogeoid,
    kernel: Kernel,
    errors: InputErrors,
    progress: Progress,
) -> dict[str, Floats]:
    """Each part and their total "sigma" (m), on the working grid."""
    draws, sheets, sides = GriddingErrors(working), _Sheets(working, errors), working.grid.cell_sides
    near, dem = np.zeros(working.grid.shape), np.zeros(working.grid.shape)
    for first in range(0, DRAWS, _DRAWS_A_BATCH):
        step = part(progress, first / DRAWS, (first + _DRAWS_A_BATCH) / DRAWS)
        on_geoid = draws.on_geoid(continuation, _DRAWS_A_BATCH, part(step, 0, 0.8))
        near += np.sum(cogeoid.integral(kernel, on_geoid) ** 2, axis=0)
        dem += np.sum(sheets.dem_effect(cogeoid, kernel) ** 2, axis=0)
    reach = (_SMOOTHING / sides[1], _SMOOTHING / sides[0])
    parts = {"s_near": np.sqrt(ndimage.gaussian_filter(near / DRAWS, reach, mode="nearest"))}
    parts["s_dem"] = np.sqrt(ndimage.gaussian_filter(dem / DRAWS, np.divide(reach, 3), mode="nearest"))
    parts["s_far"] = _omission(working, cogeoid, kernel)
    if cogeoid.reference.field.model.cosine_sigma is None:
        working.notes.append("The global model has no sigmas, so the geoid's sigma lacks its errors.")
    else:
        parts["s_ref"], commission = cogeoid.model_sigmas(kernel)
        parts["s_far"] = np.hypot(parts["s_far"], commission)
    height = working.cells.means["height"]
    rock = RockErrors(working.reducer.ground.density, errors)
    sigma = rock.effective_sigma(*flat_centres(working.grid), height.ravel()).reshape(height.shape)
    parts["s_density"] = PLATE * MGAL * sheets.along_plumbline(height[None] ** 2)[0] * sigma / cogeoid.gravity
    return {"sigma": np.sqrt(np.sum([values**2 for values in parts.values()], axis=0)), **parts}


def _omission(working: WorkingGrid, cogeoid: Cogeoid, kernel: Kernel) -> Floats:
    """What the far zone has beyond the model's degree, if the field there is like that of the data."""
    n = np.arange(cogeoid.reference.degree + 1, _LAST_DEGREE + 1)
    variances = working.gridded.source.covariance.degree_variances(n)
    potential = np.sqrt(np.sum(variances * (kernel.left_to_model(_LAST_DEGREE)[n] * RADIUS / (n - 1)) ** 2))
    return potential * MGAL / cogeoid.gravity


class _Sheets:
    """Thin layers of rock on the ground."""

    def __init__(self, working: WorkingGrid, errors: InputErrors) -> None:
        self._working, self._errors, self._random = working, errors, np.random.default_rng(1)
        self._height = working.cells.means["height"]
        # Two Gauss nodes give the mean over a plumbline.
        self._plumbline = [
            UpwardOperator(working.grid, self._height * (0.5 + side / 12**0.5), rough=True) for side in (-1, 1)
        ]

    def along_plumbline(self, fields: Floats) -> Floats:
        """The mean, from the ground down to the geoid, of harmonic fields that have these values on the ground."""
        flat = fields.reshape(len(fields), -1)
        return np.mean([operator.apply(flat) for operator in self._plumbline], axis=0).reshape(fields.shape)

    def dem_effect(self, cogeoid: Cogeoid, kernel: Kernel) -> Floats:
        """Of a sheet of rock that the DEM has and the ground lacks (m)."""
        grid, errors = self._working.grid, self._errors
        width, height = grid.cell_sides
        area = errors.dem_area(float(np.prod(self._working.reducer.ground.dem.cell_sides)))
        noise = (
            self._random.standard_normal((_DRAWS_A_BATCH, *grid.shape)) * errors.dem * np.sqrt(area / (width * height))
        )
        radius = np.sqrt(area / np.pi) / 2
        sheet = (
            PLATE * STANDARD_DENSITY * ndimage.gaussian_filter(noise, (0, radius / height, radius / width), mode="wrap")
        )
        lowered = self._height * self.along_plumbline(sheet) * MGAL / cogeoid.gravity
        if self._working.has_stations:
            # Stations have heights of their own, so the sheet enters the gridded anomalies, and Stokes's integral.
            return cogeoid.integral(kernel, sheet) - lowered
        # A grid's anomalies stay as they are, wherever the DEM puts them.
        gridded = np.isin(np.diff(self._working.gridded.weights.indptr), 1).reshape(grid.shape)
        return cogeoid.integral(kernel, sheet * ~gridded) - lowered * (1 + gridded)
