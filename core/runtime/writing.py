"""Safe writing: files appear whole or not at all, never replace an input, and fail before the work if they must."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import combinations, count
from pathlib import Path

from .errors import OutputError
from .messages import Message, joined

DRAFT_PREFIX = ".orthogeoid-"
STYLE_SUFFIXES = (".qml", ".qmd")
"""QGIS looks for a file's style and metadata under its stem, so two files of one stem share them."""
_DERIVED_ENDINGS = (".aux.xml", ".ovr", ".msk", "-wal", "-shm", "-journal")
_PART_SUFFIXES = {".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"), ".gml": (".xsd", ".gfs")}
_WRITE_BITS = 0o222
_SPARE_BYTES = 1 << 16


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A draft path to write to. If the block ends well, the draft and its side files take the place of ``path``."""
    check_writable(path)
    with Drafts() as drafts:
        yield drafts.draft(path)


@dataclass(frozen=True)
class _Draft:
    """A hidden ``folder`` beside the ``target``: "new" has the files being written, "old" those that they replace."""

    target: Path
    folder: Path

    @property
    def files(self) -> list[Path]:
        """The new files, the main one first."""
        return sorted((self.folder / "new").iterdir(), key=lambda file: (file.name != self.target.name, file.name))


class Drafts:
    """A context for the files of one job. If it ends well they all take their places, or else none does.

    If one cannot, the earlier files are put back, the new ones get other names, and an ``OutputError`` gives those.
    """

    def __init__(self) -> None:
        self.spared: set[Path] = set()
        """Side files that are another's, as resolved paths. They are neither written nor replaced."""
        self._drafts: list[_Draft] = []
        self._made_folders: list[Path] = []
        self._folders_to_keep: set[Path] = set()

    def __bool__(self) -> bool:
        return bool(self._drafts)

    def __enter__(self) -> Drafts:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        try:
            if error is None:
                self._place_all()
            elif isinstance(error, OSError) and self._drafts:
                raise not_written(self._drafts[-1].target, error) from error
        finally:
            self.discard()

    def draft(self, target: Path) -> Path:
        """Where to write ``target``. Its side files go beside it."""
        target = target.absolute()
        try:
            try:
                self._made_folders += [folder for folder in target.parents if not folder.exists()]
                target.parent.mkdir(parents=True, exist_ok=True)
                folder = new_folder(target.parent)
            except OSError:
                # The place was lost during the work, and the result must not be.
                folder = new_folder(Path(tempfile.gettempdir()))
            self._drafts.append(_Draft(target, folder))
            for part in ("new", "old"):
                (folder / part).mkdir()
        except OSError as error:
            raise not_written(target, error) from error
        return folder / "new" / target.name

    @property
    def targets(self) -> list[Path]:
        return [draft.target for draft in self._drafts]

    @contextmanager
    def dropped_on_failure(self, target: Path) -> Iterator[None]:
        """If the draft of ``target`` cannot be written, it is removed, and the others can still take their places."""
        try:
            yield
        except (OutputError, OSError) as error:
            draft = self._drafts.pop(self.targets.index(target.absolute()))
            shutil.rmtree(draft.folder, ignore_errors=True)
            if isinstance(error, OSError):
                raise not_written(target, error) from error
            raise

    def discard(self) -> None:
        """Remove the drafts that are left, and the folders that were made only for them."""
        for draft in self._drafts:
            if draft.folder not in self._folders_to_keep:
                shutil.rmtree(draft.folder, ignore_errors=True)
        for folder in sorted(self._made_folders, reverse=True):
            with suppress(OSError):
                folder.rmdir()

    def _place_all(self) -> None:
        """Put all drafts on the disk, and only then move them into their places."""
        taken = set(self.spared)
        for draft in self._drafts:
            try:
                for file in draft.files:
                    place = draft.target.parent.resolve() / file.name
                    if place in taken and file.name != draft.target.name:
                        file.unlink()
                    elif file.is_file():
                        _flush_to_disk(file)
                    taken.add(place)
            except OSError as error:
                raise not_written(draft.target, error) from error
        try:
            for draft in self._drafts:
                check_writable(draft.target)
            with ExitStack() as undo:
                for draft in self._drafts:
                    self._place(draft, undo)
                undo.pop_all()
        except OutputError as error:
            raise OutputError(joined([error.message, self._keep_all()])) from error

    def _place(self, draft: _Draft, undo: ExitStack) -> None:
        """Move one draft into its place. Each step leaves in ``undo`` the call that takes it back."""
        try:
            if not (files := draft.files):
                return
            names = {file.name for file in files}
            # Statistics, overviews and journals of the earlier file would falsify the new one.
            for stale in side_files(draft.target):
                if stale.name not in names and stale.is_file():
                    stale.replace(draft.folder / "old" / stale.name)
                    undo.callback(self._put_back, draft, stale)
            for file in files:
                self._swap(draft, file, undo)
        except OSError as error:
            raise not_written(draft.target, error) from error

    def _swap(self, draft: _Draft, file: Path, undo: ExitStack) -> None:
        place, old = draft.target.with_name(file.name), draft.folder / "old" / file.name
        if place.is_file() or place.is_symlink():
            with suppress(OSError):
                shutil.copymode(place, file)
            try:
                # With a second name for the earlier file, its place is never empty.
                os.link(place, old, follow_symlinks=False)
            except (OSError, NotImplementedError):
                place.replace(old)
            undo.callback(self._put_back, draft, place)
        file.replace(place)
        undo.callback(_take_back, place, file)

    def _put_back(self, draft: _Draft, place: Path) -> None:
        old = draft.folder / "old" / place.name
        try:
            if not (place.exists() and place.samefile(old)):
                old.replace(place)
        except OSError:
            self._folders_to_keep.add(draft.folder)

    def _keep_all(self) -> Message:
        """Save all drafts under other names, and say where they are."""
        earlier = [
            Message("earlier_moved", "The earlier files are now in '{folder}'.", folder=str(folder / "old"))
            for folder in sorted(self._folders_to_keep)
        ]
        names = ", ".join(f"'{self._keep(draft)}'" for draft in self._drafts)
        return joined([Message("kept_elsewhere", "The result is kept as {names}.", names=names), *earlier])

    def _keep(self, draft: _Draft) -> Path:
        """Save a draft under a name that no file has, beside its place if possible, and return that name."""
        target = draft.target
        try:
            present = {file.name.casefold() for file in target.parent.iterdir()}
            stems = (f"{target.stem}_new{number if number > 1 else ''}" for number in count(1))
            stem = next(one for one in stems if not any(name.startswith(f"{one}.".casefold()) for name in present))
            check_writable(kept := target.with_stem(stem))
            with ExitStack() as undo:
                for file in draft.files:
                    file.replace(place := target.with_name(stem + file.name.removeprefix(target.stem)))
                    undo.callback(_take_back, place, file)
                undo.pop_all()
        except (OSError, OutputError):
            self._folders_to_keep.add(draft.folder)
            return draft.folder / "new" / target.name
        return kept


