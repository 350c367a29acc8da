"""The choice of functionals, which both algorithms of the group have."""

from __future__ import annotations

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterBoolean, QgsProcessingParameterEnum

from ... import core
from ...core.models import FUNCTIONALS as UNITS
from ..algorithm import Run
from ..text import tr
from .ground import optional_dem
from .parameters import add

FUNCTIONALS = "FUNCTIONALS"
TOPOGRAPHY = "TOPOGRAPHY"
ADD_TERRAIN = "ADD_TERRAIN"


def add_functionals(algorithm: QgsProcessingAlgorithm) -> None:
    labels = {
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
    choices = [f"{labels[name]}: {name} ({unit})" for name, unit in UNITS.items()]
    default = [list(UNITS).index("geoid")]
    add(
        algorithm,
        QgsProcessingParameterEnum(FUNCTIONALS, tr("Functionals"), choices, allowMultiple=True, defaultValue=default),
        tr("Each gives a field or a band, of the name after the colon. The map shows the first."),
    )


def add_topography(algorithm: QgsProcessingAlgorithm, own_label: str) -> None:
    choices = [tr("The world relief, as smooth as the model"), own_label]
    add(
        algorithm,
        QgsProcessingParameterEnum(TOPOGRAPHY, tr("Topography for geoid and anom_bg"), choices, defaultValue=0),
        tr(
            "The first is what the ICGEM service does. The second adds detail that the model's own field lacks. Where "
            "the terrain is added, the geoid takes the DEM whichever you choose."
        ),
        advanced=True,
    )


def add_terrain_choice(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        QgsProcessingParameterBoolean(ADD_TERRAIN, tr("Add the terrain that the model is too coarse to hold"), True),
        tr(
            "Residual terrain modelling, if there is a DEM, for the geoid and for what depends on height. It adds the "
            "sigmas s_geoid, s_zeta and s_gravity. In mountains, gravity is then four times as exact."
        ),
    )


class TerrainSource:
    """The DEM that ``ADD_TERRAIN`` asks for, as plain values that another thread can load."""

    def __init__(self, run: Run) -> None:
        self.dem = optional_dem(run) if run.get("Boolean", ADD_TERRAIN) else None

    def load(self) -> core.Ground | None:
        return core.Ground(self.dem.open_dem()) if self.dem else None


def chosen_functionals(run: Run) -> list[str]:
    return [list(UNITS)[index] for index in run.get("Enums", FUNCTIONALS)]
