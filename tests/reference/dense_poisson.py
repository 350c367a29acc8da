"""Poisson's integral as a dense matrix, by Gauss quadrature of the spherical kernel (Kingdon eq. 1.21)."""

import numpy as np

RADIUS, RIM = 6_371_008.7714, 16


def dense_matrix(grid, longitude, latitude, height):
    """From the cells of a grid to points. Beyond the grid, its edge fades out over 16 cells, as documented."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    sides, step = [], np.radians(grid.transform.a)
    for count in grid.shape:
        places = np.arange(-RIM, count + RIM)
        nearest = np.clip(places, 0, count - 1)
        fade = np.cos(np.pi / 2 * np.abs(places - nearest) / (RIM + 1)) ** 2
        spread = np.kron(np.eye(count)[nearest] * fade[:, None], weights[:, None] / 2)
        sides.append(((places[:, None] + 0.5 + nodes / 2).ravel(), spread))
    north = np.radians(grid.transform.f) - step * sides[0][0][:, None]
    east = np.radians(grid.transform.c) + step * sides[1][0]
    rows = []
    for lon, lat, radius in zip(np.radians(longitude), np.radians(latitude), RADIUS + height, strict=True):
        haversine = np.sin((north - lat) / 2) ** 2 + np.cos(north) * np.cos(lat) * np.sin((east - lon) / 2) ** 2
        distance = np.sqrt((radius - RADIUS) ** 2 + 4 * radius * RADIUS * haversine)
        kernel = RADIUS**2 * (radius**2 - RADIUS**2) / (4 * np.pi * radius * distance**3) * np.cos(north) * step**2
        rows.append((sides[0][1].T @ kernel @ sides[1][1]).ravel())
    return np.array(rows)
