"""Reports, figures, and generalisation for printed maps."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .figure_files import figure_bytes, figure_format
    from .maps.classes import Classes, Spread
    from .maps.lines import PrintedLine
    from .maps.printing import PrintedContours, generalise, write_relief, write_tint
    from .maps.scale import (
        Bounds,
        MapScale,
        around,
        bounds_of,
        centred_on,
        filling_projection,
        fitting_scale,
        flat_wkt,
        own_projection,
        places_with_values,
    )
    from .maps.sheets import SIDES, Sheet, given_sheets, regular_sheets, series_scale
    from .maps.surface import Surface
    from .palette import TERM_LINES, density_text
    from .reports.hybrid_report import answers, named_blunders
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
