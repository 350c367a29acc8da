"""The groups of the toolbox."""

from .algorithm import OrthoGeoidAlgorithm
from .text import tr


class HeightsAlgorithm(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Heights")

    def groupId(self) -> str:
        return "heights"


class DensityAlgorithm(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Density and topography")

    def groupId(self) -> str:
        return "density"


class ModelAlgorithm(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Global geopotential models")

    def groupId(self) -> str:
        return "models"

    def tags(self) -> list[str]:
        return tr("ICGEM,gfc,EGM2008,spherical harmonics,geoid,gravity,anomaly,deflection").split(",")


class GeoidAlgorithm(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Geoid and gravity")

    def groupId(self) -> str:
        return "geoid"


class GeoidStep(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Geoid, step by step")

    def groupId(self) -> str:
        return "geoidsteps"


class DataAlgorithm(OrthoGeoidAlgorithm):
    def group(self) -> str:
        return tr("Data")

    def groupId(self) -> str:
        return "data"


class MapAlgorithm(OrthoGeoidAlgorithm):
    CAN_REFUSE = False

    def group(self) -> str:
        return tr("Maps")

    def groupId(self) -> str:
        return "maps"
