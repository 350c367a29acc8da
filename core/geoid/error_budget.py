"""The geoid's error budget.

The errors of gravity and of the DEM are propagated by Monte Carlo, through the gridding, the downward continuation and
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
from ..messages import Message
from ..runtime.progress import Progress, part
from ..uncertainty import InputErrors
from .cogeoid import Cogeoid
from .error_spectra import LAST_DEGREE
from .stokes_kernels import Kernel

BUDGET_PARTS = ("s_near", "s_far", "s_ref", "s_dem", "s_density")

_SAMPLES, _SAMPLES_A_BATCH = 64, 8
_SMOOTHING = 6000.0
"""So few Monte Carlo samples leave 9 % of noise in a sigma. Averaging over this distance (m) takes out much of it."""


def error_budget(
    working: WorkingGrid,
    continuation: Continuation,
    cogeoid: Cogeoid,
    kernel: Kernel,
    errors: InputErrors,
    bias: float,
    progress: Progress,
) -> dict[str, Floats]:
    """Each part and their total "sigma" (m), on the working grid. Foroughi eq. 5.39.

        sigma² = s_ref² + s_near² + s_far² + s_dem² + s_density²

    s_near also holds the effect (m) of the gravity's ``bias`` at long wavelengths. "s_quasi" is the same sum for the
    quasigeoid, which lies on the ground: errors are not carried down the plumbline for it, and the rock counts only
    where no station senses it.
    """
    sheets = _Sheets(working, errors)
    parts = _monte_carlo_sigmas(working, continuation, cogeoid, kernel, sheets, progress)
    on_ground = parts.pop("on_ground")
    parts["s_near"] = np.hypot(parts["s_near"], bias)
    parts["s_far"] = _omission_sigma(working, cogeoid, kernel)
    if cogeoid.reference.field.model.cosine_sigma is None:
        working.notes.append(
            Message("no_model_errors", "The global model has no sigmas, so the geoid's sigma lacks its errors.")
        )
    else:
        parts["s_ref"], commission = cogeoid.model_sigmas(kernel)
        parts["s_far"] = np.hypot(parts["s_far"], commission)
    height = working.cells.means["height"]
    rock = RockErrors(working.reducer.ground.density, errors)
    density = rock.effective_sigma(*flat_centres(working.grid), height.ravel()).reshape(height.shape)
    parts["s_density"] = _density_sigma(height, cogeoid, sheets, density)
    unseen = cogeoid.integral(kernel, working.unseen_relief.attraction * density / STANDARD_DENSITY)
    quasi = on_ground**2 + bias**2 + unseen**2 + parts["s_far"] ** 2 + parts.get("s_ref", 0) ** 2
    return {"sigma": np.sqrt(np.sum([values**2 for values in parts.values()], axis=0)), **parts, "s_quasi": quasi**0.5}


def _monte_carlo_sigmas(
    working: WorkingGrid,
    continuation: Continuation,
    cogeoid: Cogeoid,
    kernel: Kernel,
    sheets: _Sheets,
    progress: Progress,
) -> dict[str, Floats]:
    """s_near and s_dem (m), as the rms effects of random errors of the gravity and of the DEM.

        s_near² = qᵀ C q = mean of (qᵀ e)²

    This is Foroughi eq. 5.28, where q is Stokes's integral, and the samples e have the covariance C of the anomalies on
    the geoid. "on_ground" is the effect of both on the quasigeoid, which gets - H mean(e) / γ from the plumbline.
    """
    gravity_errors, sides = GriddingErrors(working), working.grid.cell_sides
    near, dem, on_ground = np.zeros((3, *working.grid.shape))
    for first in range(0, _SAMPLES, _SAMPLES_A_BATCH):
        step = part(progress, first / _SAMPLES, (first + _SAMPLES_A_BATCH) / _SAMPLES)
        on_geoid = gravity_errors.on_geoid(continuation, _SAMPLES_A_BATCH, part(step, 0, 0.8))
        of_gravity, (of_dem, of_dem_on_ground) = cogeoid.integral(kernel, on_geoid), sheets.dem_effects(cogeoid, kernel)
        near += np.sum(of_gravity**2, axis=0)
        dem += np.sum(of_dem**2, axis=0)
        on_ground += np.sum(
            (of_gravity - sheets.plumbline_effect(on_geoid, cogeoid)) ** 2 + of_dem_on_ground**2, axis=0
        )
    reach = (_SMOOTHING / sides[1], _SMOOTHING / sides[0])
    return {
        "s_near": np.sqrt(ndimage.gaussian_filter(near / _SAMPLES, reach, mode="nearest")),
        "s_dem": np.sqrt(ndimage.gaussian_filter(dem / _SAMPLES, np.divide(reach, 3), mode="nearest")),
        "on_ground": np.sqrt(ndimage.gaussian_filter(on_ground / _SAMPLES, reach, mode="nearest")),
    }


def _density_sigma(height: Floats, cogeoid: Cogeoid, sheets: _Sheets, sigma: Floats) -> Floats:
    """s_density (m), for the sigma σρ (kg/m³) of the density under ground of the height H.

        s_density = 2πG H² σρ / γ

    Foroughi eq. 5.37, 5.38, which hold for a shell. For real relief, H² is smoothed by its mean along the plumbline.
    """
    return PLATE * MGAL * sheets.along_plumbline(height[None] ** 2)[0] * sigma / cogeoid.gravity


def _omission_sigma(working: WorkingGrid, cogeoid: Cogeoid, kernel: Kernel) -> Floats:
    """The omission error (m): what the far zone has beyond the model's degree, if the field is like that of the data.

        σ² = (R / 2γ)² Σ Q(n)² c(n)

    It follows from the far zone's series, with the degree variances c(n) of the anomalies (mGal²).
    """
    n = np.arange(cogeoid.reference.degree + 1, LAST_DEGREE + 1)
    variances = working.gridded.source.covariance.degree_variances(n)
    potential = np.sqrt(np.sum(variances * (kernel.left_to_model(LAST_DEGREE)[n] * RADIUS / (n - 1)) ** 2))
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

    def plumbline_effect(self, anomalies: Floats, cogeoid: Cogeoid) -> Floats:
        """H mean(Δg) / γ (m): by how much the potential of ``anomalies`` (mGal) changes between geoid and ground."""
        return self._height * self.along_plumbline(anomalies) * MGAL / cogeoid.gravity

    def dem_effects(self, cogeoid: Cogeoid, kernel: Kernel) -> tuple[Floats, Floats]:
        """Samples of the geoid's and the quasigeoid's errors (m) from a sheet of rock, δH thick, that only the DEM has.

            s = 2πGρ δH
            δN = Stokes(s) - H mean(s) / γ    in cells from stations
            δN = -2 H mean(s) / γ             in cells from a grid of anomalies

        The mean is along the plumbline. For a smooth sheet, the second is Foroughi eq. 5.36, 5.38. The quasigeoid
        has only Stokes's part.
        """
        grid, errors = self._working.grid, self._errors
        width, height = grid.cell_sides
        area = errors.dem_area(float(np.prod(self._working.reducer.ground.dem.cell_sides)))
        noise = (
            self._random.standard_normal((_SAMPLES_A_BATCH, *grid.shape))
            * errors.dem
            * np.sqrt(area / (width * height))
        )
        radius = np.sqrt(area / np.pi) / 2
        sheet = (
            PLATE * STANDARD_DENSITY * ndimage.gaussian_filter(noise, (0, radius / height, radius / width), mode="wrap")
        )
        lowered = self.plumbline_effect(sheet, cogeoid)
        if self._working.has_stations:
            # Stations have heights of their own, so the sheet enters the gridded anomalies, and Stokes's integral.
            integral = cogeoid.integral(kernel, sheet)
            return integral - lowered, integral
        # A grid's anomalies stay as they are, wherever the DEM puts them.
        gridded = np.isin(np.diff(self._working.gridded.weights.indptr), 1).reshape(grid.shape)
        integral = cogeoid.integral(kernel, sheet * ~gridded)
        return integral - lowered * (1 + gridded), integral
