"""The plugin's icons."""

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

_FOLDER = Path(__file__).parents[1] / "resources" / "icons"


def icon_path(*names: str) -> str:
    """Of the first name that has one, or else the plugin's own."""
    return str(next(path for name in (*names, "orthogeoid") if (path := _FOLDER / f"{name}.svg").is_file()))


def icon(*names: str) -> QIcon:
    return QIcon(icon_path(*names))
