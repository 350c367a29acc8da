"""A global geopotential model as an input, and the functionals that are computed from it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterEnum

from ... import core
from ...core.models import FUNCTIONALS
from ...core.reference import ELLIPSOIDS, GEOID_POTENTIAL, TIDE_SYSTEMS
from ..run import Run
from ..text import tr
from .parameters import Auxiliary, Choice, Deferred, File, Number, Parameter, Switch, Text, WholeNumber

_FIELD_OPTIONS = ("ELLIPSOID", "MIN_DEGREE", "TIDE_SYSTEM", "ZERO_DEGREE", "W0")
"""In lower case, they are arguments of ``core.ModelField``."""


class BuiltinModel(Switch):
    """It gives ``field``: the built-in model's, or None."""

    def __init__(self, help_text: str = "") -> None:
        help_text = help_text or tr("EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does.")
        super().__init__("BUILTIN_MODEL", tr("Use the built-in global model"), help_text, True, argument="field")

    @classmethod
    def for_all_that_lacks(cls) -> BuiltinModel:
        return cls(
            tr(
                "EGM2008, with the terrain of the DEM if there is one, gives whatever you do not: "
                "gravity, a quasigeoid for ellipsoidal heights, and the term c_nt."
            )
        )

    def value(self, run: Run) -> Any:
        # The lambda leaves the import to the job's thread.
        return Deferred(lambda: core.builtin_field()) if super().value(run) else None  # noqa: PLW0108


class ModelInput(File):
    """A model's file, for an algorithm that also has ``model_options``. It gives ``field``.

    Without a file the built-in model serves. If a model is ``optional``, BUILTIN_MODEL can turn that off.
    """

    def __init__(self, help_text: str = "", *, optional: bool = False) -> None:
        help_text = help_text or tr("A .gfc file as the ICGEM service publishes it, packed or not.")
        help_text = help_text if optional else f"{help_text} {tr('By default, the built-in EGM2008.')}"
        kinds = tr("Geopotential models (*.gfc *.gz *.zip *.bz2);;All files (*.*)")
        super().__init__("MODEL", tr("Global geopotential model"), help_text, kinds, optional=True, argument="field")
        self.parts = [BuiltinModel(tr("EGM2008 with the DEM's terrain, if you give no file."))] * optional

    def value(self, run: Run) -> Any:
        path, degree, date = super().value(run), run.value("MAX_DEGREE"), run.value("DATE") or None
        options = {name.lower(): run.value(name) for name in _FIELD_OPTIONS if run.has(name)}
        if options.get("w0") == 0:
            options["w0"] = None
        if path:
            return Deferred(lambda: core.ModelField(core.read_model(path, max_degree=degree, date=date), **options))
        if run.value("BUILTIN_MODEL", True):
            return Deferred(lambda: core.ModelField(core.builtin_model(), max_degree=degree, **options))
        return None


def model_options(*, free_field: bool = False, datum: bool = False) -> Auxiliary:
    """A ``free_field`` may be any band of degrees on either ellipsoid. The ``datum`` fixes the level of a geoid."""
    highest = WholeNumber(
        "MAX_DEGREE",
        tr("Highest degree of the model"),
        tr("By default, all that it has. Degree 360 resolves about 55 km, and 2190 about 9 km."),
        advanced=not free_field,
    )
    date = Text(
        "DATE",
        tr("Date of a time-variable model"),
        tr("Such as 2020-06-30. By default, the model's own epoch."),
        advanced=True,
    )
    return Auxiliary(highest, *_free_field() * free_field, *_datum() * datum, date)


def _free_field() -> list[Parameter]:
    return [
        Choice(
            "ELLIPSOID",
            tr("Ellipsoid"),
            tr("It gives the normal field. The ellipsoids differ in GM, which moves a geoid by 0.93 m."),
            {name: name for name in ELLIPSOIDS},
            "GRS80",
        ),
        WholeNumber(
            "MIN_DEGREE",
            tr("Lowest degree"),
            tr("Below it, the normal field takes the model's place. Above 0, there is no zero-degree term."),
            0,
            advanced=True,
        ),
    ]


