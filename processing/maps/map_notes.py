"""The words on a printed map: what a band shows, and how its file was made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.core import QgsApplication, QgsProcessingParameterDefinition

from ..outputs.contents import CHOICES_TAG, ROLES_TAG, from_tag
from ..text import tr

_NOT_SETTINGS = ("software", "algorithm", "created", "area_or_point", ROLES_TAG, CHOICES_TAG)
_NOT_ON_A_MAP = ("EXTENT", "INTERVAL", "SCHEDULER")


def band_title(band: str) -> str:
    return {
        "c_total": tr("Correction from Helmert to rigorous orthometric heights"),
        "c_terrain": tr("Correction to Helmert heights for the terrain"),
        "c_density": tr("Correction to Helmert heights for the density of the rock"),
        "c_nt": tr("Correction to Helmert heights for the masses below the geoid"),
        "s_total": tr("Standard deviation of the height correction"),
        "n_total": tr("Effect of density on the geoid"),
        "density": tr("Density of the topography"),
        "geoid": tr("Height of the geoid above the ellipsoid"),
        "quasigeoid": tr("Height of the quasigeoid above the ellipsoid"),
        "sigma": tr("Standard deviation"),
    }.get(band, band)


def map_notes(band: str, bands: Sequence[str], tags: Mapping[str, str]) -> str:
    lines = []
    if band == "c_total":
        lines.append(tr("Add the correction to a Helmert height to get the rigorous height (Santos et al. 2006)."))
        if lacking := [name for name in ("c_density", "c_nt") if name not in bands]:
            lines.append(tr("The total is partial: it lacks {}.").format(", ".join(lacking)))
    if "software" not in tags:
        return "\n".join([*lines, tr("The file does not record how it was made.")])
    algorithm = QgsApplication.processingRegistry().algorithmById(tags.get("algorithm", ""))
    if lines:
        lines.append("")
    lines.append(f"{tags['software']}, {algorithm.displayName() if algorithm else ''}, {tags.get('created', '')}")
    for definition in algorithm.parameterDefinitions() if algorithm else ():
        value, is_default = _recorded(definition, tags)
        is_advanced = bool(definition.flags() & definition.Flag.FlagAdvanced)
        if value and not (is_advanced and is_default) and definition.name() not in _NOT_ON_A_MAP:
            lines.append(f"{definition.description()}: {value}")
    if tags.get("parameter_WORLD_RELIEF") == "True":
        lines.append(tr("Beyond the DEMs: ETOPO5 (NOAA)"))
    settings = {key: value for key, value in tags.items() if not key.startswith("parameter_")}
    lines += [
        f"{key.replace('_', ' ')}: {value}" for key, value in settings.items() if key.lower() not in _NOT_SETTINGS
    ]
    return "\n".join([*lines, tr("Other settings are the defaults.")])


def _recorded(definition: QgsProcessingParameterDefinition, tags: Mapping[str, str]) -> tuple[str, bool]:
    """A parameter's value as the map shows it, and whether that is its default."""
    value, default = tags.get(f"parameter_{definition.name()}", ""), definition.defaultValue()
    if definition.type() != "enum":
        return value, value == str(default)
    options = {str(number): text for number, text in enumerate(definition.options())}
    chosen = from_tag(tags.get(CHOICES_TAG, "")).get(definition.name(), "").split(",")
    if all(number in options for number in chosen):
        return ", ".join(options[number] for number in chosen), chosen == [str(default)]
    # The first release recorded only the text.
    return value, value == options.get(str(default))
