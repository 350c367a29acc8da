"""The geoid's error budget.

The errors of gravity and of the DEM are propagated by Monte Carlo, through the gridding, the downward continuation and
Stokes's integral, so that no covariance is cut off. Those of the model and of the density have closed forms.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import ndimage

from ..gravity import PLATE, Continuation, GriddingErrors, UpwardMatrix, WorkingGrid, gridding_errors, upward_matrix
from ..reference import MGAL, RADIUS, STANDARD_DENSITY
from ..runtime import Arrays, Flags, Floats, Message, Workers, cache_key, cached, run_tasks, warn
from ..spatial import Grid, flat_centres
from ..topography import InputErrors, RockErrors
from .cogeoid import Cogeoid
from .kernel_choice import LAST_DEGREE
from .stokes import Kernel

BUDGET_PARTS = ("s_near", "s_far", "s_ref", "s_dem", "s_density")

_DRAWS = 64
_DRAWS_A_BATCH = 8
_SMOOTHING = 6000.0  # m
"""So few draws leave 9 % of noise in a sigma. Averaging over this distance takes out much of it."""
_DRAWN = ("gravity", "gravity_mean", "sheet", "sheet_mean")


def error_budget(
    working: WorkingGrid, continuation: Continuation, cogeoid: Cogeoid, kernel: Kernel, errors: InputErrors, bias: float
) -> dict[str, Floats]:
    """Each part and their total "sigma" (m), on the working grid. Foroughi eq. 5.39.

        sigma² = s_ref² + s_near² + s_far² + s_dem² + s_density²

    s_near also holds the effect (m) of the gravity's ``bias`` at long wavelengths. "s_quasi" is the same sum for the
    quasigeoid, which lies on the ground: errors are not carried down the plumbline for it, and the rock counts only
    where no station senses it.
    """
    ground, height = working.reducer.terrain.ground, working.cells.means["height"]
    dem_area = errors.dem_area(float(np.prod(ground.dem.cell_sides)))
    draws = _ErrorDraws(gridding_errors(working, continuation), working.grid, height, errors.dem, dem_area)
    parts = _monte_carlo_sigmas(working, cogeoid, kernel, Workers(draws.prepared))
    on_ground = parts.pop("on_ground")
    parts["s_near"] = np.hypot(parts["s_near"], bias)
    parts["s_far"] = _omission_sigma(working, cogeoid, kernel)
    if cogeoid.reference.field.model.cosine_sigma is None:
        warn(Message("no_model_errors", "The global model has no sigmas, so the geoid's sigma lacks its errors."))
    else:
        parts["s_ref"], commission = cogeoid.model_sigmas(kernel)
        parts["s_far"] = np.hypot(parts["s_far"], commission)
    rock = RockErrors(ground.density_model.lateral, errors)
    density = rock.effective_sigma(*flat_centres(working.grid), height.ravel()).reshape(height.shape)
    parts["s_density"] = _density_sigma(height, cogeoid, draws, density)
    of_drift = cogeoid.integral(kernel, working.drift * density / STANDARD_DENSITY)
    quasi = on_ground**2 + bias**2 + of_drift**2 + parts["s_far"] ** 2 + parts.get("s_ref", 0) ** 2
    return {"sigma": np.sqrt(np.sum([values**2 for values in parts.values()], axis=0)), **parts, "s_quasi": quasi**0.5}


def _monte_carlo_sigmas(working: WorkingGrid, cogeoid: Cogeoid, kernel: Kernel, workers: Workers) -> dict[str, Floats]:
    """s_near and s_dem (m), as the rms effects of random errors of the gravity and of the DEM.

        s_near² = qᵀ C q = mean of (qᵀ e)²

    This is Foroughi eq. 5.28, where q is Stokes's integral, and the samples e have the covariance C of the anomalies on
    the geoid. "on_ground" is the effect of both on the quasigeoid.
    """
    height, sides, total = working.cells.means["height"], working.grid.cell_sides, np.zeros((3, *working.grid.shape))
    # A cell of the user's own grid is copied, and so has a single weight.
    is_given = (np.diff(working.gridded.weights.indptr) == 1).reshape(height.shape) & (not working.has_stations)
    tasks = [{"numbers": range(first, first + _DRAWS_A_BATCH)} for first in range(0, _DRAWS, _DRAWS_A_BATCH)]
    for _, draws in workers.each(tasks, len(tasks)):
        total += sum(
            run_tasks(partial(_squared_effects, draws, cogeoid, kernel, height, is_given), range(_DRAWS_A_BATCH))
        )
    near, dem, on_ground = total
    reach = (_SMOOTHING / sides[1], _SMOOTHING / sides[0])
    return {
        "s_near": np.sqrt(ndimage.gaussian_filter(near / _DRAWS, reach, mode="nearest")),
        "s_dem": np.sqrt(ndimage.gaussian_filter(dem / _DRAWS, np.divide(reach, 3), mode="nearest")),
        "on_ground": np.sqrt(ndimage.gaussian_filter(on_ground / _DRAWS, reach, mode="nearest")),
    }


def _density_sigma(height: Floats, cogeoid: Cogeoid, draws: _ErrorDraws, sigma: Floats) -> Floats:
    """s_density (m), for the sigma σρ (kg/m³) of the density under ground of the height H.

        s_density = 2πG H² σρ / γ

    Foroughi eq. 5.37, 5.38, which hold for a shell. For real relief, H² is smoothed by its mean along the plumbline.
    """
    return PLATE * MGAL * draws.along_plumbline(height[None] ** 2)[0] * sigma / cogeoid.gravity


def _omission_sigma(working: WorkingGrid, cogeoid: Cogeoid, kernel: Kernel) -> Floats:
    """The omission error (m): what the far zone has beyond the model's degree, if the field is like that of the data.

        σ² = (R / 2γ)² Σ Q(n)² c(n)

    It follows from the far zone's series, with the degree variances c(n) of the anomalies (mGal²).
    """
    n = np.arange(cogeoid.reference.degree + 1, LAST_DEGREE + 1)
    variances = working.gridded.covariance.degree_variances(n)
    potential = np.sqrt(np.sum(variances * (kernel.left_to_model(LAST_DEGREE)[n] * RADIUS / (n - 1)) ** 2))
    return potential * MGAL / cogeoid.gravity


def _squared_effects(
    draws: Arrays, cogeoid: Cogeoid, kernel: Kernel, height: Floats, is_given: Flags, which: int
) -> Floats:
    """The squared effects (m²) of one draw: of its gravity and its sheet s on the geoid, and of both on ζ.

        δN = Stokes(s) - H mean(s) / γ    in cells from stations
        δN = -2 H mean(s) / γ             in a cell that ``is_given`` by a grid of anomalies

    Stations have heights of their own, so the sheet enters the gridded anomalies. A grid's anomalies stay as they are,
    wherever the DEM puts them. The mean is along the plumbline. For a smooth sheet, the second is Foroughi eq. 5.36,
    5.38. The quasigeoid has only Stokes's part of the sheet, and gets - H mean(e) / γ from the errors e of gravity.
    """
    of_gravity, of_sheet = cogeoid.integral(
        kernel, np.array([draws["gravity"][which], draws["sheet"][which] * ~is_given])
    )
    to_height = height * MGAL / cogeoid.gravity
    of_dem = of_sheet - to_height * draws["sheet_mean"][which] * (1 + is_given)
    return np.array(
        [of_gravity**2, of_dem**2, (of_gravity - to_height * draws["gravity_mean"][which]) ** 2 + of_sheet**2]
    )


@dataclass(frozen=True, eq=False)
class _ErrorDraws:
    """Random errors of the gravity and of the DEM, which do not depend on the kernel.

    It can be sent to a worker. Each draw has a seed of its own, so it is the same wherever it is made.
    """

    _gravity: GriddingErrors
    _grid: Grid
    _height: Floats
    _dem_sigma: float
    _dem_area: float
    """The area (m²) over which the DEM has one error."""

    def prepared(self) -> Callable[..., Arrays]:
        """The setup that ``Workers`` take."""
        return partial(self._batch, cache_key(self))

    def _batch(self, key: str, numbers: range) -> Arrays:
        """The errors of "gravity" on the geoid, a "sheet" of rock on the ground, and the "_mean" of each (mGal)."""

        def compute() -> Arrays:
            # Built here, where they have all the cores.
            _ = self._plumbline, self._gravity.response.system
            return dict(zip(_DRAWN, np.stack(run_tasks(self._draw, numbers), axis=1), strict=True))

        return cached("draws", (key, numbers), compute)

    def _draw(self, number: int) -> Floats:
        fields = np.array([self._gravity.draw(number), self._sheet(number)], np.float32)
        return np.stack([fields, self.along_plumbline(fields)], axis=1).reshape(len(_DRAWN), *self._grid.shape)

    @cached_property
    def _plumbline(self) -> list[UpwardMatrix]:
        """Two Gauss nodes give the mean over a plumbline."""
        return [upward_matrix(self._grid, self._height * (0.5 + side / 12**0.5), rough=True) for side in (-1, 1)]

    def along_plumbline(self, fields: Floats) -> Floats:
        """The mean, from the ground down to the geoid, of harmonic fields that have these values on the ground."""
        flat = fields.reshape(len(fields), -1)
        return np.mean([operator.apply(flat) for operator in self._plumbline], axis=0).reshape(fields.shape)

    def _sheet(self, number: int) -> Floats:
        """The attraction (mGal) of a sheet of rock, δH thick, that only the DEM has.

        s = 2πGρ δH
        """
        width, height = self._grid.cell_sides
        noise = np.random.default_rng([1, number]).standard_normal(self._grid.shape)
        radius, sigma = np.sqrt(self._dem_area / np.pi) / 2, self._dem_sigma * np.sqrt(self._dem_area / width / height)
        smoothed = ndimage.gaussian_filter(noise, (radius / height, radius / width), mode="wrap")
        return PLATE * STANDARD_DENSITY * sigma * smoothed
