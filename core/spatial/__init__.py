"""Grids and points with their place on the Earth; sampling, polygons and contours."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .causes import FEET, GEOPOTENTIAL_UNITS, POSITIONS, SIGN, UNITS, UNKNOWN, Cause, is_code
    from .cells import Cells
    from .choices import INDEX_EVERY
    from .contouring import (
        MOST_LEVELS,
        SMALLEST_INTERVAL,
        Contours,
        contours,
        few_contours,
        patches_beyond,
        too_many_levels,
    )
    from .coordinates import (
        WGS84,
        Footprint,
        angle_between,
        from_lonlat,
        horizontal_crs,
        parse_crs,
        to_lonlat,
        transformed,
        unit_vectors,
    )
    from .grid import ON_A_NODE, Grid, bilinear, cellwise, window_of, window_values
    from .layout import (
        METRES_A_DEGREE,
        MOST_CELLS,
        MOST_TILED_CELLS,
        Extent,
        GridResult,
        ImportedGrid,
        as_geographic,
        as_working,
        axes,
        covering_grid,
        degrees_a_unit,
        empty_bands,
        extent_around,
        extent_of,
        flat_centres,
        geographic_grid,
        has_parallels,
        in_degrees,
        no_overlap,
        output_grid,
        row_bands,
        strips,
        widened,
    )
    from .plausibility import (
        GTX_VOID,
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
        THE_DEM,
        Points,
        as_column,
        coinciding,
        locate_points,
    )
    from .polygons import RingProjector, covered_cells, ground_area, polygons_in, valid_outline
    from .positions import check_grid_position, in_area_of_use, position_findings, position_remarks
    from .sampling import CellSampler, Spline, nearest_filled, sample_at
    from .tiles import TiledJob, fill_grid
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
