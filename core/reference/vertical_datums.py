"""What a height is measured from: the vertical datum of a CRS, and its kind of heights, which PROJ does not say."""

from __future__ import annotations

from typing import TYPE_CHECKING

# The dialogs import this module, and must load without pyproj.
if TYPE_CHECKING:
    from pyproj import CRS

_CODES = {
    "normal": (
        *(5730, 5621, 9389, 9390, 7423),  # EVRF2000, 2007 and 2019
        *(5705, 8357, 8360, 9650, 9651, 5787),  # The Baltic datums, Poland, Hungary
        *(5720, 5721, 5783, 5785, 7837, 8690),  # France, Germany, Slovenia
        *(3900, 5613, 5718, 5941, 7700, 9663, 9666),  # Finland, Sweden, Norway, Latvia, Estonia, Lithuania
        *(5736, 5737, 9458),  # China, Australia's AVWS
    ),
    "helmert": (
        *(5703, 6360, 8228, 6640, 6641, 6642, 6643, 6644),  # NAVD 88, and the islands of the United States
        *(5717, 5799, 10483, 10484, 10485, 6694, 6695),  # Finland's N60, Denmark, Japan
    ),
    "orthometric": (
        *(3855, 5773, 5798),  # EGM2008, EGM96, EGM84
        *(6647, 9245, 8266, 8267, 9255),  # Canada's CGVD2013, Greenland, Argentina
        *(5729, 9274, 5780, 5782, 9397),  # Switzerland's LHN95, Austria's EVRF2000, Portugal, Spain
    ),
    "normal-orthometric": (
        *(5711, 4440, 7839, 9279),  # Australia's AHD, New Zealand, South Africa
        *(5702, 7968, 5713),  # NGVD 29, CGVD28
        *(5195, 5610, 5778, 5779, 5784, 7699, 5719),  # Trieste and its heirs; Germany's and France's older datums
    ),
}
_SYSTEMS = {code: system for system, codes in _CODES.items() for code in codes}


def height_system(epsg: int) -> str:
    """One of "normal", "helmert", "orthometric" (of another or an unknown kind) and "normal-orthometric"; or empty."""
    return _SYSTEMS.get(epsg, "")


def vertical_reference(crs: CRS) -> tuple[str, str]:
    """The height system of a CRS, if it is known, and the name of its vertical part."""
    crs = crs.source_crs if crs.is_bound else crs
    if len(crs.axis_info) == 3 and not crs.is_compound and not crs.is_geocentric:
        return "ellipsoidal", crs.name
    for part in crs.sub_crs_list or [crs]:
        if part.is_vertical:
            code = (part.source_crs if part.is_bound else part).to_epsg()
            return (height_system(code), f"{part.name} (EPSG:{code})") if code else ("", part.name)
    return "", ""
