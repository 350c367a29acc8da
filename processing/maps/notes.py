"""The words on a printed map: what a band shows, where it lies, and how its file was made."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np
from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition

from ...core.files import recorded_choice, recorded_source
from ...core.presentation import number
from ...core.reference import KINDS, SIGMA, TERMS, quantity
from ..inputs import MOVED_PARAMETERS
from ..outputs import ADDRESSES, CHOICES_TAG, ROLES_TAG, Graduated, from_tag, plugin_version
from ..text import tr, worded

if TYPE_CHECKING:
    from ...core.files import Declaration
    from ...core.presentation import Bounds, MapScale, PrintedContours, Spread

_SOURCES = ("raster", "source", "vector", "layer", "multilayer", "file")
_NOT_ON_A_MAP = ("EXTENT", "INTERVAL", *ADDRESSES)
_SETTINGS_ON_A_MAP = ("model", "degrees", "ellipsoid", "tide_system", "w0", "kernel", "no_topography_term", "source")
"""The settings that a reader needs to use the values. The rest are in the grid's metadata."""
_NOTICEABLE_STRETCH = 0.005


@dataclass(frozen=True)
class Subject:
    """A band, and what its file says of it."""

    band: str
    file: str
    bands: Sequence[str]
    tags: Mapping[str, str]
    declared: Declaration

    @property
    def role(self) -> str:
        """That of its Quantity. A raster that records none goes by the name of the band."""
        by_name = SIGMA if "sigma" in self.band else quantity(self.band).role
        return from_tag(self.tags.get(ROLES_TAG, "")).get(self.band) or by_name

    @property
    def label(self) -> str:
        if self.band == "sigma" and self.bands[0] != "sigma" and (main := quantity(self.bands[0]).label):
            return tr("{}: standard deviation").format(worded(main))
        if (declared := self.declared.quantity) == "undulation":
            declared = "quasigeoid" if self.declared.height_system == "normal" else "geoid"
        known = quantity(self.band).label or quantity(declared).label
        return worded(known) or (self.band if len(self.bands) > 1 else self.file)

    @property
    def title(self) -> str:
        return {
            "c_total": tr("Correction from Helmert to rigorous orthometric heights"),
            "geoid": tr("Height of the geoid above the ellipsoid"),
            "quasigeoid": tr("Height of the quasigeoid above the ellipsoid"),
        }.get(self.band, self.label)

    def usage(self) -> list[str]:
        """How to apply the values, where that needs saying."""
        if self.band != "c_total":
            return []
        lines = [tr("Add the correction to a Helmert height to get the rigorous height (Santos et al. 2006).")]
        terms = {"c_density": tr("the rock's density"), "c_nt": tr("the masses below the geoid")}
        if lacking := [words for name, words in terms.items() if name not in self.bands]:
            lines.append(tr("The total is partial: it leaves out {}.").format(", ".join(lacking)))
        return [" ".join(lines)]

    def height_system(self) -> str:
        if self.band in ("c_total", "s_total", *TERMS):
            return tr("from Helmert to rigorous orthometric heights")
        system = self.declared.height_system or {"geoid": "orthometric", "quasigeoid": "normal"}.get(
            self.declared.quantity
        )
        parts = [worded(KINDS[system]) if system else "", self.declared.vertical_datum]
        return ", ".join(filter(None, parts)) or tr("not recorded")

    def origin(self, others: Sequence[str]) -> list[str]:
        """The lines on its sources and on how it was computed. ``others`` are the map's own sources."""
        tags, sources = self.tags, [tr("Grid: {}").format(self.file)]
        settings: list[str] = []
        algorithm = QgsApplication.processingRegistry().algorithmById(tags.get("algorithm", ""))
        for definition in _definitions(algorithm) if algorithm else ():
            value, is_default = _recorded(definition, tags)
            if value and not is_default and definition.name() not in _NOT_ON_A_MAP:
                entry = definition.description() if value == "True" else f"{definition.description()}: {value}"
                (sources if definition.type() in _SOURCES else settings).append(entry)
        if tags.get("parameter_WORLD_RELIEF") == "True":
            sources.append(tr("Beyond the DEMs: ETOPO5 (NOAA)"))
        settings += [f"{key.replace('_', ' ')}: {tags[key]}" for key in _SETTINGS_ON_A_MAP if key in tags]
        lines = [tr("Sources – {}.").format("; ".join([*sources, *others]))]
        if not algorithm:
            return [*lines, tr("The file does not record how it was made.")]
        made = tr("Computed by {}, {}, on {}.").format(
            tags.get("software"), algorithm.displayName(), tags.get("created", "")[:10]
        )
        lines.append(made + " " + tr("Settings – {}.").format("; ".join(settings)) if settings else made)
        if tags.get("input_warnings"):
            lines.append(tr("An input looked wrong to the checks: see the grid's metadata."))
        return lines


