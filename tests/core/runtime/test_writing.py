"""Placing files, also under the rules of Windows."""

import errno
import os
import stat
from functools import partial
from pathlib import Path

import pytest
from user_files import contents

from orthogeoid import core
from orthogeoid.core.runtime.writing import Drafts, Place, check_apart, check_writable, staged
from synthetic import level

OLD = dict.fromkeys(("a.tif", "a.tif.aux.xml", "a.qml", "b.shp", "b.dbf", "b.qix"), b"old")


@pytest.fixture
def held(monkeypatch):
    """Files that another program has open. Windows neither renames, replaces nor deletes them."""
    names = set()

    def refusing(change, *paths, **options):
        if names & set(map(str, paths)):
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return change(*paths, **options)

    for function in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, function, partial(refusing, getattr(os, function)))
    return names


@pytest.fixture
def folder(tmp_path):
    for name, content in OLD.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def write_all(folder, meanwhile=lambda: None):
    with Drafts() as drafts:
        for name, beside in (("a.tif", ".qml"), ("b.shp", ".dbf")):
            (draft := drafts.draft(folder / name)).write_text("new")
            draft.with_suffix(beside).write_text("new")
        meanwhile()


def test_the_statistics_and_the_index_of_the_old_files_go_with_them(folder):
    (folder / "a.tif").chmod(0o640)
    write_all(folder)
    assert contents(folder) == dict.fromkeys(("a.tif", "a.qml", "b.shp", "b.dbf"), b"new")
    assert stat.S_IMODE((folder / "a.tif").stat().st_mode) == 0o640


def test_a_file_that_is_held_open_is_refused_before_the_work(folder, held):
    held.add(str(folder / "b.dbf"))
    with pytest.raises(core.OutputError, match=r"b\.dbf' is open in QGIS"):
        check_writable(folder / "b.shp")


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("name", OLD)
def test_whichever_file_cannot_be_replaced_all_stay_and_the_results_are_kept(
    folder, held, monkeypatch, name, has_links
):
    def no_link(*_, **__):
        raise OSError(errno.EPERM, "FAT has no links")

    # It is opened after the last look, so the files before it have been replaced already.
    monkeypatch.setattr("orthogeoid.core.runtime.writing.check_writable", lambda _: None)
    monkeypatch.setattr(os, "link", os.link if has_links else no_link)
    (folder / "a_new.txt").write_text("taken")
    with pytest.raises(core.OutputError, match=r"is kept as '.*a_new2\.tif', '.*b_new\.shp'"):
        write_all(folder, lambda: held.add(str(folder / name)))
    kept = dict.fromkeys(("a_new2.tif", "a_new2.qml", "b_new.shp", "b_new.dbf"), b"new")
    assert contents(folder) == OLD | kept | {"a_new.txt": b"taken"}


def test_a_result_outlives_a_folder_that_becomes_read_only(folder):
    with pytest.raises(core.OutputError, match="read-only") as caught:
        write_all(folder, lambda: folder.chmod(0o555))
    folder.chmod(0o755)
    assert Path(str(caught.value).partition("kept as '")[2].partition("'")[0]).read_text() == "new"
    assert OLD.items() <= contents(folder).items()


def test_a_folder_that_only_its_access_list_closes_is_tried_once(tmp_path, monkeypatch):
    """Windows says that it can be written, and tempfile would try other names for hours."""
    attempts = []

    def denied(path, *_, **__):
        attempts.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "open", denied)
    monkeypatch.setattr(os, "mkdir", denied)
    with pytest.raises(core.OutputError, match="Access is denied"), monkeypatch.context() as windows:  # noqa: PT012
        windows.setattr("tempfile._os", type("nt", (), vars(os) | {"name": "nt"}))
        windows.setattr("tempfile.TMP_MAX", 100)
        core.write_grids(tmp_path / "a.tif", {"a": level(1.0)})
    assert len(attempts) == 1


def test_a_draft_has_the_rights_of_its_folder(tmp_path, monkeypatch):
    """On Windows the mode 0o700 shuts other users out, and a file that is moved from there keeps that."""
    modes, make = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), make(path, mode)))
    with staged(tmp_path / "a.txt") as draft:
        draft.write_text("new")
    assert set(modes) == {0o777}


def test_names_that_differ_by_case_are_one_file_only_where_the_drive_says_so(tmp_path, monkeypatch):
    outputs = [Place(tmp_path / "Out/H.tif", "first"), Place(tmp_path / "out/h.tif", "second")]
    check_apart(outputs, [])
    look = os.stat
    monkeypatch.setattr(os, "stat", lambda path, **how: look(Path(path).parent / Path(path).name.lower(), **how))
    with pytest.raises(core.OutputError, match="Two outputs are both"):
        check_apart(outputs, [])
    (tmp_path / "dem.tif").touch()
    with pytest.raises(core.OutputError, match="would overwrite"):
        check_apart([Place(tmp_path / "DEM.TIF", "output")], [Place(tmp_path / "dem.tif", "DEM")])


def test_a_folder_may_not_hold_an_input(folder):
    with pytest.raises(core.OutputError, match="would overwrite"):
        check_apart([Place(folder.parent, "output")], [Place(folder / "a.tif", "DEM")])


def test_the_core_replaces_no_read_only_file_and_leaves_no_folder_when_cancelled(folder):
    def cancel(_):
        raise core.Cancelled

    (folder / "a.tif").chmod(0o444)
    for write in (
        lambda path: core.write_grids(path, {"a": level(1.0)}),
        lambda path: core.export_geoid(level(1.0), path),
    ):
        with pytest.raises(core.OutputError, match="read-only"):
            write(folder / "a.tif")
    with pytest.raises(core.Cancelled):
        core.write_grids(folder / "new/deep/a.tif", {"a": level(1.0)}, progress=cancel)
    assert contents(folder) == OLD