def _take_back(place: Path, draft: Path) -> None:
    with suppress(OSError):
        place.replace(draft)


def _flush_to_disk(draft: Path) -> None:
    """Put a file on the disk. Some of GDAL's drivers end quietly when that is full, so there must be room to spare."""
    with draft.open("r+b") as file:
        size = file.seek(0, os.SEEK_END)
        file.write(bytes(_SPARE_BYTES))
        file.flush()
        os.fsync(file.fileno())
        file.truncate(size)


# Whether a file can be written, and which other files belong to it


def side_files(path: Path) -> list[Path]:
    """The files that are replaced or removed with this one, whether they exist or not."""
    parts = [path.with_suffix(suffix) for suffix in _PART_SUFFIXES.get(path.suffix.lower(), ())]
    return [*parts, *(Path(f"{path}{ending}") for ending in _DERIVED_ENDINGS)]


def style_files(path: Path) -> list[Path]:
    """The files of its style and metadata. A GeoPackage has none, because it keeps them inside."""
    return [] if path.suffix.lower() == ".gpkg" else [path.with_suffix(suffix) for suffix in STYLE_SUFFIXES]


def new_folder(parent: Path, prefix: str = DRAFT_PREFIX) -> Path:
    """Make a folder of a new name.

    ``tempfile`` would not do. On Windows it tries 2^31 names in a folder that cannot be written (cpython#66305), and
    gives its folders rights for the owner alone, which a file keeps when it is moved out (cpython#128038).
    """
    folder = parent / f"{prefix}{uuid.uuid4().hex[:8]}"
    folder.mkdir()
    return folder


