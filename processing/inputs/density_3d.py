"""The parameters of density in 3D, and reading them: bodies, strata and levels."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ... import core
from ..algorithm import Run
from ..text import tr
from .features import PolygonLayer
from .parameters import add, field
from .rasters import RasterSource, optional_raster, raster_source

BODIES = "BODIES"
INTERFACES = "INTERFACES"
INTERFACE_KIND = "INTERFACE_KIND"
INTERFACE_DENSITIES = "INTERFACE_DENSITIES"
DENSITY_3D = "DENSITY_3D"
LEVELS = "LEVELS"
LEVELS_ARE_DEPTHS = "LEVELS_ARE_DEPTHS"
REFERENCE = "REFERENCE"

_KINDS = ("depth", "height", "thickness")
_REFERENCES = ("constant", "lateral", "column_mean")

BODY_FIELDS = {
    "BODY_DENSITY_FIELD": ("density", "density"),
    "CONTRAST_FIELD": ("contrast", "contrast"),
    "TOP_FIELD": ("top", "top"),
    "BOTTOM_FIELD": ("bottom", "bottom"),
    "TOP_DEPTH_FIELD": ("top_depth", "top_depth"),
    "BOTTOM_DEPTH_FIELD": ("bottom_depth", "bot_depth"),
    "DIP_FIELD": ("dip", "dip"),
    "DIP_DIRECTION_FIELD": ("dip_direction", "dip_dir"),
}
"""For each parameter, the argument of ``core.Body``, and the field that has it in a layer from the plugin's menu."""


def add_density_3d(algorithm: QgsProcessingAlgorithm, bodies_first: bool) -> None:
    _add_bodies(algorithm, bodies_first)
    _add_strata(algorithm)
    _add_levels(algorithm)
    references = [tr("Constant density"), tr("The lateral model"), tr("The column mean")]
    add(
        algorithm,
        QgsProcessingParameterEnum(REFERENCE, tr("Show what 3D adds to"), references, defaultValue=1),
        tr(
            "The 2D model that the 3D one is compared with: 2670 kg/m³, the density raster, or the 3D model's own "
            "mean from the geoid to the surface. Totals do not depend on it."
        ),
        advanced=True,
    )


def _add_bodies(algorithm: QgsProcessingAlgorithm, bodies_first: bool) -> None:
    add(
        algorithm,
        QgsProcessingParameterFeatureSource(
            BODIES, tr("3D bodies"), [QgsProcessing.SourceType.TypeVectorPolygon], optional=True
        ),
        tr(
            "Outlines of buried bodies. A layer made with 'New 3D body layer' needs nothing more; for any other, "
            "choose its fields under Advanced. Bodies are clipped to the space between the geoid and the surface."
        ),
        advanced=not bodies_first,
    )
    texts = (
        (tr("Bodies: density (kg/m³)"), tr("The body's whole density. Where such bodies overlap, the later one wins.")),
        (tr("Bodies: or density contrast (kg/m³)"), tr("Against the lateral model. Overlapping contrasts add up.")),
        (tr("Bodies: height of the top (m)"), tr("Above the geoid. Without a top, a body reaches the surface.")),
        (tr("Bodies: height of the bottom (m)"), tr("Above the geoid. Without a bottom, a body reaches the geoid.")),
        (tr("Bodies: or depth of the top (m)"), tr("Below the surface, whose shape the top then follows.")),
        (tr("Bodies: or depth of the bottom (m)"), tr("Below the surface, whose shape the bottom then follows.")),
        (
            tr("Bodies: dip (°)"),
            tr("Tilts the top and the bottom about the outline's centroid. The sides stay upright."),
        ),
        (tr("Bodies: dip direction (°)"), tr("The direction in which the body falls, clockwise from true north.")),
    )
    for name, (label, help_text) in zip(BODY_FIELDS, texts, strict=True):
        add(algorithm, field(name, label, BODIES), help_text, advanced=True)


def _add_strata(algorithm: QgsProcessingAlgorithm) -> None:
    kinds = [tr("Depths below the surface"), tr("Heights above the geoid"), tr("Thicknesses")]
    for parameter, help_text in (
        (
            QgsProcessingParameterMultipleLayers(
                INTERFACES, tr("Strata: their bottoms (m)"), QgsProcessing.SourceType.TypeRaster, optional=True
            ),
            tr(
                "Rasters such as a lake's depth or a sediment's thickness, from the top down. "
                "The first stratum starts at the surface."
            ),
        ),
        (
            QgsProcessingParameterEnum(INTERFACE_KIND, tr("Strata: the rasters hold"), kinds, defaultValue=0),
            tr("Depths and thicknesses that are all negative are taken as counted downwards."),
        ),
        (
            QgsProcessingParameterString(INTERFACE_DENSITIES, tr("Strata: densities (kg/m³)"), optional=True),
            tr("One for each raster, for the stratum above it, such as: 1000, 2100"),
        ),
    ):
        add(algorithm, parameter, help_text, advanced=True)


