"""The choice of functionals, which both algorithms of the group have."""

from __future__ import annotations

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterEnum

from ...core.harmonics import FUNCTIONALS as UNITS
from ..algorithm import Run
from ..text import tr
from .parameters import add

FUNCTIONALS = "FUNCTIONALS"
TOPOGRAPHY = "TOPOGRAPHY"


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
    add(
        algorithm,
        QgsProcessingParameterEnum(FUNCTIONALS, tr("Functionals"), choices, allowMultiple=True, defaultValue=[0]),
        tr("Each gives a field or a band, of the name after the colon. The map shows the first."),
    )


def add_topography(algorithm: QgsProcessingAlgorithm, own_label: str) -> None:
    choices = [tr("The world relief, as smooth as the model"), own_label]
    add(
        algorithm,
        QgsProcessingParameterEnum(TOPOGRAPHY, tr("Topography for geoid and anom_bg"), choices, defaultValue=0),
        tr("The first is what the ICGEM service does. The second adds detail that the model's own field lacks."),
        advanced=True,
    )


def chosen_functionals(run: Run) -> list[str]:
    return [list(UNITS)[index] for index in run.get("Enums", FUNCTIONALS)]
