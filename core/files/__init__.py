"""Reading and writing: rasters, text grids, tables and downloads."""

from typing import TYPE_CHECKING

from ..runtime.faces import lazy_names

if TYPE_CHECKING:
    from .downloads.choices import CREDITS_TAG, DEM_ROOTS, GEOID_ROOT, MODEL_ROOT, USUAL_MARGIN
    from .downloads.downloader import Download, Downloader, RemoteFile, Service
    from .downloads.geoids import choice_notes, described_geoid
    from .migration import (
        field_units,
        form_constraint,
        is_rock_default,
        is_unmarked_style,
        recorded_choice,
        recorded_source,
    )
    from .raster_writing import STORAGE, HeightRaster, read_once, staged_raster
    from .rasters import MOST_CELLS, Declaration, band_names_and_tags, declaration, open_raster, read_grid, world_relief
    from .sources import RasterPath, file_name, is_model_file, is_text_grid_file
    from .tables.cells import as_plain_text, from_plain_text, read_numbers, read_optional_numbers
    from .tables.text_table import read_rows, read_table
    from .text import detected_encoding
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
