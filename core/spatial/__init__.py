"""Grids and points with their place on the Earth; sampling, polygons and contours."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .causes import FEET, GEOPOTENTIAL_UNITS, POSITIONS, SIGN, UNITS, UNKNOWN, Cause, is_code
    from .cell_sampling import CellSampler, is_in_plain_degrees
    from .cells import Cells
    from .choices import INDEX_EVERY
    from .contours import MOST_LEVELS, SMALLEST_INTERVAL, Contours, Patch, few_contours, patches_beyond, too_many_levels
    from .coordinates import (
        WGS84,
        Footprint,
        angle_between,
        from_lonlat,
        lonlat_on_own_datum,
        parse_crs,
        to_lonlat,
        unit_vectors,
    )
    from .coverage import covered_cells
    from .geographic import (
        METRES_A_DEGREE,
        Spline,
        as_geographic,
        as_working,
        axes,
        covering_grid,
        degrees_a_unit,
        extent_around,
        extent_of,
        flat_centres,
        has_parallels,
        nearest_filled,
    )
    from .grid import Grid
    from .layout import (
        MOST_CELLS,
        MOST_TILED_CELLS,
        Extent,
        GridResult,
        ImportedGrid,
        empty_bands,
        geographic_grid,
        no_overlap,
        output_grid,
        row_bands,
        strips,
    )
    from .plausibility import (
        checked_density,
        checked_heights,
        checked_lengths,
        in_milligals,
        overlap,
        require_overlap,
        scaled,
        value_range,
        within,
        without_void_markers,
    )
    from .points import (
        IMPLAUSIBLE_HEIGHT,
        LOWEST_POINT,
        NO_DEM_HERE,
        NO_HEIGHT,
        NORMAL_GRAVITY_USED,
        THE_DEM,
        Points,
        as_column,
        coinciding,
    )
    from .polygons import RingProjector, ground_area, polygons_in, valid_outline
    from .positions import check_grid_position, in_area_of_use, position_findings, position_remarks
    from .tiles import TiledJob, fill_grid
    from .windows import cellwise, window_of, window_values
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
