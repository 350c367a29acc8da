"""Reading gravity models in the ICGEM formats 1.0 and 2.0."""

from __future__ import annotations

import os
from itertools import chain
from pathlib import Path

import numpy as np
from scipy.special import gammaln

from ..arrays import Flags, Floats
from ..errors import InputError
from ..messages import Message
from ..runtime.progress import Progress, part, silent
from ..wording import counted
from .gfc_epochs import Date, at_epoch, parse_date
from .gfc_rows import COUNT, DATED, DEGREE, KIND, LINE, ORDER, STATIC, VALUES, parse_rows
from .gfc_text import Header, split_header, text_blocks
from .model import HIGHEST_DEGREE, GravityModel

_EARTH_C20, _LARGEST_COEFFICIENT = -4.8417e-4, 2e-3


def read_model(
    path: str | os.PathLike[str],
    *,
    max_degree: int | None = None,
    date: Date | None = None,
    progress: Progress = silent,
) -> GravityModel:
    """A .gfc file, which may be packed with gzip, bzip2 or zip, up to ``max_degree``.

    A time-variable model is taken at ``date`` (a date, or text such as "2020-06-30"), or else at its own epoch.
    """
    file, moment = Path(path).name, None if date is None else parse_date(date)
    blocks = text_blocks(Path(path), part(progress, 0, 0.95))
    header, first, line = split_header(next(blocks, b""), file)
    table, dated = _Table(header, max_degree, file), []
    for block in chain([first], blocks):
        is_open = not block.endswith(b"\n")
        rows = parse_rows(block + b"\n" * is_open, line)
        table.check_lines(rows, block, line, is_open)
        line += block.count(b"\n")
        rows = rows[rows[:, DEGREE] <= table.degree]
        is_static = rows[:, KIND] == STATIC
        table.add(rows if is_static.all() else rows[is_static])
        dated.append(rows[~is_static])
    epoch = ""
    if len(varying := np.concatenate(dated)):
        static, epoch = at_epoch(varying, moment, file, table.notes)
        table.add(static)
    elif date is not None:
        table.notes.append(f"'{file}' does not vary with time, so the date has no effect.")
    model = table.model(epoch)
    progress(1.0)
    return model


