"""The relief as the fit of its density sees it: valley floors, ruggedness, and the masses that can pass for its rock.

Gravity may follow the relief for another reason than the relief's density. Light fill under the valleys is one, and a
buried mass under the large landforms is another. Each is fitted beside the density in moving windows, to find its bias.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from affine import Affine
from scipy import ndimage
from scipy.spatial import cKDTree

from ..gravity import PLATE, Terrain
from ..reference import STANDARD_DENSITY
from ..runtime import Flags, Floats, Integers, Message, warn
from ..spatial import Footprint, Grid, nearest_filled
from ..topography import Ground
from .regional import RegionalField, Squares, StationLayout, smallest_squares

SUSPECT = 2.5  # sigmas

_SURE = 4.0  # sigmas
_MOST_CELLS = 2_000_000
_FLOOR_DISTANCE = 5000.0  # m, within which the lowest ground is sought
_RUGGED_DISTANCE = 1500.0  # m, over which the heights must vary
_FLAT = 1.5  # standard deviation of the heights, in sigmas of the DEM
_RUGGED = 4.5  # likewise
_FLOOR_SHARE = 0.15  # of the way from a valley's floor to the summits
_STATIONS_PER_SQUARE = 6
_NARROW_WINDOW = 14  # squares
_WIDE_WINDOW = 60  # squares
_NOTABLE_BIAS = 20.0  # kg/m³
_WINDOW_PRIOR_SIGMA = 300.0  # kg/m³, loose enough to leave a window's density to its stations


@dataclass(frozen=True, eq=False)
class Relief:
    """Grids of the ground around a survey, on every few cells of the DEM.

    Attributes:
        floor: The height (m) of the valley floors.
        depth: How far (m) they lie below the summits.
        landforms: The height (m) of the ground without its small forms.
        ruggedness: 0 where the heights vary no more than the DEM's errors, and 1 where they vary far more.
        share_below_floor: As ``unsensed_share`` gives it.
    """

    floor: Grid
    depth: Grid
    landforms: Grid
    ruggedness: Grid
    share_below_floor: Grid

    def ruggedness_at(self, longitude: Floats, latitude: Floats) -> Floats:
        return np.nan_to_num(self.ruggedness.sample(longitude, latitude))

    def lowness(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """1 on a valley's floor, and 0 high on its sides."""
        rise = np.maximum(height - self.floor.sample(longitude, latitude), 0)
        return np.exp(-((rise / np.maximum(_FLOOR_SHARE * self.depth.sample(longitude, latitude), 1)) ** 2))

    def unsensed_share(self, longitude: Floats, latitude: Floats) -> Floats:
        """The share w of a column's effect on heights that comes from below the valley floors, unseen by the stations.

            w = (B / H)²

        B and H are the heights (m) of the floors and of the ground. A layer at the height z changes mean gravity
        along the plumbline, less that at the surface, in proportion to z. So the column up to B does so as B².
        """
        return np.nan_to_num(self.share_below_floor.cell_values(longitude, latitude), nan=1.0)


def relief_around(dem: Grid, longitude: Floats, latitude: Floats, margin: float, dem_sigma: float) -> Relief:
    """The relief over some places and a ``margin`` (m) around them, for a DEM with errors of ``dem_sigma`` (m)."""
    window = _window(dem, longitude, latitude, margin)
    height = nearest_filled(np.maximum(window.values, 0).astype(float))
    cell_sides = np.array(window.cell_sides[::-1])
    reach = np.maximum(np.rint(_FLOOR_DISTANCE / cell_sides), 2).astype(int)
    # The lowest cell of a noisy DEM lies below the ground.
    denoised = ndimage.uniform_filter(height, 3)
    floor = _smoothed(ndimage.minimum_filter(denoised, 2 * reach + 1), reach / 2)
    summits = _smoothed(ndimage.maximum_filter(denoised, 2 * reach + 1), reach / 2)
    near = np.maximum(_RUGGED_DISTANCE / cell_sides, 1.5)
    landforms = _smoothed(height, near)
    spread = np.sqrt(np.maximum(_smoothed(height**2, near) - landforms**2, 0))
    ruggedness = np.clip((spread / max(dem_sigma, 0.1) - _FLAT) / (_RUGGED - _FLAT), 0, 1)
    ruggedness[np.isnan(window.values)] = 0
    below = np.clip(floor / np.maximum(height, 1), 0, 1) ** 2
    grids = np.maximum(floor, 0), summits - floor, landforms, ruggedness, below
    return Relief(*(replace(window, values=values.astype(np.float32)) for values in grids))


