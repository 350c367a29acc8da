"""The kind of heights that a vertical CRS has. PROJ's database does not say."""

from __future__ import annotations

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
