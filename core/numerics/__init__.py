"""Quadrature over the sphere, collocation, least squares and robust statistics."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .collocation import Collocation, Design, Observations, Solution, Targets, fit_collocation, noise_variances
    from .covariance import NO_STRETCH, TABLE_REACH, Covariance, covariance_tables
    from .least_squares import SurfaceFit, Trend, determined_trend, fit_surface
    from .neighbours import (
        Neighbours,
        cube_numbers,
        earlier_neighbours,
        nearest_neighbours,
        on_best_plane,
        on_sphere,
        shuffled,
        spread_neighbours,
    )
    from .quadrature.frame import CURVATURE, Box, Frame, clipped_box, frames_for
    from .quadrature.interpolation import (
        PlaneLattice,
        Steps,
        VolumeLattice,
        chebyshev_nodes,
        lagrange_weights,
        nodes_around,
    )
    from .quadrature.outlines import Cover, Outlines, centres_near, cover_nodes
    from .quadrature.pyramid import (
        AREA,
        HEIGHT,
        MOMENTS,
        VALUE,
        ColumnSheet,
        Interfaces,
        Layer,
        Level,
        Moments,
        node_moments,
    )
    from .quadrature.sampling import (
        VOID,
        GridSampler,
        Nodes,
        Stencil,
        bordered,
        sample_cells,
        sample_spline,
        sample_surface,
    )
    from .quadrature.sweep import BatchIntegral, Spacing, Sweep, TiledSweep, Tiling, grid_spacing, spacing_for_cells
    from .quadrature.zones import (
        BLOCK,
        FULL_RULE,
        WINDOW,
        Rule,
        cap_nodes,
        disc_nodes,
        window_fits,
        window_nodes,
        window_start,
    )
    from .statistics import (
        FEWEST_FOR_OUTLIERS,
        Baselines,
        Statistics,
        WeightedStatistics,
        baselines,
        by_length,
        outliers,
        robust_sigma,
    )
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
