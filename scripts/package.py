"""Build the plugin ZIP for QGIS, and the wheel of the core, in dist/."""

import argparse
import configparser
import io
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[1]
CONTENTS = (
    "__init__.py",
    "plugin.py",
    "LICENSE",
    "README.md",
    "CHANGELOG.md",
    "core",
    "processing",
    "ui",
    "resources",
    "docs",
    "i18n",
)
PUBLISHER_FIELDS = ("email", "homepage", "repository", "tracker")

LARGEST = 25_000_000  # bytes
_FIELDS = ("name", "version", "qgisMinimumVersion", "description", "about", "author")
_BINARY_ENDINGS = (".pyc", ".pyd", ".so", ".dll", ".dylib", ".exe", ".nbc", ".nbi")
_BINARY_STARTS = (b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")


def plugin_files() -> list[Path]:
    found = [path for name in CONTENTS for path in (ROOT / name, *sorted((ROOT / name).rglob("*")))]
    return [
        path
        for path in found
        if path.is_file() and "__pycache__" not in path.parts and not path.name.endswith(".aux.xml")
    ]


def build_zip(folder: Path, publisher: dict[str, str]) -> Path:
    metadata = configparser.ConfigParser()
    metadata.optionxform = str  # type: ignore[assignment, method-assign]
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    # QGIS reads the file with interpolation, where a bare % is an error.
    metadata["general"].update({name: value.replace("%", "%%") for name, value in publisher.items()})
    text = io.StringIO()
    metadata.write(text, space_around_delimiters=False)
    target = folder / f"orthogeoid-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("orthogeoid/metadata.txt", text.getvalue())
        for path in plugin_files():
            archive.write(path, Path("orthogeoid") / path.relative_to(ROOT))
    if breaches := broken_rules(target):
        target.unlink()
        raise SystemExit("\n".join(["The ZIP breaks the plugin repository's rules:", *breaches]))
    return target


def broken_rules(path: Path) -> list[str]:
    """The rules of the QGIS plugin repository that a ZIP breaks, as sentences."""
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


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run package", description=__doc__)
    for name in PUBLISHER_FIELDS:
        parser.add_argument(f"--{name}", help=f"the publisher's {name}, which the QGIS plugin repository requires")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder for both files")
    arguments = parser.parse_args()
    folder = arguments.out.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    publisher = {name: value for name in PUBLISHER_FIELDS if (value := getattr(arguments, name))}
    print(build_zip(folder, publisher))
    subprocess.run(
        [sys.executable, "-P", "-m", "hatchling", "build", "-t", "wheel", "-d", str(folder)], cwd=ROOT, check=True
    )
    if missing := [f"--{name}" for name in PUBLISHER_FIELDS if name not in publisher]:
        print(f"The ZIP installs as it is. To publish it in the QGIS plugin repository, give {', '.join(missing)}.")


if __name__ == "__main__":
    main()
