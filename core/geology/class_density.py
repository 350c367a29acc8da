"""The density of the relief as one number for each class of rock units.

Each class has two columns in the design: the attraction of its *relief*, above the valley floors, and that of its
*root*, from there down to the geoid. The step in gravity at a unit's edge comes mostly from the root, whose depth
nobody knows. With a column of its own, the root cannot pass for the density of the relief.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from rasterio.features import rasterize
from scipy import sparse
from scipy.spatial import cKDTree

from ..gravity import PLATE, ReducedGravity
from ..reference import STANDARD_DENSITY
from ..runtime import Floats, InputError, Integers, Message, listed, stage, warn
from ..spatial import Footprint, Grid, RingProjector, parse_crs, polygons_in
from ..topography import DOUBTFUL, NOT_A_ROCK, DensityModel, Ground, NewtonIntegrator, ResolvedUnit, Surface
from .inversion import LEAST_NOISE_FACTOR, LinearSolution, Round, solve_densities
from .pieces import PROBE_CONTRAST, integrated_attraction
from .regional import StationLayout, squares_of_size
from .relief import StationRelief, dem_reliability

Prior = Callable[[Floats, Floats], tuple[Floats, Floats]]
"""From longitudes and latitudes to the prior density and its sigma (kg/m³)."""

_ROOT_SIGMA = 400.0  # kg/m³. It is wide, because a unit may end just below the valleys, or go on below the geoid.
_SHARED_VARIANCE = 0.5  # the share of a prior's variance that the neighbouring classes have too
_SHARED_DISTANCE = 20e3  # m
_FEWEST_INTEGRATIONS = 12
_MOST_INTEGRATIONS = 20
_STATION_BUDGET = 400_000  # stations times integrations, which sets the number of these between the two limits
_LEAST_TILE = 400.0  # m
_NEAR_TILES = 2  # to each side of a station
_SAMPLES = 5e5  # of the ground, in one integration


@dataclass(frozen=True, eq=False)
class RockClasses:
    """Rock units in classes that share a density. The ground outside all units is a last class, numbered ``count``.

    Attributes:
        units: The rock units.
        class_of: The class of each.
        names: The name of each class but the last.
        polygons: For each polygon, the index of its unit, and its rings of longitudes and latitudes.
    """

    units: list[ResolvedUnit]
    class_of: Integers
    names: list[str]
    polygons: list[tuple[int, list[Floats]]]

    @property
    def count(self) -> int:
        return len(self.names)

    def units_on(self, grid: Grid) -> Integers:
        """The index of the unit on top at each cell's centre, or else the number of units."""
        shapes = []
        for index, rings in self.polygons:
            outline = [np.column_stack(grid.pixels(*ring.T)) + 0.5 for ring in rings]
            (west, north), (east, south) = outline[0].min(axis=0), outline[0].max(axis=0)
            if east > 0 and south > 0 and west < grid.shape[1] and north < grid.shape[0]:
                shapes.append(({"type": "Polygon", "coordinates": [ring.tolist() for ring in outline]}, index))
        found = np.full(grid.shape, len(self.units), np.int32)
        return rasterize(shapes, out=found) if shapes else found

    def classes_of(self, units: Integers) -> Integers:
        return np.append(self.class_of, self.count)[units]


def rock_classes(units: list[ResolvedUnit], labels: Sequence[str | None] | None, crs: Any) -> RockClasses:
    """Units with the same label form a class. A unit without a label is a class of its own."""
    texts = [""] * len(units) if labels is None else [str(label or "").strip() for label in labels]
    if len(texts) != len(units):
        raise InputError(Message("classes_and_units_differ", "Give one class for each unit."))
    numbers: dict[str | int, int] = {}
    class_of = np.array([numbers.setdefault(text or index, len(numbers)) for index, text in enumerate(texts)], np.int64)
    names = [key if isinstance(key, str) else units[key].name for key in numbers]
    projector = RingProjector(parse_crs(crs, Message("the_polygon_layer", "The polygon layer")))
    polygons = [
        (unit.index, projector.rings(polygon, unit.name)) for unit in units for polygon in polygons_in(unit.outline)
    ]
    return RockClasses(units, class_of, names, polygons)


