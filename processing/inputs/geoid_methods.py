"""The choices of method along the Stokes-Helmert chain."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterBoolean, QgsProcessingParameterEnum

from ... import core
from ...core.geoid import KERNELS
from ...core.gravity import CONTINUATION_METHODS, GRIDDING_METHODS
from ..algorithm import Run
from ..text import tr
from .parameters import add, add_extent, number, optional_number, whole_number

GRIDDING = "GRIDDING"
ATMOSPHERE = "ATMOSPHERE"
METHOD = "METHOD"
NOISE = "NOISE"
DAMPING = "DAMPING"
STEP = "STEP"
KERNEL = "KERNEL"
DEGREE = "DEGREE"
CAP = "CAP"
AUTO_KERNEL = "AUTO_KERNEL"
_USUAL_CAP = 0.75


def add_gridding(algorithm: QgsProcessingAlgorithm, *, advanced: bool = True) -> None:
    choices = [tr("Kriging"), tr("Inverse distance squared"), tr("Inverse distance cubed")]
    add(
        algorithm,
        QgsProcessingParameterEnum(GRIDDING, tr("Gridding"), choices, defaultValue=0),
        tr("Of the no-topography anomalies. Kriging fits its covariance to them, and is the most exact."),
        advanced=advanced,
    )


def add_atmosphere(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        QgsProcessingParameterBoolean(ATMOSPHERE, tr("Correct for the atmosphere"), True),
        tr("0.87 mGal at sea level. Turn it off if your anomalies already have it."),
        advanced=True,
    )


def add_solver(algorithm: QgsProcessingAlgorithm, *, advanced: bool = True) -> None:
    choices = [tr("Tikhonov"), tr("Jacobi, with Kingdon's tolerance"), tr("Krylov, to the noise"), tr("Least squares")]
    add(
        algorithm,
        QgsProcessingParameterEnum(METHOD, tr("Downward continuation"), choices, defaultValue=0),
        tr("Least squares weighs the data by their sigmas, and takes scattered points at their own heights."),
        advanced=advanced,
    )
    add(
        algorithm,
        number(NOISE, tr("Noise, for Jacobi and Krylov (mGal)")),
        tr("Jacobi: the data's precision, by default 0.005. Krylov: the misfit to stop at, by default from the grid."),
        advanced=True,
    )
    add(
        algorithm,
        number(DAMPING, tr("Regularisation parameter, for Tikhonov and least squares"), 0.01),
        tr("0.01 continues wavelengths over four times the height in full. 0 gives the exact, noisy solution."),
        advanced=True,
    )


def add_chain_options(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        number(STEP, tr("Cell size of the integrals (degrees)"), decimals=10),
        tr("By default 1′ (0.0166666667), or that of a grid of anomalies. Ten times the cells take ten times as long."),
        advanced=True,
    )
    add_gridding(algorithm)
    add_solver(algorithm)
    add_atmosphere(algorithm)


def add_geoid_grid(algorithm: QgsProcessingAlgorithm) -> None:
    add_extent(
        algorithm,
        tr("By default, that of the gravity data, as far as the DEM covers it."),
        tr("Cell size (units of the DEM's CRS)"),
        tr("Of the output alone. By default about that of the integrals: 1′, or 2000 m."),
        in_dem_units=True,
    )


def add_kernel_kind(algorithm: QgsProcessingAlgorithm, *, optional: bool = False) -> None:
    choices = [tr("Vaníček-Kleusberg"), tr("Stokes"), tr("Spheroidal (Wong-Gore)"), tr("Meissl"), tr("Featherstone")]
    default = None if optional else 0
    add(
        algorithm,
        QgsProcessingParameterEnum(KERNEL, tr("Kernel"), choices, defaultValue=default, optional=optional),
        tr("The first leaves the least to the far zone."),
        advanced=True,
    )


def add_kernel(algorithm: QgsProcessingAlgorithm, *, from_errors: bool = False) -> None:
    """With ``from_errors`` the three choices have no default, so that one which is set can be told from none."""
    if from_errors:
        add(
            algorithm,
            QgsProcessingParameterBoolean(AUTO_KERNEL, tr("Choose the degree and the cap from the errors"), True),
            tr(
                "Each wavelength comes from the model or from your gravity, whichever is better. It needs no "
                "benchmarks. If you set a degree, a cap or a kernel, or turn this off, those that are not set are 160, "
                "0.75° and Vaníček-Kleusberg."
            ),
        )
    add(
        algorithm,
        whole_number(DEGREE, tr("Reference degree")),
        tr("The model gives the wavelengths up to it, and your gravity the shorter ones. 160 is usual."),
    )
    add(
        algorithm,
        number(CAP, tr("Radius of the cap (degrees)"), None if from_errors else _USUAL_CAP),
        tr("How far around each cell gravity is integrated. The data should reach so far beyond the extent."),
    )
    add_kernel_kind(algorithm, optional=from_errors)


class Methods:
    """Whichever of these parameters an algorithm has, as plain values that another thread can load."""

    def __init__(self, run: Run) -> None:
        has = run.algorithm.parameterDefinition
        self._options: dict[str, Any] = {}
        self._solver: tuple[Any, ...] = ()
        if has(GRIDDING):
            self._options["gridding"] = list(GRIDDING_METHODS)[run.get("Enum", GRIDDING)]
        if has(ATMOSPHERE):
            self._options["atmosphere"] = run.get("Boolean", ATMOSPHERE)
        if has(STEP):
            self._options["step"] = optional_number(run, STEP)
        if has(METHOD):
            method = CONTINUATION_METHODS[run.get("Enum", METHOD)]
            self._solver = (method, optional_number(run, NOISE), run.get("Double", DAMPING))
        self.kind = KERNELS[run.get("Enum", KERNEL) if run.is_set(KERNEL) else 0]
        degree, cap = int(optional_number(run, DEGREE) or 0), optional_number(run, CAP)
        self._degree, self._cap = degree, cap or _USUAL_CAP
        self._is_chosen = bool(has(AUTO_KERNEL)) and run.get("Boolean", AUTO_KERNEL)
        if self._is_chosen and (degree or cap or run.is_set(KERNEL)):
            self._is_chosen = False
            run.feedback.pushInfo(tr("You set a degree, a cap or a kernel, so they were not chosen from the errors."))

    def load(self, field: core.ModelField | None = None) -> dict[str, Any]:
        options = self._options | ({"solver": core.Solver(*self._solver)} if self._solver else {})
        if field and not self._is_chosen:
            degree = self._degree or min(core.Kernel.degree, field.degree)
            options["kernel"] = core.Kernel(self.kind, degree, self._cap)
        return options
