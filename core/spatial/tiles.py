"""Computing an output grid tile by tile."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, sqrt
from pathlib import Path
from typing import Any

import numpy as np

from ..runtime import (
    Flags,
    Floats,
    Message,
    Results,
    Scratch,
    Task,
    Workers,
    advance,
    cells_held_whole,
    fingerprint,
    not_written,
    read_entry,
    warn,
    write_entry,
)
from .cells import Cells
from .grid import Grid

TILE = 512  # cells along a side

Tile = tuple[int, int]
"""The row and column of its first cell."""


@dataclass(frozen=True)
class TiledJob:
    """What to compute on each tile, for the bands of the ``names``."""

    names: Sequence[str]
    wanted: Callable[[Floats, Floats], Flags]
    """Which cells, by longitude and latitude, get values."""
    options: Task
    """The workers' arguments, beside the longitudes and latitudes."""
    finish: Callable[[Results, Floats, Floats], Results]
    """Makes the bands from the workers' results and those places."""
    inputs: object
    """All that the values depend on, beside the layout."""


def fill_grid(layout: Grid, job: TiledJob, workers: Workers, scratch: Scratch | None) -> dict[str, Grid]:
    """Compute the bands on the cells of a ``layout``, tile by tile.

    With a ``scratch``, finished tiles are cached, so that the run can be resumed, and the bands of a large grid stay on
    disk.
    """
    tiles = list(product(range(0, layout.shape[0], TILE), range(0, layout.shape[1], TILE)))
    size, folder = len(job.names) * layout.values.size, None
    if scratch and len(tiles) > 1:
        key = fingerprint(job.inputs, job.names, layout.shape, tuple(layout.transform), layout.wkt, TILE)
        folder = scratch.folder(key, 4 * size)
    missing = _missing_tiles(tiles, folder) if folder else tiles
    if len(missing) < len(tiles):
        warn(
            Message(
                "resumed",
                "Resumed: {done} of {total} tiles were finished by an earlier run.",
                done=len(tiles) - len(missing),
                total=len(tiles),
            )
        )
    stays_on_disk = folder and size > 4 * cells_held_whole()
    in_memory = None if stays_on_disk else np.empty((len(job.names), *layout.shape), np.float32)
    places: dict[Tile, tuple[Flags, Floats, Floats]] = {}

    def task(tile: Tile) -> Task:
        longitude, latitude = layout.centres(*_window(tile))
        chosen = job.wanted(longitude, latitude)
        places[tile] = chosen, longitude[chosen], latitude[chosen]
        return {"longitude": longitude[chosen], "latitude": latitude[chosen], **job.options}

    for number, found in workers.each(map(task, missing), len(missing)):
        chosen, *place = places.pop(tile := missing[number])
        values, bands = np.full((len(job.names), *chosen.shape), np.nan, np.float32), job.finish(found, *place)
        values[:, chosen] = [bands[name] for name in job.names]
        if folder:
            _save(_file(folder, tile), values)
        elif in_memory is not None:
            _put(in_memory, tile, values)
    if folder and in_memory is not None:
        for tile in tiles:
            _put(in_memory, tile, np.load(_file(folder, tile)))
    cells: Any = (
        [_TileCells(layout, folder, band) for band in range(len(job.names))]
        if folder and in_memory is None
        else in_memory
    )
    return {name: replace(layout, values=cells[band], name=name) for band, name in enumerate(job.names)}


def _put(bands: Floats, tile: Tile, values: Floats) -> None:
    rows, columns = _window(tile)
    bands[:, rows, columns] = values


def _window(tile: Tile) -> tuple[slice, slice]:
    return slice(tile[0], tile[0] + TILE), slice(tile[1], tile[1] + TILE)


def _file(folder: Path, tile: Tile) -> Path:
    return folder / f"{tile[0]}-{tile[1]}.npy"


def _save(file: Path, values: Floats) -> None:
    np.save(content := io.BytesIO(), values)
    try:
        write_entry(file, content.getbuffer())
    except OSError as error:
        raise not_written(file, error) from error


def _missing_tiles(tiles: list[Tile], folder: Path) -> list[Tile]:
    """The tiles that are missing from the folder, or damaged."""
    missing = []
    for tile in tiles:
        advance(0.0)
        missing += [] if read_entry(_file(folder, tile)) else [tile]
    return missing


class _TileCells(Cells):
    """One band of a grid whose tiles are in a scratch folder."""

    def __init__(self, layout: Grid, folder: Path, band: int) -> None:
        super().__init__(layout.shape, (TILE, TILE))
        self._folder, self._band = folder, band
        step = ceil(sqrt(4 * self.size / cells_held_whole()))
        rows, columns = (
            ((np.arange(ceil(total / step)) + 0.5) * total / ceil(total / step)).astype(int) for total in self.shape
        )
        self.overview = np.vstack([self[some[:, None], columns] for some in np.array_split(rows, ceil(len(rows) / 64))])

    def _read(self, rows: slice, columns: slice) -> Floats:
        return np.array(np.load(_file(self._folder, (rows.start, columns.start)), "r")[self._band])
