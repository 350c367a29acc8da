"""No output of a job may be, or hold, one of its inputs or another output, by any path or link."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from .errors import OutputError
from .messages import Message
from .places import nearest_existing, new_folder, side_files, style_files


@dataclass(frozen=True)
class Place:
    """A file or folder that a job reads or writes."""

    path: Path
    label: str
    """What the user knows it by, such as the name of its parameter."""
    layer: str = ""
    """Only this table of a database, if one is named."""

    def shares_layer(self, other: Place) -> bool:
        return not (self.layer and other.layer) or self.layer.casefold() == other.layer.casefold()


def check_apart(outputs: Sequence[Place], inputs: Iterable[Place]) -> None:
    """``inputs`` are gone through only if an output is there already."""
    for first, second in combinations(outputs, 2):
        if first.shares_layer(second):
            _check_distinct(first, second)
    replaced = {
        identity: output
        for output in outputs
        for file in (output.path, *side_files(output.path))
        if (identity := _identity(file))
    }
    for source in inputs if replaced else ():
        for file in _parts(source.path):
            hit = replaced.get(_identity(file) or "")
            sharing = (one for one in outputs if hit and (one is hit or is_same_file(one.path, hit.path)))
            if output := next((one for one in sharing if one.shares_layer(source)), None):
                raise _replaces_input(output, source, file)


def is_same_file(first: Path, second: Path) -> bool:
    """Also of files that are still to be written."""
    if (one := _identity(first)) and (other := _identity(second)):
        return one == other
    first, second = _real(first), _real(second)
    if _folded(first.name) != _folded(second.name) or first.parent == first:
        return first == second
    return is_same_file(first.parent, second.parent) and (first.name == second.name or _ignores_case(first.parent))


def share_style(first: Path, second: Path) -> bool:
    return any(map(is_same_file, style_files(first), style_files(second)))


def _check_distinct(first: Place, second: Place) -> None:
    for one, other in ((first.path, second.path), (second.path, first.path)):
        held = (other, *side_files(other), *_real(other).parents)
        if any(is_same_file(one, file) for file in held):
            raise OutputError(
                Message("same_outputs", "Two outputs are both '{name}'. Give each a name of its own.", name=one.name)
            )


def _parts(source: Path) -> Iterator[Path]:
    """The file, those that are read with it, and the folders that hold it."""
    yield source
    if source.name:
        yield from side_files(source)
    yield from _real(source).parents
    yield from source.absolute().parents


def _replaces_input(output: Place, source: Place, file: Path) -> OutputError:
    return OutputError(
        Message(
            "replaces_input",
            "The output '{output}' would overwrite '{name}', which the input '{source}' is read from. Give the "
            "output another name.",
            output=output.label,
            name=file.name,
            source=source.label,
        )
    )


def _identity(path: Path) -> str | None:
    """The same for all names of one file, and None if there is none. Some network drives do not number their files."""
    try:
        status = _real(path).stat()
    except (OSError, ValueError):
        return None
    return f"{status.st_dev}:{status.st_ino}" if status.st_ino else _folded(str(_real(path)))


def _real(path: Path) -> Path:
    """Unlike ``Path.resolve``, it bears a loop of links."""
    return Path(os.path.realpath(path))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _ignores_case(folder: Path) -> bool:
    """It depends on the drive, not on the system, so it is tried."""
    with suppress(OSError):
        probe = new_folder(nearest_existing(folder))
        try:
            return probe.with_name(probe.name.upper()).exists()
        finally:
            probe.rmdir()
    return False