def _smoothed(values: Floats, sigmas: Floats) -> Floats:
    """Three box filters make a Gaussian one, at a cost that does not grow with its width."""
    for _ in range(3):
        values = ndimage.uniform_filter(values, 2 * np.floor(sigmas).astype(int) + 1, mode="nearest")
    return values


def _window(dem: Grid, longitude: Floats, latitude: Floats, margin: float) -> Grid:
    spans = [
        (max(int(place.min() - margin / side), 0), min(int(place.max() + margin / side) + 2, count))
        for place, side, count in zip(dem.pixels(longitude, latitude), dem.cell_sides, dem.shape[::-1], strict=True)
    ]
    step = int(np.ceil(np.sqrt(np.prod([end - first for first, end in spans]) / _MOST_CELLS)))
    columns, rows = (np.minimum(np.arange(first, end, step) + step // 2, end - 1) for first, end in spans)
    values = dem.values[tuple(np.meshgrid(rows, columns, indexing="ij"))]
    transform = dem.transform * Affine.translation(spans[0][0], spans[1][0]) * Affine.scale(step)
    return Grid(values, transform, dem.crs, dem.name)


@dataclass(frozen=True, eq=False)
class StationRelief:
    """The relief at each station of a network.

    Attributes:
        attraction: That of the topography at 1 kg/m³ (mGal), at the station's own height.
        dem_attraction: The same on the DEM's surface. It has the DEM's errors, but none of the station's.
        ruggedness: As ``Relief`` has it.
        lowness: Likewise.
        landforms: Likewise (m).
        squares: Small groups of stations, each of which shows one density.
        windows: For each square, the nearest squares, from the nearest on.
    """

    attraction: Floats
    dem_attraction: Floats
    ruggedness: Floats
    lowness: Floats
    landforms: Floats
    squares: Squares
    windows: Integers


def station_relief(relief: Relief, network: StationLayout, ground: Ground) -> StationRelief:
    """The ``ground`` is that with which the stations were reduced."""
    stations = network.stations
    place, plate = (stations.longitude, stations.latitude), PLATE * (stations.height - stations.surface)
    on_dem = stations.attraction / STANDARD_DENSITY - plate
    if ground.has_density:
        on_dem = Terrain(ground.bare(), Footprint.around(*place)).effects(*place)["attraction"] / STANDARD_DENSITY
    squares = smallest_squares(network.positions, len(plate) // _STATIONS_PER_SQUARE)
    centres = squares.centres(network.positions)
    return StationRelief(
        attraction=on_dem + plate,
        dem_attraction=on_dem,
        ruggedness=relief.ruggedness_at(*place),
        lowness=np.nan_to_num(relief.lowness(*place, stations.surface)),
        landforms=np.nan_to_num(relief.landforms.sample(*place)),
        squares=squares,
        windows=cKDTree(centres).query(centres, range(1, min(_WIDE_WINDOW, len(centres)) + 1))[1],
    )


def dem_reliability(relief: StationRelief, network: StationLayout, regional: RegionalField) -> Floats:
    """The share of the DEM's attraction that the stations' own heights bear out, from 0 to 1.

    An error in a station's height enters its anomaly and its attraction alike, and would pass for rock of 7400 kg/m³.
    So the anomalies are regressed on the attraction that the DEM predicts, scaled down where the DEM's own errors
    make up a part of it. This is the first stage of two-stage least squares.
    """
    from_dem, from_station = regional.whitening @ relief.dem_attraction, regional.whitening @ relief.attraction

    def local_sum(values: Floats) -> Floats:
        weighted = network.weight * values
        return np.asarray(weighted[network.earlier].sum(axis=1) + weighted)

    return np.clip(local_sum(from_dem * from_station) / np.maximum(local_sum(from_dem**2), 1e-30), 0, 1)


@dataclass(frozen=True, eq=False)
class ReliefBias:
    """How far other masses that follow the relief move its density, around each station.

    Attributes:
        fill: The anomaly (mGal) of light fill under the valley floors.
        from_fill: The bias (kg/m³) that this fill would cause.
        from_landforms: That (kg/m³) of a mass that follows the large landforms only.
        has_fill: Whether the first bias is both significant and large.
        has_landform_mass: The same of the second.
    """

    fill: Floats
    from_fill: Floats
    from_landforms: Floats
    has_fill: Flags
    has_landform_mass: Flags

    @classmethod
    def none(cls, count: int) -> ReliefBias:
        zero, nowhere = np.zeros(count), np.zeros(count, bool)
        return cls(zero, zero, zero, nowhere, nowhere)

    @property
    def sigma(self) -> Floats:
        return np.hypot(self.from_fill, self.from_landforms)


def find_relief_bias(
    relief: StationRelief, regional: RegionalField, weight: Floats, sensitivity: Floats, residual: Floats, fill: Floats
) -> ReliefBias:
    """Look for both biases in the innovations that a solution leaves, from which a ``fill`` (mGal) is already gone."""

    def beside_density(column: Floats, data: Floats, size: int) -> tuple[Floats, Floats, Floats]:
        """Fit a further column in windows: its factor, that in sigmas, and the density that a factor of 1 mimics."""

        def product(first: Floats, second: Floats) -> Floats:
            sums = relief.squares.sums(weight * first * second)
            return np.asarray(sums[relief.windows[:, :size]].sum(axis=1)[relief.squares.numbers])

        overlap = product(column, sensitivity)
        mimicked = overlap / (product(sensitivity, sensitivity) + _WINDOW_PRIOR_SIGMA**-2)
        information = np.maximum(product(column, column) - mimicked * overlap, 1e-30)
        factor = (product(column, data) - mimicked * product(sensitivity, data)) / information
        return factor, factor * np.sqrt(information), mimicked

    floors, landforms = regional.whitening @ relief.lowness, regional.whitening @ relief.landforms
    fill, score, mimicked = beside_density(floors, residual + fill * floors, _NARROW_WINDOW)
    # Fill is light, so only a negative anomaly counts.
    fill *= _confidence(-score)
    from_fill = np.abs(fill * mimicked)
    has_fill = (-score > _SURE) & (from_fill > _NOTABLE_BIAS)

    from_landforms, has_landform_mass = np.zeros(len(fill)), np.zeros(len(fill), bool)
    for size in (_NARROW_WINDOW, _WIDE_WINDOW):
        factor, score, mimicked = beside_density(landforms, residual, size)
        bias = np.abs(factor * mimicked) * _confidence(np.abs(score))
        from_landforms = np.maximum(from_landforms, bias)
        has_landform_mass |= (np.abs(score) > _SURE) & (bias > _NOTABLE_BIAS)
    return ReliefBias(fill, from_fill, from_landforms, has_fill, has_landform_mass)


def _confidence(score: Floats) -> Floats:
    """It rises from 0 for a ``score`` (sigmas) that is merely suspect, to 1 for one that is sure."""
    return np.clip((score - SUSPECT) / (_SURE - SUSPECT), 0, 1)


def warn_of_bias(bias: ReliefBias, network: StationLayout) -> None:
    def worst(where: Flags, size: Floats) -> dict[str, float]:
        station = np.argmax(np.where(where, size, 0))
        return {
            "share": max(100 * float(where.mean()), 1),
            "shift": float(size[station]),
            "longitude": float(network.stations.longitude[station] + 180) % 360 - 180,
            "latitude": float(network.stations.latitude[station]),
        }

    if bias.has_fill.any():
        warn(
            Message(
                "light_basin",
                "Gravity is too low on the valley floors around {share:.0f} % of the stations, most of all near "
                "longitude {longitude:.3f}, latitude {latitude:.3f}. A basin of light sediment there would falsify "
                "the mountains' density by {shift:.0f} kg/m3. It was allowed for roughly, and the sigma widened. "
                "Map the basin as a unit, or give it as a body.",
                **worst(bias.has_fill, bias.from_fill),
            )
        )
    if bias.has_landform_mass.any():
        warn(
            Message(
                "density_by_wavelength",
                "Small and large landforms disagree on the density around {share:.0f} % of the stations, by up to "
                "{shift:.0f} kg/m3 near longitude {longitude:.3f}, latitude {latitude:.3f}. A basin, or another "
                "buried mass, may follow the relief there. The sigma was widened.",
                **worst(bias.has_landform_mass, bias.from_landforms),
            )
        )
