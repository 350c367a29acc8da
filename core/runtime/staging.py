"""Files that appear whole or not at all."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from .errors import OutputError
from .messages import Message, joined
from .places import check_writable, new_folder, not_written, side_files

_SPARE_BYTES = 1 << 16


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A draft path to write to. If the block ends well, the draft and its side files take the place of ``path``."""
    check_writable(path)
    with Drafts() as drafts:
        yield drafts.draft(path)


@dataclass(frozen=True)
class _Draft:
    target: Path
    folder: Path

    @property
    def files(self) -> list[Path]:
        """The main one first."""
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
        self._precious: set[Path] = set()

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
            if draft.folder not in self._precious:
                shutil.rmtree(draft.folder, ignore_errors=True)
        for folder in sorted(self._made_folders, reverse=True):
            with suppress(OSError):
                folder.rmdir()

    def _place_all(self) -> None:
        taken = set(self.spared)
        for draft in self._drafts:
            try:
                for file in draft.files:
                    place = draft.target.parent.resolve() / file.name
                    if place in taken and file.name != draft.target.name:
                        file.unlink()
                    elif file.is_file():
                        _secure(file)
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
        """Each step leaves in ``undo`` what takes it back."""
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
            self._precious.add(draft.folder)

    def _keep_all(self) -> Message:
        earlier = [
            Message("earlier_moved", "The earlier files are now in '{folder}'.", folder=str(folder / "old"))
            for folder in sorted(self._precious)
        ]
        names = ", ".join(f"'{self._keep(draft)}'" for draft in self._drafts)
        return joined([Message("kept_elsewhere", "The result is kept as {names}.", names=names), *earlier])

    def _keep(self, draft: _Draft) -> Path:
        """Under a name that no file has, beside its place if that can be."""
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
            self._precious.add(draft.folder)
            return draft.folder / "new" / target.name
        return kept


def _take_back(place: Path, draft: Path) -> None:
    with suppress(OSError):
        place.replace(draft)


def _secure(draft: Path) -> None:
    """Put a file on the disk. Some of GDAL's drivers end quietly when that is full, so there must be room to spare."""
    with draft.open("r+b") as file:
        size = file.seek(0, os.SEEK_END)
        file.write(bytes(_SPARE_BYTES))
        file.flush()
        os.fsync(file.fileno())
        file.truncate(size)
