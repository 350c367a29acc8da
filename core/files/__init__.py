"""Reading and writing: rasters, text grids, tables and downloads."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .bundled import world_relief
    from .declarations import Declaration, declaration
    from .downloads.choices import CREDITS_TAG, DEM_ROOTS, GEOID_ROOT, MODEL_ROOT, USUAL_MARGIN
    from .downloads.downloader import Download, Downloader, RemoteFile, Service
    from .downloads.geoid_catalogue import described
    from .downloads.geoids import choice_notes
    from .file_kinds import is_model_file, is_text_grid_file
    from .migration import (
        field_units,
        form_constraint,
        is_rock_default,
        is_unmarked_style,
        recorded_choice,
        recorded_source,
    )
    from .opening import RasterPath
    from .raster_files import MOST_CELLS, open_raster, read_grid
    from .raster_writing import not_written
    from .tables.delimited_text import as_plain_text, from_plain_text, wide_encoding
    from .tables.numbers import read_numbers, read_optional_numbers
    from .tables.text_table import TextTable, read_rows, read_table
    from .window_writing import STORAGE, HeightRaster, read_once
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
