"""The parameters of a global geopotential model, and reading them."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from ... import core
from ...core.reference import ELLIPSOIDS, GEOID_POTENTIAL, TIDE_SYSTEMS
from ..algorithm import Run
from ..text import tr
from .parameters import add, number, optional_number, whole_number

MODEL = "MODEL"
BUILTIN_MODEL = "BUILTIN_MODEL"
MIN_DEGREE = "MIN_DEGREE"
MAX_DEGREE = "MAX_DEGREE"
ELLIPSOID = "ELLIPSOID"
TIDE_SYSTEM = "TIDE_SYSTEM"
ZERO_DEGREE = "ZERO_DEGREE"
W0 = "W0"
DATE = "DATE"


def add_model_file(algorithm: QgsProcessingAlgorithm, help_text: str = "", *, optional: bool = False) -> None:
    """Without a file the built-in model serves; where a run needs no model, only if ``BUILTIN_MODEL`` is on."""
    kinds = tr("Geopotential models (*.gfc *.gz *.zip *.bz2);;All files (*.*)")
    help_text = help_text or tr("A .gfc file as the ICGEM service publishes it, packed or not.")
    add(
        algorithm,
        QgsProcessingParameterFile(MODEL, tr("Global geopotential model"), optional=True, fileFilter=kinds),
        help_text if optional else f"{help_text} {tr('By default, the built-in EGM2008.')}",
    )
    if optional:
        add_builtin_model(algorithm, tr("EGM2008 with the DEM's terrain, if you give no file."))


def add_builtin_model(algorithm: QgsProcessingAlgorithm, help_text: str) -> None:
    add(algorithm, QgsProcessingParameterBoolean(BUILTIN_MODEL, tr("Use the built-in global model"), True), help_text)


class BuiltinModel:
    """The parameter of ``add_builtin_model``, as a plain value that another thread can load."""

    def __init__(self, run: Run) -> None:
        self._is_wanted = run.get("Boolean", BUILTIN_MODEL)

    def load(self) -> core.ModelField | None:
        return core.builtin_field() if self._is_wanted else None


def add_model_options(algorithm: QgsProcessingAlgorithm, *, free_field: bool = False, datum: bool = True) -> None:
    """A ``free_field`` may be any band on either ellipsoid. The ``datum`` is what fixes the level of a geoid."""
    add(
        algorithm,
        whole_number(MAX_DEGREE, tr("Highest degree of the model")),
        tr("By default, all that it has. Degree 360 resolves about 55 km, and 2190 about 9 km."),
        advanced=not free_field,
    )
    if free_field:
        add(
            algorithm,
            QgsProcessingParameterEnum(ELLIPSOID, tr("Ellipsoid"), list(ELLIPSOIDS), defaultValue=0),
            tr("It gives the normal field. The ellipsoids differ in GM, which moves a geoid by 0.93 m."),
        )
        add(
            algorithm,
            whole_number(MIN_DEGREE, tr("Lowest degree"), 0),
            tr("Below it, the normal field takes the model's place. Above 0, there is no zero-degree term."),
            advanced=True,
        )
    if datum:
        _add_datum(algorithm)
    add(
        algorithm,
        QgsProcessingParameterString(DATE, tr("Date of a time-variable model"), optional=True),
        tr("Such as 2020-06-30. By default, the model's own epoch."),
        advanced=True,
    )


def _add_datum(algorithm: QgsProcessingAlgorithm) -> None:
    tides = [tr("As the model"), tr("Tide-free"), tr("Zero tide"), tr("Mean tide")]
    add(
        algorithm,
        QgsProcessingParameterEnum(TIDE_SYSTEM, tr("Tide system"), tides, defaultValue=1),
        tr("How the result treats the permanent tide. The systems differ by up to 26 cm in the geoid."),
        advanced=True,
    )
    add(
        algorithm,
        QgsProcessingParameterBoolean(ZERO_DEGREE, tr("Include the zero-degree term"), True),
        tr("From the differences between the Earth's GM and W0 and the ellipsoid's. For GRS80 it is about −0.41 m."),
        advanced=True,
    )
    add(
        algorithm,
        number(W0, tr("Potential of the geoid, W0 (m²/s²)"), GEOID_POTENTIAL, decimals=4),
        tr(
            "By default, that of NGA's EGM2008 heights. The International Height Reference System has 62636853.4. The "
            "ICGEM service takes the ellipsoid's own: 62636860.85 for GRS80, and 62636851.7146 for WGS84."
        ),
        advanced=True,
    )


class ModelSource:
    """The model's parameters, as plain values that another thread can load."""

    def __init__(self, run: Run) -> None:
        def has(name: str) -> bool:
            return run.algorithm.parameterDefinition(name) is not None

        self._path, self._date = (
            run.get("File", MODEL) if run.is_set(MODEL) else "",
            run.get("String", DATE).strip() or None,
        )
        self._degree = int(optional_number(run, MAX_DEGREE) or 0) or None
        self._options: dict[str, Any] = {}
        if has(ELLIPSOID):
            self._options["ellipsoid"] = list(ELLIPSOIDS)[run.get("Enum", ELLIPSOID)]
            self._options["min_degree"] = run.get("Int", MIN_DEGREE)
        if has(TIDE_SYSTEM):
            self._options["tide_system"] = (None, *TIDE_SYSTEMS)[run.get("Enum", TIDE_SYSTEM)]
            self._options |= {"zero_degree": run.get("Boolean", ZERO_DEGREE), "w0": optional_number(run, W0)}

    def load(self) -> core.ModelField:
        if not self._path:
            return core.ModelField(core.builtin_model(), max_degree=self._degree, **self._options)
        model = core.read_model(self._path, max_degree=self._degree, date=self._date)
        return core.ModelField(model, **self._options)


def optional_model(run: Run) -> ModelSource | None:
    return ModelSource(run) if run.is_set(MODEL) or run.get("Boolean", BUILTIN_MODEL) else None