def _add_levels(algorithm: QgsProcessingAlgorithm) -> None:
    for parameter, help_text in (
        (
            QgsProcessingParameterRasterLayer(DENSITY_3D, tr("Levels: density (kg/m³)"), optional=True),
            tr("A raster with a band for each level. Where it has no data, the lateral model holds."),
        ),
        (
            QgsProcessingParameterString(LEVELS, tr("Levels: boundaries (m)"), optional=True),
            tr("One more than there are bands, in their order, such as: 0, 500, 1000, 2000"),
        ),
        (
            QgsProcessingParameterBoolean(LEVELS_ARE_DEPTHS, tr("Levels: the boundaries are depths"), False),
            tr("Depths below the surface, rather than heights above the geoid."),
        ),
    ):
        add(algorithm, parameter, help_text, advanced=True)


class Density3d:
    def __init__(self, run: Run) -> None:
        self._bodies = _read_bodies(run) if run.is_set(BODIES) else []
        self._interfaces = (
            [raster_source(layer) for layer in run.get("LayerList", INTERFACES)] if run.is_set(INTERFACES) else []
        )
        self._densities = _number_list(
            run, INTERFACE_DENSITIES, len(self._interfaces), tr("one for each raster of the strata")
        )
        self._kind = _KINDS[run.get("Enum", INTERFACE_KIND)]
        self._model: RasterSource | None = optional_raster(run, DENSITY_3D)
        boundaries = self._model.bands + 1 if self._model else 0
        self._boundaries = _number_list(run, LEVELS, boundaries, tr("one more than the raster of the levels has bands"))
        if self._boundaries not in (sorted(self._boundaries), sorted(self._boundaries, reverse=True)):
            raise core.InputError(tr("The boundaries of the levels must all rise, or all fall."))
        self._are_depths = run.get("Boolean", LEVELS_ARE_DEPTHS)
        self._reference = _REFERENCES[run.get("Enum", REFERENCE)]
        self.is_given = bool(self._bodies or self._interfaces or self._model)

    def load(self) -> dict[str, Any]:
        """The arguments of ``core.Ground``."""
        strata = [
            core.Stratum(source.load(), density, self._kind)
            for source, density in zip(self._interfaces, self._densities, strict=True)
        ]
        levels = []
        for band, ends in enumerate(pairwise(self._boundaries), 1):
            top, bottom = sorted(ends, reverse=not self._are_depths)
            if self._model:
                levels.append(core.DensityLevel(self._model.load(band), top, bottom, self._are_depths))
        bodies = [core.Body(**arguments) for arguments in self._bodies]
        return {"bodies": bodies, "strata": strata, "levels": levels, "reference": self._reference}


def _read_bodies(run: Run) -> list[dict[str, Any]]:
    layer = PolygonLayer(run, BODIES, 0)
    chosen = {argument: run.get("String", name) for name, (argument, _) in BODY_FIELDS.items() if run.is_set(name)}
    usual = {
        argument: found for argument, name in BODY_FIELDS.values() if (found := layer.find_field([name, argument]))
    }
    if not chosen:
        chosen = usual
        run.feedback.pushInfo(tr("The bodies are read from the fields: {}.").format(", ".join(chosen.values())))
    elif unused := [name for name in usual.values() if name not in chosen.values() and any(layer.values(name))]:
        run.warn([tr("These fields of the bodies were not chosen, and are not used: {}.").format(", ".join(unused))])
    if not {"density", "contrast"} & chosen.keys():
        raise core.InputError(
            tr("Choose the field of '{}' that has the bodies' density, or their contrast.").format(layer.name)
        )
    if not layer.features:
        run.warn([tr("'{}' has no bodies, or none is selected.").format(layer.name)])
    columns = {
        "outline": layer.outlines,
        "name": layer.names,
        **{key: layer.optional_numbers(name) for key, name in chosen.items()},
    }
    return [{"crs": layer.wkt, **dict(zip(columns, row, strict=True))} for row in zip(*columns.values(), strict=True)]


def _number_list(run: Run, name: str, count: int, rule: str) -> list[float]:
    text = run.get("String", name) if run.is_set(name) else ""
    label = run.algorithm.parameterDefinition(name).description()
    # With semicolons between the numbers, commas are decimal.
    cells = re.findall(r"[^\s;]+", text.replace(",", ".")) if ";" in text else re.findall(r"[^\s,]+", text)
    try:
        numbers = [float(cell) for cell in cells]
    except ValueError as error:
        raise core.InputError(tr("'{}' must be numbers separated by commas, not '{}'.").format(label, text)) from error
    if len(numbers) != count:
        raise core.InputError(tr("'{}' has {} numbers, but needs {}: {}.").format(label, len(numbers), count, rule))
    return numbers
