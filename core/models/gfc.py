"""Reading global geopotential models in the ICGEM formats 1.0 and 2.0."""

from __future__ import annotations

import bz2
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import gammaln

from ..files import detected_encoding
from ..reference import TIDE_SYSTEMS
from ..runtime import Flags, Floats, InputError, Message, Progress, advance, as_job, counted, findings, silent, warn
from .gfc_rows import COUNT, DATED, DEGREE, KIND, LINE, ORDER, STATIC, VALUES, Date, at_epoch, parse_date, parse_rows
from .global_model import GravityModel, degree_lowered

_HIGHEST_DEGREE = 10_800
_EARTH_C20 = -4.8417e-4
_LARGEST_COEFFICIENT = 2e-3
_BYTES_A_LINE = 250
"""Published files have lines of 60 to 140 bytes."""
_BYTES_OF_PROSE = 16_000_000
_DATED_LINES_A_COEFFICIENT = 2000
_MOST_DATED_LINES = 2_000_000
_BLOCK_BYTES = 8_000_000
_PROBE_BYTES = 65_536
_TO_ASCII = str.maketrans({"\N{NO-BREAK SPACE}": " ", "\N{MINUS SIGN}": "-", "\N{BYTE ORDER MARK}": None})
_FIRST_ROW = re.compile(rb"^[ \t]*gfct?[ \t]+\d+[ \t]+\d+[ \t]+[-+.\d]", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[de][-+]?\d+)?)(?!\S)"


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
    blocks = _text_blocks(Path(path))
    header, first, line = _split_header(next(blocks, b""), file)
    table = _Coefficients(header, max_degree, file)
    varying = table.read(chain([first], blocks), line)
    epoch = ""
    if len(varying):
        static, epoch = at_epoch(varying, moment, file)
        table.add(static)
    elif date is not None:
        warn(Message("static_model", "'{file}' does not vary with time, so the date has no effect.", file=file))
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


