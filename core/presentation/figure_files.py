"""Writing a figure. matplotlib is imported only then, so that the names can be checked without it."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from ..runtime import Message, OutputError

_FORMATS = ("png", "svg", "pdf")


def figure_format(path: Path) -> str:
    if (kind := path.suffix[1:].lower()) not in _FORMATS:
        raise OutputError(Message("not_a_figure_name", "'{name}' must end in .png, .svg or .pdf.", name=path.name))
    return kind


def figure_bytes(figure: Any, kind: str) -> bytes:
    """Text stays text, in the kind of font that journals ask for."""
    from matplotlib import rc_context

    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "none"}):
        figure.savefig(picture := io.BytesIO(), format=kind, dpi=300)
    return picture.getvalue()
