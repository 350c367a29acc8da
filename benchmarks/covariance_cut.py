"""Foroughi's cut of the covariances at 2', against the whole matrix: 40 x 40 cells of 1' with errors of 1 mGal."""

import numpy as np
from affine import Affine

from .. import core
from ..core.reference import MGAL, RADIUS
from ..core.spatial import flat_centres
from .measure import reference, report

SIDE, STEP, KEPT_CELLS = 40, 1 / 60, 2


def run() -> None:
    grid = core.Grid(np.zeros((SIDE, SIDE)), Affine(STEP, 0, 3, 0, -STEP, 46), "EPSG:4326")
    row, column = np.divmod(np.arange(SIDE**2), SIDE)
    width, length = grid.cell_sides
    # Stokes's integral at the middle cell, in the plane; the cell itself counts as a disc.
    distance = np.hypot(width * (column - SIDE // 2), length * (row - SIDE // 2))
    distance[distance == 0] = np.sqrt(width * length / np.pi) / 2
    weights = width * length * core.Kernel(cap=0.3)(distance / (2 * RADIUS)) * MGAL / (4 * np.pi * RADIUS * 9.8)
    weights[distance > np.radians(0.3) * RADIUS] = 0
    is_kept = (np.abs(row[:, None] - row) <= KEPT_CELLS) & (np.abs(column[:, None] - column) <= KEPT_CELLS)
    for height in (500.0, 1000.0, 2000.0, 3000.0):
        upward = reference("dense_poisson").dense_matrix(grid, *flat_centres(grid), np.full(SIDE**2, height))
        covariance = np.linalg.inv(upward.T @ upward)
        whole, cut = (1e6 * weights @ matrix @ weights for matrix in (covariance, covariance * is_kept))
        report(
            f"ground {height:.0f} m high",
            f"variance {whole:.3g} mm2; with the cut {cut:.3g} mm2, or {cut / whole:.2f} times that",
        )
