"""The rules of the QGIS plugin repository, as checks on a ZIP."""

import configparser
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

LARGEST = 25_000_000
_FIELDS = ("name", "version", "qgisMinimumVersion", "description", "about", "author")
_BINARY_ENDINGS = (".pyc", ".pyd", ".so", ".dll", ".dylib", ".exe", ".nbc", ".nbi")
_BINARY_STARTS = (b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")


def broken_rules(path: Path) -> list[str]:
    broken = [f"It is over {LARGEST:,} bytes."] * (path.stat().st_size > LARGEST)
    with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
        files = {name: archive.read(name) for name in archive.namelist()}
        archive.extractall(folder)
        broken += _bandit_findings(folder)
    for name, content in files.items():
        top, *parts = PurePosixPath(name).parts
        if top != "orthogeoid" or any(part == "__pycache__" or part.startswith(".") for part in parts):
            broken.append(f"{name} is hidden, a cache, or outside the plugin's folder.")
        elif name.endswith(_BINARY_ENDINGS) or content.startswith(_BINARY_STARTS):
            broken.append(f"{name} is a binary.")
    if b"GNU GENERAL PUBLIC LICENSE" not in files.get("orthogeoid/LICENSE", b""):
        broken.append("LICENSE is missing, or is not the GPL.")
    return broken + _metadata_faults(files.get("orthogeoid/metadata.txt", b"").decode())


def _metadata_faults(text: str) -> list[str]:
    metadata = configparser.ConfigParser()
    try:
        metadata.read_string(text)
        given = dict(metadata.items("general"))
    except configparser.Error as error:
        return [f"metadata.txt cannot be read: {error}"]
    return [f"metadata.txt lacks {field}." for field in _FIELDS if not given.get(field.lower())]


def _bandit_findings(folder: str) -> list[str]:
    command = [sys.executable, "-P", "-m", "bandit", "--quiet", "--ignore-nosec", "--format", "json", "-r", "."]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if not done.stdout:
        return [f"Bandit did not run: {done.stderr}"] * bool(done.returncode)
    report = json.loads(done.stdout[done.stdout.index("{") :])
    unread = [f"Bandit could not read {one['filename']}." for one in report["errors"]]
    return unread + [f"Bandit: {one['filename']}:{one['line_number']} {one['issue_text']}" for one in report["results"]]