def class_priors(classes: RockClasses, grid: Grid, units: Integers, otherwise: Prior) -> tuple[Floats, Floats]:
    """The prior density and sigma (kg/m³) of each class, as means by area over its units.

    ``units`` has the unit in each cell of the ``grid``. One without a density or a sigma takes it from ``otherwise``.
    """
    _warn_of_unclear_rocks(classes.units)
    total = len(classes.units) + 1
    middles = np.zeros((total, 2))
    for index, rings in classes.polygons:
        middles[index] = rings[0].mean(axis=0)
    # The tiny weight of its middle gives a value even to a unit that is too small for a cell.
    area = np.bincount(units.ravel(), minlength=total) + 1e-6
    around = [
        (np.bincount(units.ravel(), in_cells.ravel(), total) + 1e-6 * at_middle) / area
        for in_cells, at_middle in zip(otherwise(*grid.centres()), otherwise(*middles.T), strict=True)
    ]
    own = np.array([*((unit.density, unit.sigma) for unit in classes.units), (np.nan, np.nan)]).T
    density, sigma = np.where(np.isnan(own), around, own)
    member = classes.classes_of(np.arange(total))

    def mean(values: Floats) -> Floats:
        return np.bincount(member, area * values) / np.bincount(member, area)

    return mean(density), np.sqrt(mean(sigma**2 + (density - mean(density)[member]) ** 2))


def _warn_of_unclear_rocks(units: list[ResolvedUnit]) -> None:
    readings = {unit.wording: unit.reading for unit in units if unit.reading}
    unknown = [f"'{wording}'" for wording, reading in readings.items() if not reading.rock]
    doubtful = [
        f"'{wording}' ({reading.rock.density:.0f} kg/m3)"
        for wording, reading in readings.items()
        if reading.rock and reading.confidence in (DOUBTFUL, NOT_A_ROCK)
    ]
    if unknown:
        warn(
            Message(
                "rocks_without_prior",
                "These rock names are not in the table, and start from the density raster, or else 2670 kg/m3: "
                "{names}.",
                names=listed(sorted(unknown), 25),
            )
        )
    if doubtful:
        warn(
            Message(
                "doubtful_priors",
                "These rock names may have been misread, or do not name a rock, so their prior densities are doubtful: "
                "{names}. Give these units a density.",
                names=listed(sorted(doubtful), 25),
            )
        )


