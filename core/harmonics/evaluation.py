"""A model's functionals at points and on grids."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError
from ..grids.coordinates import WGS84
from ..grids.geographic import has_parallels
from ..grids.grid import Grid
from ..grids.layout import Extent, GridResult, empty_bands, geographic_grid, no_overlap, output_grid, row_bands
from ..grids.plausibility import checked_heights, overlap
from ..masses.ground import world_relief
from ..messages import Message, Phrase, Statuses, listed
from ..points import LOWEST_POINT, Points, as_column
from ..runtime.progress import Progress, part, silent
from ..wording import counted
from . import FUNCTIONALS
from .field import ModelField
from .functionals import AT_HEIGHT, WITH_RELIEF, Functionals
from .synthesis import Parallels, Sites, sites_at
from .topography import relief_potential

_HIGHEST = 3e7
"""Short of the geostationary orbit, where gravity vanishes."""
_USUAL_CELLS = 1_000_000
_ROUND_MINUTES = (0.25, 0.5, 1, 2, 2.5, 5, 10, 15, 30, 60, 120, 300)


@dataclass(frozen=True, eq=False)
class ModelValues:
    """A column for each functional, with NaN where ``status`` says that it was not computed."""

    values: dict[str, Floats]
    units: dict[str, str]
    settings: dict[str, str]
    """The model, degrees, ellipsoid, tide system and zero-degree term."""
    status: Statuses
    notes: list[Message]


class _Job:
    """What one call asks for, at any number of sets of sites."""

    def __init__(self, field: ModelField, names: Sequence[str], is_ellipsoidal: bool, own_topography: bool) -> None:
        self.names = list(dict.fromkeys([names] if isinstance(names, str) else names))
        if not self.names or set(self.names) - set(FUNCTIONALS):
            raise InputError(f"Choose one or more of the functionals {', '.join(FUNCTIONALS)}; not {self.names}.")
        if any(name.endswith("_sigma") for name in self.names):
            _ = field.errors
        self.units = {name: FUNCTIONALS[name] for name in self.names}
        self.with_height = [
            name for name in self.names if name in AT_HEIGHT | (WITH_RELIEF if own_topography else set())
        ]
        self._field, self._is_ellipsoidal, self._own_topography = field, is_ellipsoidal, own_topography
        self._masses = partial(relief_potential, field.degree)

    def compute(self, sites: Sites, height: Floats, progress: Progress) -> dict[str, Floats]:
        """Functionals that need a height are NaN where it is."""
        is_known = np.isfinite(height)
        height = np.where(is_known, height, np.median(height[is_known]) if is_known.any() else 0)
        ground = height if self._own_topography else None
        functional = Functionals(self._field, sites, height, self._is_ellipsoidal, ground, self._masses)
        values = {}
        for done, name in enumerate(self.names):
            found = functional(name, part(progress, done / len(self.names), (done + 1) / len(self.names)))
            values[name] = np.where(is_known | (name not in self.with_height), found, np.nan)
        return values

    def relief_notes(self, wanted: str) -> list[Message]:
        if not self.with_height:
            return []
        return [
            f"Without {wanted}, {listed(self.with_height)} hold on the 5' world relief, which may be hundreds of "
            "metres off in mountains."
        ]


def model_points(
    field: ModelField,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike | None = None,
    *,
    functionals: Sequence[str] = ("zeta_ell",),
    crs: Any = WGS84,
    ellipsoidal: bool = False,
    own_topography: bool = False,
    progress: Progress = silent,
) -> ModelValues:
    """The ``functionals`` at points. docs/models.md defines them.

    ``height`` (m) is above the geoid, or above the ellipsoid if ``ellipsoidal``; without it, the points are on the
    world relief. The geoid and the Bouguer anomaly take their topography from that relief at the model's resolution, or
    with ``own_topography`` from the heights.
    """
    job = _Job(field, functionals, ellipsoidal and height is not None, own_topography)
    points = Points(x, y, np.zeros(len(as_column(x, "x"))), crs)
    longitude, latitude, _ = points.usable_points()
    if height is None:
        points.notes += job.relief_notes("heights")
        given = world_relief().sample(longitude, latitude) if job.with_height else np.zeros(len(longitude))
    else:
        given = as_column(height, "height", len(points.x))
        is_wrong = (given < LOWEST_POINT) | (given > _HIGHEST) | np.isin(given, (9999, -999))
        if job.with_height:
            points.remark(points.usable & np.isnan(given), "no height")
            points.remark(
                points.usable & is_wrong,
                Phrase("implausible_height", "the height {value:g} is not plausible in metres"),
                given,
            )
        given = np.where(is_wrong, np.nan, given)[points.usable]
    # A lattice serves a thin layer only.
    degree = field.degree if np.nanmax(given, initial=0) < 20_000 else 0
    found = job.compute(sites_at(longitude, latitude, degree), given, progress)
    values = {name: points.for_all(column) for name, column in found.items()}
    return ModelValues(values, job.units, field.settings, points.status(), field.notes + points.closing_notes())


def model_grid(
    field: ModelField,
    *,
    functionals: Sequence[str] = ("zeta_ell",),
    dem: Grid | None = None,
    height: float | None = None,
    own_topography: bool = False,
    extent: Extent | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """A band for each of the ``functionals``: at a ``height`` (m) above the ellipsoid, or else on the ground.

    The ground is the ``dem``, or the world relief. With a DEM, the grid has its CRS, and by default its extent and
    cells. Without one it is in degrees, and by default covers the Earth.
    """
    if height is not None and (own_topography or not LOWEST_POINT <= height <= _HIGHEST):
        raise InputError(
            f"The height is {height:g}. It must lie between {LOWEST_POINT:g} and {_HIGHEST:.0f} m, and cannot serve "
            "as the topography."
        )
    job, notes = _Job(field, functionals, height is not None, own_topography), list(field.notes)
    if dem:
        dem = checked_heights(dem, notes)
        layout = output_grid(dem, extent, resolution, notes, _USUAL_CELLS)
        if job.with_height and height is None and not overlap(layout, dem):
            raise no_overlap(layout, dem)
    else:
        extent = extent or (-180, -90, 180, 90)
        layout = geographic_grid(extent, resolution or _usual_resolution(extent, field.degree), notes)
        notes += job.relief_notes("a DEM or a height") if height is None else []
    bands = empty_bands(layout, job.names, float)
    parallels = has_parallels(layout)
    for rows in row_bands(layout):
        longitude, latitude = layout.lonlat(*np.meshgrid(np.arange(layout.shape[1]), np.arange(rows.start, rows.stop)))
        on_earth = np.isfinite(longitude)
        if job.with_height and height is None:
            level = np.maximum((dem or world_relief()).sample(longitude, latitude), 0)
        else:
            level = np.full(longitude.shape, height or 0.0)
        sites: Sites = Parallels(longitude[0], latitude[:, 0])
        if not (parallels and on_earth.all()):
            sites = sites_at(longitude[on_earth], latitude[on_earth], field.degree)
        step = part(progress, rows.start / layout.shape[0], rows.stop / layout.shape[0])
        for name, values in job.compute(sites, level[on_earth].reshape(sites.shape), step).items():
            bands[name].values[rows][on_earth] = values.ravel()
    if dem and job.with_height and (voids := int(np.isnan(bands[job.with_height[0]].values).sum())):
        notes.append(f"The DEM has no height for {counted(voids, 'cell')}, which lack {listed(job.with_height)}.")
    place = "the ground" if height is None else f"{height:g} m above the ellipsoid"
    return GridResult(bands, notes, job.units, field.settings | ({"height": place} if job.with_height else {}))


def _usual_resolution(extent: Extent, degree: int) -> float:
    """A round cell size that shows the shortest waves, and a small area smoothly, without making a huge grid."""
    width, height = (extent[2] - extent[0]) % 360 or 360, abs(extent[3] - extent[1])
    wanted = max(min(90 / max(degree, 1), max(width, height) / 100), (width * height / (4 * _USUAL_CELLS)) ** 0.5)
    return min(max((minutes for minutes in _ROUND_MINUTES if minutes <= 60 * wanted), default=15 * wanted) / 60, width)