def _datum() -> list[Parameter]:
    tides = tr("As the model"), tr("Tide-free"), tr("Zero tide"), tr("Mean tide")
    return [
        Choice(
            "TIDE_SYSTEM",
            tr("Tide system"),
            tr("How the result treats the permanent tide. The systems differ by up to 26 cm in the geoid."),
            dict(zip((None, *TIDE_SYSTEMS), tides, strict=True)),
            "tide_free",
            advanced=True,
        ),
        Switch(
            "ZERO_DEGREE",
            tr("Include the zero-degree term"),
            tr(
                "From the differences between the Earth's GM and W0 and the ellipsoid's. For GRS80 it is about −0.41 m."
            ),
            True,
            advanced=True,
        ),
        Number(
            "W0",
            tr("Potential of the geoid, W0 (m²/s²)"),
            tr(
                "By default, that of NGA's EGM2008 heights. The International Height Reference System has 62636853.4. "
                "The ICGEM service takes the ellipsoid's own: 62636860.85 for GRS80, and 62636851.7146 for WGS84."
            ),
            GEOID_POTENTIAL,
            4,
            advanced=True,
        ),
    ]


class FunctionalsInput(Parameter):
    """It gives ``functionals``, a list of their names."""

    def __init__(self) -> None:
        labels = _functional_labels()
        options = [f"{labels[name]}: {name} ({unit})" for name, unit in FUNCTIONALS.items()]
        default = [list(FUNCTIONALS).index("geoid")]
        super().__init__(
            QgsProcessingParameterEnum(
                "FUNCTIONALS", tr("Functionals"), options, allowMultiple=True, defaultValue=default
            ),
            tr("Each gives a field or a band, of the name after the colon. The map shows the first."),
        )

    def value(self, run: Run) -> list[str]:
        return [list(FUNCTIONALS)[index] for index in run.get("Enums", self.name)]


def _functional_labels() -> dict[str, str]:
    return {
        "zeta_ell": tr("Height anomaly on the ellipsoid"),
        "zeta": tr("Height anomaly"),
        "geoid": tr("Geoid, with the topographic term"),
        "dist": tr("Gravity disturbance"),
        "dist_sa": tr("Gravity disturbance, spherical approximation"),
        "anomaly": tr("Gravity anomaly, modern (Molodensky)"),
        "anom_cl": tr("Gravity anomaly, classical"),
        "anom_sa": tr("Gravity anomaly, spherical approximation"),
        "anom_bg": tr("Bouguer anomaly, simple"),
        "anom_tr": tr("Topography-reduced anomaly"),
        "gravity": tr("Gravity"),
        "grav_ell": tr("Gravity on the ellipsoid"),
        "attraction": tr("Gravitation"),
        "attr_ell": tr("Gravitation on the ellipsoid"),
        "potential": tr("Gravitational potential"),
        "pot_ell": tr("Gravitational potential on the ellipsoid"),
        "xi": tr("Deflection of the vertical, north-south"),
        "eta": tr("Deflection of the vertical, east-west"),
        "deflection": tr("Deflection of the vertical, total"),
        "t_rr": tr("Second radial derivative on the ellipsoid"),
        "zeta_lin": tr("Height anomaly, linear approximation"),
        "zeta_sigma": tr("Commission error of the height anomaly"),
        "anom_sigma": tr("Commission error of the gravity anomaly"),
    }


def terrain_switch() -> Switch:
    meaning = tr(
        "Residual terrain modelling, if there is a DEM, for the geoid and for what depends on height. It adds the "
        "sigmas s_geoid, s_zeta and s_gravity. In mountains, gravity is then four times as exact."
    )
    return Switch("ADD_TERRAIN", tr("Add the terrain that the model is too coarse to hold"), meaning, True)


def topography_choice(own_label: str) -> Choice:
    """It gives ``own_topography``."""
    meaning = tr(
        "The first is what the ICGEM service does. The second adds detail that the model's own field lacks. Where "
        "the terrain is added, the geoid takes the DEM whichever you choose."
    )
    label, options = (
        tr("Topography for geoid and anom_bg"),
        {False: tr("The world relief, as smooth as the model"), True: own_label},
    )
    return Choice("TOPOGRAPHY", label, meaning, options, False, advanced=True, argument="own_topography")


def model_tags() -> list[str]:
    return tr("ICGEM,gfc,EGM2008,spherical harmonics,geoid,gravity,anomaly,deflection").split(",")
