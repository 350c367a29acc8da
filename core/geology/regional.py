"""The regional field of a gravity survey, which collocation takes out before any density is fitted.

Each station is predicted from the nearest of those before it, in a random order. What the prediction misses is the
station's *innovation*, and the innovations are independent if the covariance is right. So ordinary least squares on
innovations is least-squares collocation with parameters, at a cost that grows only with the number of stations.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, sparse
from scipy.spatial import cKDTree, distance

from ..gravity import CheckedStations, ReducedGravity, Stations, bouguer_stations, stations_on_land
from ..numerics import Collocation, Covariance, Frame, Observations, cube_numbers, earlier_neighbours, fit_collocation
from ..runtime import Floats, InputError, Integers, Message
from ..spatial import THE_DEM, Footprint
from ..topography import Ground

_FEWEST_STATIONS = 20
_PREDICTING_STATIONS = 30
_STATIONS_IN_LOCAL_MEAN = 40
_ISOSTATIC_DISTANCE = 25e3  # m. Between stations further apart, the roots of the relief pass for its density.
_NOISE_PER_DEM_OFFSET = 0.02  # mGal of error in the terrain's attraction, for each metre that a station is off the DEM
_LEAST_NOISE = 1e-4  # mGal²
_LEVEL_DEPTH = 1e6  # m, of a source that leaves the field's level free
_LEVEL_VARIANCE = 1e5  # mGal², of that source
_LEAST_GRADIENT_DEPTH = 6000.0  # m. Shallower sources are within the relief, and so not below all the stations.
_GRADIENT_DATA = 900  # block means, from which the vertical gradient is predicted
_GRADIENT_TARGETS = 5000  # blocks, at which it is predicted


@dataclass(frozen=True, eq=False)
class Squares:
    """Stations gathered into squares with sides of one ``size`` (m). ``numbers`` has each station's square."""

    size: float
    numbers: Integers
    counts: Integers

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self.numbers, values, len(self.counts))

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / self.counts

    def centres(self, positions: Floats) -> Floats:
        return np.column_stack([self.means(axis) for axis in positions.T])


def squares_of_size(positions: Floats, size: float) -> Squares:
    numbers = cube_numbers(positions, size)
    return Squares(size, numbers, np.bincount(numbers))


def smallest_squares(positions: Floats, most: int) -> Squares:
    """The smallest squares of which the stations occupy no more than ``most``."""
    squares = squares_of_size(positions, 20.0)
    while len(squares.counts) > max(most, 4):
        squares = squares_of_size(positions, 1.25 * squares.size)
    return squares


@dataclass(frozen=True, eq=False)
class StationLayout:
    """The stations of a fit in their random order, and how they lie to each other.

    Attributes:
        stations: Their ``residual`` is the complete Bouguer anomaly (mGal) for the prior densities.
        frame: The plane of the survey.
        positions: East and north (m) in that plane, and a third column of zeros.
        earlier: For each station, those that predict it.
        nearest: For each station, those over which its local mean is taken.
        weight: 1 for most innovations, and down to 0 for the first, which hold the longest wavelengths.
    """

    stations: ReducedGravity
    frame: Frame
    positions: Floats
    earlier: Integers
    nearest: Integers
    weight: Floats

    def less_local_mean(self, values: Floats) -> Floats:
        return values - values[self.nearest].mean(axis=1)


def survey_frame(longitude: Floats, latitude: Floats) -> Frame:
    return Frame.at_centre_of(Footprint.around(longitude, latitude))


def plane_positions(frame: Frame, longitude: Floats, latitude: Floats) -> Floats:
    return np.column_stack([*frame.project(longitude, latitude), np.zeros(len(longitude))])


def survey_radius(longitude: Floats, latitude: Floats) -> float:
    """The distance (m) from the middle of the stations within which nine in ten lie."""
    east, north = survey_frame(longitude, latitude).project(longitude, latitude)
    return float(np.quantile(np.hypot(east - np.median(east), north - np.median(north)), 0.9))


def stations_to_fit(stations: Stations, ground: Ground) -> CheckedStations:
    """Only those on the DEM's land are usable, and there must be enough of them."""
    checked = stations_on_land(stations, ground)
    checked.points.require_overlap(ground.dem, THE_DEM)
    _require_enough(np.count_nonzero(checked.points.usable))
    return checked


def reduced_network(checked: CheckedStations, ground: Ground) -> StationLayout:
    """Reduce and screen the usable stations. Their random order is the same however the user's rows were sorted."""
    stations = bouguer_stations(checked, ground, screened=True)
    _require_enough(len(stations))
    order = np.random.default_rng(0).permutation(np.lexsort((stations.longitude, stations.latitude)))
    return network_of(stations.subset(order))


