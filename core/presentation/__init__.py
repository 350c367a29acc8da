"""Reports, figures, and generalisation for printed maps."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .assessment_summary import assessment_answers
    from .classes import Classes, Spread
    from .congruency_reports import hybrid_answers, named_blunders
    from .generalisation import PrintedContours, generalise, write_relief, write_tint
    from .page import figure_bytes, figure_format, number
    from .palette import (
        DENSITY_LINE,
        DENSITY_REACH,
        INK,
        STATIONS,
        TERM_LINES,
        block_labels,
        compass_point,
        density_colour,
        density_text,
        legend_blocks,
        with_ends,
    )
    from .sheets import (
        SIDES,
        Bounds,
        MapScale,
        around,
        centred_on,
        filling_projection,
        fitting_scale,
        flat_wkt,
        given_sheets,
        mapped_bounds,
        own_projection,
        regular_sheets,
        series_scale,
    )
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
