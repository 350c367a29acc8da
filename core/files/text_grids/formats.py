"""The one reader of text grids."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from ...spatial import ImportedGrid
from ..file_kinds import stated_quantity
from ..tables.delimited_text import read_text
from .grid_text import GridText
from .isg import IsgFile
from .labelled import read_labelled
from .node_rows import read_gdf, read_node_rows

_END_OF_HEAD = re.compile(r"^[ \t]*end_of_head.*$", re.MULTILINE | re.IGNORECASE)
_LONGEST_HEAD = 1_000_000
_PLAIN = str.maketrans("\N{MINUS SIGN}\N{NO-BREAK SPACE}", "- ")


def read_text_grid(path: str | os.PathLike[str], order: str | None, column: str, crs: Any) -> ImportedGrid:
    """Its content tells the format. The arguments are those of ``import_grid``."""
    text = read_text(path)[0]
    source = GridText(text if text.isascii() else text.translate(_PLAIN), Path(path).name, [], crs)
    # Absurd numbers may overflow on their way to being refused.
    with np.errstate(all="ignore"):
        if not (end := _END_OF_HEAD.search(source.text, 0, _LONGEST_HEAD)):
            grid = read_labelled(source) or read_node_rows(source, path, order, column)
        elif re.search(r"^[ \t]*nrows[ \t]*[=:]", head := source.text[: end.start()], re.MULTILINE | re.IGNORECASE):
            grid = IsgFile(source, head, end.end()).read()
        else:
            grid = read_gdf(source, head, end.end())
    settings = {"quantity": quantity} if (quantity := stated_quantity(path)) else {}
    return ImportedGrid({"value": grid}, source.notes, {"value": "m"}, settings, understood=source.understood)
