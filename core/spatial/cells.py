"""The values of a grid that is too large for memory, read by blocks as they are needed."""

from __future__ import annotations

import threading
import weakref
from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future
from copy import copy
from itertools import count, product
from typing import Any, NoReturn

import numpy as np

from ..runtime import Floats, InputError, Integers, Message, budget, groups, run_tasks

BlockCheck = Callable[[Floats, tuple[int, int]], None]
"""Looks at a block of values, whose first row and column it is told, and may raise."""

_blocks: OrderedDict[tuple[int, int, int], tuple[Future[Floats], int]] = OrderedDict()
"""The blocks in memory of all grids, with their bytes, the most recently used last. They get 1/4 of the budget."""
_lock = threading.RLock()
_tokens = count()


def _forget(token: int) -> None:
    with _lock:
        for key in [key for key in _blocks if key[0] == token]:
            _blocks.pop(key, None)


def _compact(values: Floats) -> Floats:
    """The values as 16-bit integers if that loses nothing, as for whole metres. They then take half the room."""
    with np.errstate(invalid="ignore"):
        short = values.astype(np.int16)
    return short if np.array_equal(short[0], values[0]) and np.array_equal(short, values) else values


class Cells(ABC):
    """A two-dimensional array of single precision that stays on disk, and is read by blocks as they are needed.

    It can be indexed by two slices or by two arrays.
    """

    ndim, dtype = 2, np.dtype(np.float32)
    overview: Floats
    """Every so many cells, over the same area."""

    def __init__(self, shape: tuple[int, int], block: tuple[int, int]) -> None:
        self.shape, self.size, self.block = shape, shape[0] * shape[1], block
        self._start()

    def _start(self) -> None:
        self._token = next(_tokens)
        self.voids: dict[tuple[int, int], int] = {}
        """The number of voids in each block that has been read and has any."""
        weakref.finalize(self, _forget, self._token)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_token", "voids")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()

    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise InputError(
            Message(
                "too_large_for_memory",
                "A grid of {columns} x {rows} cells is too large to be held whole. Clip it.",
                columns=self.shape[1],
                rows=self.shape[0],
            )
        )

    @abstractmethod
    def _read(self, rows: slice, columns: slice) -> Floats:
        """Read the values of one window from the disk."""

    def span(self, row: int, column: int) -> tuple[slice, slice]:
        """The rows and columns of the cells of one block."""
        rows, columns = (
            slice(index * side, min((index + 1) * side, total))
            for index, side, total in zip((row, column), self.block, self.shape, strict=True)
        )
        return rows, columns

    def _block(self, row: int, column: int) -> Floats:
        """The values of one block. Threads that want the same block wait for the first one to read it."""
        key, most = (self._token, row, column), budget() // 4
        with _lock:
            is_new = key not in _blocks
            future = _blocks.setdefault(key, (Future(), 4 * self.block[0] * self.block[1]))[0]
            _blocks.move_to_end(key)
            while is_new and len(_blocks) > 4 and sum(size for _, size in _blocks.values()) > most:
                _blocks.popitem(last=False)
        if is_new:
            try:
                values = self._read(*self.span(row, column))
                if voids := int(np.count_nonzero(np.isnan(values))):
                    self.voids[row, column] = voids
                future.set_result(values := _compact(values))
                with _lock:
                    if key in _blocks:
                        _blocks[key] = future, values.nbytes
            except BaseException as error:
                future.set_exception(error)
        return future.result()

    def __getitem__(self, index: Any) -> Floats:
        rows, columns = index if isinstance(index, tuple) else (index, slice(None))
        if isinstance(rows, slice):
            if {rows.step, columns.step} - {None, 1}:
                raise IndexError("Cells on disk take no slices with a step. Use index arrays.")
            return self._window(range(*rows.indices(self.shape[0])), range(*columns.indices(self.shape[1])))
        return self._scattered(*np.broadcast_arrays(rows, columns))

    def _window(self, rows: range, columns: range) -> Floats:
        values = np.empty((len(rows), len(columns)), np.float32)
        touched = (
            range(axis.start // side, -(-axis.stop // side))
            for axis, side in zip((rows, columns), self.block, strict=True)
        )
        for row, column in product(*touched):
            source, target = [], []
            for axis, own in zip((rows, columns), self.span(row, column), strict=True):
                first, last = max(axis.start, own.start), min(axis.stop, own.stop)
                source.append(slice(first - own.start, last - own.start))
                target.append(slice(first - axis.start, last - axis.start))
            values[tuple(target)] = self._block(row, column)[tuple(source)]
        return values

    def _scattered(self, rows: Integers, columns: Integers) -> Floats:
        values = np.empty(rows.size, np.float32)
        (row, down), (column, across) = (
            np.divmod(axis.ravel(), side) for axis, side in zip((rows, columns), self.block, strict=True)
        )

        def fill(members: Integers) -> None:
            values[members] = self._block(int(row[members[0]]), int(column[members[0]]))[down[members], across[members]]

        run_tasks(fill, groups(row * self.shape[1] + column))
        return values.reshape(rows.shape)


class ConvertedCells(Cells):
    """Other cells, converted and perhaps checked as they are read."""

    def __init__(
        self, source: Cells, overview: Floats, convert: Callable[[Floats], Floats], check: BlockCheck | None
    ) -> None:
        super().__init__(source.shape, source.block)
        self._source, self.overview, self._convert, self._check = _without_overview(source), overview, convert, check

    def _read(self, rows: slice, columns: slice) -> Floats:
        values = self._convert(self._source._read(rows, columns))
        if self._check:
            self._check(values, (rows.start, columns.start))
        return values


def _without_overview(cells: Cells) -> Cells:
    """A copy that can only be read, so that a chain of conversions holds just one overview."""
    bare = copy(cells)
    bare.overview = np.empty((0, 0), np.float32)
    return bare
