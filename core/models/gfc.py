"""Reading global geopotential models in the ICGEM formats 1.0 and 2.0."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from scipy.special import gammaln

from ..runtime import Flags, Floats, InputError, Message, Progress, as_job, counted, silent, stage
from .gfc_epochs import Date, at_epoch, parse_date
from .gfc_rows import COUNT, DATED, DEGREE, KIND, LINE, ORDER, STATIC, VALUES, parse_rows
from .gfc_text import Header, split_header, text_blocks
from .model import HIGHEST_DEGREE, GravityModel

_EARTH_C20, _LARGEST_COEFFICIENT = -4.8417e-4, 2e-3
_BYTES_A_LINE, _BYTES_OF_PROSE = 250, 16_000_000
"""Published files have lines of 60 to 140 bytes."""
_DATED_LINES_A_COEFFICIENT, _MOST_DATED_LINES = 2000, 2_000_000


@as_job
def read_model(
    path: str | os.PathLike[str],
    *,
    max_degree: int | None = None,
    date: Date | None = None,
    progress: Progress = silent,
) -> GravityModel:
    """Read a global geopotential model in the ICGEM format 1.0 or 2.0.

    Args:
        path: A .gfc file, which may be packed with gzip, bzip2 or zip.
        max_degree: The highest degree to read; by default all.
        date: When to take a time-variable model: a date, or text such as "2020-06-30". By default its own epoch.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The model, fully normalised.
    """
    file, moment = Path(path).name, None if date is None else parse_date(date)
    with stage(0, 0.95):
        blocks = text_blocks(Path(path))
    header, first, line = split_header(next(blocks, b""), file)
    table = _Table(header, max_degree, file)
    varying = table.read(chain([first], blocks), line)
    epoch = ""
    if len(varying):
        static, epoch = at_epoch(varying, moment, file)
        table.add(static)
    elif date is not None:
        table.notes.append(
            Message("static_model", "'{file}' does not vary with time, so the date has no effect.", file=file)
        )
    return table.model(epoch)


def _faults(rows: Floats, max_degree: int, is_open: bool) -> Iterator[tuple[Flags, Message]]:
    """Each fault that a line can have, and the rows that have it."""
    count, degree, order, is_static = rows[:, COUNT], rows[:, DEGREE], rows[:, ORDER], rows[:, KIND] == STATIC
    yield count < 0, Message("line_not_numbers", "holds something that is not a number")
    # Some files leave out S and its sigma for order 0.
    is_short = (count < 3) | (is_static & (count % 2 == 1) & (count + order > 3))
    yield is_short, Message("line_lacks_number", "lacks a number")
    is_misplaced = (order < 0) | (order > degree) | (degree % 1 + order % 1 > 0)
    yield is_misplaced, Message("bad_degree_and_order", "has no valid degree and order")
    yield (
        degree > max_degree,
        Message("beyond_max_degree", "is beyond the header's max_degree, {degree}", degree=max_degree),
    )
    # In a time-variable line, a date or a period may follow the first two values.
    are_large = np.abs(rows[:, VALUES : VALUES + 4]) > _LARGEST_COEFFICIENT
    is_large = (degree > 0) & np.where(is_static, are_large.any(axis=1), are_large[:, :2].any(axis=1))
    yield is_large, Message("coefficient_too_large", "has a value far too large for the Earth")
    if is_open and len(rows) > 1 and is_static[-2:].all():
        yield (np.arange(len(rows)) == len(rows) - 1) & (count < count[-2]), Message("line_cut_short", "is cut short")


class _Table:
    """Collects the coefficients by order and degree, and checks that they make a whole model."""

    def __init__(self, header: Header, max_degree: int | None, file: str) -> None:
        self._header, self._file = header, file
        self.notes: list[Message] = []
        if max_degree is not None and max_degree < 0:
            raise InputError(
                Message("negative_degree", "The highest degree is {degree}. It cannot be negative.", degree=max_degree)
            )
        self.degree = header.max_degree if max_degree is None else min(int(max_degree), header.max_degree)
        if max_degree is not None and max_degree > self.degree:
            self.notes.append(
                Message(
                    "degree_lowered",
                    "'{name}' ends at degree {degree}, below the {wanted} asked for.",
                    name=file,
                    degree=self.degree,
                    wanted=max_degree,
                )
            )
        if self.degree > HIGHEST_DEGREE:
            raise InputError(
                Message(
                    "degree_too_high",
                    "'{file}' has the degree {degree}; the limit is {limit}. Set a lower one.",
                    file=file,
                    degree=self.degree,
                    limit=HIGHEST_DEGREE,
                )
            )
        self._values = np.zeros((4, self.degree + 1, self.degree + 1))
        self._lines = np.zeros(self._values.shape[1:], np.int32)
        self._last = np.zeros(VALUES)
        self._by_degree = self._by_order = True

    def read(self, blocks: Iterable[bytes], line: int) -> Floats:
        """Add the static rows of the text that starts at this ``line``, and return those that vary with time."""
        varying, size, dated = [], 0, 0
        for block in blocks:
            is_open = not block.endswith(b"\n")
            rows = parse_rows(block + b"\n" if is_open else block, line)
            self._check_lines(rows, block, line, is_open)
            self._follow_sorting(rows)
            line, size = line + block.count(b"\n"), size + len(block)
            dated += int(np.count_nonzero(rows[:, KIND] != STATIC))
            self._check_length(size, dated)
            rows = rows[rows[:, DEGREE] <= self.degree]
            is_static = rows[:, KIND] == STATIC
            self.add(rows if is_static.all() else rows[is_static])
            varying.append(rows[~is_static])
        return np.concatenate(varying)

    def _check_length(self, size: int, dated: int) -> None:
        """Of the bytes and the time-variable lines so far. A packed file could otherwise go on for gigabytes."""
        degree = self._header.max_degree
        coefficients = (degree + 1) * (degree + 2) // 2
        most_dated = min(_DATED_LINES_A_COEFFICIENT * coefficients, _MOST_DATED_LINES)
        if dated > most_dated or size > _BYTES_OF_PROSE + _BYTES_A_LINE * (coefficients + dated):
            raise InputError(
                Message(
                    "too_long_for_degree",
                    "'{file}' goes on for over {size:.0f} MB, which is too long for a model of degree {degree}. It is "
                    "damaged: download it again.",
                    file=self._file,
                    size=size // 1e6,
                    degree=degree,
                )
            )

    def _check_lines(self, rows: Floats, block: bytes, first_line: int, is_open: bool) -> None:
        """``is_open`` says that the block ends the file within a line."""
        for where, found in _faults(rows, self._header.max_degree, is_open):
            if not where.any():
                continue
            line, fault = int(rows[where][0, LINE]), found
            text = " ".join(block.split(b"\n")[line - first_line].decode("latin-1").split())
            if is_open and line == first_line + block.count(b"\n"):
                fault = Message("line_truncated", "is cut short: the file is truncated. Download it again")
            raise InputError(
                Message(
                    "bad_line",
                    "Line {line} of '{file}' ('{text}') {fault}.",
                    line=line,
                    file=self._file,
                    text=text[:120],
                    fault=fault,
                )
            )

    def _follow_sorting(self, rows: Floats) -> None:
        """A sorted file that lacks its last rows is truncated."""
        heads = np.vstack([self._last, rows[rows[:, KIND] <= DATED, :VALUES]])
        self._by_degree &= bool((np.diff(heads[:, DEGREE]) >= 0).all())
        self._by_order &= bool((np.diff(heads[heads[:, DEGREE] > 1, ORDER]) >= 0).all())
        self._last = heads[-1]

    def add(self, rows: Floats) -> None:
        place = rows[:, ORDER].astype(int), rows[:, DEGREE].astype(int)
        values = rows[:, VALUES : VALUES + 4].T
        earlier, known = self._lines[place], self._values[:2, place[0], place[1]]
        self._values[:, place[0], place[1]], self._lines[place] = values, rows[:, LINE]
        later = self._values[:2, place[0], place[1]]
        for other, clashes in (
            (earlier, (earlier > 0) & (known != values[:2])),
            (self._lines[place], later != values[:2]),
        ):
            if clashes.any():
                row = int(np.argmax(clashes.any(axis=0)))
                raise InputError(
                    Message(
                        "conflicting_lines",
                        "Lines {first:.0f} and {second} of '{file}' give different values for degree {degree}, order "
                        "{order}. Keep one of them.",
                        first=rows[row, LINE],
                        second=other[row],
                        file=self._file,
                        degree=place[1][row],
                        order=place[0][row],
                    )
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
            cosine,
            sine,
            header.gm,
            header.radius,
            header.name,
            header.tide_system,
            cosine_sigma,
            sine_sigma,
            epoch,
            self.notes,
        )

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
        advice = Message("download_again", "Download it again.")
        if whole >= 2:
            advice = Message(
                "download_or_truncate", "Download it again, or use it only up to degree {degree}.", degree=whole
            )
        is_sorted = self._by_degree or self._by_order
        if is_sorted and missing[-1, -1] and (order if not self._by_degree else degree) <= self.degree:
            raise InputError(
                Message(
                    "truncated_model",
                    "'{file}' is truncated: it ends at line {line}, with degree {degree} and order {order}, but its "
                    "header gives the degree {highest}. {advice}",
                    file=self._file,
                    line=line,
                    degree=degree,
                    order=order,
                    highest=self._header.max_degree,
                    advice=advice,
                )
            )
        lacks = counted(
            missing.sum(),
            "coefficients_lacking",
            "'{file}' lacks {count} coefficient, of degree {degree}.",
            "'{file}' lacks {count} coefficients, the first of degree {degree}.",
            file=self._file,
            degree=whole + 1,
        )
        if missing[0, 2] or (not is_sorted and (missing.any(axis=0) & self._lines.any(axis=0)).any()):
            raise InputError(
                Message(
                    "incomplete_model",
                    "{lacks} It may be truncated, as it ends at line {line}. {advice}",
                    lacks=lacks,
                    line=line,
                    advice=advice,
                )
            )
        self.notes.append(Message("coefficients_taken_as_zero", "{lacks} They were taken as 0.", lacks=lacks))

    def _normalise(self) -> None:
        """Turn unnormalised coefficients into fully normalised ones.

        C(normalised) = C √((n + m)! / ((2 - δ(m, 0)) (2n + 1) (n - m)!))
        """
        order, degree = np.nonzero(self._lines)
        logarithm = (
            gammaln(degree + order + 1) - gammaln(degree - order + 1) - np.log((2 - (order == 0)) * (2 * degree + 1))
        )
        if logarithm.max() > 1300:
            raise InputError(
                Message(
                    "unnormalised_too_high",
                    "'{file}' is unnormalised, and above degree 140 such coefficients are too small to store. Use "
                    "the fully normalised model, or a lower degree.",
                    file=self._file,
                )
            )
        self._values[:, order, degree] *= np.exp(logarithm / 2)
        self.notes.append(
            Message(
                "normalised", "The coefficients of '{file}' are unnormalised, and were normalised.", file=self._file
            )
        )

    def _check_flattening(self, c20: float) -> None:
        ratio, line = c20 / _EARTH_C20, int(self._lines[0, 2])
        where = Message("c20", "Line {line} of '{file}' gives C(2,0) = {c20:.5g}", line=line, file=self._file, c20=c20)
        if abs(ratio / 5**0.5 - 1) < 0.01 and self._header.is_normalised:
            raise InputError(
                Message(
                    "unnormalised_c20",
                    "{finding}, which is the unnormalised value. If the whole model is so, put the line 'norm "
                    "unnormalized' in its header.",
                    finding=where,
                )
            )
        if abs(ratio - 1) > 0.01 and not self._header.is_normalised:
            raise InputError(
                Message(
                    "wrong_norm_line",
                    "{finding} once normalised, so the header's line 'norm' seems to be wrong. Correct it.",
                    finding=where,
                )
            )
        if abs(ratio - 1) > 0.01:
            self.notes.append(
                Message(
                    "not_a_whole_field",
                    "{finding}, where the Earth has {expected:g}. It is not a whole gravity field, so results that "
                    "include degree 2 are not the Earth's.",
                    finding=where,
                    expected=_EARTH_C20,
                )
            )
