"""Which ground below sea level lies under the sea, and which is dry. A DEM alone does not say."""

from __future__ import annotations

from functools import cache, cached_property

import numpy as np
from scipy import ndimage

from ..files import world_relief
from ..runtime import Flags, Floats, Integers, Message, warn
from ..spatial import Cells, Grid, value_range
from .ground import Ground
from .surface import cells_around, with_low_ground_set

POLDER_DEPTH = 12.0  # m: land behind dikes lies up to 7 m below the sea, and a DEM of it some metres more

LAND, OCEAN, DEPRESSION = 0, 1, 2
"""What the world relief has at a place. Its depressions are at or below sea level, and cut off from the ocean."""

_DEEPEST_DEPRESSION = -800.0  # m: below the floor of the Dead Sea
_OPEN_SEAS = np.array([[0.0, 34.0], [0.0, 43.0]])
"""The longitudes and latitudes of the Atlantic, and of the Black Sea, whose strait is narrower than a cell."""
_NEIGHBOURS = np.ones((3, 3), bool)
_MOST_PROBES = 200_000


@cache
def _world_kinds() -> Integers:
    relief = world_relief()
    basins = ndimage.label(relief.values <= 0, _NEIGHBOURS)[0]
    kind = np.full(basins.max() + 1, DEPRESSION, np.int8)
    kind[0], kind[basins[cells_around(relief, *_OPEN_SEAS)]] = LAND, OCEAN
    return kind[basins]


def world_kinds(longitude: Floats, latitude: Floats, beside: int = 0) -> Integers:
    """LAND, OCEAN or DEPRESSION in each place's cell of 5′ and in so many ``beside`` it, along a new first axis."""
    if not len(longitude):
        return np.zeros(((2 * beside + 1) ** 2, 0), int)
    return _world_kinds()[cells_around(world_relief(), longitude, latitude, beside)]