def check_writable(path: Path, *, in_place: bool = False) -> None:
    """Fail now, rather than after a long computation. A file that is changed ``in_place`` may be open elsewhere."""
    try:
        if path.exists() and not path.is_file():
            raise OutputError(
                Message("not_a_file", "'{path}' is a folder or a device. Give the name of a file.", path=str(path))
            )
        check_room_for(path)
        for file in filter(Path.is_file, (path, *side_files(path))):
            if _is_marked_read_only(file) or not os.access(file, os.W_OK):
                raise OutputError(
                    Message(
                        "read_only_file",
                        "'{path}' is read-only, so it is not replaced. Choose another name.",
                        path=str(file),
                    )
                )
            if not in_place:
                _check_not_held(file)
    except OSError as error:
        raise not_written(path, error) from error


def check_room_for(path: Path) -> None:
    """Refuse a path unless its folder takes new files, or can be made."""
    try:
        folder = nearest_existing(path.absolute().parent)
        # Windows marks Documents and other customised folders read-only, and means nothing by it.
        if sys.platform != "win32" and folder.is_dir() and _is_marked_read_only(folder):
            raise OutputError(
                Message(
                    "read_only_folder",
                    "'{name}' could not be written: the folder '{folder}' is read-only. Choose another.",
                    name=path.name,
                    folder=str(folder),
                )
            )
        try_writing(folder)
    except OSError as error:
        raise not_written(path, error) from error


def nearest_existing(folder: Path) -> Path:
    """The folder or the nearest of its parents that exists; the folder itself if its drive is missing."""
    return next((one for one in (folder, *folder.parents) if one.exists()), folder)


def _is_marked_read_only(path: Path) -> bool:
    """``os.access`` does not show this to root, who may write all the same."""
    return not path.stat().st_mode & _WRITE_BITS


def _check_not_held(file: Path) -> None:
    """Windows refuses to rename a file that is open, even to its own name. Elsewhere this does nothing."""
    try:
        file.replace(file)
    except PermissionError as error:
        raise OutputError(
            Message(
                "held_open",
                "'{path}' is open in QGIS or in another program, so it cannot be replaced. Remove its layer from the "
                "project, close it, or choose another name.",
                path=str(file),
            )
        ) from error


def not_written(path: Path, error: Exception) -> OutputError:
    return OutputError(
        Message(
            "not_written",
            "'{path}' could not be written: {cause}. Check that the folder is writable and has room, and "
            "that no other program has the file open.",
            path=str(path),
            cause=str(getattr(error, "strerror", "") or error),
        )
    )


def check_raster_name(path: Path) -> None:
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise OutputError(
            Message(
                "not_a_geotiff_name",
                "'{name}' is not a GeoTIFF name. Other formats lose band names and units: save the grid as "
                ".tif, and convert it afterwards if you need to.",
                name=path.name,
            )
        )


def try_writing(folder: Path) -> None:
    """Raise OSError if no file can be made in the folder. See ``new_folder`` for why ``tempfile`` is not used."""
    probe = folder / f"{DRAFT_PREFIX}{uuid.uuid4().hex}"
    probe.touch(exist_ok=False)
    probe.unlink()


# Outputs against inputs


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
    """Refuse outputs that are, or hold, one of the inputs or each other, by any path or link.

    The ``inputs`` are gone through only if some output exists already.
    """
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
        for file in _read_with(source.path):
            hit = replaced.get(_identity(file) or "")
            sharing = (one for one in outputs if hit and (one is hit or is_same_file(one.path, hit.path)))
            if output := next((one for one in sharing if one.shares_layer(source)), None):
                raise _replaces_input(output, source, file)


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths name one file, even one that is still to be written."""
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


def _read_with(source: Path) -> Iterator[Path]:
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
    """The path without links. Unlike ``Path.resolve``, it does not fail on a loop of links."""
    return Path(os.path.realpath(path))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _ignores_case(folder: Path) -> bool:
    """Whether names that differ only in case are one file there. It depends on the drive, so it is tried."""
    with suppress(OSError):
        probe = new_folder(nearest_existing(folder))
        try:
            return probe.with_name(probe.name.upper()).exists()
        finally:
            probe.rmdir()
    return False
