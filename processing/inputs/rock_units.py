"""Rock units whose densities are to be fitted, with their priors."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterFile

from ... import core
from ..algorithm import Run
from ..text import tr
from .features import PolygonLayer
from .parameters import add, field
from .rock_table import rock_table_reader

UNITS = "UNITS"
CLASS_FIELD = "CLASS_FIELD"
LITHOLOGY_FIELD = "LITHOLOGY_FIELD"
DENSITY_FIELD = "DENSITY_FIELD"
UNIT_SIGMA_FIELD = "UNIT_SIGMA_FIELD"
TABLE = "TABLE"


def add_unit_fields(algorithm: QgsProcessingAlgorithm) -> None:
    add(
        algorithm,
        field(CLASS_FIELD, tr("Class of each unit"), UNITS),
        tr("Polygons with the same value share one density. Without it, each polygon has its own."),
    )
    add(
        algorithm,
        field(LITHOLOGY_FIELD, tr("Rock name"), UNITS),
        tr("The rock table's density and sigma are then the unit's prior."),
    )
    add(
        algorithm,
        field(DENSITY_FIELD, tr("Prior density of each unit (kg/m³)"), UNITS),
        tr("Where it is filled in, it wins over the rock name."),
        advanced=True,
    )
    add(
        algorithm,
        field(UNIT_SIGMA_FIELD, tr("Sigma of that prior (kg/m³)"), UNITS),
        tr("By default the rock table's, or else the sigma of the density. 0 holds a unit's density fixed."),
        advanced=True,
    )
    add(
        algorithm,
        QgsProcessingParameterFile(
            TABLE, tr("Your own rock table"), optional=True, fileFilter=tr("Tables (*.csv *.tsv *.txt *.xlsx *.ods)")
        ),
        tr("As in 'Build a density model from polygons'. The built-in rocks serve for the names that it lacks."),
        advanced=True,
    )


class UnitSource:
    """As plain values that another thread can load. The fields of a layer from the menu are found by their names."""

    def __init__(self, run: Run, percent: float, parameter: str = UNITS) -> None:
        self.layer = layer = PolygonLayer(run, parameter, percent)
        label, rock, density, sigma = (
            run.get("String", name) or None for name in (CLASS_FIELD, LITHOLOGY_FIELD, DENSITY_FIELD, UNIT_SIGMA_FIELD)
        )
        if not (density or rock):
            density, rock = layer.find_field(["density"]), layer.find_field(["rock", "lithology"])
            sigma = sigma or layer.find_field(["sigma"])
            if found := [name for name in (density, rock, sigma) if name]:
                run.feedback.pushInfo(tr("The units are read from the fields: {}.").format(", ".join(found)))
        self.has_densities = bool(density or rock)
        rocks = layer.texts(rock) if rock else [""] * len(layer.features)
        numbers = layer.optional_numbers(density), layer.optional_numbers(sigma)
        self._rows = list(zip(layer.outlines, layer.names, rocks, *numbers, strict=True))
        self._classes = layer.texts(label) if label else None
        self._read_table = rock_table_reader(run.get("File", TABLE) if run.is_set(TABLE) else None)

    def load(self) -> dict[str, Any]:
        """The arguments of ``estimate_density``."""
        units = [
            core.RockUnit(outline, name=name, rock=rock, density=density, sigma=sigma)
            for outline, name, rock, density, sigma in self._rows
        ]
        return {"units": units, "classes": self._classes, "crs": self.layer.wkt, "table": self._read_table()}
