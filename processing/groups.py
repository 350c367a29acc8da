"""The groups of the toolbox."""

from .algorithm import OrthoGeoidAlgorithm
from .text import tr

GROUPS = ("start", "data", "heights", "maps", "density", "models", "geoid", "geoidsteps")
"""From the everyday jobs to the experts' steps."""


class _Grouped(OrthoGeoidAlgorithm):
    def _numbered(self, name: str) -> str:
        """QGIS sorts the groups by their names."""
        return f"{GROUPS.index(self.groupId()) + 1}. {name}"


class FirstAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Start here"))

    def groupId(self) -> str:
        return "start"


class HeightsAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Heights"))

    def groupId(self) -> str:
        return "heights"


class DensityAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Density and topography"))

    def groupId(self) -> str:
        return "density"


class ModelAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Global geopotential models"))

    def groupId(self) -> str:
        return "models"

    def tags(self) -> list[str]:
        return tr("ICGEM,gfc,EGM2008,spherical harmonics,geoid,gravity,anomaly,deflection").split(",")


class GeoidAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Geoid and gravity"))

    def groupId(self) -> str:
        return "geoid"


class GeoidStep(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Geoid, step by step"))

    def groupId(self) -> str:
        return "geoidsteps"


class DataAlgorithm(_Grouped):
    def group(self) -> str:
        return self._numbered(tr("Data"))

    def groupId(self) -> str:
        return "data"


class MapAlgorithm(_Grouped):
    CAN_REFUSE = False

    def group(self) -> str:
        return self._numbered(tr("Maps"))

    def groupId(self) -> str:
        return "maps"
