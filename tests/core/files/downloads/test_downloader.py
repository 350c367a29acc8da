"""The one downloader, against a server that fails in every way."""

import hashlib
import os
import socket
from base64 import b64encode

import pytest
from harness.disks import disk_of
from harness.mirror import PAGE, serving

from orthogeoid import core
from orthogeoid.core.files.downloads import downloader as downloading
from orthogeoid.core.files.downloads.downloader import Downloader, RemoteFile, Service
from orthogeoid.core.runtime.job import findings_apart, job_with

CONTENT = bytes(range(256)) * 4000


@pytest.fixture
def file(mirror):
    mirror.files["grid.bin"] = CONTENT
    return RemoteFile(Service("service", mirror.url), "grid.bin", lambda _: True, hashlib.sha256(CONTENT).hexdigest())


def fetched(mirror, file, proxy=None):
    return Downloader(mirror.url, proxy).fetch([file])[0].read_bytes()


def kept(cache):
    return [path for path in (cache / "downloads").rglob("*") if path.is_file() or path.name.startswith(".")]


def test_passing_faults_are_outlasted_and_the_file_is_kept(mirror, file, own_cache):
    mirror.faults["grid.bin"], said, fractions = [503, "cut", CONTENT[::-1]], [], []
    with job_with(on_stage=said.append, progress=fractions.append):
        assert fetched(mirror, file) == CONTENT
    assert "Downloading 'grid.bin' (1.0 MB)…" in said
    assert any(0.2 < fraction < 0.9 for fraction in fractions)
    assert fetched(mirror, file) == CONTENT
    assert len(mirror.requests) == 4
    kept(own_cache)[0].write_bytes(CONTENT[:-1])
    assert fetched(mirror, file) == CONTENT


@pytest.mark.parametrize(
    ("fault", "kind", "attempts"),
    [
        (404, "refused", 1),
        (503, "refused", 4),
        ("cut", "cut_short", 4),
        ("cut without a length", "wrong_checksum", 4),
        (PAGE, "web_page", 1),
        (b"other bytes", "wrong_checksum", 4),
        ("/grid.bin", "redirected", 6),
    ],
)
def test_a_lasting_fault_is_named_and_leaves_nothing(mirror, file, own_cache, fault, kind, attempts):
    mirror.faults["grid.bin"] = [fault] * 9
    with pytest.raises(core.InputError, match=f"by hand.*{mirror.url}/grid.bin") as error:
        fetched(mirror, file)
    assert (error.value.kind, len(mirror.requests), kept(own_cache)) == (kind, attempts, [])


def test_a_full_disk_and_cancel_leave_nothing(mirror, file, own_cache):
    def cancel(fraction):
        if fraction > 0.3:
            raise core.Cancelled

    with pytest.raises(core.OutputError, match="written"), disk_of(len(CONTENT) // 2):
        fetched(mirror, file)
    with pytest.raises(core.Cancelled), job_with(progress=cancel):
        fetched(mirror, file)
    assert (len(mirror.requests), kept(own_cache)) == (2, [])


def test_a_redirect_is_followed_only_within_the_mirror(mirror, file):
    with serving() as other:
        other.files = mirror.files
        mirror.files["moved.bin"], mirror.faults["grid.bin"] = CONTENT, [f"{other.url}/grid.bin", "/moved.bin"]
        with pytest.raises(core.InputError, match="not followed"):
            fetched(mirror, file)
        assert fetched(mirror, file) == CONTENT
        assert other.requests == []


def test_without_a_connection_the_advice_works(file):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        downloader = Downloader(f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(core.InputError) as error:
            downloader.fetch([file])
        assert error.value.kind == "no_connection"
        (downloader.path(file).parent / "grid.bin").write_bytes(CONTENT)
        assert str(downloader.path(file).parent) in str(error.value)
        assert downloader.fetch([file])[0].read_bytes() == CONTENT


def test_an_old_list_is_renewed_or_else_used(mirror, file):
    downloader = Downloader(mirror.url)
    os.utime(path := downloader.fetch_list(file), (0, 0))
    mirror.faults["grid.bin"] = [404]
    with findings_apart() as notes:
        assert [downloader.fetch_list(file) for _ in range(3)] == [path] * 3
    assert ([note.kind for note in notes], len(mirror.requests)) == (["old_list"], 3)


def test_the_proxy_gets_the_request_and_the_login_which_no_message_shows(mirror, file):
    with serving() as proxy:
        proxy.files, proxy.faults["grid.bin"] = mirror.files, [407]
        address = proxy.url.replace("//", "//ann:se%40cret@")
        with pytest.raises(core.InputError, match="proxy wants") as error:
            fetched(mirror, file, proxy=address)
        assert fetched(mirror, file, proxy=address) == CONTENT
    assert "cret" not in str(error.value)
    assert (mirror.requests, proxy.requests[-1]) == ([], f"{mirror.url}/grid.bin")
    assert proxy.logins[-1] == f"Basic {b64encode(b'ann:se@cret').decode()}"


def test_the_suite_may_contact_only_the_loopback(mirror, file, monkeypatch):
    assert list(map(downloading.is_loopback, ("127.0.0.1", "::1", "127.0.0.1.invalid"))) == [True, True, False]
    monkeypatch.setattr(downloading, "is_loopback", lambda _: False)
    with pytest.raises(core.InputError, match="ORTHOGEOID_OFFLINE"):
        fetched(mirror, file, proxy="")
    assert mirror.requests == []


def test_a_mirror_is_a_plain_web_address(mirror):
    for address in (mirror.url.removeprefix("http://"), mirror.url.replace("//", "//ann:secret@"), "file:///tiles"):
        with pytest.raises(core.InputError, match="plain web address"):
            Downloader(address)