class _Basins:
    """The connected parts of one DEM that lie below sea level. Of a DEM on disk, those of its overview."""

    def __init__(self, dem: Grid) -> None:
        self._dem, self._overview = dem, dem.overview
        self._labels, count = ndimage.label(self._overview.values < 0, _NEIGHBOURS)
        self.is_sea = np.zeros(count + 1, bool)
        """A flag for each basin. The first stands for all the ground that is in none."""
        self.is_inland = self.is_sea.copy()
        self.deep_cells = np.bincount(self._labels[self._overview.values < -POLDER_DEPTH], minlength=count + 1)

    def at(self, longitude: Floats, latitude: Floats) -> Integers:
        """The basin at or beside each place, or 0."""
        found = self._labels[cells_around(self._overview, longitude, latitude, 1)].max(axis=0)
        return np.where(self._dem.has_data(longitude, latitude), found, 0)

    def find_sea(self, coarser: _Basins | None) -> None:
        """A basin is sea if its deep parts lie in the ocean, or in a coarser DEM's sea, rather than in a depression."""
        deep = np.flatnonzero(self._overview.values < -POLDER_DEPTH)
        row, column = np.divmod(deep[:: len(deep) // _MOST_PROBES + 1], self._overview.shape[1])
        place, basin = self._overview.lonlat(column, row), self._labels[row, column]
        kind = world_kinds(*place)[0]
        is_wet = (kind == OCEAN) | (self._overview.values[row, column] < _DEEPEST_DEPRESSION) & (kind == LAND)
        if coarser:
            is_wet |= coarser.is_sea[coarser.at(*place)]
        balance = np.bincount(basin, is_wet.astype(float) - (kind == DEPRESSION), len(self.is_sea))
        self.is_sea, self.is_inland = balance > 0, balance < 0

    def finding(self) -> Message:
        return Message(
            "low_ground",
            "The DEM '{name}' reaches {lowest:.0f} m. In terr_corr, {percent:.0f} % of its ground below sea level was "
            "taken as under the sea, and the rest as dry.",
            name=self._dem.name,
            lowest=value_range(self._dem)[0],
            percent=100 * float(self.deep_cells[self.is_sea].sum() / self.deep_cells.sum()),
        )

    def without_dry_basins(self) -> Grid:
        """The DEM, with the dry basins filled up to sea level."""
        is_dry = (self._labels > 0) & ~self.is_sea[self._labels]
        if not is_dry.any():
            return self._dem
        if isinstance(self._dem.values, Cells):
            # The overview misses a basin's rim by up to a cell.
            is_dry = ndimage.binary_dilation(is_dry, _NEIGHBOURS)
        return with_low_ground_set(self._dem, is_dry, 0.0)


class Sea:
    """The low ground of a ground model's own DEMs. It is all sea or all dry if ``stated`` is True or False."""

    def __init__(self, ground: Ground | None, stated: bool | None = None) -> None:
        self._stated = stated
        self._dems = ground.surface.dems if ground else []

    @cached_property
    def _basins(self) -> list[_Basins | None]:
        found: list[_Basins | None] = []
        for dem in self._dems[::-1]:
            basins = _Basins(dem) if value_range(dem)[0] < 0 else None
            if basins and self._stated is None:
                basins.find_sea(found[0] if found else None)
            elif basins:
                basins.is_sea[1:] = self._stated
            found.insert(0, basins)
        return found

    def low_surface(self, longitude: Floats, latitude: Floats, is_low: Flags) -> Floats:
        """The height (m) of the solid ground, also below sea level; NaN beyond the DEMs.

        Where no DEM has low ground, only the places that are low themselves get one: a large DEM is slow to read.
        """
        height = np.full(len(longitude), np.nan)
        wanted = is_low | any(value_range(dem)[0] < 0 for dem in self._dems)
        for dem in self._dems if wanted.any() else ():
            missing = wanted & np.isnan(height)
            height[missing] = dem.sample(longitude[missing], latitude[missing])
        return height

    def highest_around(self, longitude: Floats, latitude: Floats) -> Floats:
        """The highest of the nine cells around each place (m); NaN beyond the DEMs."""
        height: Floats = np.full(len(longitude), np.nan)
        for dem in self._dems[::-1]:
            around = np.fmax.reduce(dem.values[cells_around(dem, longitude, latitude, 1)])
            height = np.where(dem.has_data(longitude, latitude), around, height)
        return height

    def covers(self, longitude: Floats, latitude: Floats) -> Flags:
        """Whether places lie in, or beside, a basin that is sea."""
        found = np.zeros(len(longitude), bool)
        for basins in filter(None, self._basins if len(longitude) else ()):
            found |= basins.is_sea[basins.at(longitude, latitude)]
        return found

    def learn_from_ships(self, longitude: Floats, latitude: Floats, afloat: Flags, below: Flags) -> None:
        """Unless it is a known depression, a basin is sea if as many stations are ``afloat`` in it as ``below``."""
        for basins in filter(None, self._basins if afloat.any() and self._stated is None else ()):
            basin = basins.at(longitude, latitude)
            ships, others = (np.bincount(basin[which], minlength=len(basins.is_sea)) for which in (afloat, below))
            basins.is_sea[1:] |= ((ships >= np.maximum(others, 1)) & ~basins.is_inland)[1:]

    def warn_of_low_ground(self) -> None:
        """Say how each DEM's low ground was taken, if it is deep enough to matter."""
        warn(*(basins.finding() for basins in filter(None, self._basins) if basins.deep_cells.any()))

    def floors(self) -> list[Grid]:
        """The DEMs, in which only the sea is below 0; none if they have no sea."""
        if not any(basins.is_sea.any() for basins in filter(None, self._basins)):
            return []
        pairs = zip(self._dems, self._basins, strict=True)
        return [basins.without_dry_basins() if basins else dem for dem, basins in pairs]
