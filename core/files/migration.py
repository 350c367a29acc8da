"""What earlier releases stored, in today's form. Readers pass what they find through here, and know no older form.

All of it works on plain values, so that the core and the plugin can share it.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ..reference import SYSTEMS, quantity
from .sources import file_name

_VERSION_1 = "OrthoGeoid 0.1."
_UNRECORDED_UNITS = dict.fromkeys((*SYSTEMS.values(), "h_station", "n_test", "n_model"), "m")
_UNRECORDED_UNITS[SYSTEMS["geopotential"]] = "m2/s2"
_OWN_FIELDS = {"c_total", "g_source", "cv_score", "n_model"}
_LAST_COLOURS = ("#b2182b", "#d73027")
_ROCK_DEFAULT = re.compile(r'coalesce\(map_get\(map\(.*\), "rock"\), "(density|sigma)"\)', re.DOTALL)
_CONSTRAINTS = {
    '("density" IS NOT NULL)': '("density" IS NOT NULL OR "rock" IS NOT NULL)',
    '("density" IS NULL) != ("contrast" IS NULL)': (
        'if("contrast" IS NULL, "density" IS NOT NULL OR "rock" IS NOT NULL, "density" IS NULL)'
    ),
}


def band_quantity(band: str, declared: str, tags: Mapping[str, str]) -> str:
    """What a band holds. Version 0.1 at first declared that only by its name, and called zeta_ell a quasigeoid."""
    if not tags.get("software", "").startswith(_VERSION_1):
        return declared
    return declared if declared and band != "zeta_ell" else quantity(band).kind


def field_units(fields: Sequence[str]) -> dict[str, str]:
    """The units of the fields of a layer that records none: one of version 0.1, or a copy without metadata."""
    names = {field.lower() for field in fields}
    if "status" not in names or not names & _OWN_FIELDS:
        return {}
    return {field: _UNRECORDED_UNITS[field] for field in fields if field in _UNRECORDED_UNITS}


def recorded_source(text: str, tags: Mapping[str, str]) -> str:
    """The name of an input. Version 0.1 recorded some sources whole, with their folders and logins."""
    is_name = not re.search(r"[/\\:=?|<{]", text)
    return file_name(text) if tags.get("software", "").startswith(_VERSION_1) and not is_name else text


def recorded_choice(text: str, options: Sequence[str]) -> str:
    """The number of an option, where version 0.1 recorded only its text; empty if that is in another language."""
    return str(options.index(text)) if text in options else ""


def is_unmarked_style(colours: Sequence[str]) -> bool:
    """Whether a raster's classes are ours, from before version 0.1 marked them."""
    return colours[-1].endswith(_LAST_COLOURS)


def is_rock_default(expression: str) -> bool:
    """Whether it is the default by which version 0.1 filled in a rock's density, even over a typed one."""
    return bool(_ROCK_DEFAULT.fullmatch(expression))


def form_constraint(expression: str) -> str:
    """The constraint of a layer to draw in, once that default is gone: a rock may stand for a density."""
    for old, new in _CONSTRAINTS.items():
        expression = expression.replace(old, new)
    return expression