def network_of(stations: ReducedGravity) -> StationLayout:
    frame = survey_frame(stations.longitude, stations.latitude)
    positions = plane_positions(frame, stations.longitude, stations.latitude)
    earlier = earlier_neighbours(positions, _PREDICTING_STATIONS)
    nearest = cKDTree(positions).query(positions, min(_STATIONS_IN_LOCAL_MEAN, len(positions)))[1]
    gap = np.linalg.norm(positions[earlier[:, :3]] - positions[:, None], axis=2).mean(axis=1)
    weight = np.where(np.arange(len(positions)) < 4, 0, 1 / (1 + (gap / _ISOSTATIC_DISTANCE) ** 4))
    return StationLayout(stations, frame, positions, earlier, nearest, weight)


def _require_enough(count: int) -> None:
    if count < _FEWEST_STATIONS:
        raise InputError(
            Message(
                "too_few_stations",
                "A density needs at least {least} stations at different places on the DEM's land, and there are "
                "{count}. Check their CRS and their heights.",
                least=_FEWEST_STATIONS,
                count=int(count),
            )
        )


@dataclass(frozen=True, eq=False)
class RegionalField:
    """The statistics of the regional field, as linear operators on values at the stations.

    Attributes:
        whitening: Turns the values into their innovations, in sigmas.
        sigma: The standard deviation (mGal) of each innovation.
        rise: The height (m) of each station above those around it.
        vertical_gradient: Gives that of a harmonic field (mGal/m) from its values (mGal).
    """

    whitening: sparse.csr_matrix
    sigma: Floats
    rise: Floats
    vertical_gradient: Callable[[Floats], Floats]

    def height_effect(self, values: Floats) -> Floats:
        """What a harmonic field with these values (mGal) owes to the stations' heights above those around them.

        A deep source pulls less on a summit than in the valley beside it, which looks just like lighter rock.
        """
        return self.rise * self.vertical_gradient(values)


def fit_regional_field(network: StationLayout, anomaly: Floats) -> RegionalField:
    """Fit the covariance to the stations' ``anomaly`` (mGal), from which the fitted masses have been taken out."""
    stations = network.stations
    fitted = fit_collocation(stations.positions, anomaly, stations.sigma, mean=float(np.median(anomaly)))
    covariance, dem_noise = fitted.covariance, _NOISE_PER_DEM_OFFSET * (stations.height - stations.surface)
    noise = np.maximum(fitted.observations.noise + dem_noise**2, _LEAST_NOISE)
    with_free_level = replace(
        covariance,
        depths=np.append(covariance.depths, _LEVEL_DEPTH),
        variances=np.append(covariance.variances, _LEVEL_VARIANCE),
    )
    collocation = Collocation(Observations.at(network.positions, anomaly, noise), with_free_level)
    whitening, sigma = collocation.innovations(network.earlier)
    rise = network.less_local_mean(stations.height)
    return RegionalField(whitening, sigma, rise, _vertical_gradient(network.positions, covariance))


def _vertical_gradient(positions: Floats, covariance: Covariance) -> Callable[[Floats], Floats]:
    """The operator that predicts the vertical gradient (mGal/m) of a field's deep part from its block means (mGal).

        ∂C/∂Z = Σ a D² (s² − 2 D²) / (s² + D²)^(5/2)

    This is the derivative of ``Covariance`` by the height, at the distance s (m), for sources of the variances a
    (mGal²) at the depths D (m).
    """
    data, targets = smallest_squares(positions, _GRADIENT_DATA), smallest_squares(positions, _GRADIENT_TARGETS)
    centres = data.centres(positions)
    is_deep = covariance.depths >= max(_LEAST_GRADIENT_DEPTH, 1.5 * data.size)
    deep = Covariance(covariance.depths[is_deep], covariance.variances[is_deep], 0.0)
    noise = covariance.variances[~is_deep].sum() + covariance.nugget / data.counts + 1e-4 * deep.variances.sum()
    factor = linalg.cho_factor(
        deep.at(distance.cdist(centres, centres)) + _LEVEL_VARIANCE + np.diag(noise + _LEAST_NOISE)
    )
    squared = distance.cdist(targets.centres(positions), centres, "sqeuclidean")
    derivative = np.zeros_like(squared)
    for depth, variance in zip(deep.depths, deep.variances, strict=True):
        slant = squared + depth**2
        derivative += variance * depth**2 * (squared - 2 * depth**2) / (slant * slant * np.sqrt(slant))

    def gradient(values: Floats) -> Floats:
        weights = linalg.cho_solve(factor, data.means(values - values.mean()))
        return np.asarray(derivative @ weights)[targets.numbers]

    return gradient
