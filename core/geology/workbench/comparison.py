"""What differs between two density models, on a map; and whether density in 3D matters."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...runtime import Floats, InputError, Message, findings_apart, joined, stage
from ...spatial import Grid, GridResult, output_grid
from .effects import CORRECTION, GRAVITY
from .live import Model, Workbench
from .pieces import Places, Terms, effects_of, geoid_of
from .splitting import overlapping_groups

UNITS = {"c_density": "m", "n_density": "m", "g_density": "mGal"}
_CELLS, _MARGIN, _MOST_APART = 10_000, 0.25, 12
_CENTIMETRE = 0.01


@dataclass(frozen=True, eq=False)
class Difference:
    grids: GridResult
    largest: dict[str, float]
    """In size, of each band: on the grid, and over each piece, which may be smaller than a cell."""


def difference_map(dem: Grid, terms: Terms) -> Difference:
    """The effects of a sum of pieces on the DEM's ground around them."""
    layout = _layout(dem, terms)
    cells = [axis.ravel() for axis in layout.centres()]
    longitude, latitude = np.hstack([cells, *_over_pieces(terms)])
    found = _effects(dem, terms, longitude, latitude)
    bands = {
        name: replace(layout, values=values[: len(cells[0])].reshape(layout.shape), name=name)
        for name, values in found.items()
    }
    return Difference(GridResult(bands, [], dict(UNITS)), _largest(found))


def _over_pieces(terms: Terms) -> list[list[Floats]]:
    return [[piece.footprint.longitude, piece.footprint.latitude] for piece in terms]


def _largest(found: dict[str, Floats]) -> dict[str, float]:
    return {name: float(np.abs(np.nan_to_num(values)).max()) for name, values in found.items()}


def _effects(dem: Grid, terms: Terms, longitude: Floats, latitude: Floats) -> dict[str, Floats]:
    on_dem = dem.has_data(longitude, latitude)
    places, found = Places(longitude[on_dem], latitude[on_dem]), np.full((3, len(on_dem)), np.nan)
    geoid, effects = geoid_of(terms, places), effects_of(terms, places)
    found[:, on_dem] = effects[CORRECTION], geoid, effects[GRAVITY]
    return dict(zip(UNITS, found, strict=True))


def _layout(dem: Grid, terms: Terms) -> Grid:
    if not terms:
        raise InputError(Message("no_difference", "The two models have the same density everywhere."))
    column, row = dem.pixels(*np.hstack(_over_pieces(terms)))
    corners = np.array([[np.nanmin(axis), np.nanmax(axis)] for axis in (column, row)])
    corners += _MARGIN * np.ptp(corners, axis=1).max() * np.array([-1, 1])
    corners = np.clip(corners, -0.5, np.array(dem.shape[::-1])[:, None] - 0.5)
    if not np.ptp(corners, axis=1).all():
        raise InputError(Message("difference_off_dem", "The two models differ only outside the DEM."))
    x, y = dem.coordinates(*np.meshgrid(*corners))
    cell = float(np.sqrt(np.ptp(x) * np.ptp(y) / _CELLS))
    with findings_apart():
        return output_grid(dem, (x.min(), y.min(), x.max(), y.max()), cell)


def need_of_3d(bench: Workbench, model: Model) -> tuple[Difference, Message]:
    """Kingdon's question: the map of what the bodies add to the lateral model, and the answer in words.

    The answer also has what is left against the column mean, which is the best that a lateral model can do.
    """
    if not model.buried:
        raise InputError(Message("no_bodies", "The model has no body with any effect, so it is a lateral one already."))
    dem, groups = model.ground.dem, overlapping_groups(model.ground.bodies)
    with stage(0, 0.35):
        lacking = difference_map(dem, model.buried)
    groups = groups if len(groups) <= _MOST_APART else [tuple(model.ground.bodies)]
    beyond = {bench.maker.piece(model.ground.density, group, "column_mean"): 1.0 for group in groups}
    longitude, latitude = np.hstack(_over_pieces(beyond))
    with stage(0.35, 1):
        left = _largest(_effects(dem, beyond, longitude, latitude))
    sizes = [largest[name] for largest in (lacking.largest, left) for name in ("c_density", "n_density")]
    figures = Message(
        "need_of_3d",
        "Without the bodies, heights are off by up to {heights:.1f} mm and the geoid by up to {geoid:.1f} mm. With "
        "their mass spread evenly up each column, they are off by {mean_heights:.1f} mm and {mean_geoid:.1f} mm.",
        **dict(zip(("heights", "geoid", "mean_heights", "mean_geoid"), np.multiply(sizes, 1000).tolist(), strict=True)),
    )
    return lacking, joined([_verdict(max(sizes[:2]), max(sizes[2:])), figures])


def _verdict(without: float, spread: float) -> Message:
    if without < _CENTIMETRE:
        return Message("lateral_will_do", "To the centimetre, a lateral model will do.")
    if spread < _CENTIMETRE:
        return Message("column_mean_will_do", "To the centimetre the bodies matter, but a lateral model can hold them.")
    return Message("needs_3d", "To the centimetre, density is needed in 3D.")
