"""A DEM or a lateral density at quadrature nodes, whether it is in memory or is read by windows."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...runtime import Floats, Integers
from ...spatial import Cells, Grid, window_values
from .nodes import CHARTED, MISSED, Nodes, Placement
from .sampling import VOID, bordered, outline, sample_placed

_MOST_CELLS_A_WINDOW = 3_000_000


class Surface:
    """``convert`` changes a table's values in place. Sparse nodes get the overview of a grid that is not in memory.

    With a ``void_value``, the field is constant within cells, as in ``sample_cells``.
    """

    def __init__(self, grid: Grid, convert: Callable[[Floats], None], void_value: float = VOID) -> None:
        self._grid, self._held, self._convert, self._void_value = grid, grid.thinned, convert, void_value
        self._table, self._is_surface = bordered(self._held, void_value, convert), void_value == VOID
        sides = np.sqrt(np.prod(grid.cell_sides)), np.sqrt(np.prod(self._held.cell_sides))
        self._sparse = max(1.9 * sides[0], sides[1] / 2)

    def read_in_full(self, spacing: float) -> None:
        """For nodes up to this far apart (m). The overview is smoother than the ground, which close by is a bias."""
        self._sparse = max(self._sparse, 1.5 * spacing)

    def sample(self, nodes: Nodes) -> tuple[Floats, Floats]:
        """As ``sample_surface``."""
        if not isinstance(self._grid.values, Cells) or nodes.reach * nodes.stencil.width.min() >= self._sparse:
            return self._in_memory(nodes)
        value, cover = np.zeros(nodes.shape, np.float32), np.zeros(nodes.shape, np.float32)
        placement = nodes.place(self._grid)
        low, high = self._boxes(placement)
        groups = [np.flatnonzero((placement.state != MISSED) & (low < high).all(axis=1))]
        while groups:
            if not len(group := groups.pop()):
                continue
            first, last = low[group].min(axis=0), high[group].max(axis=0)
            if np.prod(last - first) <= _MOST_CELLS_A_WINDOW:
                value[group], cover[group] = self._in_window(nodes, placement, group, first, last)
            elif len(group) == 1:
                value[group], cover[group] = self._in_memory(nodes.subset(group))
            else:
                groups += np.array_split(group[np.argsort(low[group, np.argmax(last - first)], kind="stable")], 2)
        return value, cover

    def _in_memory(self, nodes: Nodes) -> tuple[Floats, Floats]:
        held = self._held
        return sample_placed(self._table, held.period, outline(held), nodes.place(held), nodes, self._is_surface)

    def _boxes(self, placement: Placement) -> tuple[Integers, Integers]:
        """The first and the end column and row that each centre needs. They are empty if it misses the grid."""
        x, y = (placement.offset[:, axis, None].astype(float) for axis in (0, 1))
        chart = np.moveaxis(placement.chart, -1, 0)
        middle = chart[0] + x * (chart[1] + chart[3] * x + chart[4] * y) + y * (chart[2] + chart[5] * y)
        reach = 1.1 * np.abs(chart[1:3]).sum(axis=0) + 3 * np.abs(chart[3:]).sum(axis=0)
        low, high = middle - reach, middle + reach
        if (uncharted := placement.state > CHARTED).any():
            if period := self._grid.period:
                placement.exact[:, 0] -= period * np.rint(placement.exact[:, 0] / period)
            low[uncharted], high[uncharted] = placement.exact.min(axis=2), placement.exact.max(axis=2)
        size = np.array([np.inf if self._grid.period else self._grid.shape[1], self._grid.shape[0]])
        least = np.array([-np.inf if self._grid.period else 0, 0])
        misses = ((high + placement.origin < least - 2) | (low + placement.origin > size + 1)).any(axis=1)
        low = np.clip(np.floor(np.minimum(low, 0)) + placement.origin - 1, least, size)
        high = np.clip(np.ceil(np.maximum(high, 0)) + placement.origin + 2, least, size)
        return low.astype(np.int64), np.where(misses[:, None], low, high).astype(np.int64)

    def _in_window(
        self, nodes: Nodes, placement: Placement, group: Integers, first: Integers, last: Integers
    ) -> tuple[Floats, Floats]:
        grid = self._grid
        table = np.pad(window_values(grid, range(first[1], last[1]), range(first[0], last[0])), 1, "edge")
        np.copyto(table, self._void_value, where=np.isnan(table))
        self._convert(table.reshape(-1))
        own = Placement(
            placement.state[group],
            placement.origin[group] - first,
            placement.offset[group],
            placement.chart[group],
            placement.exact,
        )
        west, east, top, bottom = (
            edge - float(start) for edge, start in zip(outline(grid), first.repeat(2), strict=True)
        )
        return sample_placed(table, 0, (west, east, top, bottom), own, nodes, self._is_surface)