class _Coefficients:
    """Collects the coefficients by order and degree, and checks that they make a whole model."""

    def __init__(self, header: _Header, max_degree: int | None, file: str) -> None:
        self._header, self._file = header, file
        if max_degree is not None and max_degree < 0:
            raise InputError(
                Message("negative_degree", "The highest degree is {degree}. It cannot be negative.", degree=max_degree)
            )
        self.degree = header.max_degree if max_degree is None else min(int(max_degree), header.max_degree)
        if max_degree is not None and max_degree > self.degree:
            warn(degree_lowered(file, self.degree, max_degree))
        if self.degree > _HIGHEST_DEGREE:
            raise InputError(
                Message(
                    "degree_too_high",
                    "'{file}' has the degree {degree}; the limit is {limit}. Set a lower one.",
                    file=file,
                    degree=self.degree,
                    limit=_HIGHEST_DEGREE,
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
        """Refuse more bytes or time-variable lines than the degree allows. A packed file could go on for gigabytes."""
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
            text = " ".join(block.split(b"\n")[line - first_line].decode().split())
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
        """Keep track of whether the rows are sorted: a sorted file that lacks its last ones is truncated."""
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
            findings(),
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
        warn(Message("coefficients_taken_as_zero", "{lacks} They were taken as 0.", lacks=lacks))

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
        warn(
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
            warn(
                Message(
                    "not_a_whole_field",
                    "{finding}, where the Earth has {expected:g}. It is not a whole gravity field, so results that "
                    "include degree 2 are not the Earth's.",
                    finding=where,
                    expected=_EARTH_C20,
                )
            )


def _text_blocks(path: Path) -> Iterator[bytes]:
    """Whole lines that end in a newline, a few megabytes at a time. Only the file's last line may lack one."""
    try:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            stream, size = _unpacked(file, path.name, stack), max(path.stat().st_size, 1)
            encoding = detected_encoding(stream.read(_PROBE_BYTES)) or "utf_8"
            stream.seek(0)
            text = stack.enter_context(io.TextIOWrapper(stream, encoding, "replace"))
            while block := text.read(_BLOCK_BYTES):
                advance(min(file.tell() / size, 1))
                if len(rest_of_line := text.readline(_BLOCK_BYTES)) == _BLOCK_BYTES:
                    raise InputError(
                        Message(
                            "not_text",
                            "'{file}' is not a text file. Choose a model in ICGEM's .gfc format.",
                            file=path.name,
                        )
                    )
                block += rest_of_line
                yield (block if block.isascii() else block.translate(_TO_ASCII)).encode()
    except (EOFError, zlib.error, zipfile.BadZipFile, gzip.BadGzipFile) as error:
        raise InputError(
            Message(
                "damaged_archive",
                "'{file}' is a damaged or truncated archive ({cause}). Download it again.",
                file=path.name,
                cause=str(error),
            )
        ) from error
    except (OSError, RuntimeError) as error:
        raise InputError(
            Message(
                "unreadable_file",
                "'{path}' cannot be read: {cause}.",
                path=str(path),
                cause=str(getattr(error, "strerror", None) or error),
            )
        ) from error


def _unpacked(file: Any, name: str, stack: ExitStack) -> Any:
    magic = file.peek(4)[:4]
    if magic.startswith(b"\x1f\x8b"):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    if magic.startswith(b"BZh"):
        return stack.enter_context(bz2.BZ2File(file))
    if magic != b"PK\x03\x04":
        return file
    archive = stack.enter_context(zipfile.ZipFile(file))
    members = [member for member in archive.namelist() if not member.endswith("/") and "__MACOSX" not in member]
    models = [member for member in members if member.lower().endswith(".gfc")] or members
    if len(models) != 1:
        raise InputError(
            Message(
                "several_models",
                "'{file}' holds {count} files, where one .gfc model is expected. Unpack it, and choose.",
                file=name,
                count=len(models),
            )
        )
    return stack.enter_context(archive.open(models[0]))


@dataclass(frozen=True)
class _Header:
    name: str
    gm: float
    radius: float
    max_degree: int
    tide_system: str
    is_normalised: bool


def _split_header(block: bytes, file: str) -> tuple[_Header, bytes, int]:
    """The header in a file's first block, the rest of the block, and the number of its first line."""
    end = re.search(rb"^[ \t]*end_of_head", block, re.IGNORECASE | re.MULTILINE)
    first = _FIRST_ROW.search(block, end.start() if end else 0)
    if not (start := end or first):
        raise InputError(
            Message(
                "not_a_model",
                "'{file}' is not a gravity model in ICGEM's .gfc format: it has no 'end_of_head' and no 'gfc' lines.",
                file=file,
            )
        )
    head = block[: start.start()]
    return _parse_header(head.decode(), file), block[start.start() :], head.count(b"\n") + 1


def _parse_header(text: str, file: str) -> _Header:
    def last(key: str, value: str) -> str:
        """Prose may begin with a keyword, but comes first, and seldom goes on with a value."""
        found = re.findall(rf"^[ \t]*{key}[ \t:=]+{value}", text, re.IGNORECASE | re.MULTILINE)
        return str(found[-1]) if found else ""

    def number(key: str, pattern: str = "") -> float:
        if not (value := last(pattern or key, _NUMBER)):
            raise InputError(
                Message(
                    "header_lacks_line",
                    "The header of '{file}' has no line '{key}' with a number. Add it, as the model gives it.",
                    file=file,
                    key=key,
                )
            )
        return float(value.lower().replace("d", "e"))

    if (product := last("product_type", r"(\S+)").lower()) not in ("", "gravity_field"):
        raise InputError(
            Message(
                "other_product",
                "'{file}' holds the product '{product}', not a gravity field.",
                file=file,
                product=product,
            )
        )
    gm, radius = number("earth_gravity_constant", r"\w*gravity_constant"), number("radius")
    if not 0 <= (degree := number("max_degree")) <= 10 * _HIGHEST_DEGREE:
        raise InputError(
            Message(
                "bad_header_degree",
                "The header of '{file}' gives the degree {degree:g}, which no model has.",
                file=file,
                degree=degree,
            )
        )
    tide = last("tide_system", r"(tide[-_ ]?free|zero|mean)").lower()
    return _Header(
        last("modelname", r"(\S+)") or file.partition(".")[0],
        gm,
        radius,
        int(degree),
        next((system for system in TIDE_SYSTEMS if tide and system.startswith(tide[:4])), "unknown"),
        not last("norm", r"(fully[-_ ]?normali[sz]ed|un[-_ ]?normali[sz]ed)").lower().startswith("un"),
    )
