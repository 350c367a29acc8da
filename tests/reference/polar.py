"""A slow Newton integral that shares no code with the product: textbook radial integrals on dense polar rings."""

from functools import lru_cache

import numpy as np
from numba import njit
from pyproj import Transformer

G, R, RHO = 6.67430e-11, 6_371_008.7714, 2670.0


@lru_cache
def _transformer(wkt):
    return Transformer.from_crs("EPSG:4326", wkt, always_xy=True)


@njit(nogil=True, error_model="numpy")
def _sample(values, columns, rows, bilinear):
    found, (height, width) = np.full(len(rows), np.nan), values.shape
    for node in range(len(rows)):
        column, row = columns[node], rows[node]
        if not (0 <= column <= width and 0 <= row <= height):
            continue
        found[node] = values[min(int(row), height - 1), min(int(column), width - 1)]
        if bilinear and not np.isnan(found[node]):
            total = weights = 0.0
            for down in (np.floor(row - 0.5), np.floor(row + 0.5)):
                for across in (np.floor(column - 0.5), np.floor(column + 0.5)):
                    value = values[min(max(int(down), 0), height - 1), min(max(int(across), 0), width - 1)]
                    if not np.isnan(value):
                        weight = (1 - abs(row - 0.5 - down)) * (1 - abs(column - 0.5 - across))
                        total, weights = total + weight * max(value, 0.0), weights + weight
            found[node] = total / weights
    return found


def _look_up(grid, lon, lat, bilinear):
    """Bilinear heights above the sea, or the values of the cells; NaN outside and in voids."""
    if grid.crs.is_geographic:
        x, y = lon - 360 * np.floor((lon - grid.bounds[0]) / 360), lat
    else:
        x, y = _transformer(grid.crs.to_wkt()).transform(lon, lat)
        x, y = np.nan_to_num(x, posinf=1e12), np.nan_to_num(y, posinf=1e12)
    a, b, c, d, e, f = (~grid.transform)[:6]
    return _sample(grid.values, a * x + b * y + c, d * x + e * y + f, bilinear)


def surface(dems, lon, lat):
    height = np.full(lon.shape, np.nan)
    for dem in dems:
        missing = np.isnan(height)
        height[missing] = _look_up(dem, lon[missing], lat[missing], bilinear=True)
    return np.nan_to_num(height)


@njit(nogil=True, error_model="numpy")
def primitives(r, versine, top):
    """The indefinite integrals over r' of r'² / L and of its derivative in r (Martinec 1998, eq. 3.52 and 3.54).

    The ``versine`` is 1 - cos ψ.
    """
    cos = 1 - versine
    length = np.sqrt((r - top) ** 2 + 2 * r * top * versine)
    along = top - r + r * versine
    log = np.log(along + length if along > 0 else r**2 * versine * (1 + cos) / (length - along))
    legendre = 3 * cos**2 - 1
    potential = (top + 3 * r * cos) * length / 2 + r**2 * legendre * log / 2
    return potential, r * legendre * log + ((top**2 + 3 * r**2) * cos + (1 - 6 * cos**2) * r * top) / length


@njit(nogil=True, error_model="numpy")
def _sum_rings(psi, area, tops, contrast, height, shell, shell_contrast):
    sums = np.zeros((2, 2, 4))
    for ring in range(len(psi)):
        versine = 2 * np.sin(psi[ring] / 2) ** 2
        for level, r in enumerate((R, R + height)):
            foot, middle = primitives(r, versine, R), primitives(r, versine, R + shell)
            length = np.sqrt((r - R) ** 2 + 2 * r * R * versine)
            layer = (1 / length, -(r - R + R * versine) / length**3)
            for node in range(tops.shape[1]):
                top = tops[ring, node]
                upper = primitives(r, versine, R + top)
                for kind, (own, removed) in enumerate(((RHO, RHO), (contrast[ring, node], shell_contrast))):
                    mass = own * top * (R**2 + R * top + top**2 / 3) - removed * shell * (
                        R**2 + R * shell + shell**2 / 3
                    )
                    for which in range(2):
                        column = own * (upper[which] - foot[which]) - removed * (middle[which] - foot[which])
                        sums[kind, level, which] += G * area[ring] * column
                        sums[kind, level, 2 + which] += G * area[ring] * mass * layer[which]
    return sums


def _shell(thickness, r):
    """V and dV/dr of a shell of unit density, and of its mass condensed on the geoid, at r >= R."""
    inside = min(r, R + thickness)
    below, whole = (4 / 3 * np.pi * G * (top - R) * (top**2 + top * R + R**2) for top in (inside, R + thickness))
    above = 2 * np.pi * G * (R + thickness - inside) * (R + thickness + inside)
    return np.array([below / r + above, -below / r**2, whole / r, -whole / r**2])


@lru_cache(maxsize=2)
def _rings(rings, spokes):
    """The radius of each ring and the area of its nodes on the unit sphere, and the directions of the nodes."""
    edges = np.append(0, np.interp(np.linspace(0, 1, rings), [0, 0.1, 0.9, 1], np.log([0.05, 30, 2e5, np.pi * R])))
    edges[1:] = np.exp(edges[1:]) / R
    psi = (edges[1:] + edges[:-1]) / 2
    area = 4 * np.pi * np.sin(psi) * np.sin(np.diff(edges) / 2) / spokes
    azimuth = 2 * np.pi * (np.arange(spokes) + (np.arange(rings)[:, None] * 0.6180339887) % 1) / spokes
    sin = np.sin(psi)[:, None]
    return psi, area, np.cos(psi)[:, None], sin * np.cos(azimuth), sin * np.sin(azimuth)


def terms(dems, density, lon, lat, height=None, rings=1500, spokes=720):
    """Corrections (m, for a mean gravity of 9.8 m/s²) and Helmert's effects at one point, by field name."""
    psi, area, up, north, east = _rings(rings, spokes)
    sin0, cos0 = np.sin(np.radians(lat)), np.cos(np.radians(lat))
    outward = cos0 * up - sin0 * north
    lats = np.append(np.degrees(np.arctan2(sin0 * up + cos0 * north, np.sqrt(outward**2 + east**2))), lat)
    lons = np.append(lon + np.degrees(np.arctan2(east, outward)), lon)

    tops = surface(dems, lons, lats)
    contrast = np.nan_to_num(_look_up(density, lons, lats, bilinear=False) - RHO) if density else np.zeros_like(tops)
    shell, shape = tops[-1], east.shape
    height = shell if height is None else height
    sums = _sum_rings(psi, area, tops[:-1].reshape(shape), contrast[:-1].reshape(shape), height, shell, contrast[-1])
    own_shell, point_shell = (np.array([_shell(top, r) for r in (R, R + height)]) for top in (shell, height))
    whole, anomalous = sums[0] + RHO * own_shell, sums[1] + contrast[-1] * own_shell
    terrain = whole - RHO * point_shell

    def correction(field):
        return -(field[0, 0] - field[1, 0] + height * field[1, 1]) / 9.8

    found = {"surface": shell, "c_terrain": correction(terrain), "c_density": correction(anomalous)}
    found["c_mader"] = -height * (terrain[1, 1] - terrain[0, 1]) / 2 / 9.8
    for suffix, field in (("", whole), ("_rho", anomalous)):
        found["dte" + suffix] = (field[1, 1] - field[1, 3]) * 1e5
        found["site" + suffix] = 2 * (field[1, 0] - field[1, 2]) / (R + height) * 1e5
        found["pite" + suffix] = (field[0, 0] - field[0, 2]) / 9.8
    return found
