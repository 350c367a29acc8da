"""Build the plugin ZIP for QGIS, and the wheel of the core, in dist/."""

import argparse
import configparser
import io
import subprocess
import sys
import zipfile
from pathlib import Path

from .zip_rules import broken_rules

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