def class_attractions(
    ground: Ground, floor: Grid, classes: Integers, count: int, network: StationLayout
) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The attraction (mGal) of 1 kg/m³ in the relief of each of ``count`` classes, and in its root, at each station.

    ``classes`` lie on the grid of the valleys' ``floor``. Classes that are never near the same station share one
    integration. At each station its result goes to the nearest of them, since the pull of a farther one is weak and
    smooth, like the regional field.
    """
    stations, positions = network.stations, network.positions
    is_near = _near_classes(floor, classes, count, stations)
    integration = _shared_integrations(is_near)
    roots = ground.with_surface(Surface(floor, world_relief=False))
    owners, reliefs, root_values = [], [], []
    for number in range(total := integration.max() + 1):
        density = replace(floor, values=STANDARD_DENSITY + PROBE_CONTRAST * (integration == number)[classes])
        with stage(number, number + 0.6, of=total):
            column = _unit_attraction(ground, density, stations, None)
        with stage(number + 0.6, number + 1, of=total):
            root = _unit_attraction(roots, density, stations, stations.surface)
        members = np.flatnonzero(integration == number)
        station, member = is_near[:, members].nonzero()
        owners.append(members[member[cKDTree(positions[station]).query(positions)[1]]])
        reliefs.append(column - root)
        root_values.append(root)
    place, shape = (np.tile(np.arange(len(positions)), total), np.concatenate(owners)), (len(positions), count)
    return (
        sparse.csr_matrix((np.concatenate(reliefs), place), shape),
        sparse.csr_matrix((np.concatenate(root_values), place), shape),
    )


def _near_classes(grid: Grid, classes: Integers, count: int, stations: ReducedGravity) -> sparse.csc_matrix:
    """A row for each station, which is true for the classes within about the ground's height of it."""
    tile = max(float(np.median(stations.surface)) / _NEAR_TILES, _LEAST_TILE)
    across, down = (max(round(tile / side), 1) for side in grid.cell_sides)
    width, depth = grid.shape[1] // across + 1, grid.shape[0] // down + 1
    tiles = (np.arange(grid.shape[0])[:, None] // down) * width + np.arange(grid.shape[1]) // across
    in_tile = sparse.csr_matrix((np.ones(tiles.size, bool), (tiles.ravel(), classes.ravel())), (width * depth, count))
    column, row = np.rint(grid.pixels(stations.longitude, stations.latitude)).astype(int)
    steps = range(-_NEAR_TILES, _NEAR_TILES + 1)
    around = (
        in_tile[np.clip(row // down + south, 0, depth - 1) * width + np.clip(column // across + east, 0, width - 1)]
        for south in steps
        for east in steps
    )
    return sparse.csc_matrix(sum(around, sparse.csr_matrix((len(row), count), dtype=bool)))


def _shared_integrations(is_near: sparse.csc_matrix) -> Integers:
    """The integration of each class, by greedy graph colouring; or -1 for a class that no station is near."""
    stations = is_near.getnnz(axis=0)
    conflicts, integration = sparse.csr_matrix(is_near.T @ is_near), np.full(len(stations), -1)
    load = np.zeros(np.clip(_STATION_BUDGET // is_near.shape[0], _FEWEST_INTEGRATIONS, _MOST_INTEGRATIONS))
    for one in np.argsort(-stations, kind="stable")[: np.count_nonzero(stations)]:
        free = np.setdiff1d(np.arange(len(load)), integration[conflicts[one].indices])
        if not len(free):
            free, load = np.array([len(load)]), np.append(load, 0)
        integration[one] = free[np.argmin(load[free])]
        load[integration[one]] += stations[one]
    return integration


def _unit_attraction(ground: Ground, density: Grid, stations: ReducedGravity, height: Floats | None) -> Floats:
    """The attraction (mGal) of 1 kg/m³ wherever the ``density`` has the probe's contrast."""

    def spacing(area: float) -> float:
        return float(max(np.sqrt(area / _SAMPLES), min(ground.dem.cell_sides), 10.0))

    place = stations.longitude, stations.latitude
    probed = ground.with_density_model(DensityModel(density))
    integrator = NewtonIntegrator(probed, Footprint.around(*place), spacing=spacing)
    return integrated_attraction(integrator, *place, height) / PROBE_CONTRAST


@dataclass(frozen=True, eq=False)
class ClassSolution(LinearSolution):
    """The fit has the classes' reliefs and then their roots. Each class has a ``noise_factor`` for the next round."""

    noise_factor: Floats


@dataclass(frozen=True, eq=False)
class ClassDesign:
    """What the fit of classes needs in every round.

    Attributes:
        network: The stations.
        relief: The relief at them.
        relief_attraction: A column for each class, as ``class_attractions`` gives it.
        root_attraction: Likewise.
        member: The class that each station stands on.
        prior_sigma: That of each class (kg/m³).
    """

    network: StationLayout
    relief: StationRelief
    relief_attraction: sparse.csr_matrix
    root_attraction: sparse.csr_matrix
    member: Integers
    prior_sigma: Floats

    def solve(self, data: Round, last: ClassSolution | None) -> ClassSolution:
        count, whitening = len(self.prior_sigma), data.regional.whitening
        from_dem = whitening @ self.relief.dem_attraction
        sensitivity = dem_reliability(self.relief, self.network, data.regional) * from_dem

        # The columns come from the DEM and have its errors, so each station's own class is scaled to what is reliable.
        own_class = np.arange(len(self.member)), self.member
        unreliable = sparse.csr_matrix((from_dem - sensitivity, own_class), self.relief_attraction.shape)
        design = sparse.hstack([whitening @ self.relief_attraction - unreliable, whitening @ self.root_attraction])
        # The rest of that class's attraction is taken out of the data, with the last round's density.
        if last:
            rest = whitening @ self.relief.attraction - sensitivity
            data = replace(data, anomaly=data.anomaly - last.fit.change[self.member] * rest)

        prior_sigma = np.append(self.prior_sigma, np.full(count, _ROOT_SIGMA))
        noise_factor = last.noise_factor[self.member] if last else LEAST_NOISE_FACTOR
        fit, residual = solve_densities(data, design, prior_sigma, noise_factor, self._prior_correlation)
        remainder = self.network.stations.residual - self._attraction(fit.change[:count], fit.change[count:-1])
        # With many small units the fit takes up much of the noise, and the residuals understate it.
        freedom = max(1 - fit.resolved.sum() / max(np.count_nonzero(data.weight), 1), 0.2)
        scatter = self._scatter(data.weight, sensitivity, residual)
        return ClassSolution(residual, remainder, sensitivity, fit, scatter / freedom)

    def _attraction(self, relief_change: Floats, root_change: Floats) -> Floats:
        """That of some changes of density (kg/m³), in mGal, with a plate between the DEM and each station."""
        stations = self.network.stations
        plate = PLATE * relief_change[self.member] * (stations.height - stations.surface)
        return np.asarray(self.relief_attraction @ relief_change + self.root_attraction @ root_change + plate)

    @cached_property
    def _prior_correlation(self) -> Floats:
        """The priors of neighbouring hills tend to err alike.

        Taken as independent, those of a hundred small polygons would seem to know their mean ten times as well as each.
        """
        count = len(self.prior_sigma)
        stations = np.maximum(np.bincount(self.member, minlength=count), 1)
        east, north, ruggedness = (
            np.bincount(self.member, values, count) / stations
            for values in (*self.network.positions.T[:2], self.relief.ruggedness)
        )
        distance = np.hypot(east - east[:, None], north - north[:, None])
        is_hill = ruggedness**2 * (self.prior_sigma > 0)
        shared = _SHARED_VARIANCE * np.outer(is_hill, is_hill) * np.exp(-((distance / _SHARED_DISTANCE) ** 2))
        return np.where(np.eye(count, dtype=bool), 1, shared)

    def _scatter(self, weight: Floats, sensitivity: Floats, residual: Floats) -> Floats:
        """How much more the patches of each class disagree than their noise allows. Real units are not uniform."""
        count = len(self.prior_sigma)
        square = squares_of_size(self.network.positions, 3 * self.relief.squares.size).numbers
        patches, patch = np.unique(square * count + self.member, return_inverse=True)
        owner = patches % count
        score = np.bincount(patch, weight * sensitivity * residual)
        information = np.bincount(patch, weight * sensitivity**2)
        total = np.maximum(np.bincount(owner, information, count), 1e-30)
        # The class's own fit has taken up a part of each patch's scatter.
        expected = np.maximum(np.bincount(owner, information * (1 - information / total[owner]), count), 0)
        found = np.bincount(owner, score**2, count)
        # A tenth of the information on both sides keeps the ratio near 1 for a class of one patch.
        return np.maximum((found + 0.1 * total) / (expected + 0.1 * total), LEAST_NOISE_FACTOR)