def _definitions(algorithm: QgsProcessingAlgorithm) -> list[QgsProcessingParameterDefinition]:
    """Its parameters, and those for a density model that it had in earlier releases, which older files record."""
    builder = QgsApplication.processingRegistry().algorithmById("orthogeoid:builddensitymodel")
    moved = [builder.parameterDefinition(name) for name in MOVED_PARAMETERS if not algorithm.parameterDefinition(name)]
    return [*algorithm.parameterDefinitions(), *moved]


def _recorded(definition: QgsProcessingParameterDefinition, tags: Mapping[str, str]) -> tuple[str, bool]:
    """A parameter's value as the map shows it, and whether that is its default."""
    value, default = tags.get(f"parameter_{definition.name()}", ""), definition.defaultValue()
    if definition.type() in _SOURCES:
        return recorded_source(value, tags), False
    if definition.type() == "number" and value.replace(".", "", 1).isdecimal():
        return f"{float(value):.6g}", float(value) == default
    if definition.type() != "enum":
        return tr("no") if value == "False" else value, value == str(default)
    options = {str(index): text for index, text in enumerate(definition.options())}
    numbers = from_tag(tags.get(CHOICES_TAG, "")).get(definition.name())
    chosen = (numbers or recorded_choice(value, definition.options())).split(",")
    defaults = [str(index) for index in (default if isinstance(default, list) else [default])]
    return ", ".join(options.get(index, value) for index in chosen), chosen == defaults


def ratio(denominator: float) -> str:
    return f"1:{denominator:,.0f}".replace(",", " ")


def projection_notes(scale: MapScale, bounds: Bounds, grid_step: float) -> list[str]:
    """The lines on the projection and the scale. It needs pyproj, and so belongs on the job's thread."""
    crs, code = scale.crs, scale.crs.to_authority(min_confidence=100)
    method = crs.coordinate_operation.method_name if crs.is_projected and crs.coordinate_operation else ""
    name = crs.name if crs.name != "unknown" else crs.ellipsoid.name
    parts = [f"{name} ({':'.join(code)})" if code else name, method.partition(" (")[0] or tr("in degrees")]
    lines = [tr("Projection: {}.").format(", ".join(parts))]
    if grid_step:
        is_metric = crs.axis_info[0].unit_conversion_factor == 1
        lines.append(
            tr("Grid in km; graticule in WGS 84.")
            if is_metric
            else tr("Unit of the grid: {}; graticule in WGS 84.").format(crs.axis_info[0].unit_name)
        )
    stretch = scale.stretch(bounds)
    if crs.is_projected and (np.abs(stretch - 1) > _NOTICEABLE_STRETCH).any():
        ends = (ratio(float(f"{scale.denominator / end:.3g}")) for end in (np.nanmax(stretch), np.nanmin(stretch)))
        lines.append(tr("On the ground, the scale runs from {} to {}.").format(*ends))
    return [" ".join(lines)]


def contour_note(contours: PrintedContours, spread: Spread, style: Graduated) -> str:
    classes = style.classes
    digits = max(1 - math.floor(math.log10(classes.step * classes.factor)), 0)
    lowest, highest = (number(value * classes.factor, digits) for value in (spread.lowest, spread.highest))
    sentences = [tr("The values run from {} to {}.").format(lowest, f"{highest} {classes.unit}".strip())]
    if contours.lines:
        note = tr(
            "Contour interval {}. The lines are generalised, and lie within {:g} mm on this map of the exact ones."
        )
        sentences.append(
            note.format(f"{contours.interval * classes.factor:g} {classes.unit}".strip(), contours.tolerance)
        )
    if contours.lines and classes.is_quiet:
        sentences.append(tr("Zero has no line, since it would wander over level ground."))
    return " ".join(sentences)


def imprint() -> str:
    return tr("Drawn by OrthoGeoid {} on {}.").format(plugin_version(), date.today().isoformat())