class _Table:
    """Collects the coefficients by order and degree, and checks that they make a whole model."""

    def __init__(self, header: Header, max_degree: int | None, file: str) -> None:
        self._header, self._file = header, file
        self.notes: list[Message] = []
        if max_degree is not None and max_degree < 0:
            raise InputError(f"The highest degree is {max_degree}. It cannot be negative.")
        self.degree = header.max_degree if max_degree is None else min(int(max_degree), header.max_degree)
        if max_degree is not None and max_degree > self.degree:
            self.notes.append(f"'{file}' ends at degree {self.degree}, below the {max_degree} asked for.")
        if self.degree > HIGHEST_DEGREE:
            raise InputError(f"'{file}' has the degree {self.degree}; the limit is {HIGHEST_DEGREE}. Set a lower one.")
        self._values = np.zeros((4, self.degree + 1, self.degree + 1))
        self._lines = np.zeros(self._values.shape[1:], np.int32)
        self._last = np.zeros(VALUES)
        self._by_degree = self._by_order = True

    def check_lines(self, rows: Floats, block: bytes, first_line: int, is_open: bool) -> None:
        """``is_open`` says that the block ends the file within a line."""

        def refuse(where: Flags, fault: str) -> None:
            if where.any():
                line = int(rows[where][0, LINE])
                text = " ".join(block.split(b"\n")[line - first_line].decode("latin-1").split())
                is_cut = is_open and line == first_line + block.count(b"\n")
                fault = "is cut short: the file is truncated. Download it again" if is_cut else fault
                raise InputError(f"Line {line} of '{self._file}' ('{text[:120]}') {fault}.")

        count, degree, order = rows[:, COUNT], rows[:, DEGREE], rows[:, ORDER]
        refuse(count < 0, "holds something that is not a number")
        # Some files leave out S and its sigma for order 0.
        refuse((count < 3) | ((rows[:, KIND] == STATIC) & (count % 2 == 1) & (count + order > 3)), "lacks a number")
        refuse((order < 0) | (order > degree) | (degree % 1 + order % 1 > 0), "has no valid degree and order")
        refuse(degree > self._header.max_degree, f"is beyond the header's max_degree, {self._header.max_degree}")
        is_large = (np.abs(rows[:, VALUES : VALUES + 4]) > _LARGEST_COEFFICIENT) & (rows[:, KIND, None] == STATIC)
        refuse(is_large.any(axis=1) & (degree > 0), "has a value far too large for the Earth")
        if is_open and len(rows) > 1 and rows[-1, KIND] == rows[-2, KIND] == STATIC:
            refuse((np.arange(len(rows)) == len(rows) - 1) & (count < count[-2]), "is cut short")

        heads = np.vstack([self._last, rows[rows[:, KIND] <= DATED, :VALUES]])
        self._by_degree &= bool((np.diff(heads[:, DEGREE]) >= 0).all())
        self._by_order &= bool((np.diff(heads[heads[:, DEGREE] > 1, ORDER]) >= 0).all())
        self._last = heads[-1]

    def add(self, rows: Floats) -> None:
        place = rows[:, ORDER].astype(int), rows[:, DEGREE].astype(int)
        values, earlier, known = (
            rows[:, VALUES : VALUES + 4].T,
            self._lines[place],
            self._values[:2, place[0], place[1]],
        )
        self._values[:, place[0], place[1]], self._lines[place] = values, rows[:, LINE]
        later = self._values[:2, place[0], place[1]]
        for other, clashes in (
            (earlier, (earlier > 0) & (known != values[:2])),
            (self._lines[place], later != values[:2]),
        ):
            for row in np.flatnonzero(clashes.any(axis=0))[:1]:
                raise InputError(
                    f"Lines {rows[row, LINE]:.0f} and {other[row]} of '{self._file}' give different values for degree "
                    f"{place[1][row]}, order {place[0][row]}. Keep one of them."
                )

    def model(self, epoch: str) -> GravityModel:
        self._check_whole()
        values, header = self._values, self._header
        if not self._lines[0, 0]:
            values[0, 0, 0] = 1
        values[1::2, 0] = 0
        if not header.is_normalised:
            self._normalise()
        if self.degree >= 2:
            self._check_flattening(values[0, 0, 2])
        cosine, sine, *sigmas = values.transpose(0, 2, 1)
        cosine_sigma, sine_sigma = (table if values[2:].any() else None for table in sigmas)
        return GravityModel(
            cosine, sine, header.gm, header.radius, header.name, header.tide_system, cosine_sigma, sine_sigma, epoch,
            self.notes,
        )  # fmt: skip

    def _check_whole(self) -> None:
        missing = np.triu(self._lines == 0)
        missing[:, :2] = False
        # EGM2008 and its kin have their last degrees only up to order 2159.
        last_order = int(np.flatnonzero(self._lines.any(axis=1)).max(initial=0))
        if last_order >= max(0.98 * self._header.max_degree, 1000) and not missing[last_order].any():
            missing[last_order + 1 :] = False
        if not missing.any():
            return
        line, degree, order = (int(self._last[column]) for column in (LINE, DEGREE, ORDER))
        whole = int(np.argmax(missing.any(axis=0))) - 1
        advice = "Download it again" + (f", or use it only up to degree {whole}." if whole >= 2 else ".")
        is_sorted = self._by_degree or self._by_order
        if is_sorted and missing[-1, -1] and (order if not self._by_degree else degree) <= self.degree:
            raise InputError(
                f"'{self._file}' is truncated: it ends at line {line}, with degree {degree} and order {order}, but its "
                f"header gives the degree {self._header.max_degree}. {advice}"
            )
        lacks = f"lacks {counted(int(missing.sum()), 'coefficient')}, the first of degree {whole + 1}"
        if missing[0, 2] or (not is_sorted and (missing.any(axis=0) & self._lines.any(axis=0)).any()):
            raise InputError(f"'{self._file}' {lacks}. It may be truncated, as it ends at line {line}. {advice}")
        self.notes.append(f"'{self._file}' {lacks}. They were taken as 0.")

    def _normalise(self) -> None:
        order, degree = np.nonzero(self._lines)
        logarithm = (
            gammaln(degree + order + 1) - gammaln(degree - order + 1) - np.log((2 - (order == 0)) * (2 * degree + 1))
        )
        if logarithm.max() > 1300:
            raise InputError(
                f"'{self._file}' is unnormalised, and above degree 140 such coefficients are too small to store. "
                "Use the fully normalised model, or a lower degree."
            )
        self._values[:, order, degree] *= np.exp(logarithm / 2)
        self.notes.append(f"The coefficients of '{self._file}' are unnormalised, and were normalised.")

    def _check_flattening(self, c20: float) -> None:
        ratio, where = c20 / _EARTH_C20, f"Line {self._lines[0, 2]} of '{self._file}' gives C(2,0) = {c20:.5g}"
        if abs(ratio / 5**0.5 - 1) < 0.01 and self._header.is_normalised:
            raise InputError(
                f"{where}, which is the unnormalised value. If the whole model is so, put the line 'norm unnormalized' "
                "in its header."
            )
        if abs(ratio - 1) > 0.01 and not self._header.is_normalised:
            raise InputError(f"{where} once normalised, so the header's line 'norm' seems to be wrong. Correct it.")
        if abs(ratio - 1) > 0.01:
            self.notes.append(
                f"{where}, where the Earth has {_EARTH_C20:g}. It is not a whole gravity field, so results that "
                "include degree 2 are not the Earth's."
            )
